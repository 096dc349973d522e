//! The usual combinations of a design code, as a start for an engineer to check.

use crate::truss::{Aisc360, AiscMethod, Code, Combination, LimitState, LoadCase, Point, Truss};

#[derive(Clone, Copy, PartialEq)]
enum Action {
    Permanent,
    /// Snow, or an imposed load. They may all act together.
    Gravity,
    /// One wind acts at a time.
    Wind,
}

/// For one combination, the factors on permanent, gravity and wind loads.
type Factors = [f64; 3];

/// Those where gravity loads lead, those where a wind that presses leads, and that where any wind meets the least weight.
fn for_strength(code: Option<Code>) -> [&'static [Factors]; 3] {
    match code {
        // ASCE 7-16, 2.3.1. A gravity load beside the wind counts in full, as a live load does.
        Some(Code::Aisc360(Aisc360 { method: AiscMethod::Lrfd, .. })) => {
            [&[[1.4, 0.0, 0.0], [1.2, 1.6, 0.0]], &[[1.2, 1.6, 0.5], [1.2, 1.0, 1.0]], &[[0.9, 0.0, 1.0]]]
        }
        // ASCE 7-16, 2.4.1.
        Some(Code::Aisc360(_) | Code::AiscAsd(_)) => {
            [&[[1.0, 1.0, 0.0]], &[[1.0, 0.0, 0.6], [1.0, 0.75, 0.45]], &[[0.6, 0.0, 0.6]]]
        }
        // EN 1990, expression 6.10, with ψ0 of 0.7 for gravity loads and 0.6 for wind.
        _ => [&[[1.35, 1.5, 0.0]], &[[1.35, 1.5, 0.9], [1.35, 1.05, 1.5]], &[[1.0, 0.0, 1.5]]],
    }
}

impl Truss {
    /// A case is permanent if it has the truss's own weight or is named so. It is wind if it is named so, or does not
    /// act downwards.
    fn action_of(&self, case: &LoadCase) -> Action {
        let is_named = |words: &[&str]| words.iter().any(|word| case.name.to_lowercase().contains(word));
        let sum = total(case);
        if !case.self_weight.is_empty() || is_named(&["dead", "perm", "services", "finishes", "sdl"]) {
            Action::Permanent
        } else if is_named(&["wind", "uplift"]) || -sum[self.up()] < sum.norm() / 2.0 {
            Action::Wind
        } else {
            Action::Gravity
        }
    }

    /// Its cases must have different names.
    pub fn usual_combinations(&self) -> Vec<Combination> {
        let (code, mut all) = (self.limits.code(), Vec::<Combination>::new());
        let mut add = |kind, factors: Factors, wind: Option<&LoadCase>| {
            let factor = |case: &LoadCase| match self.action_of(case) {
                Action::Wind if Some(case) != wind => 0.0,
                action => factors[action as usize],
            };
            let terms = Vec::from_iter(
                self.load_cases.iter().map(|case| (case.name.clone(), factor(case))).filter(|term| term.1 != 0.0),
            );
            let name = Combination::name_of(terms.iter().map(|(name, factor)| (name.as_str(), *factor)));
            let name = if kind == LimitState::Service { format!("{name} (service)") } else { name };
            if !terms.is_empty() && all.iter().all(|other| other.name != name) {
                all.push(Combination { name, kind, factors: terms.into_iter().collect() });
            }
        };
        let [by_gravity, by_pressure, by_uplift] = for_strength(code);
        let winds = || self.load_cases.iter().filter(|case| self.action_of(case) == Action::Wind);
        by_gravity.iter().for_each(|factors| add(LimitState::Strength, *factors, None));
        for wind in winds() {
            let only_lifts = total(wind)[self.up()] > 0.9 * total(wind).norm();
            let own = by_pressure.iter().filter(|_| !only_lifts).chain(by_uplift);
            own.for_each(|factors| add(LimitState::Strength, *factors, Some(wind)));
        }
        add(LimitState::Service, [1.0, 1.0, 0.0], None);
        // The wind of ASCE 7 is given at the level of strength.
        let service_wind = if matches!(code, None | Some(Code::Eurocode3(_))) { 1.0 } else { 0.6 };
        winds().for_each(|wind| add(LimitState::Service, [1.0, 0.0, service_wind], Some(wind)));
        all
    }
}

fn total(case: &LoadCase) -> Point {
    case.loads.iter().map(|load| load.vector()).sum()
}

impl Combination {
    /// "1.35 Dead + Snow".
    pub fn name_of<'a>(terms: impl Iterator<Item = (&'a str, f64)>) -> String {
        let term = |(name, factor): (&str, f64)| if factor == 1.0 { name.into() } else { format!("{factor} {name}") };
        Vec::from_iter(terms.map(term)).join(" + ").replace("+ -", "- ")
    }
}
