//! A terminal's ships. They are first loaded by a plain plan, and their terms are then drawn around what it gave them.

use super::{Recipe, rounded};
use crate::search::Random;
use crate::yard::site::{DRY, FIRST_MINERAL, Site, blend};
use crate::yard::step::{Choice, FULL_FEED, Job, State};
use crate::yard::{Delivery, Limit, NOTHING_T, Plan, Product, ValidYard, Yard};
use rand::RngExt;
use rand::seq::IndexedRandom;

/// The share of the fleet's or the berths' rate, whichever is less, at which ships arrive.
const BUSY: f64 = 0.6;
/// How many mixes of piles are tried for each ship.
const MIXES: usize = 60;

/// `None` if the sizes that were asked for make no valid yard.
pub fn add_ships(yard: &mut Yard, recipe: &Recipe, random: &mut Random) -> Option<Plan> {
    line_up(yard, recipe, random);
    let site = Site::new(ValidYard::new(yard.clone()).ok()?);
    let mut state = State::new(&site);
    let jobs = load(&site, &mut state, mixes(yard, recipe, random));
    let (mut blends, mut ends) = (vec![vec![0.0; site.slots()]; yard.deliveries.len()], vec![0; yard.deliveries.len()]);
    for job in &jobs {
        let ship = job.choice.delivery as usize;
        blend::add(&mut blends[ship], state.ore.content(job.choice.cut), job.tonnes);
        ends[ship] = job.end.max(ends[ship]);
    }
    for (ship, end_s) in yard.deliveries.iter_mut().zip(ends) {
        ship.due_h =
            Some((end_s as f64 / 3600.0 + recipe.slack * random.random_range(2.0..8.0)).ceil().max(ship.earliest_h));
    }
    add_limits(yard, recipe, &blends);
    Some(Plan::new(jobs.iter().map(|job| job.named(&site, &state)).collect(), None))
}

/// Each material gets ships in proportion to its stock, and each ship the berth that has had least.
fn line_up(yard: &mut Yard, recipe: &Recipe, random: &mut Random) {
    let materials = yard.materials();
    let stock_of = |material: &String| {
        yard.stockpiles.iter().filter(|pile| pile.material == *material).map(|pile| pile.tonnes()).sum()
    };
    let (stocks, mut shares): (Vec<f64>, _) = (materials.iter().map(stock_of).collect(), vec![0.0; materials.len()]);
    let least = |values: &[f64]| (0..values.len()).min_by(|&a, &b| values[a].total_cmp(&values[b])).unwrap_or(0);
    let size = |_| {
        let (kind, size) = (
            least(&Vec::from_iter(shares.iter().zip(&stocks).map(|(share, stock)| (share + 0.5) / stock))),
            random.random_range(0.75..1.25),
        );
        shares[kind] += size;
        (kind, size)
    };
    let sizes: Vec<(usize, f64)> = (0..recipe.deliveries).map(size).collect();
    let pace_tph = BUSY * 8000.0 * f64::from(recipe.berths.min(recipe.reclaimers));
    let (mut given, mut clock_h) = (vec![0.0; yard.destinations.len()], 0.0_f64);
    for (number, (kind, size)) in (1..).zip(sizes) {
        let tonnes = ((recipe.demand * stocks[kind] * size / shares[kind] / 1000.0).floor() * 1000.0).max(1000.0);
        let berth = least(&given);
        yard.deliveries.push(Delivery {
            name: format!("Ship {number}"),
            material: materials[kind].clone(),
            tonnes,
            destination: Some(yard.destinations[berth].name.clone()),
            earliest_h: (clock_h + random.random_range(-4.0..4.0)).max(0.0).round() * f64::from(number > 1),
            late_per_h: Some(100.0 * f64::from(random.random_range(8..=14))),
            ..Delivery::default()
        });
        (given[berth], clock_h) = (given[berth] + tonnes, clock_h + tonnes / pace_tph);
    }
}

/// By ship, its piles and their tonnes: of some random mixes, the one nearest to its material's mean.
fn mixes(yard: &Yard, recipe: &Recipe, random: &mut Random) -> Vec<Vec<(usize, f64)>> {
    let (qualities, piles) = (recipe.ore.qualities(), &yard.stockpiles);
    let means: Vec<Vec<f64>> = piles
        .iter()
        .map(|pile| (0..qualities.len()).map(|mineral| pile.mean_grade(mineral).unwrap_or(0.0)).collect())
        .collect();
    let mut left: Vec<_> = piles.iter().map(|pile| pile.tonnes()).collect();
    let mix_for = |ship: &Delivery| {
        let open: Vec<_> =
            (0..piles.len()).filter(|&pile| piles[pile].material == ship.material && left[pile] > NOTHING_T).collect();
        let mean_of = |mix: &[(usize, f64)], mineral: usize| {
            mix.iter().map(|&(pile, tonnes)| tonnes * means[pile][mineral]).sum::<f64>()
                / mix.iter().map(|part| part.1).sum::<f64>()
        };
        let all: Vec<_> = open.iter().map(|&pile| (pile, left[pile])).collect();
        let aims: Vec<_> = (0..qualities.len()).map(|mineral| mean_of(&all, mineral)).collect();
        let distance = |mix: &Vec<(usize, f64)>| -> f64 {
            let limited = qualities.iter().enumerate().filter(|(_, quality)| quality.side != 0.0);
            limited.map(|(mineral, quality)| ((mean_of(mix, mineral) - aims[mineral]) / quality.sd).powi(2)).sum()
        };
        let draw = |_| {
            let (chosen, mut need) = (Vec::from_iter(open.sample(random, 3).copied()), ship.tonnes);
            let mut mix = Vec::new();
            // The other piles make up for what the chosen ones lack.
            for (turn, &pile) in chosen.iter().chain(open.iter().filter(|pile| !chosen.contains(pile))).enumerate() {
                let share = if turn + 1 < chosen.len() { random.random_range(0.25..0.7) } else { 1.0 };
                let tonnes = (share * need).min(left[pile]);
                mix.push((pile, tonnes));
                need -= tonnes;
                if need < NOTHING_T {
                    break;
                }
            }
            mix
        };
        let mix = (0..MIXES).map(draw).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or_default();
        mix.iter().for_each(|&(pile, tonnes)| left[pile] -= tonnes);
        mix
    };
    yard.deliveries.iter().map(mix_for).collect()
}

/// Gives each berth's ship its piles one after another, bench by bench. The job that can start first goes first.
fn load(site: &Site, state: &mut State, mut mixes: Vec<Vec<(usize, f64)>>) -> Vec<Job> {
    let mut jobs: Vec<Job> = Vec::new();
    let mut serving = vec![None::<(u16, i64)>; mixes.len()];
    loop {
        let next = |berth: usize| {
            let delivery = state.serves(site, 0, berth)?;
            let has_ore = |pile: &usize| site.piles[*pile].cuts.clone().any(|cut| !state.face.is_gone(cut));
            let own = mixes[delivery as usize].iter().filter(|part| part.1 > 0.0).map(|part| part.0);
            let any =
                site.orders[delivery as usize].stocks.iter().flat_map(|&stock| &site.stocks[stock as usize].piles);
            let pile = own.chain(any.map(|&pile| pile as usize)).find(has_ore)?;
            next_job(site, state, delivery, pile, serving[delivery as usize])
        };
        // A machine stays with its ship for as long as that has work for it.
        let turn = |job: &Job| job.start + if is_taken(state, job) { 3600 } else { 0 };
        let Some(job) = (0..site.berths.len()).filter_map(next).min_by_key(turn) else { return jobs };
        let (ship, pile) = (job.choice.delivery as usize, site.cut(job.choice.cut).pile as usize);
        mixes[ship].iter_mut().filter(|part| part.0 == pile).for_each(|part| part.1 -= job.tonnes);
        serving[ship] = Some((job.choice.machine, job.end));
        state.apply(site, &job);
        jobs.push(job);
    }
}

/// `serving` is the ship's latest machine and when it ends.
fn next_job(site: &Site, state: &State, delivery: u32, pile: usize, serving: Option<(u16, i64)>) -> Option<Job> {
    let (pile, mut jobs) = (&site.piles[pile], Vec::new());
    for (machine, own) in (0..).zip(&site.machines).filter(|(_, own)| own.reaches[pile.stock as usize]) {
        for &direction in &own.directions {
            state.face.each_open(pile.cuts.clone(), direction, |cut| {
                let choice = Choice { cut, delivery, machine, direction, feed_tph: FULL_FEED };
                jobs.push(state.evaluate_from(
                    site,
                    choice,
                    state.now.max(serving.map_or(0, |(_, end)| end)),
                    |_, _| {},
                ));
                true
            });
        }
    }
    jobs.into_iter().min_by_key(|job| (site.cut(job.choice.cut).bench, is_taken(state, job), job.start, job.relocation))
}

/// Whether its machine is at work for another ship.
fn is_taken(state: &State, job: &Job) -> bool {
    let last_job = &state.last_jobs[job.choice.machine as usize];
    last_job.end > state.now && last_job.delivery != job.choice.delivery && !state.is_closed(last_job.delivery)
}

/// A product's limits hold for most of its ships. The others have agreed on one of their own.
fn add_limits(yard: &mut Yard, recipe: &Recipe, blends: &[Vec<f64>]) {
    for material in yard.materials() {
        let mut product = Product { name: format!("Standard {material}"), ..Product::default() };
        let own = yard
            .deliveries
            .iter_mut()
            .zip(blends)
            .filter(|(ship, blend)| ship.material == material && blend[DRY] > 0.0);
        let mut ships: Vec<_> = own.collect();
        for (mineral, quality) in recipe.ore.qualities().iter().enumerate().filter(|(_, quality)| quality.side != 0.0) {
            // Times the side, so that the greater is the looser; and rounded outwards.
            let room = 0.04 * recipe.slack * quality.sd + 0.5 * 0.1_f64.powi(quality.decimals as i32);
            let loosened = |blend: &[f64]| {
                rounded(quality.side * blend[FIRST_MINERAL + mineral] / blend[DRY] + room, quality.decimals)
            };
            let limit = |bound: f64| Limit {
                min: (quality.side < 0.0).then_some(-bound),
                max: (quality.side > 0.0).then_some(bound),
            };
            let mut bounds: Vec<_> = ships.iter().map(|(_, blend)| loosened(blend)).collect();
            bounds.sort_by(f64::total_cmp);
            let Some(&shared) = bounds.get(bounds.len() * 5 / 6) else { continue };
            product.limits.set(quality.name, limit(shared));
            for (ship, blend) in ships.iter_mut().filter(|(_, blend)| loosened(blend) > shared) {
                ship.limits.set(quality.name, limit(loosened(blend)));
            }
        }
        ships.iter_mut().for_each(|(ship, _)| ship.product = Some(product.name.clone()));
        yard.products.push(product);
    }
}
