//! A column's heading, and the ways in which it can be read.

use unicode_normalization::UnicodeNormalization;

#[derive(Clone, Debug)]
pub struct Heading {
    pub text: String,
    /// Each a [`squashed`] name and a unit.
    pub readings: Vec<(String, String)>,
}

impl Heading {
    pub(super) fn new(text: String) -> Self {
        Self { readings: readings(&text), text }
    }
}

/// In lower case, with the signs that mean something spelt out.
pub(super) fn words(text: &str) -> Vec<String> {
    let text = text.nfkc().collect::<String>().to_lowercase().replace('%', " pct ").replace('/', " per ");
    let text = text.replace(['>', '≥'], " min ").replace(['<', '≤'], " max ");
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(String::from).collect()
}

/// Letters and digits alone, so that case, spaces and punctuation make no difference.
pub fn squashed(text: &str) -> String {
    words(text).concat()
}

/// The ways to take a heading as a name and a unit: whole, without idle words, and with its brackets as the unit.
fn readings(heading: &str) -> Vec<(String, String)> {
    const IDLE: &str = "no nr num number id name grade mean avg average assay of the date time total";
    let reading = |name: &str, unit: &str| {
        let mut spaced = String::new();
        for (letter, before) in name.chars().zip([' '].into_iter().chain(name.chars())) {
            spaced.extend((letter.is_uppercase() && before.is_lowercase()).then_some(' '));
            spaced.push(letter);
        }
        let (shares, words): (Vec<_>, Vec<_>) =
            words(&spaced).into_iter().partition(|word| ["pct", "percent", "ppm"].contains(&word.as_str()));
        let unit = if unit.is_empty() { shares.concat() } else { unit.to_owned() };
        let busy = words.iter().filter(|word| !IDLE.split(' ').any(|idle| idle == *word)).cloned().collect();
        [(squashed(name), unit.clone()), (words.concat(), unit.clone()), (busy, unit)]
    };
    let heading: String = heading.nfkc().take(200).collect();
    let mut all = reading(&heading, "").to_vec();
    if let Some((name, rest)) = heading.rsplit_once(['(', '[']) {
        let (unit, after) = rest.split_once([')', ']']).unwrap_or((rest, ""));
        all.splice(..0, reading(&format!("{name} {after}"), unit.trim()).into_iter().filter(|_| unit == "Mt"));
        all.extend(reading(&format!("{name} {after}"), unit.trim()));
    }
    all.dedup();
    all
}
