//! Small random yards that draw every field of the format.

use super::*;
use crate::search::{Random, random};
use crate::yard::{
    Arrival, Averaging, Build, Cost, Destination, Dumper, Fill, Laytime, Loaded, Outage, Parcel, Penalty, Product,
    Rules, Span, Stacking,
};
use rand::RngExt;
use rand::seq::IndexedRandom;

const MATERIALS: [&str; 3] = ["fines", "lump", "blend"];
/// Name, mean and spread. The last is the moisture, where the yard names one.
const MINERALS: [(&str, f64, f64); 3] = [("Fe", 61.0, 3.0), ("P", 0.08, 0.04), ("H2O", 8.0, 4.0)];

/// A valid yard with up to `most_piles` piles of up to three benches by `most_positions`.
pub fn random_yard(seed: u64, most_piles: usize, most_positions: u32) -> Yard {
    let mut dice = Dice(random(seed, 0, 0));
    let mut yard = Yard::named("random");
    yard.minerals = MINERALS.map(|(name, ..)| name.into()).into();
    yard.grade_sd = Some(MINERALS.map(|(_, _, spread)| spread / 8.0).into());
    yard.rules = dice.rules();
    let (rows, materials) = (dice.0.random_range(1..=3), &MATERIALS[..dice.0.random_range(1..=3)]);
    for index in 0..dice.0.random_range(1..=most_piles) {
        yard.stockpiles.push(dice.pile(index, rows, materials, most_positions));
    }
    yard.reclaimers = (0..dice.0.random_range(1..=4)).map(|index| dice.reclaimer(index, rows)).collect();
    for name in ["North", "South"].iter().take(dice.0.random_range(0..=2)) {
        let (max_tph, changeover_min) = (dice.maybe(0.6, 2000.0, 9000.0), dice.maybe(0.6, 0.0, 90.0).unwrap_or(0.0));
        yard.destinations.push(Destination { name: (*name).into(), max_tph, changeover_min, ..Destination::default() });
    }
    let count = dice.0.random_range(1..=4);
    let share = yard.cuts().map(|cut| cut.tonnes).sum::<f64>().max(1000.0) / f64::from(count);
    yard.deliveries = (0..count).map(|index| dice.delivery(&yard, index, share, materials)).collect();
    if yard.rules.is_to_the_tonne() && dice.0.random_bool(0.7) {
        dice.port(&mut yard);
    }
    if yard.rules.is_to_the_tonne() && dice.0.random_bool(0.6) {
        dice.shipping(&mut yard);
    }
    yard
}

/// As `random_yard`, and always with a line-up to choose.
pub fn lined_up_yard(seed: u64, most_piles: usize, most_positions: u32) -> Yard {
    let mut yards = (0..).map(|tries| random_yard(seed + (tries << 32), most_piles, most_positions));
    yards.find(Yard::is_lined_up).unwrap()
}

/// As `lined_up_yard`, and with trains, dumpers, stackers and builds.
pub fn yard_with_trains(seed: u64, most_piles: usize, most_positions: u32) -> Yard {
    let mut yard = lined_up_yard(seed, most_piles, most_positions);
    Dice(random(seed, 1, 0)).stacking(&mut yard, most_positions);
    yard
}

struct Dice(Random);

impl Dice {
    /// Often round, so that ties and exact fits come up.
    fn number(&mut self, low: f64, high: f64) -> f64 {
        let (value, step) = (self.0.random_range(low..high), 10_f64.powf((high - low).log10().floor() - 1.0));
        if self.0.random_bool(0.5) { (value / step).ceil() * step } else { value }
    }

    fn maybe(&mut self, chance: f64, low: f64, high: f64) -> Option<f64> {
        self.0.random_bool(chance).then(|| self.number(low, high))
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options.choose(&mut self.0).unwrap().clone()
    }

    fn grades(&mut self) -> Vec<f64> {
        MINERALS.map(|(_, mean, spread)| self.number(mean - spread, mean + spread)).into()
    }

    fn rules(&mut self) -> Rules {
        let grades = self.pick(&[Averaging::ByTonnes, Averaging::ByTonnes, Averaging::Thesis]);
        let by_tonnes = f64::from(grades == Averaging::ByTonnes);
        Rules {
            grades,
            fill: self.pick(&[Fill::Exact, Fill::WholeCuts]),
            window: self.0.random_range(1..=4),
            safety_m: self.maybe(0.6, 0.0, 70.0).unwrap_or(0.0),
            cost: self.pick(&[Cost::Makespan, Cost::Utility]),
            tolerance: self.maybe(0.2, 0.0, 0.01).unwrap_or(0.0),
            moisture: self.0.random_bool(0.4).then(|| "H2O".into()),
            confidence: self.maybe(0.4, 0.5, 0.98),
            max_job_t: self.maybe(0.3 * by_tonnes, 900.0, 3000.0),
            window_t: self.maybe(0.4 * by_tonnes, 500.0, 9000.0),
            ..Rules::default()
        }
    }

    fn pile(&mut self, index: usize, rows: i32, materials: &[&str], most_positions: u32) -> Stockpile {
        let (benches, mut cuts) = (self.0.random_range(1..=3), Vec::new());
        for position in 1..=self.0.random_range(1..=most_positions) {
            let top = if self.0.random_bool(0.3) { self.0.random_range(1..=benches + 1) } else { 1 };
            for bench in top..=benches - u32::from(self.0.random_bool(0.1)) {
                let (tonnes, grades) = (self.number(800.0, 4000.0), self.grades());
                let (available_h, held) = (self.maybe(0.1, 0.0, 6.0).unwrap_or(0.0), self.0.random_bool(0.03));
                cuts.push(Cut { bench, position, tonnes, grades, available_h, held, dug_m: [0.0; 2] });
            }
        }
        Stockpile {
            name: format!("P{index}"),
            row: self.0.random_range(1..=rows),
            material: self.pick(materials).into(),
            from_m: f64::from(20 * most_positions) * index as f64,
            cut_length_m: self.number(8.0, 19.0),
            held: self.0.random_bool(0.05),
            cuts: Arc::new(cuts),
            ..Stockpile::default()
        }
    }

    fn reclaimer(&mut self, index: u32, rows: i32) -> Reclaimer {
        let outages = (0..self.pick(&[0, 0, 1, 4])).map(|_| {
            let from_h = self.number(-1.0, 9.0);
            Outage { from_h, to_h: from_h + self.number(0.1, 2.0), pause: self.0.random_bool(0.6) }
        });
        Reclaimer {
            outages: outages.collect(),
            name: format!("R{index}"),
            rows: vec![self.0.random_range(1..=rows), self.0.random_range(1..=rows)],
            at_m: 100.0 * f64::from(index * 3 % 4) + self.number(0.0, 20.0),
            rate_tph: self.number(2500.0, 6500.0),
            travel_m_per_min: self.number(5.0, 60.0),
            directions: self.pick(&[&Direction::BOTH[..], &Direction::BOTH[..1], &Direction::BOTH[1..]]).into(),
            bench_change_min: self.maybe(0.6, 0.0, 3.0).unwrap_or(0.0),
            row_change_min: self.maybe(0.6, 0.0, 9.0).unwrap_or(0.0),
            turn_min: self.maybe(0.6, 0.0, 9.0).unwrap_or(0.0),
            rail: self.pick(&[None, None, Some("a"), Some("a"), Some("b")]).map(String::from),
            cost_per_h: self.maybe(0.2, 0.0, 500.0),
            ..Reclaimer::default()
        }
    }

    /// Handling prices, feeds, routes and products.
    fn port(&mut self, yard: &mut Yard) {
        let rules = &mut yard.rules;
        for price in [&mut rules.run_cost, &mut rules.pile_change_cost, &mut rules.open_pile_cost] {
            *price = self.maybe(0.6, 0.0, 900.0).unwrap_or(0.0);
        }
        yard.stockpiles.iter_mut().for_each(|pile| pile.cost_per_t = self.maybe(0.3, 0.0, 2.0).unwrap_or(0.0));
        for machine in &mut yard.reclaimers {
            machine.min_rate_tph = self.maybe(0.6, 500.0, 2400.0);
            machine.route_change_min = self.maybe(0.6, 0.0, 20.0).unwrap_or(0.0);
        }
        for name in ["Standard", "Premium"].iter().take(self.0.random_range(0..=2)) {
            let Delivery { limits, window_limits, penalties, .. } = self.delivery(yard, 0, 1000.0, &MATERIALS);
            yard.products.push(Product {
                name: (*name).into(),
                limits,
                window_limits,
                penalties,
                ..Product::default()
            });
        }
        let names: Vec<_> = yard.products.iter().map(|product| Some(product.name.clone())).chain([None]).collect();
        for delivery in &mut yard.deliveries {
            delivery.product = self.pick(&names);
            delivery.limits.0.retain(|_| self.0.random_bool(0.5));
            delivery.window_limits.0.retain(|_| self.0.random_bool(0.5));
        }
    }

    fn spans(&mut self, most: usize) -> Vec<Span> {
        let count = self.0.random_range(0..=most);
        let span = |_| {
            let from_h = self.number(-1.0, 12.0);
            Span { from_h, to_h: from_h + self.number(0.1, 2.0) }
        };
        (0..count).map(span).collect()
    }

    fn some(&mut self, names: &[String]) -> Vec<String> {
        names.iter().filter(|_| self.0.random_bool(0.6)).cloned().collect()
    }

    /// Belts, outages, tides and laytime, and mostly a line-up to choose.
    fn shipping(&mut self, yard: &mut Yard) {
        for place in &mut yard.destinations {
            (place.outages, place.sailing) = (self.spans(2), self.spans(4));
        }
        yard.reclaimers.iter_mut().for_each(|each| each.belt = self.pick(&[None, Some("east")]).map(String::from));
        for each in &mut yard.deliveries {
            each.tidal = each.destination.is_some() && self.0.random_bool(0.5);
            each.despatch_per_h = self.maybe(0.4, 0.0, 1000.0).unwrap_or(0.0);
            let (turn_h, laycan_from_h) = (self.maybe(0.5, 0.0, 2.0).unwrap_or(0.0), self.maybe(0.4, -1.0, 5.0));
            each.laytime =
                self.maybe(0.4, 20_000.0, 150_000.0).map(|rate_tpd| Laytime { rate_tpd, turn_h, laycan_from_h });
            each.due_h.take_if(|_| each.laytime.is_some());
        }
        let berths = Vec::from_iter(yard.destinations.iter().map(|place| place.name.clone()));
        if berths.is_empty() || self.0.random_bool(0.2) {
            return;
        }
        let piles = Vec::from_iter(yard.stockpiles.iter().map(|pile| pile.name.clone()));
        yard.rules.overtakes = self.pick(&[0, 1, 3]);
        for machine in &mut yard.reclaimers {
            machine.feeds = if self.0.random_bool(0.3) { self.some(&berths) } else { Vec::new() };
        }
        for each in &mut yard.deliveries {
            let has_a_choice = each.loaded.is_none() && self.0.random_bool(0.5);
            each.set_berths(if has_a_choice { berths.clone() } else { vec![self.pick(&berths)] });
            each.overtakes = self.pick(&[None, None, Some(0), Some(2)]);
            each.from_piles = if self.0.random_bool(0.25) { self.some(&piles) } else { Vec::new() };
            let shares = self.maybe(0.3, 0.0, 0.3).map(|less| [1.0 - less, 1.0 + self.number(0.0, 0.3)]);
            each.tonnes_range = shares.map(|shares| shares.map(|share| share * each.tonnes));
            each.deviation_per_t = self.maybe(0.4, 0.0, 2.0).unwrap_or(0.0);
        }
    }

    fn stacking(&mut self, yard: &mut Yard, most_positions: u32) {
        for pile in &mut yard.stockpiles {
            let (capacity_t, is_surveyed) = (self.number(2000.0, 14_000.0), self.0.random_bool(0.5));
            let positions = self.0.random_range(if is_surveyed { pile.size().1.max(1) } else { 1 }..=most_positions);
            let (benches, min_t) = (self.0.random_range(1..=3), self.maybe(0.5, 0.0, 0.8 * capacity_t).unwrap_or(0.0));
            let build = Build { capacity_t, benches, positions, method: self.pick(&Stacking::ALL), min_t };
            pile.build = self.0.random_bool(0.85).then_some(build);
            if pile.build.is_some() && !is_surveyed {
                let parcel =
                    |_| Parcel { tonnes: self.number(100.0, 0.4 * capacity_t), grades: self.grades(), arrival: None };
                pile.stacked = (0..(capacity_t as u32 + positions) % 3).map(parcel).collect();
                pile.cuts = Arc::default();
            }
        }
        for machine in &mut yard.reclaimers {
            machine.stack_tph = self.maybe(0.5, 3000.0, 9000.0);
            machine.mode_change_min = self.maybe(0.6, 0.0, 20.0).unwrap_or(0.0);
        }
        for index in 0..self.pick(&[0, 1, 1, 2]) {
            let Reclaimer { rows, travel_m_per_min, row_change_min, rail, cost_per_h, outages, .. } =
                self.reclaimer(0, 2);
            let (name, at_m, stack_tph) =
                (format!("S{index}"), [-100.0, 450.0][index], Some(self.number(3000.0, 9000.0)));
            let (belt, rest) = (self.pick(&[None, None, Some("east".to_owned())]), Reclaimer::default());
            yard.stackers.push(Reclaimer {
                name,
                rows,
                at_m,
                stack_tph,
                travel_m_per_min,
                row_change_min,
                rail,
                belt,
                cost_per_h,
                outages,
                ..rest
            });
        }
        for name in ["Tippler", "Pit"].iter().take(self.0.random_range(1..=2)) {
            let (max_tph, changeover_min) =
                (self.maybe(0.5, 2000.0, 9000.0), self.maybe(0.6, 0.0, 40.0).unwrap_or(0.0));
            yard.dumpers.push(Dumper {
                name: (*name).into(),
                max_tph,
                changeover_min,
                outages: self.spans(2),
                ..Dumper::default()
            });
        }
        let piles = Vec::from_iter(yard.stockpiles.iter().map(|pile| pile.name.clone()));
        for index in 0..self.0.random_range(1..=9) {
            yard.arrivals.push(Arrival {
                name: format!("T{index}"),
                material: self.pick(&yard.stockpiles).material,
                tonnes: self.number(1000.0, 8000.0),
                grades: self.grades(),
                dumper: self.pick(&yard.dumpers).name,
                earliest_h: self.maybe(0.7, -1.0, 3.0 + f64::from(index)).unwrap_or(0.0),
                due_h: self.maybe(0.5, 0.0, 15.0),
                late_per_h: self.maybe(0.6, 0.0, 500.0),
                short_per_t: self.maybe(0.3, 0.0, 5.0),
                to_piles: if self.0.random_bool(0.2) { self.some(&piles) } else { Vec::new() },
                ..Arrival::default()
            });
        }
        for each in &mut yard.deliveries {
            let factor = self.pick(&[1.0, 2.0]);
            each.set_tonnes(factor * each.tonnes);
            each.material = self.pick(&yard.stockpiles).material;
        }
    }

    fn limits(&mut self) -> Limits {
        let limits = MINERALS.map(|(name, mean, spread)| {
            let min = self.maybe(0.3, mean - spread / 2.0, mean - spread / 50.0);
            (name.into(), Limit { min, max: self.maybe(0.3, mean + spread / 50.0, mean + spread / 2.0) })
        });
        Limits(limits.into())
    }

    fn delivery(&mut self, yard: &Yard, index: i32, share: f64, materials: &[&str]) -> Delivery {
        let (by_tonnes, tonnes) = (yard.rules.grades == Averaging::ByTonnes, self.number(0.1 * share, share));
        let loaded = self.maybe(0.2 * f64::from(by_tonnes), 1.0, 1.2 * tonnes);
        let penalties = (0..self.pick(&[0, 0, 0, 2]) * u8::from(by_tonnes)).map(|_| {
            let ((name, mean, spread), below) = (self.pick(&MINERALS), self.0.random_bool(0.5));
            let per_t = self.number(0.0, 3.0 / spread);
            Penalty { mineral: name.into(), below: below.then_some(mean), above: (!below).then_some(mean), per_t }
        });
        let penalties = penalties.collect();
        let places: Vec<_> = yard.destinations.iter().map(|place| Some(place.name.clone())).chain([None]).collect();
        Delivery {
            name: format!("D{index}"),
            material: self.pick(materials).into(),
            also_takes: Vec::from_iter(self.0.random_bool(0.25).then(|| self.pick(&MATERIALS).into())),
            tonnes,
            destination: self.pick(&places),
            earliest_h: self.maybe(0.3, 0.0, 5.0).unwrap_or(0.0),
            due_h: self.maybe(0.4, -1.0, 12.0),
            limits: self.limits(),
            window_limits: self.limits(),
            loaded: loaded.map(|tonnes| Loaded::new(tonnes, self.grades())),
            late_per_h: self.maybe(0.3, 0.0, 2000.0),
            short_per_t: self.maybe(0.25, 0.0, 40.0),
            penalties,
            ..Delivery::default()
        }
    }
}
