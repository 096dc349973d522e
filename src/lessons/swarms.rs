//! The novelty swarm beside an ordinary one.

use super::{Maker, Picture, Slide};
use crate::search::{Caption, Chart, Flow, Method};
use crate::truss::analysis::Ground;
use crate::truss::examples;
use crate::truss::solve::{Designer, Swarm};
use std::sync::Arc;

const NAMES: [&str; 2] = ["Novelty", "Ordinary"];

pub fn maker(particles: f64) -> Result<Maker, String> {
    let ground = Arc::new(Ground::new(Arc::new(examples::named("15-bar").map_err(|error| error.to_string())?)));
    let swarm = |seeks_novelty| Designer::quick_swarm(ground.clone(), particles.round() as u32, seeks_novelty);
    let mut swarms = [swarm(true)?, swarm(false)?];
    let mut charts = vec![Chart::new("Topologies seen", "Step", &NAMES), Chart::new("Lightest (kg)", "Step", &NAMES)];
    Ok(Box::new(move |round| {
        let [novel, ordinary] = swarms.each_mut().map(|swarm| (swarm.iterate(round), swarm.snapshot()).1);
        let step = round.index as f64 + 1.0;
        charts[0].add(step, [&novel, &ordinary].map(|found| found.swarm.seen as f64));
        charts[1].add(step, [&novel, &ordinary].map(|found| found.closest.weight));
        let (velocity, softness) = (novel.swarm.particles[0].velocity[0], novel.swarm.softness);
        let formula = format!(
            "Particle 1 keeps bar 1 with chance 1 / (1 + exp(−v / φ)) = 1 / (1 + exp({:.2} / {softness:.1})) = {:.0} %",
            0.0 - velocity,
            100.0 * Swarm::chance(velocity, softness)
        );
        let note = format!("Step {step}. Under each roof: its novelty, and its weight");
        let caption = Caption { note, formula: formula.replace('-', "−"), line: 2 };
        let picture = Picture::Swarms(Box::new([(NAMES[0], novel), (NAMES[1], ordinary)]));
        (Slide { caption, picture, charts: charts.clone() }, Flow::Continue)
    }))
}
