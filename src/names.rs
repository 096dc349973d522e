//! Names for new things.

/// "Ship 3" after "Ship 2": the first name like `model` that is not `taken`.
pub fn fresh_name<'a>(model: &str, taken: impl Iterator<Item = &'a String>) -> String {
    let taken: std::collections::HashSet<_> = taken.collect();
    let stem = model.trim_end_matches(|c: char| c.is_ascii_digit());
    let (stem, first) =
        model[stem.len()..].parse::<u32>().map_or((format!("{model} "), 2), |n| (stem.into(), n.into()));
    (first..u64::MAX).map(|number| format!("{stem}{number}")).find(|name| !taken.contains(name)).unwrap_or(stem)
}

/// Ever shorter ways to write a name on a bar, down to one letter: "MV Cape Orchid", "Cape Orchid", "Orchid", "CO".
pub fn shortenings(name: &str) -> Vec<String> {
    let is_a_title =
        |word: &&str| ["MV", "MT", "MS", "SS"].contains(&word.replace(['.', '/'], "").to_uppercase().as_str());
    let words: Vec<_> = name.split_whitespace().skip_while(is_a_title).collect();
    let (last, mut all) = (words.last().copied().unwrap_or(name), vec![name.to_owned(), words.join(" ")]);
    // Where ships are numbered, the number is what tells them apart.
    let number = &last[last.trim_end_matches(|c: char| c.is_ascii_digit()).len()..];
    all.push(last.into());
    if number.is_empty() {
        let start = |count| last.chars().take(count).collect::<String>();
        all.extend([start(4), words.iter().filter_map(|word| word.chars().next()).collect(), start(2), start(1)]);
    } else {
        all.extend([number.into(), number.trim_start_matches('0').into()]);
    }
    all.retain(|text| !text.is_empty());
    all
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_name_is_shortened_to_what_tells_it_apart() {
        assert_eq!(super::shortenings("MV Cape Orchid")[1..5], ["Cape Orchid", "Orchid", "Orch", "CO"]);
        assert_eq!(super::shortenings("M.V. Vessel 07").last().unwrap(), "7");
    }
}
