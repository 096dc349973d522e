//! Names for new things.

/// "Ship 3" after "Ship 2": the first name like `model` that is not `taken`.
pub fn fresh_name<'a>(model: &str, taken: impl Iterator<Item = &'a String>) -> String {
    let taken: std::collections::HashSet<_> = taken.collect();
    let stem = model.trim_end_matches(|c: char| c.is_ascii_digit());
    let (stem, first) =
        model[stem.len()..].parse::<u32>().map_or((format!("{model} "), 2), |n| (stem.into(), n.into()));
    (first..u64::MAX).map(|number| format!("{stem}{number}")).find(|name| !taken.contains(name)).unwrap_or(stem)
}
