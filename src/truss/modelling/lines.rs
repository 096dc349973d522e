//! The straight lines of a DXF drawing, as bars.

use super::joints::next_id;
use crate::figures::counted;
use crate::files::{self, Error};
use crate::truss::units::{LENGTHS, Measure};
use crate::truss::{Group, MOST_BARS, MOST_NODES, Point, Truss, box_around};
use dxf::entities::{Entity, EntityType};
use dxf::enums::Units;
use std::collections::{BTreeMap, HashMap};
use std::path::Path;

/// In the order of [`LENGTHS`].
pub const DXF_UNITS: [Units; 5] = [Units::Millimeters, Units::Centimeters, Units::Meters, Units::Inches, Units::Feet];
/// A drawing of one truss is far smaller.
const MOST_BYTES: usize = 30_000_000;
/// Each takes about 2 kB once it is read, however little of the file it took.
const MOST_OBJECTS: usize = 250_000;

#[derive(Clone)]
pub struct Lines {
    /// By name: whether it is wanted, and its lines.
    pub layers: BTreeMap<String, (bool, Vec<[Point; 2]>)>,
    /// One of [`LENGTHS`], if the drawing says.
    pub unit: Option<&'static str>,
    /// What could be part of the truss, and is not read.
    pub warning: Option<String>,
}

impl Lines {
    pub fn read(path: &Path) -> Result<Self, Error> {
        Self::parse(&files::read_bytes(path)?).map_err(|cause| Error::about(path, cause))
    }

    pub fn parse(mut bytes: &[u8]) -> Result<Self, String> {
        if bytes.len() > MOST_BYTES {
            return Err(format!("a DXF drawing may have {} MB; save just the truss", MOST_BYTES / 1_000_000));
        } else if objects_at_most(bytes) > MOST_OBJECTS {
            return Err(format!(
                "a DXF drawing may have {MOST_OBJECTS} objects, or 1.5 MB if it is binary; save just the truss"
            ));
        }
        // The crate panics on some damaged files, such as one with a date out of range.
        let loaded =
            std::panic::catch_unwind(move || dxf::Drawing::load(&mut bytes).map_err(|error| error.to_string()));
        let drawing = loaded
            .unwrap_or(Err("it is damaged".into()))
            .map_err(|cause| format!("it cannot be read as DXF: {cause}"))?;
        let (mut layers, mut unread) = (BTreeMap::<String, (bool, Vec<_>)>::new(), 0);
        for entity in drawing.entities().filter(|entity| !entity.common.is_in_paper_space) {
            match corners(entity) {
                Some(corners) if corners.len() > 1 => {
                    let (_, own) = layers.entry(entity.common.layer.clone()).or_insert((false, Vec::new()));
                    own.extend(corners.windows(2).map(|ends| [ends[0], ends[1]]).filter(|[from, to]| from != to));
                }
                Some(_) => {}
                None => unread += 1,
            }
        }
        for (name, (is_wanted, _)) in &mut layers {
            let is_note = ["dim", "text", "label", "note", "support", "node", "title", "grid", "view"]
                .iter()
                .any(|word| name.to_lowercase().contains(word));
            *is_wanted = !is_note && drawing.layers().all(|layer| layer.name != *name || layer.is_layer_on);
        }
        let warning = (unread > 0).then(|| {
            format!(
                "It has {}. Those are not read: explode blocks, and draw bars straight.",
                counted(unread, "block or curve", "blocks or curves")
            )
        });
        if layers
            .values()
            .flat_map(|(_, own)| own)
            .flatten()
            .any(|at| at.iter().any(|value| !(-1e15..1e15).contains(value)))
        {
            return Err("a line has a coordinate that is not a usable number".into());
        } else if layers.is_empty() {
            return Err(format!("it has no straight line. {}", warning.unwrap_or_default()).trim_end().into());
        }
        let unit =
            DXF_UNITS.iter().position(|unit| *unit == drawing.header.default_drawing_units).map(|at| LENGTHS[at].0);
        Ok(Self { layers, unit, warning })
    }

    /// Those of the wanted layers, each with its layer's name.
    pub fn wanted(&self) -> impl Iterator<Item = (&str, [Point; 2])> + Clone {
        let layers = self.layers.iter().filter(|(_, (is_wanted, _))| *is_wanted);
        layers.flat_map(|(name, (_, lines))| lines.iter().map(move |line| (name.as_str(), *line)))
    }

    /// The corners of the box around those.
    pub fn bounds(&self) -> Option<(Point, Point)> {
        box_around(self.wanted().flat_map(|(_, ends)| ends))
    }

    /// Each line is a group, named after its layer. An empty truss takes them from its origin, and is a plane one if
    /// they lie in a plane of two axes. The error is why they do not fit.
    pub fn add_to(&self, old: &Truss) -> Result<Truss, String> {
        let (unit, mut truss) = (self.unit.ok_or("say what unit the drawing is in")?, old.clone());
        let scale = truss.units.typed(Measure::Length, unit).map_err(|cause| cause.to_lowercase())?;
        let (low, high) = self.bounds().ok_or("no layer is ticked")?;
        if self.wanted().count() + truss.bars.len() > MOST_BARS {
            return Err(format!("a truss may have {MOST_BARS} bars"));
        }
        let (reach, is_new) = (super::joints::TOUCHING * scale * (high - low).norm(), truss.nodes.is_empty());
        let flat = (0..3)
            .rev()
            .find(|&axis| (high - low)[axis] * scale <= reach)
            .filter(|_| is_new || truss.dimensions() == 2);
        if flat.is_none() && truss.dimensions() == 2 {
            truss.lift_into_space();
        }
        let node = |truss: &mut Truss, at: Point| {
            let at = scale * if is_new { at - low } else { at };
            let at = Vec::from_iter(
                (0..3).filter(|axis| Some(*axis) != flat).map(|axis| crate::figures::to_digits(at[axis], 10)),
            );
            let known = truss
                .nodes
                .iter()
                .find(|node| (node.point() - crate::truss::point(&at)).norm() <= reach)
                .map(|node| node.id);
            (truss.nodes.len() < MOST_NODES || known.is_some())
                .then_some(())
                .ok_or(format!("a truss may have {MOST_NODES} nodes"))?;
            Ok::<_, String>(known.unwrap_or_else(|| {
                let id = truss.push_node(Point::zeros());
                truss.nodes.last_mut().into_iter().for_each(|node| node.at.clone_from(&at));
                id
            }))
        };
        // Many lines end at each point, and finding its node is slow.
        let (mut met, mut bars) = (HashMap::new(), Vec::new());
        for ((layer, ends), id) in self.wanted().zip(truss.next_group()..) {
            let [from, to] =
                ends.map(|at| met.entry(at.map(f64::to_bits)).or_insert_with(|| node(&mut truss, at)).clone());
            bars.push(([from?, to?], id));
            truss.groups.extend((layer != "0").then(|| Group { id, name: Some(layer.into()), ..Group::default() }));
        }
        let (added, first_new) =
            (truss.push_bars(bars).first().copied(), next_id(old.nodes.iter().map(|node| node.id)));
        truss.join(|bar, node| added.is_some_and(|first| bar >= first) || node >= first_new);
        truss.tidy_groups();
        Ok(truss)
    }
}

/// In text, codes and values take turns by line, and each object begins with code 0. A binary one takes six bytes or more.
fn objects_at_most(bytes: &[u8]) -> usize {
    let is_zero = |code: &&[u8]| str::from_utf8(code).is_ok_and(|code| code.trim().parse() == Ok(0));
    match bytes.starts_with(b"AutoCAD ") {
        true => bytes.len() / 6,
        false => bytes.split(|byte| *byte == b'\n').step_by(2).filter(is_zero).count(),
    }
}

/// The points that a straight entity runs through. It is empty for a note or a mark, and `None` for a block or a curve.
fn corners(entity: &Entity) -> Option<Vec<Point>> {
    let point = |at: &dxf::Point| Point::new(at.x, at.y, at.z);
    let (mut corners, is_closed, normal): (Vec<_>, _, _) = match &entity.specific {
        EntityType::Line(line) => return Some(vec![point(&line.p1), point(&line.p2)]),
        EntityType::LwPolyline(own) if own.vertices.iter().all(|at| at.bulge == 0.0) => {
            let corners = own.vertices.iter().map(|at| Point::new(at.x, at.y, entity.common.elevation));
            (corners.collect(), own.is_closed(), &own.extrusion_direction)
        }
        EntityType::Polyline(own)
            if own.vertices().all(|at| at.bulge == 0.0) && !own.is_polyface_mesh() && !own.is_3d_polygon_mesh() =>
        {
            let lifted = |at: Point| if own.is_3d_polyline() { at } else { Point::new(at.x, at.y, own.location.z) };
            (own.vertices().map(|at| lifted(point(&at.location))).collect(), own.is_closed(), &own.normal)
        }
        EntityType::LwPolyline(_)
        | EntityType::Polyline(_)
        | EntityType::Insert(_)
        | EntityType::Arc(_)
        | EntityType::Spline(_) => return None,
        _ => return Some(Vec::new()),
    };
    corners.extend(corners.first().copied().filter(|_| is_closed));
    // A polyline lies in a plane of its own, whose axes follow from its normal by DXF's "arbitrary axis" rule.
    let normal = Point::new(normal.x, normal.y, normal.z).normalize();
    let across = if normal.xy().amax() < 1.0 / 64.0 { Point::y() } else { Point::z() }.cross(&normal).normalize();
    Some(corners.into_iter().map(|at| across * at.x + normal.cross(&across) * at.y + normal * at.z).collect())
}
