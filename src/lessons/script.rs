//! The lessons' words, and the solver behind each. `tests.rs` holds what each page claims.

use super::{Maker, blend, capacity, chance, of_a_yard, swarms};
use crate::yard::solve::demo::Demo;

pub struct Lesson {
    pub title: &'static str,
    pub pages: &'static [&'static str],
    pub pseudocode: &'static [&'static str],
    /// The parameter to play with, and its value at first.
    pub knob: (&'static str, Knob),
    pub usual: f64,
    /// At most.
    pub steps: u64,
    pub steps_a_second: f64,
    pub(super) maker: fn(f64) -> Result<Maker, String>,
}

pub enum Knob {
    /// From, to, and in steps of.
    Range(f64, f64, f64),
    Choice(&'static [&'static str]),
}

impl Knob {
    /// A choice is known by its place in the list.
    pub fn range(&self) -> (f64, f64, f64) {
        match *self {
            Self::Range(low, high, step) => (low, high, step),
            Self::Choice(names) => (0.0, names.len() as f64 - 1.0, 1.0),
        }
    }

    pub fn show(&self, value: f64) -> String {
        match *self {
            Self::Range(.., step) => crate::figures::grouped(value, usize::from(step < 1.0)),
            Self::Choice(names) => names[value as usize].into(),
        }
    }
}

pub static LESSONS: [Lesson; 7] = [
    Lesson {
        title: "Why the rule of thumb misses a grade",
        pages: &[
            "A ship wants ten cuts of ore, and their mean iron must reach a limit. Each square is a cut, with its grade. A cut can be dug \
             only when those above it and to its left are gone.",
            "Step a few times. The rule of thumb, on top, digs the nearest pile from end to end. It never looks at a grade.",
            "Play, and watch the plot. The nearest ore is poor, so the mean ends under the limit and the cargo is rejected. The planner \
             travels further, to blend rich ore in.",
            "Lower the limit to 60, and the rule of thumb passes too. Raise it to 63, and the planner needs more minutes than at 62.",
        ],
        pseudocode: &[
            "until the ship is full:",
            "    go to the nearest pile with ore",
            "    dig its next cut",
            "test the mean grade",
        ],
        knob: ("Least Fe (%)", Knob::Range(60.0, 63.0, 0.1)),
        usual: 62.0,
        steps: 11,
        steps_a_second: 1.5,
        maker: |least| of_a_yard(Demo::rule_of_thumb(least)),
    },
    Lesson {
        title: "How a recipe blends three piles",
        pages: &[
            "A cargo needs enough iron and little silica. Each corner of the triangle is a pile, and no pile passes alone. A point inside \
             is a recipe: the nearer a corner, the more of that pile.",
            "Step. A blend's grade is the mean of its piles' grades, weighted by their shares. So each limit is a straight line, and the \
             recipes that pass form one patch.",
            "Play. Guessing comes close to the cheapest recipe, and never beats it. A linear program goes straight to it, at the corner \
             where the two limits meet.",
            "Ask for more iron. The patch shrinks, and each step costs more money. The planner solves such a program for all its ships at once.",
        ],
        pseudocode: &[
            "for each guess:",
            "    draw three shares that sum to 1",
            "    test its iron and its silica",
            "    keep it if it is the cheapest",
            "solve the linear program instead",
        ],
        knob: ("Least Fe (%)", Knob::Range(61.2, 63.4, 0.2)),
        usual: 62.0,
        steps: blend::STEPS,
        steps_a_second: 2.0,
        maker: blend::maker,
    },
    Lesson {
        title: "How ants lay pheromone",
        pages: &[
            "An ant builds a plan one cut at a time. The percentages are its chances of taking each open cut. They come from how good the \
             cut looks, η, and from the pheromone on the way to it, τ.",
            "Step, to follow one ant to its tenth cut. Nine others walk unseen. The best of the ten then lays pheromone on its steps, \
             drawn as arcs, and all other pheromone fades.",
            "Play. Later ants share more of their steps with the winner, and their plans are quicker. They never all agree for good, because \
             no step's pheromone falls under a floor.",
            "Change the evaporation. At 1 the ants copy the winner sooner than at 0.1. But only the last winner is remembered, so quick \
             agreement is not the same as a good plan.",
        ],
        pseudocode: &[
            "for each of ten ants:",
            "    draw each next cut by its chance",
            "take the best ant",
            "fade all pheromone; add to its steps",
        ],
        knob: ("Evaporation ρ", Knob::Range(0.1, 1.0, 0.1)),
        usual: 0.3,
        steps: 60,
        steps_a_second: 2.0,
        maker: |rho| of_a_yard(Demo::ants(rho)),
    },
    Lesson {
        title: "What a local search move does",
        pages: &[
            "The plan on top was drawn at random. The numbers give the order of digging, and the line is the reclaimer's route. Grades play \
             no part here.",
            "Step. A move reorders the outlined jobs, and the result is below. If that puts a cut before one that covers it, the cover is \
             dug first, so some moves change nothing.",
            "Play. A move is kept only if the plan ends sooner. When none helps, the plan is a local optimum: the best of its neighbours, \
             and perhaps not the best of all.",
            "Try the other moves, and other seeds. Each move has other neighbours, and so may stop at another plan.",
        ],
        pseudocode: &[
            "for each pair of nearby jobs, in turn:",
            "    reorder them",
            "    if the plan ends sooner, keep it",
            "    or else undo it",
            "stop when no pair helps",
        ],
        knob: ("The move", Knob::Choice(&["swap", "insert", "reverse"])),
        usual: 0.0,
        steps: 600,
        steps_a_second: 4.0,
        maker: |kind| of_a_yard(Demo::local_search(kind as usize)),
    },
    Lesson {
        title: "How novelty spreads a swarm",
        pages: &[
            "Each small roof is a particle: one choice of which of 15 bars to keep. Each new choice is sized. A dash in place of a weight \
             means that no sizing of it was found to pass.",
            "Step. The ordinary swarm flies towards its lightest design. The other flies towards what is most novel: what differs by most \
             bars from the topologies seen so far.",
            "Play. The ordinary particles come to look alike, and see fewer topologies. Weight never steers the novel ones, yet they too \
             find a roof lighter than the full one.",
            "More particles see more topologies. Try other seeds: neither swarm always ends with the lighter roof.",
        ],
        pseudocode: &[
            "for each particle and each bar:",
            "    pull v to its own best and the leader",
            "    keep the bar by the chance of v",
            "repair and size the new topologies",
            "choose the bests anew",
        ],
        knob: ("Particles", Knob::Range(2.0, 12.0, 1.0)),
        usual: 6.0,
        steps: 60,
        steps_a_second: 3.0,
        maker: swarms::maker,
    },
    Lesson {
        title: "Why a population tracks a moving capacity",
        pages: &[
            "A knapsack's capacity jumps every 500 iterations, and the best possible profit jumps with it. Two algorithms chase that profit.",
            "Play. The (1+1)-EA keeps one selection. When the capacity falls under it, it earns nothing until it is mended, and pays a penalty \
             that grows with its excess weight.",
            "POSDC keeps a row of selections, for capacities a little under and over the present one: the dots on the right. It loses less \
             profit. The thesis's offline error is loss plus penalty.",
            "With no jumps nothing is ever too heavy, and there is no penalty. Make them larger, and the (1+1)-EA falls further behind.",
        ],
        pseudocode: &[
            "in each iteration, POSDC will:",
            "    flip a few items of some member",
            "    keep the child unless one beats it",
            "on a jump, drop those out of range",
        ],
        knob: ("The largest jump", Knob::Range(0.0, 2000.0, 250.0)),
        usual: 1000.0,
        steps: 100,
        steps_a_second: 6.0,
        maker: capacity::maker,
    },
    Lesson {
        title: "What a chance constraint costs",
        pages: &[
            "A load has k = 20 items. Each weighs anywhere within δ = 25 of its mean. The bars count how far real loads were over or under \
             their mean weight.",
            "Step. A knapsack that only just holds the mean weight overflows about half of the time. A chance constraint keeps enough room \
             to bring that under a risk α.",
            "Play. The room comes from a bound that holds for any such weights, so real loads overflow far less often than α. That spare room \
             is the price of the guarantee.",
            "Change the risk. A smaller one needs more room. At 5\u{a0}% and more, Chebyshev's bound keeps the less; at 1\u{a0}% and less, Chernoff's does.",
        ],
        pseudocode: &[
            "work out the room for the risk α:",
            "    by Chebyshev, from the variance",
            "    or by Chernoff, if that is less",
            "for each load, draw its 20 weights",
            "    count it if it passes the room",
        ],
        knob: ("Risk α", Knob::Choice(&["20 %", "10 %", "5 %", "1 %", "0.1 %"])),
        usual: 1.0,
        steps: 40,
        steps_a_second: 3.0,
        maker: chance::maker,
    },
];
