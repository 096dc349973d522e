//! The published formats of knapsack instances, told apart by their contents. In all, profit comes before weight.

use super::setup::MOST_ITEMS;
use super::{Item, Setup};
use crate::files::{self, Error, Fault, Saved};
use std::path::Path;

/// Every instance in a file, or the one that `sample:NAME` is.
pub fn load(path: &Path) -> Result<Vec<Setup>, Error> {
    match files::sample_name(path) {
        Some(name) => Ok(vec![super::generate::sample(name)?]),
        None => instances(path, &files::read_text(path)?),
    }
}

/// Every instance in a file, which may also be one of the program's own.
pub fn instances(path: &Path, text: &str) -> Result<Vec<Setup>, Error> {
    if files::format_of(text).is_some() || text.trim_start().starts_with(['(', '{']) || text.trim().is_empty() {
        return Ok(vec![files::parse(path, text)?]);
    }
    let text = text.replace('\u{a0}', " ");
    let filled = (1..)
        .zip(text.split('\n').flat_map(|line| line.trim_end().split('\r')))
        .filter(|(_, line)| !words(line).is_empty());
    let (mut lines, name) =
        (Lines { rest: filled.collect(), next: 0 }, path.file_stem().unwrap_or_default().to_string_lossy());
    let found = if text.contains("ITEMS SECTION") || text.contains("NUMBER OF ITEMS") {
        thief(&mut lines, &name).map(|setup| vec![setup])
    } else if lines.rest.get(1).is_some_and(|(_, line)| words(line).first() == Some(&"n")) {
        std::iter::from_fn(|| lines.peek().is_some().then(|| pisinger(&mut lines))).collect()
    } else {
        plain(&mut lines, &name).map(|setup| vec![setup])
    };
    let found: Vec<Setup> = found.map_err(|fault| Error::new(path, vec![fault]))?;
    found
        .iter()
        .map(Saved::faults)
        .find(|faults| !faults.is_empty())
        .map_or(Ok(found), |faults| Err(Error::new(path, faults)))
}

/// A spreadsheet may have added semicolons, quotes and empty cells.
fn words(line: &str) -> Vec<&str> {
    line.split(|c: char| c.is_whitespace() || ",;\"".contains(c)).filter(|word| !word.is_empty()).collect()
}

struct Lines<'a> {
    /// Those that are not blank, with their numbers.
    rest: Vec<(usize, &'a str)>,
    next: usize,
}

impl<'a> Lines<'a> {
    fn peek(&self) -> Option<&'a str> {
        self.rest.get(self.next).map(|(_, line)| *line)
    }

    fn take(&mut self, wanted: &str) -> Result<&'a str, Fault> {
        let line = self.peek().ok_or_else(|| self.fault(format!("the file ends before {wanted}")))?;
        self.next += 1;
        Ok(line)
    }

    /// About the line last taken.
    fn fault(&self, cause: String) -> Fault {
        Fault::new(
            format!("line {}", self.rest.get(self.next.saturating_sub(1)).map_or(1, |(number, _)| *number)),
            cause,
        )
    }

    fn number(&self, word: &str, what: &str) -> Result<f64, Fault> {
        let number = word.trim().parse().ok().filter(|number: &f64| number.is_finite() && *number >= 0.0);
        number.ok_or_else(|| self.fault(format!("{what} is \"{:.40}\"; it must be a number from 0", word.trim())))
    }

    fn count(&self, word: &str) -> Result<usize, Fault> {
        let count = self.number(word, "the number of items")?;
        let fits = count.fract() == 0.0 && (1.0..=MOST_ITEMS as f64).contains(&count);
        fits.then_some(count as usize)
            .ok_or_else(|| self.fault(format!("the number of items must be a whole number from 1 to {MOST_ITEMS}")))
    }

    /// The words of the next line, which must have one for each of `columns`.
    fn row(&mut self, columns: &[&str], wanted: &str) -> Result<Vec<&'a str>, Fault> {
        let found = words(self.take(wanted)?);
        let wrong = || {
            self.fault(format!(
                "{wanted} needs {} values ({}), and has {}",
                columns.len(),
                columns.join(", "),
                found.len()
            ))
        };
        (found.len() == columns.len()).then(|| found.clone()).ok_or_else(wrong)
    }

    fn items(&mut self, count: usize, columns: &[&str]) -> Result<Vec<Item>, Fault> {
        let profit = usize::from(columns[0] != "profit");
        let item = |number: usize| {
            let row = self.row(columns, &format!("item {number} of {count}"))?;
            Ok(Item {
                profit: self.number(row[profit], "the profit")?,
                weight: self.number(row[profit + 1], "the weight")?,
            })
        };
        (1..=count).map(item).collect()
    }

    /// A row too many would be an item silently lost.
    fn end(&mut self, count: usize) -> Result<(), Fault> {
        match self.take("") {
            Ok(line) if line.trim() != "EOF" => {
                Err(self.fault(format!("there is more after the {count} items that the file announces")))
            }
            _ => Ok(()),
        }
    }
}

/// The travelling thief benchmark.
fn thief(lines: &mut Lines, name: &str) -> Result<Setup, Fault> {
    let (mut count, mut capacity) = (None, None);
    loop {
        match lines.take("ITEMS SECTION").map(|line| (line, line.split_once(':')))? {
            (line, _) if line.trim_start().starts_with("ITEMS SECTION") => break,
            (_, Some((key, value))) if key.trim() == "NUMBER OF ITEMS" => count = Some(lines.count(value)?),
            (_, Some((key, value))) if key.trim() == "CAPACITY OF KNAPSACK" => {
                capacity = Some(lines.number(value, "the capacity")?)
            }
            _ => {}
        }
    }
    let (count, capacity) = count
        .zip(capacity)
        .ok_or_else(|| lines.fault("NUMBER OF ITEMS and CAPACITY OF KNAPSACK must come before the items".into()))?;
    let items = lines.items(count, &["index", "profit", "weight", "node"])?;
    lines.end(count).map(|()| Setup::new(name, capacity, items))
}

/// One of the instances in a file of Pisinger's.
fn pisinger(lines: &mut Lines) -> Result<Setup, Fault> {
    let name = &words(lines.take("the name")?).join(" ");
    let mut field = |key: &str| match lines.row(&[key, "its value"], &format!("the line \"{key}\""))?[..] {
        [found, value] if found == key => Ok(value),
        _ => Err(lines.fault(format!("this line must begin with \"{key}\""))),
    };
    let [count, capacity, _, _] = [field("n")?, field("c")?, field("z")?, field("time")?];
    let (count, capacity) = (lines.count(count)?, lines.number(capacity, "c, above,")?);
    let items = lines.items(count, &["index", "profit", "weight", "packed"])?;
    match lines.take("") {
        Ok(line) if !words(line)[0].starts_with("--") => {
            Err(lines.fault(format!("a row of dashes must follow the {count} items")))
        }
        _ => Ok(Setup::new(name, capacity, items)),
    }
}

/// The count and the capacity, then the items and perhaps a solution; or Jooken's, with ids and the capacity last.
fn plain(lines: &mut Lines, name: &str) -> Result<Setup, Fault> {
    let head = words(lines.take("the number of items")?);
    let count = lines.count(head.first().copied().unwrap_or_default())?;
    let capacity = |lines: &mut Lines| {
        lines.row(&["capacity"], "the capacity").and_then(|row| lines.number(row[0], "the capacity"))
    };
    if head.len() == 1 && lines.peek().is_some_and(|line| words(line).len() == 3) {
        let (items, capacity) = (lines.items(count, &["id", "profit", "weight"])?, capacity(lines)?);
        return lines.end(count).map(|()| Setup::new(name, capacity, items));
    }
    let capacity = match head[..] {
        [_] => capacity(lines)?,
        [_, word] => lines.number(word, "the capacity")?,
        _ => return Err(lines.fault("the first line must hold the number of items, and may hold the capacity".into())),
    };
    let items = lines.items(count, &["profit", "weight"])?;
    let solution: Vec<_> = lines.rest[lines.next..].iter().flat_map(|(_, line)| words(line)).collect();
    if solution.len() != count || solution.iter().any(|word| !["0", "1"].contains(word)) {
        lines.end(count)?;
    }
    Ok(Setup::new(name, capacity, items))
}
