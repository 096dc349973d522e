//! A method declares each parameter once, for `--set`, the settings form and the tuner.

use crate::files::suggestion;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parameter {
    /// As typed after `--set`.
    pub name: &'static str,
    pub label: &'static str,
    pub help: &'static str,
    pub range: Range,
    /// For a choice, its index.
    pub default: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Range {
    Real(f64, f64),
    Whole(u32, u32),
    Choice(&'static [&'static str]),
}

impl Parameter {
    pub fn parse(&self, text: &str) -> Option<f64> {
        match self.range {
            Range::Real(low, high) => text.parse().ok().filter(|value| (low..=high).contains(value)),
            Range::Whole(low, high) => text.parse().ok().filter(|value| (low..=high).contains(value)).map(u32::into),
            Range::Choice(names) => names.iter().position(|name| *name == text).map(|index| index as f64),
        }
    }

    /// `value` as it would be typed.
    pub fn show(&self, value: f64) -> String {
        match self.range {
            Range::Choice(names) => names[value as usize].to_owned(),
            _ => value.to_string(),
        }
    }

    /// What may be typed, in words.
    pub fn allowed(&self) -> String {
        match self.range {
            Range::Real(low, high) => format!("a number from {low} to {high}"),
            Range::Whole(low, high) => format!("a whole number from {low} to {high}"),
            Range::Choice(names) => names.join(" or "),
        }
    }
}

/// A value for each parameter of one method.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings(Vec<(Parameter, f64)>);

impl Settings {
    pub fn defaults(parameters: &[Parameter]) -> Self {
        Self(parameters.iter().map(|parameter| (*parameter, parameter.default)).collect())
    }

    pub fn set(&mut self, name: &str, text: &str) -> Result<(), String> {
        let names: Vec<_> = self.0.iter().map(|(parameter, _)| parameter.name).collect();
        let Some((parameter, value)) = self.0.iter_mut().find(|(parameter, _)| parameter.name == name) else {
            let known = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
            return Err(format!("the method has no parameter {name} (it has {known}){}", suggestion(name, names)));
        };
        *value = parameter.parse(text).ok_or_else(|| format!("{name} must be {}, not {text}", parameter.allowed()))?;
        Ok(())
    }

    /// The value of `parameter`, or its default where the method does not offer it.
    pub fn get(&self, parameter: &Parameter) -> f64 {
        self.0.iter().find(|(own, _)| own.name == parameter.name).map_or(parameter.default, |(_, value)| *value)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Parameter, f64)> {
        self.0.iter().map(|(parameter, value)| (parameter, *value))
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = (&Parameter, &mut f64)> {
        self.0.iter_mut().map(|(parameter, value)| (&*parameter, value))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// One of a problem's methods, as the command line and the window offer it.
pub trait Choice: clap::ValueEnum + Copy + Default + PartialEq + 'static {
    /// Its name in the window, and what it does.
    fn description(self) -> (&'static str, &'static str);
    fn parameters(self) -> &'static [Parameter];
    fn default_budget(self) -> super::Budget;

    fn all() -> &'static [Self] {
        Self::value_variants()
    }

    /// As typed after `--method`.
    fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    fn default_settings(self) -> Settings {
        Settings::defaults(self.parameters())
    }
}
