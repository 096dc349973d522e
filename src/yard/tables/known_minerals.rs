//! The minerals that people know by several names.

use crate::files::import::squashed;
use std::sync::LazyLock;

/// The well-known ones, each with its usual name first.
const MINERALS: &str = "Fe,iron,TFe,FeT,Fe tot;SiO2,silica;Al2O3,alumina;P,phos,phosphorus;S,sulphur,sulfur,TS;\
    Mn,manganese;H2O,moisture,moist,TM;IM,inherent moisture;LOI,loss on ignition,loss ignition;Cu,copper;Ni,nickel;Zn,zinc;Pb;\
    Mo,molybdenum;Au,gold;Ag,silver;CaO;MgO;TiO2;K2O;Na2O;Ash;VM,volatiles,volatile matter,volatile;FC,fixed carbon;\
    CV,energy,calorific value,GCV,specific energy;NCV;HGI";

/// The names of a well-known mineral. Empty for any other.
pub fn names_of(name: &str) -> &'static [&'static str] {
    static KNOWN: LazyLock<Vec<(Vec<String>, Vec<&str>)>> = LazyLock::new(|| {
        MINERALS
            .split(';')
            .map(|names| (names.split(',').map(squashed).collect(), names.split(',').collect()))
            .collect()
    });
    let name = squashed(name);
    KNOWN.iter().find(|(letters, _)| letters.contains(&name)).map_or(&[], |(_, names)| names)
}

pub const BASIS_WORDS: &str = "nar net gross adb ad gad air dried daf db dry ar arb gar as received";
