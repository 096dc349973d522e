//! The solvers at work on a small yard, a job or a move at a time, for teaching.

use super::thesis::descent::Neighbours;
use super::thesis::heuristic::{HEURISTIC, PRESSURE};
use super::thesis::mmas::{Mmas, RHO};
use crate::search::{self, Budget, Caption, Chart, Choice, Control, Flow, Options, Round, drive};
use crate::yard::site::FIRST_MINERAL;
use crate::yard::solve::construct::Draft;
use crate::yard::solve::{Best, Method, Planner, Schedule, Solver, Task};
use crate::yard::step::{Job, Move, requests_of};
use crate::yard::{Cut, Delivery, Direction, Limit, Reclaimer, Stockpile, ValidYard, Yard};
use rand::RngExt;
use std::sync::Arc;

const JOBS: usize = 10;
/// By pile, the top bench and then the lower one.
const IRON: [[f64; 8]; 3] = [
    [60.4, 59.6, 61.0, 60.1, 59.9, 60.8, 59.4, 61.3],
    [61.6, 62.4, 60.9, 63.1, 62.0, 61.2, 62.8, 61.7],
    [63.9, 64.4, 62.6, 64.0, 63.2, 64.7, 63.6, 62.9],
];

#[derive(Clone)]
pub struct Scene {
    pub task: Arc<Task>,
    pub caption: Caption,
    pub boards: Vec<Board>,
    pub charts: Vec<Chart>,
}

/// One drawing of the yard.
#[derive(Clone, Default)]
pub struct Board {
    pub title: String,
    /// In order.
    pub dug: Vec<u32>,
    pub marked: Vec<u32>,
    /// Of each open cut being the next.
    pub chances: Vec<(u32, f64)>,
    /// Whether the machine's way from cut to cut is drawn.
    pub has_route: bool,
    /// From a cut to a cut, with how far its pheromone is above the rest's.
    pub trails: Option<Vec<(u32, u32, f64)>>,
}

type Step = Box<dyn FnMut(&Round, &mut Scene) -> Flow + Send>;

pub struct Demo(Scene, Step);

impl search::Method for Demo {
    type Snapshot = Scene;

    fn iterate(&mut self, round: &Round) -> Flow {
        self.1(round, &mut self.0)
    }

    fn snapshot(&self) -> Scene {
        self.0.clone()
    }
}

fn scene(least_iron: Option<f64>, charts: Vec<Chart>) -> Scene {
    let pile = |(index, grades): (u32, &[f64; 8])| {
        let cut = |(at, &iron): (u32, &f64)| Cut {
            bench: 1 + at / 4,
            position: 1 + at % 4,
            tonnes: 1000.0,
            grades: vec![iron],
            ..Cut::default()
        };
        let (name, from_m, cuts) =
            (index.to_string(), 90.0 * f64::from(index), Arc::new((0..).zip(grades).map(cut).collect()));
        Stockpile { name, row: 1, material: "ore".into(), from_m, cut_length_m: 20.0, cuts, ..Stockpile::default() }
    };
    let (rows, directions) = (vec![1], vec![Direction::Forward]);
    let machine = Reclaimer {
        name: "R".into(),
        rows,
        directions,
        rate_tph: 6000.0,
        travel_m_per_min: 10.0,
        ..Reclaimer::default()
    };
    let mut ship =
        Delivery { name: "Ship".into(), material: "ore".into(), tonnes: 1000.0 * JOBS as f64, ..Delivery::default() };
    ship.limits.set("Fe", Limit { min: least_iron, max: None });
    let (minerals, stockpiles) = (vec!["Fe".into()], (0..).zip(&IRON).map(pile).collect());
    let yard =
        Yard { minerals, stockpiles, reclaimers: vec![machine], deliveries: vec![ship], ..Yard::named("Lesson") };
    let yard = ValidYard::new(yard).expect("the lesson's yard has no faults");
    Scene { task: Arc::new(Task::new(yard)), caption: Caption::default(), boards: Vec::new(), charts }
}

fn cuts(moves: &[Move]) -> Vec<u32> {
    moves.iter().filter_map(|next| if let Move::Dig(choice) = next { Some(choice.cut) } else { None }).collect()
}

fn draft<'a>(task: &'a Task, moves: &[Move]) -> Draft<'a> {
    let mut draft = Draft::new(task);
    moves.iter().for_each(|&next| draft.make(next));
    draft
}

fn minutes(schedule: &Schedule) -> f64 {
    schedule.score.makespan_s as f64 / 60.0
}

fn iron(task: &Task, cut: u32) -> f64 {
    task.start.ore.content(cut)[FIRST_MINERAL]
}

impl Demo {
    /// The rule of thumb beside the automatic planner.
    pub fn rule_of_thumb(least_iron: f64) -> Self {
        let chart = Chart::new("Mean Fe so far (%)", "Cuts dug", &["Rule of thumb", "Planner"]);
        let (scene, mut plans) =
            (scene(Some(least_iron), vec![Chart { limit: Some(("Limit", least_iron)), ..chart }]), None);
        let step = move |round: &Round, scene: &mut Scene| {
            let (task, count) = (scene.task.clone(), round.index as usize);
            let options = Options { budget: Budget::Iterations(12), seed: round.seed(), threads: Some(1) };
            let plan = |method: Method| {
                let build = || Planner::new(Task::new(task.site.yard.clone()), method, &method.default_settings());
                requests_of(
                    &task.site,
                    &task.start,
                    &drive(build, options, &Control::default(), |_, _| {}).result.plan,
                    0,
                )
            };
            let plans: &[Vec<Move>; 2] = plans.get_or_insert_with(|| [Method::Psrh, Method::Auto].map(plan));
            let sums = plans
                .each_ref()
                .map(|moves| cuts(&moves[..count]).into_iter().map(|cut| iron(&task, cut)).sum::<f64>());
            let means = sums.map(|sum| sum / count as f64);
            let board = |index: usize| {
                let (name, moves, mean) = (scene.charts[0].curves[index].0, &plans[index][..count], means[index]);
                let (dug, time) = (cuts(moves), minutes(&draft(&task, moves).schedule()));
                let title = match count {
                    0 => name.into(),
                    JOBS if mean < least_iron - 1e-9 => format!("{name}: Fe {mean:.2} % after {time:.0} min. Rejected"),
                    JOBS => format!("{name}: Fe {mean:.2} % after {time:.0} min. Accepted"),
                    _ => format!("{name}: Fe {mean:.2} % after {time:.0} min"),
                };
                Board { title, marked: Vec::from_iter(dug.last().copied()), dug, ..Board::default() }
            };
            scene.boards = vec![board(0), board(1)];
            let formula = match scene.boards[0].dug.last().map(|&cut| iron(&task, cut)) {
                None => "mean Fe = (sum so far + this cut) / cuts".into(),
                Some(last) => {
                    scene.charts[0].add(count as f64, means);
                    format!(
                        "mean Fe = (sum so far + this cut) / cuts = ({:.1} + {last:.1}) / {count} = {:.2} %",
                        sums[0] - last,
                        means[0]
                    )
                }
            };
            let is_a_new_pile =
                matches!(scene.boards[0].dug[..], [.., a, b] if task.site.cut(a).pile != task.site.cut(b).pile);
            let line = if count == JOBS {
                3
            } else if count == 0 || is_a_new_pile {
                1
            } else {
                2
            };
            let note = format!("{count} of {JOBS} cuts are on board. The ship needs Fe {least_iron:.1} %");
            scene.caption = Caption { note, formula, line };
            if count < JOBS { Flow::Continue } else { Flow::Finished }
        };
        Self(scene, Box::new(step))
    }

    /// Follows the first ant of two generations, with the very numbers that it draws in the colony. After those, a step
    /// is a generation.
    pub fn ants(rho: f64) -> Self {
        const WALKED: u64 = 2 * (JOBS as u64 + 1);
        let charts = vec![
            Chart::new("Minutes", "Generation", &["Mean", "Best on grade"]),
            Chart::new("Steps shared with the winner (%)", "Generation", &["Shared"]),
        ];
        let (scene, mut settings) = (scene(Some(62.0), charts), Method::Mmas.default_settings());
        // Under a mild ranking every open cut has a chance that can be seen.
        for (own, wanted) in [(RHO, rho), (HEURISTIC, 2.0), (PRESSURE, 1.5)] {
            settings.iter_mut().filter(|(parameter, _)| **parameter == own).for_each(|(_, value)| *value = wanted);
        }
        let (mut colony, mut best) = (Mmas::new(&scene.task, &settings, None), Best::new(&scene.task));
        let step = move |round: &Round, scene: &mut Scene| {
            let (task, each) = (&*scene.task.clone(), JOBS as u64 + 1);
            let (generation, steps) = match round.index.checked_sub(WALKED) {
                None => (round.at(round.index / each), (round.index % each) as usize),
                Some(later) => (round.at(2 + later), JOBS),
            };
            let (mut board, formula) = if steps < JOBS {
                first_ant(task, &colony, &generation, steps)
            } else {
                let before = colony.pheromone.trails();
                let (was_elsewhere, [least, most]) = (colony.pheromone.unmarked, colony.pheromone.bounds());
                colony.iterate(task, &generation, &mut best);
                let (winner, (number, own)) = (&colony.ants[0], colony.generations.rows[generation.index as usize]);
                let on_grade = best.schedule.rank.is_clean().then(|| minutes(&best.schedule));
                scene.charts[0].add(number as f64, [60.0 * own.mean].into_iter().chain(on_grade));
                scene.charts[1].add(number as f64, [100.0 * own.agreement]);
                let step = winner.steps().nth(JOBS / 2);
                let old = before
                    .iter()
                    .find(|(from, to, _)| Some((*from, *to)) == step)
                    .map_or(was_elsewhere, |(.., level)| *level);
                let verdict = if winner.rank.is_clean() { "on grade" } else { "and missed the grade" };
                let title = format!("The winner took {:.0} min, {verdict}", minutes(winner));
                let new = (1.0 - rho) * old + rho;
                let formula = format!(
                    "Its sixth step: τ = (1 − ρ) τ + ρ = {:.1} × {old:.3} + {rho:.1} ≈ {new:.3}, then held between {least:.2} and {most:.2}",
                    1.0 - rho
                );
                (Board { title, dug: cuts(&winner.moves), ..Board::default() }, formula)
            };
            let above = |(from, to, level)| (from, to, level - colony.pheromone.unmarked);
            board.trails = Some(colony.pheromone.trails().into_iter().map(above).collect());
            let note = format!("Generation {}. The ship needs Fe 62.0 %, as soon as can be", generation.index + 1);
            (scene.boards, scene.caption) =
                (vec![board], Caption { note, formula, line: if steps < JOBS { 1 } else { 3 } });
            Flow::Continue
        };
        Self(scene, Box::new(step))
    }

    /// `kind` is 0 for swap, 1 for insert and 2 for inverse.
    pub fn local_search(kind: usize) -> Self {
        let scene = scene(
            None,
            vec![Chart::new("Minutes to load the ship", "Moves tried", &["The plan that is kept", "The move's plan"])],
        );
        let neighbours = [Neighbours::Swap, Neighbours::Insert, Neighbours::Inverse][kind.min(2)];
        let pairs = Vec::from_iter(
            (0..JOBS).flat_map(|first| (first + 1..JOBS.min(first + 4)).map(move |second| (first, second))),
        );
        let (mut kept, mut refused) = (None, 0);
        let step = move |round: &Round, scene: &mut Scene| {
            let mut random = round.random(0);
            let current = kept
                .get_or_insert_with(|| Draft::new(&scene.task).complete(|_, jobs| random.random_range(0..jobs.len())));
            let ((first, second), mut list) = (pairs[round.index as usize % pairs.len()], current.moves.clone());
            neighbours.rearrange(&mut list[first..=second]);
            let (trial, ends) = (Draft::new(&scene.task).decode(&list), [first, second].map(|at| current.moves[at]));
            let marked = cuts(if neighbours == Neighbours::Inverse { &current.moves[first..=second] } else { &ends });
            let board = |name: &str, each: &Schedule| Board {
                title: format!("{name}: {:.0} min", minutes(each)),
                dug: cuts(&each.moves),
                marked: marked.clone(),
                has_route: true,
                ..Board::default()
            };
            scene.boards = vec![board("The plan", current), board("After the move", &trial)];
            let (before, after) = (minutes(current), minutes(&trial));
            let (verdict, line) = match after < before {
                true => ("sooner, so it is kept", 2),
                false if trial.moves == current.moves => ("no change", 3),
                false => ("no sooner, so it is undone", 3),
            };
            (*current, refused) = if after < before { (trial, 0) } else { (current.clone(), refused + 1) };
            scene.charts[0].add(round.index as f64 + 1.0, [minutes(current), after]);
            let formula =
                format!("gain = time before − time after = {before:.0} − {after:.0} = {:.0} min", before - after)
                    .replace('-', "−");
            scene.caption = match refused == pairs.len() {
                true => Caption { note: "No move helps: this is a local optimum".into(), formula, line: 4 },
                false => Caption { note: format!("Jobs {} and {}: {verdict}", first + 1, second + 1), formula, line },
            };
            if refused == pairs.len() { Flow::Finished } else { Flow::Continue }
        };
        Self(scene, Box::new(step))
    }
}

/// A generation's first ant after some `steps`, with its chances for the next, and how the greatest of those comes about.
fn first_ant(task: &Task, colony: &Mmas, generation: &Round, steps: usize) -> (Board, String) {
    let (mut ant, mut wheel, mut random, mut open) =
        (Draft::new(task), colony.wheel.clone(), generation.random(0), Vec::new());
    for _ in 0..=steps {
        ant.extend(|state, jobs| {
            let shares = wheel.rate(&task.site, state, jobs);
            let level = |job: &Job| colony.pheromone.level(state.last_jobs[0].cut, job.choice);
            open = jobs.iter().zip(&*shares).map(|(job, appeal)| (job.choice.cut, level(job), *appeal)).collect();
            colony.bias(state, jobs, shares);
            wheel.spin(&mut random)
        });
    }
    let sum: f64 = open.iter().map(|(_, level, appeal)| level * appeal).sum();
    let formula = open.iter().max_by(|a, b| (a.1 * a.2).total_cmp(&(b.1 * b.2))).map(|&(cut, level, appeal)| {
        let (grade, chance) = (iron(task, cut), 100.0 * level * appeal / sum);
        format!(
            "For the cut of {grade:.1}, chance = τ η² / Σ τ η² = {level:.2} × {appeal:.2} / {sum:.2} = {chance:.0} %"
        )
    });
    let chances = open.iter().map(|(cut, level, appeal)| (*cut, level * appeal / sum)).collect();
    let title = "One ant's chances for its next cut".into();
    (Board { title, dug: cuts(&ant.moves[..steps]), chances, ..Board::default() }, formula.unwrap_or_default())
}
