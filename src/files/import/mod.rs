//! Tables as people save them, read into a problem. `docs/tables.md` lists what is accepted and what is refused.
//!
//! A file becomes [`Sheet`]s, a [`Layout`] finds a sheet's header and columns, and [`Records`] reads their cells.
//! Each guess can be overruled by a [`Mapping`].

mod dates;
mod delimited;
mod field;
mod grades;
mod heading;
mod layout;
mod numbers;
mod reader;
mod records;
mod rows;
mod sheet;
mod source;
mod units;
mod unpacked;
mod workbook;

pub use dates::DateOrder;
pub use field::{Field, Holds, Usual, mineral_names};
pub use heading::{Heading, squashed};
pub use layout::{Layout, column_letter};
pub use numbers::DecimalMark;
pub use records::{CellFault, Record, Records};
pub use sheet::Sheet;
#[cfg(any(test, feature = "internals"))]
pub use source::sheets_of;
pub use source::{is_table, pasted, read_sheets};
pub use units::{alternatives as unit_alternatives, usual_spelling as unit_spelling};

use super::{Error, Fault, Saved, Table};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::Path;

/// The unit that takes a column's figures as they are, however odd they look.
pub const AS_IS: &str = "as-is";

/// What the user has settled. Whatever is left out is guessed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Mapping {
    pub sheet: Option<String>,
    pub kind: Option<String>,
    /// As the spreadsheet numbers it; 0 for a table without a header.
    pub header_row: Option<usize>,
    /// From a field's label to a column's heading or letter, or to nothing.
    pub columns: BTreeMap<String, String>,
    /// From a field's label to the unit of its column.
    pub units: BTreeMap<String, String>,
    pub decimal: Option<DecimalMark>,
    pub dates: Option<DateOrder>,
    /// The date and time of hour 0, for a problem that has none.
    pub start: Option<String>,
    /// What the table does not list is removed.
    pub replace: bool,
}

/// A problem with parts that come and go as tables.
pub trait Tabular: Saved + Clone {
    /// Such as `cuts`.
    const KINDS: &'static [&'static str];

    /// The columns that a table of this kind may have.
    fn fields(&self, kind: &str, mapping: &Mapping) -> Vec<Field>;

    /// The same, where the headings themselves may bring or drop some.
    fn fields_under(&self, _kind: &str, _: &[Heading], _: &Mapping, usual: Vec<Field>) -> Vec<Field> {
        usual
    }

    /// Takes in the rows, and says in a few words what changed.
    fn take(&mut self, kind: &str, records: &Records) -> String;
    /// The table that [`Self::take`] would turn back into these parts.
    fn table(&self, kind: &str) -> Table;
}

/// What importing one sheet would do.
pub struct Preview<P> {
    pub layout: Layout,
    pub faults: Vec<CellFault>,
    pub warnings: Vec<String>,
    /// The changed problem and what changed, unless the table has faults. The problem may have some of its own.
    pub outcome: Option<(P, String)>,
}

impl<P: Tabular> Preview<P> {
    pub fn new(problem: &P, sheets: &[Sheet], layout: Layout, mapping: &Mapping) -> Self {
        if !layout.faults.is_empty() {
            let faults = layout.faults.iter().map(|fault| CellFault { cell: None, fault: fault.clone() }).collect();
            return Self { layout, faults, warnings: Vec::new(), outcome: None };
        }
        let (records, mut changed) = (Records::read(&sheets[layout.sheet], &layout, mapping), problem.clone());
        let summary = changed.take(layout.kind, &records);
        let (faults, warnings) = records.finish();
        Self { outcome: faults.is_empty().then_some((changed, summary)), layout, faults, warnings }
    }
}

/// A problem with a file's tables taken in.
pub struct Imported<P> {
    pub problem: P,
    /// One for each sheet.
    pub summaries: Vec<String>,
    pub warnings: Vec<String>,
}

/// Takes in every sheet that holds a table, or none of them. `path` is only named in errors.
pub fn import<P: Tabular>(problem: &P, path: &Path, sheets: &[Sheet], mapping: &Mapping) -> Result<Imported<P>, Error> {
    let found = |problem: &P, mapping: &Mapping| {
        Layout::find(problem, sheets, mapping).map_err(|cause| Error::about(path, cause))
    };
    let mut layouts = found(problem, mapping)?;
    // Cuts come first, since they may bring the minerals that the others name.
    layouts.sort_by_key(|layout| P::KINDS.iter().position(|kind| *kind == layout.kind));
    if let Some([a, b]) = layouts.array_windows().find(|[a, b]| a.kind == b.kind) {
        let (first, second) = (&sheets[a.sheet].name, &sheets[b.sheet].name);
        let cause = format!("the sheets {first} and {second} could both hold the {}; pick one with --sheet", a.kind);
        return Err(Error::about(path, cause));
    }
    let mut done = Imported { problem: problem.clone(), summaries: Vec::new(), warnings: Vec::new() };
    for layout in layouts {
        let name = &sheets[layout.sheet].name;
        let own = Mapping { sheet: Some(name.clone()), kind: Some(layout.kind.into()), ..mapping.clone() };
        let preview = Preview::new(&done.problem, sheets, found(&done.problem, &own)?.swap_remove(0), &own);
        let Some((problem, summary)) = preview.outcome else {
            let on_sheet = |CellFault { fault, .. }| match sheets.len() {
                1 => fault,
                _ => Fault::new(format!("sheet {name}, {}", fault.place).trim_end_matches(", "), fault.cause),
            };
            return Err(Error::new(path, preview.faults.into_iter().map(on_sheet).collect()));
        };
        done.problem = problem;
        done.summaries.push(summary);
        done.warnings.extend(preview.warnings);
    }
    match done.problem.faults() {
        faults if faults.is_empty() => Ok(done),
        faults => Err(Error::new(path, faults)),
    }
}
