//! Reading, writing and refusing yard files.

use super::random::random_yard;
use super::*;
use crate::files::{self, Saved};
use crate::yard::generate::samples::Sample;
use crate::yard::generate::{Preset, generate};
use crate::yard::{Outage, Penalty};
use clap::ValueEnum;
use std::path::Path;

fn refusal(name: &str, text: &str) -> String {
    files::parse::<Yard>(Path::new(name), text).unwrap_err().to_string()
}

#[test]
fn a_yard_and_its_plan_come_back_the_same_from_either_syntax() {
    for (seed, name) in (0..60).zip(["a.ron", "a.json"].iter().cycle()) {
        let (mut yard, path) = (random_yard(seed, 4, 4), Path::new(name));
        yard.name = "O'Neill's \\' \"Süd\", (1.0)\n".into();
        let text = files::to_text(path, &yard).unwrap();
        assert!(!text.contains("Some(") && !text.contains("null") && text.contains("O'Neill"));
        assert_eq!(files::parse::<Yard>(path, &text).unwrap(), yard);
        let plan = plan_with(&yard, Method::Dga, 1, 1, 1);
        assert_eq!(files::parse::<Plan>(path, &files::to_text(path, &plan).unwrap()).unwrap(), plan);
    }
}

#[test]
fn every_field_is_known_to_the_spelling_help() {
    for seed in 0..60 {
        let text = files::to_text(Path::new("a.ron"), &random_yard(seed, 4, 4)).unwrap();
        let fields =
            text.split([' ', '(']).filter_map(|word| word.strip_suffix(':')).filter(|word| !word.contains('"'));
        fields.for_each(|field| assert!(Yard::FIELDS.contains(&field), "{field}"));
    }
}

#[test]
fn misspelt_fields_and_bad_values_are_listed_together() {
    let mut yard = simple(&[(-5.0, 60.0)], 100.0);
    yard.deliveries[0].limits = iron_at_least(61.0);
    for name in ["port.ron", "port.json"] {
        let text = files::to_text(Path::new(name), &yard).unwrap().replace("limits", "limts");
        let message = refusal(name, &text);
        assert!(message.starts_with(&format!("{name}: 2 faults\n  line ")), "{message}");
        assert!(message.contains("(deliveries no. 1): unknown field `limts`; did you mean limits?"), "{message}");
        assert!(message.contains("pile A, bench 1, position 1: tonnes is -5"), "{message}");
    }
}

#[test]
fn damaged_text_is_refused_with_its_place() {
    let text = files::to_text(Path::new("a.ron"), &simple(&[(5.0, 60.0)], 100.0)).unwrap();
    assert!(refusal("a.ron", &text.replace("3600", "fast")).contains("(reclaimers no. 1 rate_tph)"));
    assert!(refusal("a.ron", &text.replace("3600", "NaN")).contains("reclaimer R1: rate_tph is NaN"));
    assert!(refusal("a.ron", &text.replace("yard/1", "yard/9")).contains("yard/9"));
    assert!(refusal("a.ron", &text[..text.len() / 2]).contains("line "));
    assert!(refusal("a.ron", &format!("(x: {}", "(".repeat(100_000))).contains("line 1"));
    let twice = text.replace("tonnes: 100", r#"tonnes: 100, limits: {"Fe": (min: 61), "Fe": (max: 64)}"#);
    assert!(refusal("a.ron", &twice).contains("names Fe more than once"));
}

#[test]
fn a_whole_number_may_have_a_point_but_no_fraction() {
    let yard = simple(&[(5.0, 60.0)], 100.0);
    let text = files::to_text(Path::new("a.json"), &yard).unwrap();
    assert_eq!(
        files::parse::<Yard>(Path::new("a.json"), &text.replace(": 1,", ": 1.0,").replace("[1]", "[1.0]")),
        Ok(yard)
    );
    assert!(refusal("a.json", &text.replace("[1]", "[1.5]")).contains("1.5 is not a whole number"));
}

#[test]
fn each_kind_of_fault_is_named() {
    fn penalty(below: Option<f64>, above: Option<f64>) -> Vec<Penalty> {
        vec![Penalty { mineral: "Fe".into(), below, above, per_t: 1.0 }]
    }
    type Spoil = fn(&mut Yard);
    let cases: [(Spoil, &str); 17] = [
        (|y| y.stockpiles.push(pile("B", 1, 39.0, &[(1.0, 1.0)])), "pile B: it begins at 39 m, inside pile A"),
        (|y| y.stockpiles.push(pile("A", 2, 0.0, &[])), "the name A is used more than once"),
        (|y| cuts_of(y, 0)[1].position = 1, "bench 1 is listed more than once"),
        (|y| (cuts_of(y, 0)[1].bench, cuts_of(y, 0)[1].position) = (3, 1), "a hole between bench 1 and bench 3"),
        (|y| cuts_of(y, 0)[0].grades.clear(), "one value for each of the 1 minerals"),
        (|y| y.reclaimers[0].rate_tph = 0.001, "would take over"),
        (|y| y.reclaimers[0].outages.push(Outage { from_h: 9.0, to_h: 3.0, pause: true }), "must end after it begins"),
        (|y| y.deliveries[0].due_h = Some(1e300), "due_h is 1e300"),
        (|y| y.rules.confidence = Some(0.9), "confidence needs grade_sd"),
        (|y| y.rules.moisture = Some("FE".into()), "not among the minerals; did you mean Fe?"),
        (|y| y.start = Some("Monday".into()), "not a date"),
        (|y| y.rules.max_job_t = Some(0.001), "more than 1000000 jobs"),
        (|y| y.deliveries[0].destination = Some("Berth".into()), "delivery D1: there is no destination Berth"),
        (|y| y.deliveries[0].short_per_t = Some(-1.0), "short_per_t is -1"),
        (|y| y.deliveries[0].penalties = penalty(None, None), "neither below nor above"),
        (|y| y.deliveries[0].penalties = penalty(Some(1.0), Some(2.0)), "both below and above"),
        (
            |y| {
                y.rules.safety_m = 50.0;
                y.reclaimers.push(machine("R2", 1, 49.0));
                y.reclaimers.iter_mut().for_each(|machine| machine.rail = Some("north".into()));
            },
            "reclaimer R2: at hour 0 it is 49 m from R1 on rail north",
        ),
    ];
    for (spoil, words) in cases {
        let mut yard = simple(&[(1000.0, 60.0); 2], 2000.0);
        spoil(&mut yard);
        let faults = yard.faults();
        assert!(faults.len() == 1 && faults[0].to_string().contains(words), "no \"{words}\" in {faults:?}");
    }
}

#[test]
fn each_sample_is_what_the_generator_writes() {
    for preset in Preset::value_variants() {
        let sample = Sample::named(preset.to_possible_value().unwrap().get_name()).unwrap();
        assert_eq!(sample.yard().unwrap(), generate(&preset.recipe()), "{}", sample.name);
    }
}

#[test]
fn neighbouring_cuts_of_a_generated_pile_have_related_grades() {
    let yard = generate(&Preset::ThreeReclaimers.recipe());
    let mean_gap = |apart: usize| {
        let benches = yard.stockpiles.iter().flat_map(|pile| pile.cuts.chunk_by(|a, b| a.bench == b.bench));
        let pairs = benches.flat_map(|bench| bench.iter().zip(&bench[apart..]));
        let gaps: Vec<_> = pairs.map(|(a, b)| (a.grades[0] - b.grades[0]).abs()).collect();
        gaps.iter().sum::<f64>() / gaps.len() as f64
    };
    assert!(mean_gap(1) < 0.8 * mean_gap(6));
}
