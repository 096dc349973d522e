//! What an engineer hands over.

use super::*;
use crate::truss::modelling::{Kind, Template};

#[test]
fn names_stay_text_in_every_export_and_files_come_back_the_same() {
    let mut truss = Truss { name: "<b>x</b>\n0\nEOF".into(), ..bracket() };
    truss.sections[0].name = Some("=1+1".into());
    let found = search(&truss, Method::Enumerate, 1, 1);
    let design = Design::with_alternatives(&[found.designs(1), found.designs(1)].concat()).unwrap();
    let export =
        |name: &str| String::from_utf8(export::contents(Path::new(name), &found.ground, &design).unwrap()).unwrap();
    assert!(export("a.csv").contains(",'=1+1,"));
    assert!(["a.svg", "a.html"].map(export).iter().all(|text| text.contains("&lt;b&gt;x") && !text.contains("<b>x")));
    assert_eq!(export("a.dxf").lines().filter(|line| line.trim() == "EOF").count(), 1);
    for path in ["a.ron", "a.json"].map(Path::new) {
        assert_eq!(files::parse::<Design>(path, &export(path.to_str().unwrap())).unwrap(), design);
        assert_eq!(files::parse::<Truss>(path, &files::to_text(path, &truss).unwrap()).unwrap(), truss);
    }
}

#[test]
fn the_report_has_each_part_of_a_calculation_with_its_clauses() {
    let units = Units::new(["m", "kN", "kg"]);
    let found = search(&Template::usual(Kind::PitchedPratt, &units).truss(&units), Method::Auto, 2, 1);
    let page = export::contents(Path::new("a.html"), &found.ground, &found.designs(1)[0]).unwrap();
    let page = String::from_utf8(page).unwrap().to_lowercase();
    for words in [
        "1.35 dead + 1.5 snow",
        "reactions",
        "6.3.1",
        "6.2.3",
        "weaker axis",
        "deflection",
        "bill of steel",
        "not checked",
    ] {
        assert!(page.contains(words), "{words}");
    }
}
