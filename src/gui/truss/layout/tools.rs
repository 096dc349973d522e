//! What a click or a drag in a region does.

use crate::truss::modelling::{Feature, corner, rectangle};
use crate::truss::region::round_hole;
use crate::truss::{Point, Truss};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tool {
    #[default]
    Select,
    Outline,
    Hole,
    RoundHole,
    Wall,
    Support,
    Load,
    Erase,
}

/// What the pointer is on.
#[derive(Clone, Copy, PartialEq)]
pub enum Handle {
    Node(u32),
    Corner(Feature, usize),
    /// With its two ends.
    Side(Feature, [Point; 2]),
    /// Inside a hole.
    Whole(Feature),
}

/// The load that the tool puts down, and its case.
pub type NewLoad = (usize, Point);

impl Handle {
    pub fn feature(self) -> Option<Feature> {
        match self {
            Self::Node(_) => None,
            Self::Corner(feature, _) | Self::Side(feature, _) | Self::Whole(feature) => Some(feature),
        }
    }

    pub fn erase(self, truss: &mut Truss) {
        match self {
            Self::Node(id) => truss.remove_node(id),
            _ => truss.change_region(|region| self.feature().into_iter().for_each(|own| region.remove(own))),
        }
    }

    fn drag(self, truss: &mut Truss, [from, to]: [Point; 2]) {
        match self {
            Self::Node(id) => {
                truss.nodes.iter_mut().filter(|node| node.id == id).for_each(|node| node.at = corner(to).into())
            }
            Self::Corner(feature, index) => {
                truss.change_region(|region| region.reshape(feature, |own, at| if own == index { to } else { at }))
            }
            Self::Side(Feature::Outline, ends) => truss.change_region(|region| {
                region.reshape(Feature::Outline, |_, at| if ends.contains(&at) { at + to - from } else { at })
            }),
            Self::Side(feature, _) | Self::Whole(feature) => {
                truss.change_region(|region| region.reshape(feature, |_, at| at + to - from))
            }
        }
    }
}

impl Tool {
    pub const ALL: [Self; 8] =
        [Self::Select, Self::Outline, Self::Hole, Self::RoundHole, Self::Wall, Self::Support, Self::Load, Self::Erase];

    /// Its name, and how it is used.
    pub fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Select => {
                ("Select", "Click something to type its figures, or drag it. The right button moves the view.")
            }
            Self::Outline => ("Outline", "Drag a rectangle, or click each corner and then the first again."),
            Self::Hole => {
                ("Hole", "No member crosses a hole. Drag a rectangle, or click each corner and then the first again.")
            }
            Self::RoundHole => ("Round hole", "Drag from its middle to its edge."),
            Self::Wall => {
                ("Wall", "Members may be fixed anywhere on a wall. Click an edge, or drag along a part of one.")
            }
            Self::Support => ("Support", "Click to put a pin, again for a roller, and again to free it."),
            Self::Load => {
                ("Load", "Click to put the load that is typed on the left, or drag to spread that total along a line.")
            }
            Self::Erase => ("Erase", "Click a hole, a wall, a load or a support to remove it."),
        }
    }

    /// Follows "Undo".
    pub fn deed(self) -> String {
        match self {
            Self::Select => "the move".into(),
            Self::Erase => "erasing".into(),
            _ => format!("the {}", self.words().0.to_lowercase()),
        }
    }

    pub fn drag(self, truss: &mut Truss, held: Option<Handle>, line @ [from, to]: [Point; 2], (case, force): NewLoad) {
        match self {
            _ if from == to => {}
            Self::Select => held.into_iter().for_each(|handle| handle.drag(truss, line)),
            Self::Outline | Self::Hole if from.x != to.x && from.y != to.y => self.close(truss, rectangle(from, to)),
            Self::RoundHole => self.close(truss, round_hole(from, (to - from).norm())),
            Self::Wall => truss.change_region(|region| region.walls.push(line.map(corner))),
            Self::Load => {
                let spacing = truss.region.as_ref().map_or(1.0, |region| region.size() / 10.0);
                truss.spread_load(case, line, spacing, force);
            }
            _ => {}
        }
    }

    /// Makes the outline or a hole of these corners.
    pub fn close(self, truss: &mut Truss, corners: Vec<[f64; 2]>) {
        truss.change_region(|region| {
            if self == Self::Outline { region.set_outline(corners) } else { region.holes.push(corners) }
        });
    }

    /// Gives the node that it was about.
    pub fn click(self, truss: &mut Truss, on: Option<Handle>, at: Point, (case, force): NewLoad) -> Option<u32> {
        let mut node = || if let Some(Handle::Node(id)) = on { id } else { truss.anchor_at(at) };
        match (self, on) {
            (Self::Support, _) => {
                let id = node();
                let own = truss.nodes.iter_mut().find(|own| own.id == id)?;
                let next = ["", "xy", "y", ""].into_iter().skip_while(|fixed| *fixed != own.fixed).nth(1);
                (own.fixed, own.optional) = (next.unwrap_or_default().into(), true);
                return Some(id);
            }
            (Self::Load, _) => {
                let id = node();
                truss.set_load(case, id, force);
                return Some(id);
            }
            (Self::Wall, Some(Handle::Side(Feature::Outline | Feature::Hole(_), ends))) => {
                self.drag(truss, None, ends, (case, force))
            }
            (Self::Erase, Some(handle)) if handle.feature() != Some(Feature::Outline) => handle.erase(truss),
            _ => {}
        }
        None
    }
}
