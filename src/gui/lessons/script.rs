//! The lessons' words, and the solver behind each.

use super::{Demonstration, Shown, Sight};
use crate::knapsack::arena::Arena;
use crate::knapsack::comparison::{Comparison, Steering};
use crate::knapsack::generate::{Kind, generate};
use crate::search::Choice;
use crate::truss::analysis::Ground;
use crate::truss::examples;
use crate::truss::solve::{Designer, Method};
use crate::yard::solve::demo::Demo;
use std::sync::{Arc, Mutex};

pub struct Lesson {
    pub title: &'static str,
    pub(super) pages: &'static [&'static str],
    /// The parameter to play with, and its value at first.
    pub(super) knob: (&'static str, Knob),
    pub(super) usual: f64,
    pub(super) steps: u64,
    pub(super) steps_a_second: f64,
    pub(super) build: fn(f64) -> Result<Demonstration, String>,
}

pub enum Knob {
    /// From, to, and in steps of.
    Range(f64, f64, f64),
    Choice(&'static [&'static str]),
}

pub static LESSONS: [Lesson; 5] = [
    Lesson {
        title: "Why the rule of thumb misses a grade",
        pages: &[
            "A ship wants ten cuts of ore, and their mean iron grade must reach a limit. Each square is a cut, with its grade. \
             A cut can be dug only when those above it and to its left are gone.",
            "Press Step a few times. The rule of thumb, on top, digs the nearest pile from end to end, because that travels least. \
             It never looks at a grade.",
            "Press Play, and watch the plot. The nearest ore happens to be poor, so the running mean ends under the limit and the \
             cargo is rejected. The planner travels further to blend rich ore in.",
            "Lower the limit until the rule of thumb passes: it is then as good as any plan. Raise it, and see how many minutes each \
             tenth of a percent costs.",
        ],
        knob: ("The ship's least Fe (%)", Knob::Range(60.0, 63.0, 0.1)),
        usual: 62.0,
        steps: 100,
        steps_a_second: 1.5,
        build: |least| Ok(Box::new(Shown(Demo::rule_of_thumb(least), Sight::Yard))),
    },
    Lesson {
        title: "How ants lay pheromone",
        pages: &[
            "An ant builds a plan one cut at a time. The percentages are its chances of taking each cut that lies open. \
             Those that bring the cargo to its grade look best, and of those the nearest, but any may be drawn.",
            "Press Step to follow one ant to its tenth cut. Nine others walk unseen. The best plan of the ten then lays pheromone \
             on its steps from cut to cut, drawn as arcs.",
            "Press Play. Pheromone raises the chance of a step, so later ants repeat much of a good plan and vary the rest. \
             Arcs that no winner renews fade away.",
            "Evaporation sets how fast they fade. Near 1 the colony remembers only the last winner, and settles at once. \
             Near 0 it keeps exploring, and learns slowly.",
        ],
        knob: ("Evaporation ρ", Knob::Range(0.1, 1.0, 0.1)),
        usual: 0.3,
        steps: 440,
        steps_a_second: 3.0,
        build: |rho| Ok(Box::new(Shown(Demo::ants(rho), Sight::Yard))),
    },
    Lesson {
        title: "What a local search move does",
        pages: &[
            "The plan on top was drawn at random, so the reclaimer keeps crossing the yard. The numbers give the order of digging. \
             Grades play no part here.",
            "Press Step. A move reorders the outlined jobs, and the result is shown below. If that puts a cut before one that covers \
             it, the cover is dug first, so some moves change nothing.",
            "Press Play. A move is kept only if the plan ends sooner. When no move helps, the plan is a local optimum: \
             the best of its neighbours, and perhaps not the best of all.",
            "Try the other kinds of move. Each has other neighbours, and so may stop at another plan.",
        ],
        knob: ("The move", Knob::Choice(&["swap two jobs", "insert one earlier", "reverse a run"])),
        usual: 0.0,
        steps: 2000,
        steps_a_second: 4.0,
        build: |kind| Ok(Box::new(Shown(Demo::local_search(kind as usize), Sight::Yard))),
    },
    Lesson {
        title: "How novelty spreads a swarm",
        pages: &[
            "Each small roof is a particle: one choice of which of 15 bars to keep. A choice that cannot stand is repaired, \
             and each new one is given the lightest sections that carry the loads (arrows) to the supports (triangles), if any do.",
            "Press Step. An ordinary swarm flies towards its lightest design, and soon all its particles look alike. This one flies \
             towards whatever differs most from the topologies seen so far.",
            "Press Play. Weight never steers the swarm, yet the cloud of sized topologies soon reaches light ones, far from the \
             full truss. Novelty falls as the unseen ones run out.",
            "More particles cover the ground sooner, and each step costs more. With only two, see how long the lightest takes.",
        ],
        knob: ("Particles", Knob::Range(2.0, 24.0, 1.0)),
        usual: 12.0,
        steps: 80,
        steps_a_second: 2.0,
        build: swarm,
    },
    Lesson {
        title: "Why a population tracks a moving capacity",
        pages: &[
            "A knapsack's capacity jumps every 500 iterations, and the best possible profit jumps with it. \
             Two algorithms chase that profit.",
            "Press Play. The (1+1)-EA keeps one selection of items. When the capacity falls, that no longer fits and earns nothing \
             until it is mended; when it rises, it has to climb again.",
            "POSDC keeps a row of selections, for capacities a little under and a little over the present one; they are the dots on \
             the right. After a jump, one of them nearly fits already.",
            "The plot below shows the mean profit lost, which the thesis calls the offline error. With no jumps it shows only \
             how well each algorithm climbs. Make them larger, and see whose error grows.",
        ],
        knob: ("The largest jump", Knob::Range(0.0, 3000.0, 100.0)),
        usual: 1000.0,
        steps: 600,
        steps_a_second: 12.0,
        build: knapsack,
    },
];

fn swarm(particles: f64) -> Result<Demonstration, String> {
    let truss = examples::named("15-bar").map_err(|error| error.to_string())?;
    let mut settings = Method::NoveltyPso.default_settings();
    settings.set("particles", &particles.round().to_string())?;
    settings.set("resized", "0")?;
    Ok(Box::new(Shown(
        Designer::new(Arc::new(Ground::new(Arc::new(truss))), Method::NoveltyPso, &settings),
        Sight::Swarm,
    )))
}

fn knapsack(jump: f64) -> Result<Demonstration, String> {
    let mut setup = generate(Kind::Uncorrelated, 50, 1);
    (setup.experiment.r, setup.experiment.tau, setup.experiment.runs, setup.experiment.iterations) =
        (jump as u32, 500, 1, 30_000);
    // Certain weights keep the lesson to one idea.
    setup.experiment.delta = 0.0;
    let steering = Arc::new(Mutex::new(Steering { stride: Some(50), ..Steering::default() }));
    Ok(Box::new(Shown(Comparison::new(Arena::new(Arc::new(setup), false)?, steering), Sight::Knapsack)))
}
