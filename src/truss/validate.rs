//! Finds every fault of a truss problem at once.

use super::{AXES, Node, Truss};
use crate::files::{Fault, Faults};
use std::collections::{HashMap, HashSet};
use std::ops::RangeInclusive;

/// The part of a truss that something is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    /// Its material and limits.
    Whole,
    Node(u32),
    Bar(u32),
    Loads,
    Sections,
    Shape,
}

const POSITIVE: RangeInclusive<f64> = 1e-15..=1e15;
const ANY: RangeInclusive<f64> = -1e15..=1e15;

type Found = Faults<Part>;
type Nodes<'a> = HashMap<u32, &'a Node>;

pub fn validate(truss: &Truss) -> Vec<(Part, Fault)> {
    let mut found = Found::new(Part::Whole);
    for (what, count, most) in [
        ("nodes", truss.nodes.len(), 1_000),
        ("bars", truss.bars.len(), 20_000),
        ("load cases", truss.load_cases.len(), 100),
        ("sections", truss.sections.len(), 5_000),
        ("shape variables", truss.shape.len(), 3_000),
    ] {
        if count > most {
            found.add(format!("there are {count} {what}; the limit is {most}"));
        }
    }
    if found.is_empty() {
        let nodes = nodes(truss, &mut found);
        bars(truss, &nodes, &mut found);
        loads(truss, &nodes, &mut found);
        sections(truss, &mut found);
        limits(truss, &nodes, &mut found);
        shape(truss, &nodes, &mut found);
    }
    found.finish()
}

fn nodes<'a>(truss: &'a Truss, found: &mut Found) -> Nodes<'a> {
    let (mut nodes, used): (_, HashSet<_>) = (Nodes::new(), truss.bars.iter().flat_map(|bar| &bar.nodes).collect());
    for node in &truss.nodes {
        found.at(Part::Node(node.id), format!("node {}", node.id));
        identity(node.id, nodes.insert(node.id, node).is_none(), found);
        vector(truss, "at", &node.at, found);
        axes(truss, "fixed", &node.fixed, found);
        if !node.fixed.is_empty() && !node.optional && !used.contains(&node.id) {
            found.add("no bar ends at this support; add one, or mark the support optional");
        }
    }
    found.at(Part::Whole, "nodes");
    if truss.nodes.iter().all(|node| node.fixed.is_empty()) {
        found.add("there is no support; fix at least one node");
    }
    nodes
}

fn bars(truss: &Truss, nodes: &Nodes, found: &mut Found) {
    found.at(Part::Whole, "bars");
    if truss.bars.is_empty() {
        found.add("there are none");
    }
    let moved: HashSet<_> = truss.shape.iter().flat_map(|variable| &variable.moves).map(|each| each.node).collect();
    let size = truss.nodes.iter().map(|node| (node.point() - truss.nodes[0].point()).norm()).fold(0.0, f64::max);
    let mut ids = HashSet::new();
    for bar in &truss.bars {
        found.at(Part::Bar(bar.id), format!("bar {}", bar.id));
        identity(bar.id, ids.insert(bar.id), found);
        found.within("group", bar.group.into(), 1.0..=f64::MAX);
        let [a, b] = bar.nodes[..] else {
            found.add(format!("it needs two nodes, and has {}", bar.nodes.len()));
            continue;
        };
        if let (Some(from), Some(to)) = (known(nodes, a, found), known(nodes, b, found)) {
            let may_part = a != b && (moved.contains(&a) || moved.contains(&b));
            if (from.point() - to.point()).norm() <= 1e-9 * size && !may_part {
                found.add(format!("it has no length: nodes {a} and {b} are in the same place"));
            }
        }
    }
}

fn loads(truss: &Truss, nodes: &Nodes, found: &mut Found) {
    let used: HashSet<_> = truss.bars.iter().flat_map(|bar| &bar.nodes).collect();
    for (index, case) in truss.load_cases.iter().enumerate() {
        for load in &case.loads {
            found.at(Part::Loads, format!("load case {}, load on node {}", index + 1, load.node));
            vector(truss, "force", &load.force, found);
            if known(nodes, load.node, found).is_some() && !used.contains(&load.node) {
                found.add("no bar ends at that node, so nothing could carry the load");
            }
        }
    }
    found.at(Part::Loads, "load_cases");
    if truss.load_cases.iter().flat_map(|case| &case.loads).flat_map(|load| &load.force).all(|force| *force == 0.0) {
        found.add("there is no load");
    }
}

fn sections(truss: &Truss, found: &mut Found) {
    found.at(Part::Sections, "sections");
    if truss.sections.is_empty() {
        found.add("there are none to choose from");
    }
    let mut names = HashSet::new();
    for (index, section) in truss.sections.iter().enumerate() {
        found.at(Part::Sections, format!("section {}", index + 1));
        section.name.iter().for_each(|name| found.distinct(name, &mut names));
        found.within("area", section.area, POSITIVE);
        found.within("gyration", section.gyration.unwrap_or(1.0), POSITIVE);
        if section.gyration.is_none() && truss.limits.aisc_asd.is_some() {
            found.add("aisc_asd needs its gyration");
        }
    }
}

fn limits(truss: &Truss, nodes: &Nodes, found: &mut Found) {
    found.at(Part::Whole, "material");
    found.within("modulus", truss.material.modulus, POSITIVE);
    found.within("density", truss.material.density, POSITIVE);
    found.at(Part::Whole, "limits");
    let (limits, aisc) = (&truss.limits, truss.limits.aisc_asd);
    for (field, value) in [
        ("tension", limits.tension),
        ("compression", limits.compression),
        ("euler_coefficient", limits.euler_coefficient),
        ("displacement max", limits.displacement.as_ref().map(|rule| rule.max)),
        ("yield_stress", aisc.map(|rule| rule.yield_stress)),
        ("max_slenderness_tension", aisc.and_then(|rule| rule.max_slenderness_tension)),
        ("max_slenderness_compression", aisc.and_then(|rule| rule.max_slenderness_compression)),
    ] {
        found.within(field, value.unwrap_or(1.0), POSITIVE);
    }
    if let Some(rule) = &limits.displacement {
        axes(truss, "displacement axes", &rule.axes, found);
        for &node in &rule.nodes {
            known(nodes, node, found);
        }
    }
}

fn shape(truss: &Truss, nodes: &Nodes, found: &mut Found) {
    let (mut names, mut moved) = (HashSet::new(), HashSet::new());
    for variable in &truss.shape {
        found.at_named(Part::Shape, "shape variable", &variable.name, &mut names);
        if found.within("min", variable.min, ANY) && found.within("max", variable.max, variable.min..=*ANY.end()) {
            found.within("start", variable.first_value(), variable.min..=variable.max);
        }
        for each in &variable.moves {
            known(nodes, each.node, found);
            found.within("factor", each.factor, ANY);
            if !AXES[..truss.dimensions()].contains(&each.axis.as_str()) {
                found.add(format!("\"{}\" is not an axis of this truss", each.axis));
            } else if !moved.insert((each.node, &each.axis)) {
                found.add(format!("{} of node {} is moved more than once", each.axis, each.node));
            }
        }
    }
}

fn identity(id: u32, is_new: bool, found: &mut Found) {
    if found.within("id", id.into(), 1.0..=1e9) && !is_new {
        found.add("the id is used more than once");
    }
}

fn known<'a>(nodes: &Nodes<'a>, id: u32, found: &mut Found) -> Option<&'a Node> {
    if !nodes.contains_key(&id) {
        found.add(format!("there is no node {id}"));
    }
    nodes.get(&id).copied()
}

fn vector(truss: &Truss, field: &str, values: &[f64], found: &mut Found) {
    if values.len() != truss.dimensions() {
        found.add(format!("{field} needs {} values in this truss, and has {}", truss.dimensions(), values.len()));
    }
    for &value in values {
        found.within(field, value, ANY);
    }
}

fn axes(truss: &Truss, field: &str, letters: &str, found: &mut Found) {
    let known = AXES[..truss.dimensions()].concat();
    if !letters.chars().all(|letter| known.contains(letter)) {
        found.add(format!("{field} is \"{letters}\"; it may have only the letters {known}"));
    }
}
