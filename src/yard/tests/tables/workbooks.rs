//! What a workbook shows besides its values, and a site that comes whole from one.

use super::*;
use crate::files::import::blank_tables;
use crate::files::{Cell, Table};
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook, Worksheet, XlsxError};
use std::io::Write;

/// `rows` are lines with commas between their cells.
fn xlsx(rows: &str, dress: impl FnOnce(&mut Worksheet) -> Result<&mut Worksheet, XlsxError>) -> Vec<u8> {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    for (row, line) in (0..).zip(rows.lines()) {
        for (column, text) in (0..).zip(line.split(',')) {
            if let Ok(number) = text.parse::<f64>() {
                sheet.write(row, column, number)
            } else {
                sheet.write(row, column, text)
            }
            .unwrap();
        }
    }
    dress(sheet).unwrap();
    book.save_to_buffer().unwrap()
}

fn format(code: &str) -> Format {
    Format::new().set_num_format(code)
}

const SHIPS: &str = "Ship,Tonnes,Fe min,Due\nLark,800,61\nTern,700\nWren,600";

#[test]
fn a_merged_cell_holds_for_each_of_its_rows() {
    let book = xlsx(SHIPS, |sheet| sheet.merge_range(1, 2, 2, 2, "", &Format::new())?.write(1, 2, 61.5));
    let least = read(book).deliveries.into_iter().skip(1).map(|ship| ship.limits.get("Fe").min);
    assert_eq!(Vec::from_iter(least), [Some(61.5), Some(61.5), None]);
    assert_refused(
        xlsx(SHIPS, |sheet| sheet.merge_range(1, 1, 2, 1, "", &Format::new())?.write(1, 1, 1500)),
        &["for them all"],
    );
}

#[test]
fn a_number_is_read_as_its_format_shows_it() {
    let book = xlsx(SHIPS, |sheet| {
        sheet.write_with_format(1, 2, 0.615, &format("0.0%"))?.write_with_format(1, 1, 0.85, &format("0.00 \"kt\""))?;
        sheet.write_with_format(1, 3, ExcelDateTime::from_ymd(2027, 3, 1)?, &format("d mmm yy"))?;
        sheet.write_with_format(2, 3, ExcelDateTime::from_ymd(2027, 3, 2)?, &format("d mmm yy hh:mm"))
    });
    let ships = read(book).deliveries;
    assert_eq!(
        (ships[1].tonnes, ships[1].limits.get("Fe").min, ships[1].due_h, ships[2].due_h),
        (850.0, Some(61.5), Some(18.0), Some(18.0))
    );
}

#[test]
fn hidden_rows_are_asked_about_struck_ones_are_skipped_and_a_formula_needs_its_value() {
    let hidden = xlsx(SHIPS, |sheet| sheet.set_row_hidden(2));
    assert_eq!(
        [0, 1].map(|answer| names(&answered(&template(), &hidden, answer).1, "deliveries")),
        ["D1, Lark, Wren", "D1, Lark, Tern, Wren"]
    );
    let struck = xlsx(SHIPS, |sheet| sheet.write_with_format(2, 0, "Tern", &Format::new().set_font_strikethrough()));
    assert_eq!(names(&read(struck), "deliveries"), "D1, Lark, Wren");
    assert_refused(xlsx(SHIPS, |sheet| sheet.write_formula(1, 3, "=24*2")), &["row 2, column D (Due)", "formula"]);
    let calculated = xlsx(SHIPS, |sheet| Ok(sheet.write_formula(1, 3, "=24*2")?.set_formula_result(1, 3, "48")));
    assert_eq!(read(calculated).deliveries[1].due_h, Some(48.0));
}

#[test]
fn an_ods_file_shows_the_same() {
    let text = |text: &str, more: &str| {
        format!(r#"<table:table-cell office:value-type="string" {more}><text:p>{text}</text:p></table:table-cell>"#)
    };
    let tonnes = r#"<table:table-cell office:value-type="float" office:value="800"/>"#;
    let terms = r#"<table:table-cell office:value-type="percentage" office:value="0.615" table:number-rows-spanned="2"/>
        <table:table-cell office:value-type="time" office:time-value="PT30H15M00S"/>"#;
    let rows = [
        ("", ["Ship", "Tonnes", "Fe min", "Due"].map(|heading| text(heading, "")).concat()),
        ("", text("Lark", "") + tonnes + terms),
        ("", text("Tern", "") + tonnes + "<table:covered-table-cell/>"),
        ("", text("Kite", r#"table:style-name="out""#) + tonnes),
        (r#"table:visibility="filter""#, text("Wren", "") + tonnes),
    ];
    let rows = rows
        .map(|(more, cells)| format!("<table:table-row {more}>{}</table:table-row>", cells.replace("\n        ", "")))
        .concat();
    let style =
        r#"<style:style style:name="out"><style:text-properties style:text-line-through-style="solid"/></style:style>"#;
    let mut book = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, contents) in [
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet".into()),
        ("META-INF/manifest.xml", "<manifest:manifest/>".into()),
        (
            "content.xml",
            format!(
                r#"<office:document-content>{style}<table:table table:name="A">{rows}</table:table></office:document-content>"#
            ),
        ),
    ] {
        book.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        book.write_all(String::as_bytes(&contents)).unwrap();
    }
    let yard = answered(&template(), book.finish().unwrap().into_inner(), 0).1;
    assert_eq!(names(&yard, "deliveries"), "D1, Lark, Tern");
    assert_eq!((yard.deliveries[1].due_h, yard.deliveries[2].limits.get("Fe").min), (Some(30.25), Some(61.5)));
}

#[test]
fn a_sites_one_workbook_gives_a_whole_yard() {
    let table = |text: &str| {
        let mut rows = text.lines().map(|line| {
            Vec::from_iter(line.split(',').map(|text| text.parse::<f64>().map_or_else(|_| text.into(), Cell::Number)))
        });
        Table { headings: rows.next().unwrap().iter().map(Cell::to_string).collect(), rows: rows.collect() }
    };
    let sheets = [
        ("ships", "Vessel,Berth,Product,Qty (wmt),ETA\nLark,North,Fines 62,50000,2027-05-04 08:00"),
        ("specs", "Product,Fe min,Silica max\nFines 62,61.5,5"),
        ("machines", "Machine,Rows,Rate (tph),Travel speed (m/min)\nRC1,A-B,6000,30"),
        ("berths", "Berth,Loading rate (t/day),Changeover (h)\nNorth,120000,2"),
        (
            "stock",
            "Stockpile,Row,From (m),To (m),Product,Tonnes,Fe %,SiO2 %\nA1,A,0,150,Fines 62,40000,63,4\nB1,B,0,150,Fines 62,40000,60.5,5.5",
        ),
    ];
    let book = tables_file("site.xlsx".as_ref(), &sheets.map(|(name, text)| (name, table(text)))).unwrap();
    let yard = read_into(
        &Yard::begun("site"),
        book,
        &Mapping { start: Some("2027-05-04 06:00".into()), ..Mapping::default() },
    )
    .unwrap()
    .problem;
    let (ship, berth) = (yard.in_full(&yard.deliveries[0]), &yard.destinations[0]);
    assert_eq!(
        (ship.earliest_h, ship.limits.get("SiO2").max, berth.max_tph, berth.changeover_min),
        (2.0, Some(5.0), Some(5000.0), 120.0)
    );
    assert!(planned(&yard, Method::Auto).1.score.rank(&yard.rules).is_clean());
}

#[test]
fn a_blank_workbook_is_read_once_it_is_filled_in() {
    let mut tables = blank_tables(&Yard::starter());
    for (sheet, row) in [(0, "A1,30000,62,B,fines,0,90"), (1, "Lark,fines,9000,,,,61"), (2, "R1,B,0,6000,30")] {
        tables[sheet].1.rows.push(row.split(',').map(Cell::from).collect());
    }
    let done =
        read_into(&Yard::begun(""), tables_file("blank.xlsx".as_ref(), &tables).unwrap(), &Mapping::default()).unwrap();
    assert_eq!(
        (done.warnings, done.problem.stockpiles[0].row, done.problem.deliveries[0].limits.get("Fe").min),
        (Vec::new(), 2, Some(61.0))
    );
}
