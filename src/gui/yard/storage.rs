//! The yard's file and, beside it, its plan's: `port.ron` and `port.plan.ron`.

use super::desk::Work;
use crate::files::{self, Error, Output};
use crate::gui::shell::{Shell, names_of};
use crate::yard::{Plan, Yard};
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Clone, Default)]
pub struct Files {
    /// The yard's file, and the yard as that holds it.
    yard: Option<(PathBuf, Arc<Yard>)>,
    plan: Option<PathBuf>,
}

fn plan_beside(yard: &Path) -> PathBuf {
    files::companion(yard, "plan")
}

impl Files {
    pub fn yard_path(&self) -> Option<&Path> {
        self.yard.as_ref().map(|(path, _)| path.as_path())
    }

    /// Opens a yard with the plan beside it, or a plan with the yard it names, or else with the `current` one.
    pub fn open(&self, path: &Path, text: &str, current: &Arc<Yard>, shell: &mut Shell) -> Result<(Work, Self), Error> {
        if !files::format_of(text).is_some_and(|format| format.starts_with("plan/")) {
            let (yard, beside) = (Arc::new(files::parse_draft::<Yard>(path, text)?), plan_beside(path));
            let plan = beside.is_file().then(|| files::load::<Plan>(&beside));
            let plan = plan
                .and_then(|plan| plan.map_err(|error| shell.fail("The yard's plan could not be opened", &error)).ok());
            let files = Self { yard: Some((path.to_owned(), yard.clone())), plan: plan.is_some().then_some(beside) };
            return Ok((Work::new(yard, plan), files));
        }
        let plan: Plan = files::parse(path, text)?;
        let yard = match &plan.yard {
            Some(name) => {
                let path = path.with_file_name("").join(name);
                Some((path.clone(), Arc::new(files::parse_draft(&path, &files::read_text(&path)?)?)))
            }
            None => {
                shell.tell(format!("The plan names no yard, so it is shown on {}", current.name));
                self.yard.clone()
            }
        };
        let work = Work::new(yard.as_ref().map_or(current, |(_, yard)| yard).clone(), Some(plan));
        Ok((work, Self { yard, plan: Some(path.to_owned()) }))
    }

    /// Saves both or neither, and gives their names.
    pub fn save(&mut self, path: &Path, yard: &Arc<Yard>, plan: Option<&Plan>) -> Result<String, Error> {
        let same_file = self.yard_path() == Some(path);
        let mut outputs: Vec<Output> = Vec::new();
        // An unchanged yard is left alone, with whatever comments were written into its file.
        if !(same_file && path.is_file() && self.holds(yard)) {
            outputs.push(files::output(path, yard)?);
        }
        let plan_path = self.plan.clone().filter(|_| same_file).unwrap_or_else(|| plan_beside(path));
        if let Some(plan) = plan {
            outputs.push(files::output(&plan_path, &plan.naming(path, &plan_path))?);
        }
        files::save_all(&outputs)?;
        *self = Self { yard: Some((path.to_owned(), yard.clone())), plan: plan.map(|_| plan_path) };
        Ok(names_of(&outputs, path))
    }

    /// The plan alone. It names the yard's file only if that holds this very yard.
    pub fn export(&self, path: &Path, yard: &Arc<Yard>, plan: &Plan) -> Result<(), Error> {
        match self.yard_path().filter(|_| self.holds(yard)) {
            Some(yard_path) => files::save(path, &plan.naming(yard_path, path)),
            None => files::save(path, plan),
        }
    }

    fn holds(&self, yard: &Arc<Yard>) -> bool {
        self.yard.as_ref().is_some_and(|(_, saved)| Arc::ptr_eq(saved, yard))
    }
}
