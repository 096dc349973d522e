//! What can become of a row, and how that is put to the user.

use super::Answer;
use super::finding::Objection;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    Read,
    Header,
    Skipped(Reason),
    /// The user is asked whether it is what it looks like.
    InDoubt(Reason),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    AboveHeader,
    Rule,
    NothingRead,
    Note,
    Group,
    Total,
    CalledTotal,
    Hidden,
    Struck,
    OtherTable,
    ByUser,
}

impl Reason {
    /// A word or two.
    pub fn name(self) -> &'static str {
        match self {
            Self::AboveHeader => "title",
            Self::Rule | Self::NothingRead => "nothing",
            Self::Note => "note",
            Self::Group => "group",
            Self::Total | Self::CalledTotal => "total",
            Self::Hidden => "hidden",
            Self::Struck => "struck out",
            Self::OtherTable => "other table",
            Self::ByUser => "skipped",
        }
    }

    pub fn why(self) -> &'static str {
        match self {
            Self::AboveHeader => "it stands above the header",
            Self::Rule => "it is a ruled line",
            Self::NothingRead => "it has nothing in any column that is read",
            Self::Note => "it is a note",
            Self::Group => "it is a heading over the rows below",
            Self::Total => "it is the total of other rows",
            Self::CalledTotal => "it is called a total or an average",
            Self::Hidden => "it is hidden",
            Self::Struck => "it is struck out",
            Self::OtherTable => "it belongs to another table",
            Self::ByUser => "you have said so",
        }
    }
}

impl Fate {
    /// The question to ask, or the warning to give, about the row of this number.
    pub(super) fn objection(self, number: usize) -> Option<Objection> {
        let both = [false, true].map(|read| Answer::Rows(vec![number], read));
        Some(match self {
            Self::Read | Self::Header => return None,
            Self::Skipped(Reason::AboveHeader | Reason::Rule | Reason::OtherTable | Reason::ByUser) => return None,
            Self::Skipped(Reason::Hidden) => Objection::new("it is hidden, and is skipped"),
            Self::Skipped(reason) => {
                Objection::new(format!("\"{{}}\" is skipped, since {}", reason.why())).or([both[1].clone()])
            }
            Self::InDoubt(Reason::Hidden) => Objection::new("\"{}\" is in a hidden row; say whether such rows count")
                .or([false, true].map(Answer::HiddenRows)),
            Self::InDoubt(Reason::AboveHeader) => {
                Objection::new("\"{}\" looks like a record, but it stands above the header").or(both)
            }
            Self::InDoubt(Reason::Total) => {
                Objection::new("\"{}\" may be a total, since it adds up the rows above").or(both)
            }
            Self::InDoubt(_) => {
                Objection::new("\"{}\" may be a total or an average, though no rows add up to it").or(both)
            }
        })
    }
}
