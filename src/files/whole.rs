//! For `deserialize_with`: whole numbers that may be written as `3.0`, as scripts and spreadsheets write them.

use serde::de::{Deserialize, Deserializer, Error};

pub fn one<'de, D: Deserializer<'de>, T: TryFrom<i64>>(reader: D) -> Result<T, D::Error> {
    convert(f64::deserialize(reader)?)
}

pub fn maybe<'de, D: Deserializer<'de>, T: TryFrom<i64>>(reader: D) -> Result<Option<T>, D::Error> {
    Option::<f64>::deserialize(reader)?.map(convert).transpose()
}

pub fn list<'de, D: Deserializer<'de>, T: TryFrom<i64>>(reader: D) -> Result<Vec<T>, D::Error> {
    Vec::<f64>::deserialize(reader)?.into_iter().map(convert).collect()
}

fn convert<T: TryFrom<i64>, E: Error>(value: f64) -> Result<T, E> {
    if value.fract() != 0.0 {
        return Err(E::custom(format_args!("{value} is not a whole number")));
    }
    let why = if value < 0.0 { "too low" } else { "too large" };
    let exact = Some(value).filter(|value| value.abs() < 1e15).and_then(|value| T::try_from(value as i64).ok());
    exact.ok_or_else(|| E::custom(format_args!("{value:?} is {why}")))
}
