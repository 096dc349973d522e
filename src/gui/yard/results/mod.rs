//! The tabs under the drawing, a file each.

pub mod compare;
pub mod curve;
pub mod grades;
pub mod history;
pub mod jobs;
pub mod money;
pub mod problems;
pub mod recipe;
pub mod risk;
pub mod stock;
pub mod what_ifs;
pub mod why;
pub mod workings;
