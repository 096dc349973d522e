//! Text as lower-case words, so that case, spaces and punctuation make no difference.

use std::ops::Range;
use unicode_normalization::UnicodeNormalization;

pub(super) struct Word {
    pub text: String,
    /// In the heading.
    pub bytes: Range<usize>,
}

/// A capital after a small letter begins a word, as in `BenchNo`.
pub(super) fn split(text: &str) -> Vec<Word> {
    let (mut words, mut before) = (Vec::<Word>::new(), ' ');
    for (at, letter) in text.char_indices() {
        let bytes = at..at + letter.len_utf8();
        let sign = match letter {
            '%' => "pct",
            '/' => "per",
            '>' | '≥' => "min",
            '<' | '≤' => "max",
            _ => "",
        };
        let goes_on = before.is_alphanumeric() && !(letter.is_uppercase() && before.is_lowercase());
        match words.last_mut() {
            _ if !sign.is_empty() => words.push(Word { text: sign.into(), bytes }),
            _ if !letter.is_alphanumeric() => {}
            Some(word) if goes_on => {
                word.text.extend(letter.to_lowercase());
                word.bytes.end = bytes.end;
            }
            _ => words.push(Word { text: letter.to_lowercase().collect(), bytes }),
        }
        before = letter;
    }
    words
}

pub fn words(text: &str) -> Vec<String> {
    let words = if text.is_ascii() { split(text) } else { split(&text.nfkc().collect::<String>()) };
    words.into_iter().map(|word| word.text).collect()
}

/// Letters and digits alone, so that case, spaces and punctuation make no difference.
pub fn squashed(text: &str) -> String {
    words(text).concat()
}
