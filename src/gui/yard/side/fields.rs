//! Fields that several of the yard's editors use.

use super::lists::Listed;
use crate::gui::widgets::{Form, name_field};
use crate::gui::yard::review::Review;

pub const NOT_NEGATIVE: (f64, f64) = (0.0, f64::MAX);

pub fn name<T: Listed>(form: &mut Form, review: &Review, value: &mut String) {
    let is_taken = |name: &str| T::all(&review.yard).iter().any(|other| other.name() == name);
    form.row("Name", "", |ui| name_field(ui, "Name", 170.0, value, is_taken));
}

/// A row for each mineral. A grade that a file left out shows as blank.
pub fn grades(form: &mut Form, review: &Review, grades: &mut Vec<f64>) {
    let minerals = &review.yard.minerals;
    for (index, mineral) in minerals.iter().enumerate() {
        let mut grade = grades.get(index).copied();
        form.measured(mineral, review.yard.unit(index), &mut grade);
        if let Some(grade) = grade.filter(|grade| grades.get(index).is_none_or(|old| old.to_bits() != grade.to_bits()))
        {
            grades.resize(minerals.len(), f64::NAN);
            grades[index] = grade;
        }
    }
}
