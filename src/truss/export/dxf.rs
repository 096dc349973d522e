//! A sheet as DXF, with the kept bars at their true coordinates and a named layer for each kind of thing.

use super::sheet::{Ink, Layer, Place, Shape, Sheet};
use crate::truss::analysis::Ground;
use crate::truss::check::Report;
use crate::truss::modelling::DXF_UNITS;
use crate::truss::units::LENGTHS;
use crate::truss::{Point, Truss};
use dxf::entities::{Circle, Entity, EntityType, Line, Text};
use dxf::enums::{AcadVersion, DrawingUnits, HorizontalTextJustification, Units, VerticalTextJustification};
use dxf::{Color, Drawing, DxfError};

/// CAD gives a text the height of its capitals.
const CAPITALS: f64 = 0.7;
const RED: u8 = 1;
const GREY: u8 = 8;

pub fn drawing(ground: &Ground, report: &Report) -> Result<Vec<u8>, DxfError> {
    let (truss, sheet, mut drawing) = (&*ground.truss, Sheet::of_a_design(ground, report), Drawing::new());
    let unit =
        LENGTHS.iter().position(|(name, _)| *name == truss.units.length).map_or(Units::Unitless, |at| DXF_UNITS[at]);
    drawing.header.version = AcadVersion::R2000;
    drawing.header.default_drawing_units = unit;
    drawing.header.drawing_units = if truss.units.is_us() { DrawingUnits::English } else { DrawingUnits::Metric };
    let point = |at: Point| dxf::Point::new(at.x, at.y, at.z);
    // A space truss stands where it is, and its views lie on the ground in front of it.
    let front = report.at.iter().map(|at| at.y).fold(f64::MAX, f64::min) - sheet.bounds().1.y - 10.0 * sheet.letter;
    let flat = |at: &Place| dxf::Point::new(at.x, at.y + if ground.dimensions == 3 { front } else { 0.0 }, 0.0);
    for (bar, own) in report.bars.iter().enumerate().filter_map(|(bar, own)| Some((bar, own.as_ref()?))) {
        let [from, to] = ground.links[bar].ends.map(|end| point(report.at[end]));
        add(
            &mut drawing,
            layer_of(truss, Layer::Bar(bar)),
            if own.fails { Ink::Failing } else { Ink::Plain },
            EntityType::Line(Line::new(from, to)),
        );
    }
    for (layer, ink, shape) in &sheet.shapes {
        let layer = match layer {
            Layer::Bar(_) if ground.dimensions == 2 => continue,
            Layer::Bar(_) => ("VIEWS".into(), 7),
            _ => layer_of(truss, *layer),
        };
        let entity = match shape {
            Shape::Line([from, to], _) => EntityType::Line(Line::new(flat(from), flat(to))),
            Shape::Ring(at, radius) => EntityType::Circle(Circle::new(flat(at), *radius)),
            Shape::Words(at, angle, words) => EntityType::Text(Text {
                location: flat(at),
                second_alignment_point: flat(at),
                text_height: CAPITALS * sheet.letter,
                value: plain(words),
                rotation: angle.unwrap_or(0.0).to_degrees(),
                horizontal_text_justification: angle
                    .map_or(HorizontalTextJustification::Left, |_| HorizontalTextJustification::Center),
                vertical_text_justification: VerticalTextJustification::Middle,
                ..Text::default()
            }),
        };
        add(&mut drawing, layer, *ink, entity);
    }
    let mut bytes = Vec::new();
    drawing.save(&mut bytes)?;
    Ok(bytes)
}

fn add(drawing: &mut Drawing, (name, colour): (String, u8), ink: Ink, specific: EntityType) {
    if drawing.layers().all(|layer| layer.name != name) {
        drawing.add_layer(dxf::tables::Layer {
            name: name.clone(),
            color: Color::from_index(colour),
            ..Default::default()
        });
    }
    let mut entity = Entity::new(specific);
    entity.common.layer = name;
    entity.common.color = match ink {
        Ink::Failing => Color::from_index(RED),
        Ink::Faint => Color::from_index(GREY),
        _ => Color::by_layer(),
    };
    drawing.add_entity(entity);
}

/// Its name and its colour. Groups of one name share a layer, which has only the letters that every program takes.
fn layer_of(truss: &Truss, layer: Layer) -> (String, u8) {
    let (name, colour) = match layer {
        Layer::Bar(bar) => {
            let group = truss.bars[bar].group;
            let letter = |c: char| if c.is_ascii_alphanumeric() { c.to_ascii_uppercase() } else { '_' };
            let name = truss
                .group(group)
                .and_then(|own| own.name.as_ref())
                .filter(|name| name.contains(|c: char| c.is_ascii_alphanumeric()));
            let name = name.map_or(format!("GROUP_{group}"), |name| {
                format!("BARS_{}", String::from_iter(name.chars().take(60).map(letter)))
            });
            return (name, [5, 30, 3, 6, 4][group as usize % 5]);
        }
        Layer::Nodes => ("NODES", 7),
        Layer::Supports => ("SUPPORTS", 7),
        Layer::Labels => ("LABELS", 7),
        Layer::Dimensions => ("DIMENSIONS", GREY),
        Layer::Loads => ("LOADS", 3),
        Layer::Notes => ("NOTES", 7),
    };
    (name.into(), colour)
}

/// In a text, a backslash, a caret and a doubled percent sign begin codes.
fn plain(words: &str) -> String {
    words
        .replace(|c: char| c.is_control() || c == '^', " ")
        .replace('\\', "/")
        .replace("%%", "% % ")
        .replace("%<", "% <")
        .chars()
        .take(250)
        .collect()
}
