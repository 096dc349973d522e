//! What no plan changes, in the indexed form that searches work on: ground, machines, berths, orders, trains and prices.

mod berth;
pub mod blend;
mod calendar;
mod ground;
mod machine;
mod order;
mod prices;
mod trains;

pub use berth::Berth;
pub use blend::{DRY, FIRST_MINERAL, GradeLimit, WET};
pub use calendar::Calendar;
pub use ground::{NO_CUT, Pile, Place, Stock};
pub use machine::{Changes, Machine};
pub use order::Order;
pub use prices::Handling;
pub use trains::{Siding, Train};

use super::{Averaging, Rank, Rules, Score, ValidYard};
use std::collections::HashMap;

pub struct Site {
    pub yard: ValidYard,
    pub rules: Rules,
    pub is_lined_up: bool,
    /// Some train could be put on some pile.
    pub is_refilled: bool,
    /// By stock, then along the rail, then from the top down.
    pub cuts: Vec<Place>,
    /// As the yard lists them.
    pub piles: Vec<Pile>,
    pub stocks: Vec<Stock>,
    /// Those that dig. The stackers are numbered on from them.
    pub machines: Vec<Machine>,
    pub stackers: Vec<Machine>,
    pub trains: Vec<Train>,
    /// One for each dumper.
    pub sidings: Vec<Siding>,
    /// One for each delivery.
    pub orders: Vec<Order>,
    /// Those that deliveries may use. The step keeps a queue for each.
    pub berths: Vec<Berth>,
    pub longest_make_way_s: i64,
    kinds: Vec<Kind>,
}

/// The ore of orders that take the same.
struct Kind {
    piles: Vec<u32>,
    is_refilled: bool,
    /// By machine, the stocks among it that the machine reaches.
    in_reach: Vec<Vec<u32>>,
}

impl Site {
    pub fn new(yard: ValidYard) -> Self {
        let (mut cuts, piles, stocks) = ground::index(&yard);
        let berths = Berth::all(&yard);
        let mut machines =
            Vec::from_iter((0..yard.machine_count()).map(|index| Machine::new(&yard, index, &stocks, &berths)));
        let stackers = machines.split_off(yard.reclaimers.len());
        let (trains, sidings) = trains::index(&yard, &piles);
        machine::mark_shut_in_cuts(&mut cuts, &stocks, &machines);
        let mut orders: Vec<_> =
            yard.deliveries.iter().map(|delivery| Order::new(&yard, delivery, &stocks, &berths)).collect();
        let (mut numbers, mut kinds) = (HashMap::new(), Vec::new());
        for order in &mut orders {
            order.kind = *numbers.entry((order.stocks.clone(), order.own_piles.clone())).or_insert_with(|| {
                let reached = |by: &Machine| order.stocks.iter().copied().filter(|&s| by.reaches[s as usize]).collect();
                let all = order.stocks.iter().flat_map(|&stock| &stocks[stock as usize].piles).copied();
                let own = Vec::from_iter(all.filter(|&pile| order.allows_pile(pile)));
                let is_refilled = own.iter().any(|&pile| piles[pile as usize].build.is_some());
                kinds.push(Kind { piles: own, is_refilled, in_reach: machines.iter().map(reached).collect() });
                kinds.len() - 1
            });
        }
        Self {
            rules: yard.rules.clone(),
            orders,
            kinds,
            berths,
            is_lined_up: yard.is_lined_up(),
            longest_make_way_s: machine::longest_make_way_s(&yard, machines.iter().chain(&stackers)),
            is_refilled: piles.iter().any(|pile| pile.build.is_some()),
            stackers,
            trains,
            sidings,
            yard,
            cuts,
            piles,
            stocks,
            machines,
        }
    }

    /// Of either kind.
    #[inline]
    pub fn machine(&self, number: u16) -> &Machine {
        self.machines.get(number as usize).unwrap_or_else(|| &self.stackers[number as usize - self.machines.len()])
    }

    /// The reclaimers, and then the stackers, with their numbers.
    pub fn fleet(&self) -> impl Iterator<Item = (u16, &Machine)> + Clone {
        (0..).zip(self.machines.iter().chain(&self.stackers))
    }

    pub fn stackers_for(&self, pile: u32) -> impl Iterator<Item = u16> + Clone {
        let stock = self.piles[pile as usize].stock;
        self.fleet().filter(move |(_, machine)| machine.stacks_in(stock)).map(|(number, _)| number)
    }

    /// Whether a train could be put on a pile that `order` takes.
    pub fn is_refilled_for(&self, order: &Order) -> bool {
        self.kinds[order.kind].is_refilled
    }

    /// What a job of `tonnes` weighs in a mean.
    #[inline]
    pub fn weight(&self, tonnes: f64) -> f64 {
        if self.rules.grades == Averaging::Thesis { 1.0 } else { tonnes }
    }

    /// The length of a blend.
    pub fn slots(&self) -> usize {
        FIRST_MINERAL + self.yard.minerals.len()
    }

    #[inline]
    pub fn cut(&self, cut: u32) -> &Place {
        &self.cuts[cut as usize]
    }

    pub fn takes(&self, delivery: u32, cut: u32) -> bool {
        self.takes_pile(delivery, self.cut(cut).pile)
    }

    #[inline]
    pub fn takes_pile(&self, delivery: u32, pile: u32) -> bool {
        let order = &self.orders[delivery as usize];
        order.stocks.binary_search(&self.piles[pile as usize].stock).is_ok() && order.allows_pile(pile)
    }

    /// All that `order` takes, stock by stock.
    #[inline]
    pub fn piles_for(&self, order: &Order) -> &[u32] {
        &self.kinds[order.kind].piles
    }

    /// The cuts of those piles that can be dug.
    pub fn cuts_for(&self, order: &Order) -> impl Iterator<Item = u32> {
        let cuts = self.piles_for(order).iter().flat_map(|&pile| self.piles[pile as usize].cuts.clone());
        cuts.filter(|&cut| self.cut(cut).diggable)
    }

    /// Whether some machine both reaches `pile` and feeds `berth`.
    pub fn connects(&self, pile: u32, berth: usize) -> bool {
        self.machines.iter().any(|each| each.feeds[berth] && each.reaches[self.piles[pile as usize].stock as usize])
    }

    /// When `delivery` is in and, unless it is loading already, `berth` is done with what it loaded before hour 0.
    #[inline]
    pub fn ready_s(&self, delivery: u32, berth: usize) -> i64 {
        let order = &self.orders[delivery as usize];
        if order.berths.len() > 1 { order.earliest_s.max(self.berths[berth].ready_s) } else { order.earliest_s }
    }

    /// The rate at which `berth` can load `delivery` with the fleet to itself, by taking the fastest machines first.
    pub fn loading_tph(&self, delivery: u32, berth: usize) -> f64 {
        let max_tph = self.berths[berth].max_tph;
        let can_serve = |&(number, machine): &(u16, &Machine)| {
            machine.feeds[berth] && !self.stocks_for(number, delivery).is_empty()
        };
        let mut rates =
            Vec::from_iter((0..).zip(&self.machines).filter(can_serve).map(|(_, each)| each.rates(max_tph)));
        rates.sort_by(|a, b| b.1.total_cmp(&a.1));
        let add = |(least, most): (f64, f64), own: &(f64, f64)| {
            if least + own.0 <= max_tph { (least + own.0, most + own.1) } else { (least, most) }
        };
        rates.iter().fold((0.0, 0.0), add).1.min(max_tph)
    }

    /// Empty for the lack of a destination.
    pub fn berth_name(&self, berth: usize) -> &str {
        self.berths[berth].destination.map_or("", |place| &self.yard.destinations[place].name)
    }

    /// Whether a later delivery in its queue may be loaded while it is not full.
    #[inline]
    pub fn may_be_passed(&self, delivery: u32) -> bool {
        self.is_lined_up || self.orders[delivery as usize].short_per_t.is_some()
    }

    /// Whether a line-up could give some delivery another berth or another turn.
    pub fn has_turns_to_choose(&self) -> bool {
        self.orders.iter().any(|order| order.berths.len() > 1 || order.overtakes > 0 && self.orders.len() > 1)
    }

    pub fn has_tonnes_to_choose(&self) -> bool {
        self.orders.iter().any(|order| order.tonnes_allowed[0] < order.tonnes_allowed[1])
    }

    /// The stocks that `machine` reaches and `delivery` takes.
    #[inline]
    pub fn stocks_for(&self, machine: u16, delivery: u32) -> &[u32] {
        &self.kinds[self.orders[delivery as usize].kind].in_reach[machine as usize]
    }

    pub fn rank(&self, score: &Score) -> Rank {
        score.rank(&self.rules)
    }

    /// Whether slowing a machine down could let another feed the same berth.
    pub fn can_share_a_berth(&self) -> bool {
        let slows = |berth: &Berth, machine: &Machine| {
            let (least, usual) = machine.rates(berth.max_tph);
            least < usual && least < berth.max_tph && berth.max_tph.is_finite()
        };
        self.machines.len() > 1 && self.berths.iter().any(|berth| self.machines.iter().any(|each| slows(berth, each)))
    }

    /// "A1, bench 2, position 7".
    pub fn cut_name(&self, cut: u32) -> String {
        let place = self.cut(cut);
        format!(
            "{}, bench {}, position {}",
            self.yard.stockpiles[place.pile as usize].name, place.bench, place.position
        )
    }
}
