//! Numbers as people read them.

use statrs::statistics::Statistics;

/// With commas between thousands: "150,000" or "1,234.50".
pub fn grouped(value: f64, decimals: usize) -> String {
    let digits = format!("{:.decimals$}", value.abs());
    let whole = digits.find('.').unwrap_or(digits.len());
    let mut text = String::from(if value < 0.0 && digits.contains(|c| ('1'..='9').contains(&c)) { "-" } else { "" });
    for (at, digit) in digits.char_indices() {
        if at > 0 && at < whole && (whole - at).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// How many decimals give `value` this many significant digits.
pub fn decimals_for(value: f64, digits: i32) -> usize {
    if value == 0.0 {
        0
    } else {
        (digits - 1 - (value.abs().log10().floor() as i32).clamp(-20, 20)).clamp(0, 12) as usize
    }
}

/// To four significant digits, whatever the scale: "61.24", "0.08150", "6,012".
pub fn significant(value: f64) -> String {
    grouped(value, decimals_for(value, 4))
}

/// A figure as it was typed or measured. One with more digits than an assay or a belt scale gives was worked out,
/// and is shown to four.
pub fn measured(value: f64) -> String {
    let digits = if to_digits(value, 6) == to_digits(value, 12) { 6 } else { 4 };
    let text = grouped(value, decimals_for(value, digits));
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').into() } else { text }
}

/// To three digits, for a label in a drawing.
pub fn brief(value: f64) -> String {
    measured(to_digits(value, 3))
}

/// "90 kt", "4.5 kt" or "600 t".
pub fn short_tonnes(tonnes: f64) -> String {
    match tonnes {
        ..999.5 => format!("{tonnes:.0} t"),
        ..9950.0 => format!("{:.1} kt", tonnes / 1000.0),
        _ => format!("{} kt", grouped(tonnes / 1000.0, 0)),
    }
}

/// Two different values, with as many digits as it takes to tell them apart.
pub fn apart(a: f64, b: f64) -> (String, String) {
    let least = decimals_for(a.abs().max(b.abs()), 4);
    let decimals = (least..least + 8).find(|&decimals| grouped(a, decimals) != grouped(b, decimals)).unwrap_or(least);
    (grouped(a, decimals), grouped(b, decimals))
}

/// "1 cut", "2 cuts".
pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{} {}", grouped(count as f64, 0), if count == 1 { one } else { many })
}

/// The least of 1, 2, 5, 10, 20 and so on that is at least `least`.
pub fn round_step(least: f64) -> f64 {
    let decade = 10_f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].into_iter().map(|factor| factor * decade).find(|step| *step >= least).unwrap_or(10.0 * decade)
}

/// "45 s", "12 min" or "3 h 05 min".
pub fn show_duration(seconds: i64) -> String {
    let minutes = (seconds + 30) / 60;
    match (seconds, minutes) {
        (..60, _) => format!("{seconds} s"),
        (_, ..60) => format!("{minutes} min"),
        _ => format!("{} h {:02} min", minutes / 60, minutes % 60),
    }
}

/// Rounded to so many significant digits, which leaves out the noise of arithmetic.
pub fn to_digits(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// The mean and the sample's standard deviation. Equal values have no spread, not one of round-off.
pub fn mean_and_sd(values: &[f64]) -> [f64; 2] {
    match values {
        [first, rest @ ..] if rest.iter().all(|value| value == first) => [*first, 0.0],
        _ => [values.mean(), if values.is_empty() { 0.0 } else { values.std_dev() }],
    }
}

/// In the direction of digging.
pub fn show_metres((from_m, to_m): (f64, f64)) -> String {
    format!("{from_m:.0} to {to_m:.0}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_read_well_at_any_scale() {
        assert_eq!([150000.0, -1234.6, -0.2].map(|value| grouped(value, 0)), ["150,000", "-1,235", "0"]);
        assert_eq!([61.237, 0.0815, 6012.4, 0.0].map(significant), ["61.24", "0.08150", "6,012", "0"]);
    }

    #[test]
    fn what_was_typed_is_shown_whole_and_what_was_worked_out_is_rounded() {
        let shown = [61.345, 61.3383883, 0.1 + 0.2, 148_000.0, 3_738_561.27].map(measured);
        assert_eq!(shown, ["61.345", "61.34", "0.3", "148,000", "3,738,561"]);
    }

    #[test]
    fn a_near_miss_never_looks_equal_to_its_limit() {
        assert_eq!(apart(60.9996, 61.0), ("60.9996".into(), "61.0000".into()));
    }
}
