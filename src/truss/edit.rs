//! Changes that touch several parts of a truss at once.

use super::{AXES, Bar, Load, Move, Node, Point, Truss, Variable};
use std::collections::HashMap;

fn next_id(ids: impl Iterator<Item = u32>) -> u32 {
    ids.max().unwrap_or(0).saturating_add(1)
}

impl Truss {
    /// Gives the id of the node at `at`, which is new unless there is one already.
    pub fn add_node(&mut self, at: Point) -> u32 {
        self.node_at(at).unwrap_or_else(|| {
            let id = next_id(self.nodes.iter().map(|node| node.id));
            self.nodes.push(Node { id, at: at.as_slice()[..self.dimensions()].into(), ..Node::default() });
            id
        })
    }

    fn node_at(&self, at: Point) -> Option<u32> {
        let size = self.nodes.iter().map(|node| (node.point() - at).norm()).fold(0.0, f64::max);
        self.nodes.iter().find(|node| (node.point() - at).norm() <= 1e-6 * size).map(|node| node.id)
    }

    fn bar_between(&self, from: u32, to: u32) -> Option<usize> {
        self.bars.iter().position(|bar| bar.nodes == [from, to] || bar.nodes == [to, from])
    }

    /// Joins two nodes, in a group of its own, unless they are joined already.
    pub fn add_bar(&mut self, from: u32, to: u32) {
        if from != to && self.bar_between(from, to).is_none() {
            let (id, group) =
                (next_id(self.bars.iter().map(|bar| bar.id)), next_id(self.bars.iter().map(|bar| bar.group)));
            self.bars.push(Bar { id, nodes: vec![from, to], group });
        }
    }

    /// Its bars, loads and moves go with it.
    pub fn remove_node(&mut self, id: u32) {
        self.nodes.retain(|node| node.id != id);
        self.bars.retain(|bar| !bar.nodes.contains(&id));
        self.load_cases.iter_mut().for_each(|case| case.loads.retain(|load| load.node != id));
        self.limits.displacement.iter_mut().for_each(|rule| rule.nodes.retain(|node| *node != id));
        self.shape.retain_mut(|variable| {
            let before = variable.moves.len();
            variable.moves.retain(|each| each.node != id);
            before == 0 || !variable.moves.is_empty()
        });
    }

    /// Makes `force` the whole load on a node in one case.
    pub fn set_load(&mut self, case: usize, node: u32, force: Point) {
        let force = (force != Point::zeros()).then(|| force.as_slice()[..self.dimensions()].to_vec());
        let Some(loads) = self.load_cases.get_mut(case).map(|case| &mut case.loads) else { return };
        let place = loads.iter().position(|load| load.node == node).unwrap_or(loads.len());
        loads.retain(|load| load.node != node);
        loads.splice(place..place, force.map(|force| Load { node, force }));
    }

    pub fn load_on(&self, case: usize, node: u32) -> Point {
        self.load_cases
            .get(case)
            .iter()
            .flat_map(|case| &case.loads)
            .filter(|load| load.node == node)
            .map(Load::vector)
            .sum()
    }

    /// The corners of the box around the nodes.
    pub fn bounds(&self) -> Option<(Point, Point)> {
        let points = self.nodes.iter().map(Node::point).filter(|at| at.iter().all(|value| value.abs() < 1e16));
        points.map(|at| (at, at)).reduce(|a, b| (a.0.inf(&b.0), a.1.sup(&b.1)))
    }

    /// Puts each bar in one group with its mirror image across the middle of `axis`. Gives how many bars have none.
    pub fn group_mirrored(&mut self, axis: usize) -> usize {
        let (low, high) = self.bounds().unwrap_or_default();
        let image = |node: &Node| {
            let mut at = node.point();
            at[axis] = low[axis] + high[axis] - at[axis];
            Some((node.id, self.node_at(at)?))
        };
        let images: HashMap<u32, u32> = self.nodes.iter().filter_map(image).collect();
        let mut alone = 0;
        for index in 0..self.bars.len() {
            let ends: Vec<_> = self.bars[index].nodes.iter().filter_map(|node| images.get(node)).collect();
            let Some(twin) = (ends.len() == 2).then(|| self.bar_between(*ends[0], *ends[1])).flatten() else {
                alone += 1;
                continue;
            };
            let (a, b) = (self.bars[index].group, self.bars[twin].group);
            self.bars.iter_mut().filter(|bar| bar.group == a.max(b)).for_each(|bar| bar.group = a.min(b));
        }
        alone
    }

    /// Lets a node move along one axis, by a tenth of the truss's size either way.
    pub fn add_variable(&mut self, node: u32, axis: usize) {
        let (Some(at), Some((low, high))) = (self.node(node).map(Node::point), self.bounds()) else { return };
        let (room, start) = ((high - low).max() / 10.0, at[axis]);
        let name =
            crate::names::fresh_name(&format!("{}{node}", AXES[axis]), self.shape.iter().map(|other| &other.name));
        let moves = vec![Move { node, axis: AXES[axis].into(), factor: 1.0 }];
        self.shape.push(Variable { name, min: start - room, max: start + room, start: Some(start), moves });
    }

    /// Turns a plane truss into one in space, standing in the plane y = 0.
    pub fn lift_into_space(&mut self) {
        let raise = |axes: &mut String| *axes = axes.replace('y', "z");
        for node in &mut self.nodes {
            node.at.insert(node.at.len().min(1), 0.0);
            node.fixed = node.fixed.replace('y', "yz");
        }
        self.load_cases
            .iter_mut()
            .flat_map(|case| &mut case.loads)
            .for_each(|load| load.force.insert(load.force.len().min(1), 0.0));
        self.shape.iter_mut().flat_map(|variable| &mut variable.moves).for_each(|each| raise(&mut each.axis));
        self.limits.displacement.iter_mut().for_each(|rule| raise(&mut rule.axes));
    }
}
