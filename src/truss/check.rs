//! Judges a design in its file form, and gives every figure that an engineer would ask of it.

use super::analysis::{Frame, Governs, Ground, Profile};
use super::{AXES, Design, Point, Section};
use crate::figures::significant;
use crate::files::Fault;

/// On a ratio to a limit, and on the weight that a design claims.
pub const TOLERANCE: f64 = 1e-6;

#[derive(Default)]
pub struct Report {
    pub faults: Vec<Fault>,
    pub weight: f64,
    /// By node, in the design's shape.
    pub at: Vec<Point>,
    /// By bar; `None` for one that is removed.
    pub bars: Vec<Option<BarReport>>,
    /// By load case and node. It is empty when the design could not be analysed.
    pub moved: Vec<Vec<Point>>,
    pub displacement_ratio: f64,
    /// By node, how it moves if the design is a mechanism.
    pub mechanism: Option<Vec<Point>>,
}

#[derive(Clone)]
pub struct BarReport {
    pub section: Section,
    pub length: f64,
    /// By load case; empty when the design could not be analysed. Tension is positive.
    pub stresses: Vec<f64>,
    pub usage: Option<(f64, Governs)>,
}

impl Report {
    /// The greatest share of a limit that any bar uses.
    pub fn bar_ratio(&self) -> f64 {
        self.bars.iter().flatten().filter_map(|bar| bar.usage).fold(0.0, |most, (ratio, _)| ratio.max(most))
    }

    fn fault(&mut self, place: impl Into<String>, cause: impl Into<String>) {
        self.faults.push(Fault::new(place, cause));
    }
}

pub fn check(ground: &Ground, design: &Design) -> Report {
    let (truss, mut report) = (&ground.truss, Report::default());
    if let Some(name) = design.problem.as_ref().filter(|name| **name != truss.name) {
        report.fault("problem", format!("the design is for {name}, not {}", truss.name));
    }
    let sections = pick_sections(ground, design, &mut report);
    let profile = |section: &Section| Profile { area: section.area, gyration: section.gyration.unwrap_or(0.0) };
    let profiles: Vec<_> = sections.iter().map(|section| section.as_ref().map(profile).unwrap_or_default()).collect();
    let kept: Vec<_> = sections.iter().map(Option::is_some).collect();
    let mut frame = Frame::new(ground, &kept);
    frame.set_shape(&pick_shape(ground, design, &mut report));
    (report.weight, report.at, report.bars) = (frame.weight(&profiles), frame.at.clone(), vec![None; truss.bars.len()]);
    for member in &frame.members {
        let bar = |section| BarReport { section, length: member.length, stresses: Vec::new(), usage: None };
        report.bars[member.link] = sections[member.group].clone().map(bar);
    }
    if let Some(claimed) =
        design.weight.filter(|claimed| claimed.is_nan() || (claimed - report.weight).abs() > TOLERANCE * report.weight)
    {
        report.fault("weight", format!("it is given as {claimed}, and should be {}", report.weight));
    }
    if stands(&mut frame, &kept, &mut report) {
        match frame.analyse(&profiles) {
            true => judge(&frame, &profiles, &mut report),
            false => report.fault("", "its bars differ too much in stiffness to be analysed"),
        }
    }
    report
}

/// By group. An area that is not in the catalogue is a fault, and is analysed all the same.
fn pick_sections(ground: &Ground, design: &Design, report: &mut Report) -> Vec<Option<Section>> {
    let mut picked = vec![None; ground.groups.len()];
    for (&group, &area) in &design.areas {
        let name = design.sections.get(&group);
        let matches = |section: &&Section| {
            (section.area - area).abs() <= 1e-9 * area && (name.is_none() || section.name.as_ref() == name)
        };
        let best = ground
            .truss
            .sections
            .iter()
            .filter(matches)
            .max_by(|a, b| a.gyration.unwrap_or(0.0).total_cmp(&b.gyration.unwrap_or(0.0)));
        match ground.groups.binary_search(&group) {
            Ok(index) => picked[index] = Some(best.cloned().unwrap_or(Section { area, ..Section::default() })),
            Err(_) => report.fault(format!("group {group}"), "the problem has no such group"),
        }
        if best.is_none() {
            let name = name.map_or(String::new(), |name| format!(" named {name}"));
            report.fault(
                format!("group {group}"),
                format!("the catalogue has no section of area {area}{name}; run again for a new design"),
            );
        }
    }
    picked
}

fn pick_shape(ground: &Ground, design: &Design, report: &mut Report) -> Vec<f64> {
    let variables = &ground.truss.shape;
    for (name, value) in &design.shape {
        match variables.iter().find(|variable| variable.name == *name) {
            None => report.fault(format!("shape variable {name}"), "the problem has no such variable"),
            Some(own) if (own.min..=own.max).contains(value) => {}
            Some(own) => {
                report.fault(format!("shape variable {name}"), format!("{value} is outside {} to {}", own.min, own.max))
            }
        }
    }
    variables
        .iter()
        .map(|variable| design.shape.get(&variable.name).copied().unwrap_or(variable.first_value()))
        .collect()
}

/// Whether an analysis would mean anything.
fn stands(frame: &mut Frame, kept: &[bool], report: &mut Report) -> bool {
    let (ground, truss, mut carries_loads) = (frame.ground, &frame.ground.truss, true);
    for (joint, _) in
        ground.degrees(kept).iter().enumerate().filter(|(joint, bars)| **bars == 0 && ground.joints[*joint].necessary)
    {
        let is_loaded =
            ground.loads.iter().flatten().any(|(loaded, force)| *loaded == joint && *force != Point::zeros());
        carries_loads &= !is_loaded;
        report.fault(
            format!("node {}", truss.nodes[joint].id),
            format!("no bar is left at this {}", if is_loaded { "load" } else { "support" }),
        );
    }
    let longest = frame.members.iter().map(|member| member.length).fold(0.0, f64::max);
    if let Some(member) =
        frame.members.iter().find(|member| !member.length.is_finite() || member.length <= 1e-9 * longest)
    {
        report.fault(format!("bar {}", truss.bars[member.link].id), "it has no length in this shape");
        return false;
    }
    report.mechanism = frame.mechanism();
    if let Some(motion) = &report.mechanism {
        let loose = truss
            .nodes
            .iter()
            .zip(motion)
            .filter(|(_, motion)| motion.norm() > 1e-3)
            .map(|(node, _)| node.id.to_string());
        let loose: Vec<_> = loose.collect();
        let more = if loose.len() > 20 { format!(" and {} more", loose.len() - 20) } else { String::new() };
        let (nodes, them) = if loose.len() == 1 { ("node", "it") } else { ("nodes", "them") };
        let list = loose[..loose.len().min(20)].join(", ");
        report.fault(
            "mechanism",
            format!("{nodes} {list}{more} can move without stretching any bar; brace or support {them}"),
        );
    }
    carries_loads && report.mechanism.is_none()
}

fn judge(frame: &Frame, profiles: &[Profile], report: &mut Report) {
    let truss = &frame.ground.truss;
    let percent = |ratio: f64| crate::figures::apart(100.0 * ratio, 100.0).0;
    // A bar that carries nothing must not be listed as in compression.
    let noise = frame.rounding();
    let plain = |stress: &f64| if stress.abs() <= noise { 0.0 } else { *stress };
    for (index, (member, (ratio, governs))) in frame.members.iter().zip(frame.usages(profiles)).enumerate() {
        if let Some(bar) = &mut report.bars[member.link] {
            (bar.stresses, bar.usage) = (frame.stresses_of(index).iter().map(plain).collect(), Some((ratio, governs)));
        }
        if ratio > 1.0 + TOLERANCE {
            let bar = &truss.bars[member.link];
            report.fault(
                format!("bar {} (group {})", bar.id, bar.group),
                format!("it is at {} % of its {} limit", percent(ratio), governs.name()),
            );
        }
    }
    let in_case = |case| frame.axes.iter().map(|axes| axes.map(|axis| frame.moved_in(case)[axis]).into()).collect();
    (report.moved, report.displacement_ratio) = ((0..frame.cases()).map(in_case).collect(), frame.displacement_ratio());
    let Some(rule) = &truss.limits.displacement else { return };
    for (joint, node) in truss.nodes.iter().enumerate() {
        let watched = (0..3).filter(|&axis| frame.ground.joints[joint].watched[axis]);
        let all = watched.flat_map(|axis| {
            report.moved.iter().enumerate().map(move |(case, moved)| (moved[joint][axis].abs(), axis, case))
        });
        if let Some((most, axis, case)) =
            all.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|worst| worst.0 > rule.max * (1.0 + TOLERANCE))
        {
            let how_far = format!("{} {}", significant(most), truss.units.length);
            let share = percent(most / rule.max);
            let cause = format!(
                "it moves {} along {} in load case {}, {share} % of the displacement limit",
                how_far.trim(),
                AXES[axis],
                case + 1
            );
            report.fault(format!("node {}", node.id), cause);
        }
    }
}
