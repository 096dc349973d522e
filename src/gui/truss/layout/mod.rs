//! The truss workspace's other view: a region, and the least layout of members in it.

mod board;
mod paint;
mod results;
mod side;
mod tools;

use super::desk::Desk;
use super::review::Review;
use crate::files::Fault;
use crate::gui::shell::Shell;
use crate::gui::widgets::Status;
use crate::gui::workspace::runner::Runner;
use crate::search::Budget;
use crate::truss::analysis::Ground;
use crate::truss::export::layout::describe;
use crate::truss::layout::{Asked, Finder, Found, Layout, Problem};
use crate::truss::{Part, Truss, validate_for_a_layout};
use std::sync::Arc;

pub struct LayoutView {
    pub runner: Runner<Found>,
    /// Of the problem as it now is.
    pub found: Option<Found>,
    asked: Asked,
    posed: Option<Posed>,
    /// Once a layout has been asked for, each change finds it again.
    follows: bool,
    is_due: bool,
    board: board::Board,
    side: side::Fields,
    tab: results::Tab,
}

/// One version of the truss as a layout problem.
struct Posed {
    truss: Arc<Truss>,
    asked: Asked,
    problem: Result<(Arc<Ground>, Problem), Vec<Fault>>,
    /// Its loads and supports, for drawing, and the selected node that is among them.
    anchors: Review,
    selected: Option<u32>,
}

impl Default for LayoutView {
    fn default() -> Self {
        let (found, asked, posed, follows, is_due, board, side, tab) = Default::default();
        Self { runner: Runner::new(Budget::ENDLESS), found, asked, posed, follows, is_due, board, side, tab }
    }
}

fn pose(truss: &Arc<Truss>, asked: Asked) -> Result<(Arc<Ground>, Problem), Vec<Fault>> {
    let faults = Vec::from_iter(validate_for_a_layout(truss).into_iter().map(|(_, fault)| fault));
    let ground = faults.is_empty().then(|| Arc::new(Ground::new(truss.clone()))).ok_or(faults)?;
    let asked = asked.or_as_its_region_says(truss);
    let problem = Problem::new(&ground, asked.source, asked.joint_length);
    problem.map(|problem| (ground, problem)).map_err(|fault| vec![fault])
}

impl LayoutView {
    /// Follows a change of the truss or of what is asked.
    pub fn update(&mut self, desk: &Desk) {
        let (truss, asked) = (&desk.document.value().truss, self.asked);
        let selected = if let Part::Node(id) = desk.selected { Some(id) } else { None };
        let anchors = || Review::new(Arc::new(truss.loads_and_supports(selected)));
        match self.posed.as_mut().filter(|posed| Arc::ptr_eq(&posed.truss, truss) && posed.asked == asked) {
            Some(posed) if posed.selected == selected => {}
            Some(posed) => (posed.anchors, posed.selected) = (anchors(), selected),
            None => {
                let problem = pose(truss, asked);
                self.posed = Some(Posed { truss: truss.clone(), asked, problem, anchors: anchors(), selected });
                self.runner.abandon();
                (self.found, self.is_due) = (None, self.follows);
            }
        }
    }

    fn problem(&self) -> Option<&Problem> {
        self.posed.as_ref()?.problem.as_ref().ok().map(|(_, problem)| problem)
    }

    fn faults(&self) -> &[Fault] {
        match self.posed.as_ref().map(|posed| &posed.problem) {
            Some(Err(faults)) => faults,
            _ => self.found.as_ref().map_or(&[], |found| found.refusal.as_slice()),
        }
    }

    /// False if the truss has faults.
    pub fn run(&mut self, paused: bool, shell: &Shell) -> bool {
        let Some(Posed { problem: Ok((ground, problem)), asked, .. }) = &self.posed else { return false };
        let moves_joints = asked.or_as_its_region_says(&problem.truss).moves_joints;
        let finder = Finder::new(ground.clone(), problem.clone(), moves_joints);
        self.runner.start(shell, paused, move || finder);
        (self.follows, self.is_due, self.found) = (true, false, None);
        true
    }

    /// `is_showing` lets it find the layout of a changed truss.
    pub fn poll(&mut self, shell: &mut Shell, is_showing: bool) {
        if is_showing && self.is_due {
            self.run(false, shell);
        }
        self.found = self.runner.poll(shell).map(|(found, _)| found).or(self.found.take());
    }

    /// Once the search has ended.
    pub fn result(&self) -> Option<(&Problem, &Layout)> {
        let found = self.found.as_ref().filter(|_| self.runner.control().is_none())?;
        Some((&found.problem, found.layout.as_deref()?))
    }

    pub fn headline(&self) -> (Status, String) {
        let is_running = self.runner.control().is_some();
        let region = self.posed.as_ref().and_then(|posed| posed.truss.region.as_ref());
        let found =
            self.found.as_ref().and_then(|found| Some((found, found.moving.as_ref().or(found.layout.as_ref())?)));
        match (self.faults().first(), found) {
            _ if region.is_some_and(|own| own.outline.is_empty()) => (Status::Unknown, "Draw the outline".into()),
            (Some(fault), _) => (Status::Bad, fault.to_string()),
            (_, None) if is_running => (Status::Unknown, "Finding the layout…".into()),
            (_, None) => (Status::Unknown, "No layout yet".into()),
            (_, Some((found, layout))) => {
                let words = describe(&found.problem, layout);
                match (is_running, found.least) {
                    (true, None) => (
                        Status::Unknown,
                        format!(
                            "Adding members: {}",
                            crate::truss::export::layout::weight(&found.problem, layout.volume())
                        ),
                    ),
                    (true, Some(_)) => (Status::Unknown, format!("Moving the joints: {words}")),
                    (false, None) => (Status::Warning, format!("Stopped early: {words}")),
                    (false, Some(_)) => (Status::Good, words),
                }
            }
        }
    }
}
