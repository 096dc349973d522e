//! What the level of trains searches over: one list of acts, which both fill piles and empty them.

/// In place of a pile: the estimator is to choose.
pub const ANYWHERE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    Train(u32),
    Ship(u32),
}

/// A train goes on a pile, or a ship draws from one.
///
/// Each pile has its acts in the listed order, so the list says which trains are in which build, and who digs it. Each
/// berth takes its ships in the order of their first acts. Any list can be followed: the estimator puts off what must
/// wait, drops what cannot be done and adds what is missing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Act {
    pub owner: Owner,
    pub pile: u32,
    pub machine: u16,
    /// After it, whatever its owner still lacks is made up.
    pub is_last: bool,
    /// The owner may leave with what its acts have moved, where its range of tonnes or a price allows that.
    pub settles: bool,
    /// A tip does not stop a machine that is digging, and a ship's machines slow down to feed it side by side.
    pub is_gentle: bool,
    /// For a draw. This and the two flags above are the same in every act of a ship.
    pub berth: u8,
    /// A draw takes all that is on the pile, or else about these tonnes.
    pub takes_all: bool,
    pub tonnes: f64,
    /// As last estimated: when it starts, and whether a tip then stops a machine.
    pub start: i64,
    pub cuts_in: bool,
}

/// One ship's stay at its berth.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Call {
    pub ship: u32,
    pub berth: u8,
    pub is_gentle: bool,
    pub settles: bool,
    /// What it has been given, and once it is over, what the line-up is to say.
    pub given_t: f64,
    pub tonnes: f64,
    pub is_over: bool,
    pub is_full: bool,
    /// The call before it at its berth, and its first act in the list.
    pub after: Option<usize>,
    pub first_act: usize,
}

impl Act {
    /// It leaves everything to the estimator.
    pub fn open(owner: Owner, berth: usize, start: i64) -> Self {
        let [settles, is_gentle, takes_all, cuts_in] = [false; 4];
        let (pile, berth) = (ANYWHERE, berth as u8);
        Self {
            owner,
            pile,
            machine: 0,
            is_last: true,
            settles,
            is_gentle,
            berth,
            takes_all,
            tonnes: 0.0,
            start,
            cuts_in,
        }
    }

    #[inline]
    pub fn is_tip(&self) -> bool {
        matches!(self.owner, Owner::Train(_))
    }

    /// The number of its train or ship.
    #[inline]
    pub fn number(&self) -> u32 {
        let (Owner::Train(number) | Owner::Ship(number)) = self.owner;
        number
    }
}

/// After `owner` has gained, lost or moved an act.
pub fn mark_last(acts: &mut [Act], owner: Owner) {
    let own = acts.iter_mut().rev().filter(|act| act.owner == owner);
    own.enumerate().for_each(|(from_the_end, act)| act.is_last = from_the_end == 0);
}
