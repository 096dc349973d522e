//! The kept bars as lines in DXF release 12, which every CAD program reads, with a layer for each group.
//!
//! Layers are named by number alone, so no text of the user's can break the file.

use crate::truss::Truss;
use crate::truss::check::Report;
use std::collections::HashMap;

pub fn drawing(truss: &Truss, report: &Report) -> String {
    let places: HashMap<u32, _> = truss.nodes.iter().map(|node| node.id).zip(&report.at).collect();
    let mut text = "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n".to_owned();
    for (bar, _) in truss.bars.iter().zip(&report.bars).filter(|(_, found)| found.is_some()) {
        text += &format!("0\nLINE\n8\nGROUP_{}\n62\n{}\n", bar.group, 1 + bar.group % 6);
        for (end, node) in bar.nodes.iter().enumerate() {
            text.extend(
                places[node].iter().zip([10, 20, 30]).map(|(value, code)| format!("{}\n{value}\n", code + end)),
            );
        }
    }
    text + "0\nENDSEC\n0\nEOF\n"
}
