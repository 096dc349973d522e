//! The preview of a table that is about to be imported, in which each guess can be changed.

use super::dialogs::sized_modal;
use super::shell::Shell;
use super::theme::{ROW_HEIGHT, palette};
use super::widgets::{Entry, Number, Status, choice, free_text, list};
use crate::files::Fault;
use crate::files::import::{
    AS_IS, CellFault, DateOrder, DecimalMark, Holds, Layout, Mapping, Preview, Sheet, Tabular, column_letter,
    unit_alternatives, unit_spelling,
};
use egui::{RichText, Ui};
use egui_extras::{Column, TableBuilder};
use std::sync::Arc;

/// A table from a file or from the clipboard.
pub struct Source {
    pub name: String,
    pub sheets: Vec<Sheet>,
}

pub struct Importer<P> {
    source: Source,
    problem: Arc<P>,
    mapping: Mapping,
    preview: Result<Preview<P>, String>,
    /// What the problem would then have wrong. It can be mended afterwards.
    later_faults: Vec<Fault>,
    /// The headings as first guessed, under which the mapping is remembered.
    signature: String,
    /// The workbook's other sheets that hold a table of another kind.
    waiting: Vec<String>,
    scroll_to: Option<usize>,
}

const COLUMN_WIDTH: f32 = 112.0;
const MOST_COLUMNS: usize = 150;

impl<P: Tabular> Importer<P> {
    pub fn new(source: Source, problem: Arc<P>, shell: &Shell) -> Self {
        let mut layouts = Layout::find(&*problem, &source.sheets, &Mapping::default()).unwrap_or_default();
        layouts.sort_by_key(|layout| P::KINDS.iter().position(|kind| *kind == layout.kind));
        layouts.dedup_by_key(|layout| layout.kind);
        let waiting = layouts.iter().rev().map(|layout| source.sheets[layout.sheet].name.clone()).collect();
        let (mapping, signature, later_faults) = Default::default();
        let mut importer = Self {
            source,
            problem,
            mapping,
            preview: Err(String::new()),
            later_faults,
            signature,
            waiting,
            scroll_to: None,
        };
        let first = importer.waiting.pop();
        importer.turn_to(first, shell);
        importer
    }

    /// Shows the dialog, if there is one. It gives the problem and the change's name once the user agrees.
    pub fn show(slot: &mut Option<Self>, shell: &mut Shell) -> Option<(P, String)> {
        let (importer, context) = (slot.as_mut()?, shell.context.clone());
        let (size, title) =
            (context.content_rect().size() - egui::vec2(90.0, 130.0), format!("Import {}", importer.source.name));
        let (answer, escaped) =
            sized_modal(&context, &title, size.x.min(1300.0), |ui| importer.contents(ui, size.y, shell));
        let outcome =
            importer.preview.as_mut().ok().filter(|_| answer == Some(true)).and_then(|preview| preview.outcome.take());
        if let Some((problem, summary)) = &outcome {
            shell.preferences.remember_mapping(&importer.signature, &importer.mapping);
            shell.tell(format!("Imported {summary}"));
            importer.problem = Arc::new(problem.clone());
        }
        match (answer, importer.waiting.last().cloned()) {
            (Some(true), Some(next)) => {
                importer.waiting.pop();
                importer.turn_to(Some(next), shell);
            }
            _ if answer.is_some() || escaped => *slot = None,
            _ => {}
        }
        outcome.map(|(problem, _)| (problem, "the import".into()))
    }

    fn turn_to(&mut self, sheet: Option<String>, shell: &Shell) {
        self.mapping = Mapping { sheet: sheet.clone(), ..Mapping::default() };
        let guess = Layout::find(&*self.problem, &self.source.sheets, &self.mapping).unwrap_or_default();
        let headings = guess.iter().take(1).flat_map(|layout| &layout.headings);
        self.signature = headings.map(|heading| heading.text.as_str()).collect::<Vec<_>>().join("\t");
        self.mapping = Mapping { sheet, ..shell.preferences.mapping(&self.signature) };
        self.read();
    }

    fn read(&mut self) {
        let (problem, sheets) = (&*self.problem, &self.source.sheets);
        let layout = Layout::find(problem, sheets, &self.mapping).map(|mut layouts| layouts.swap_remove(0));
        self.preview = layout.map(|layout| Preview::new(problem, sheets, layout, &self.mapping));
        let outcome = self.preview.iter().filter_map(|preview| preview.outcome.as_ref());
        self.later_faults = outcome.flat_map(|(problem, _)| problem.faults()).take(100).collect();
    }

    /// `Some(true)` to import, and `Some(false)` to cancel.
    fn contents(&mut self, ui: &mut Ui, height: f32, shell: &Shell) -> Option<bool> {
        let (before, mut sheet) = (self.mapping.clone(), self.mapping.sheet.clone());
        let guesses = ui.horizontal_wrapped(|ui| self.guesses(ui, &mut sheet)).response.rect.height();
        let lines = self.lines();
        let list_height = ROW_HEIGHT * lines.len().min(5) as f32;
        let grid = egui::vec2(ui.available_width(), (height.min(760.0) - guesses - list_height - 106.0).max(110.0));
        ui.allocate_ui(grid, |ui| egui::ScrollArea::horizontal().auto_shrink(false).show(ui, |ui| self.grid(ui)));
        let entry = |index: usize| {
            let (status, Fault { place, cause }, _) = &lines[index];
            // The flag that a message ends with is for the command line.
            let detail = cause.split(" (--").next().unwrap_or_default().to_owned();
            Entry { status: *status, colour: None, name: place.clone(), detail }
        };
        let width = lines.iter().map(|(_, fault, _)| 7.0 * fault.place.chars().count() as f32).fold(0.0, f32::max);
        let size = egui::vec2(ui.available_width(), list_height);
        let clicked = ui.allocate_ui(size, |ui| list(ui, "import faults", lines.len(), None, width.min(300.0), entry));
        self.scroll_to = clicked.inner.and_then(|index| lines[index].2);
        let summary = self.preview.iter().find_map(|preview| Some(preview.outcome.as_ref()?.1.clone()));
        let answer = ui.horizontal(|ui| {
            let agreed = ui.add_enabled(summary.is_some(), egui::Button::new("Import")).clicked();
            let cancelled = ui.button("Cancel").clicked();
            match &summary {
                Some(summary) => Status::Good.label(ui, summary),
                None => Status::Bad.label(ui, "Settle the faults above, or mend them in the spreadsheet."),
            };
            (agreed || cancelled).then_some(agreed)
        });
        if sheet != before.sheet {
            self.waiting.retain(|name| Some(name) != sheet.as_ref());
            self.turn_to(sheet, shell);
        } else if self.mapping != before {
            self.read();
        }
        answer.inner
    }

    /// Each with the row of the sheet that it is about.
    fn lines(&self) -> Vec<(Status, Fault, Option<usize>)> {
        let preview = match &self.preview {
            Err(cause) => return vec![(Status::Bad, Fault::new("", cause), None)],
            Ok(preview) => preview,
        };
        let faults =
            preview.faults.iter().map(|CellFault { cell, fault }| (Status::Bad, fault.clone(), cell.map(|at| at.0)));
        let later = self.later_faults.iter().map(|fault| Fault::new("to mend afterwards", fault.to_string()));
        let warnings = later.chain(preview.warnings.iter().map(|warning| Fault::new("", warning)));
        faults.chain(warnings.map(|warning| (Status::Warning, warning, None))).collect()
    }

    fn guesses(&mut self, ui: &mut Ui, sheet: &mut Option<String>) {
        let (mapping, sheets) = (&mut self.mapping, &self.source.sheets);
        let layout = self.preview.as_ref().ok().map(|preview| &preview.layout);
        if sheets.len() > 1 {
            ui.label("Sheet");
            choice(
                ui,
                "Sheet",
                100.0,
                sheet,
                &Vec::from_iter(sheets.iter().map(|each| (Some(each.name.clone()), &each.name))),
            );
        }
        ui.label("It lists");
        let guessed = layout.map_or(P::KINDS[0], |layout| layout.kind);
        let mut kind = guessed;
        choice(ui, "Kind of table", 100.0, &mut kind, &Vec::from_iter(P::KINDS.iter().map(|&kind| (kind, kind))));
        if kind != guessed {
            (mapping.kind, mapping.columns, mapping.units) =
                (Some(kind.into()), Default::default(), Default::default());
        }
        ui.label("Header in row");
        let found =
            layout.filter(|layout| !layout.header.is_empty()).map(|own| sheets[own.sheet].rows[own.header.start].0);
        let shown = mapping.header_row.or(found).unwrap_or(0) as u32;
        let mut row = shown;
        Number::new("Header row").width(36.0).show(ui, &mut row).on_hover_text("0 for a table without a header");
        mapping.header_row = if row == shown { mapping.header_row } else { Some(row as usize) };
        ui.label("Decimals");
        let marks = [(None, "as found"), (Some(DecimalMark::Point), "1,234.5"), (Some(DecimalMark::Comma), "1.234,5")];
        choice(ui, "Decimal mark", 84.0, &mut mapping.decimal, &marks);
        let times = || layout.into_iter().flat_map(|layout| &layout.fields).map(|field| &field.holds);
        ui.label("Dates");
        let orders = [
            (None, "as found"),
            (Some(DateOrder::DayFirst), "day first"),
            (Some(DateOrder::MonthFirst), "month first"),
        ];
        choice(ui, "Order of dates", 94.0, &mut mapping.dates, &orders);
        if mapping.start.is_some() || times().any(|holds| *holds == Holds::Time(None)) {
            let mut start = mapping.start.clone().unwrap_or_default();
            ui.label("Hour 0 is");
            free_text(ui, "Hour 0", 122.0, "date and time", &mut start)
                .on_hover_text("Such as 2027-03-01 06:00. It is needed only if the table has dates");
            mapping.start = Some(start).filter(|start| !start.is_empty());
        }
        if P::KINDS.len() > 1 {
            ui.checkbox(&mut mapping.replace, "Remove what it does not list").on_hover_text(
                "Otherwise the piles, deliveries or reclaimers that the table does not name stay as they are",
            );
        }
    }

    fn grid(&mut self, ui: &mut Ui) {
        let Ok(Preview { layout, faults, .. }) = &self.preview else { return };
        let (sheet, columns) = (&self.source.sheets[layout.sheet], layout.headings.len().min(MOST_COLUMNS));
        ui.spacing_mut().item_spacing = egui::vec2(6.0, 2.0);
        let table =
            TableBuilder::new(ui).id_salt(columns).striped(true).min_scrolled_height(0.0).auto_shrink([true, false]);
        let table = table.column(Column::exact(44.0)).columns(Column::exact(COLUMN_WIDTH), columns);
        let table =
            self.scroll_to.iter().fold(table, |table, &row| table.scroll_to_row(row, Some(egui::Align::Center)));
        let table = table.header(3.0 * ROW_HEIGHT + 4.0, |mut header| {
            header.col(|ui| ["Row", "Is", "Unit"].into_iter().for_each(|word| drop(ui.horizontal(|ui| ui.weak(word)))));
            (0..columns)
                .for_each(|column| drop(header.col(|ui| column_choices(ui, layout, column, &mut self.mapping))));
        });
        table.body(|body| {
            body.rows(ROW_HEIGHT - 2.0, sheet.rows.len(), |mut cells| {
                let row = cells.index();
                cells.col(|ui| drop(ui.weak(sheet.rows[row].0.to_string())));
                for column in 0..columns {
                    let text = RichText::new(sheet.cell(row, column).to_string().chars().take(60).collect::<String>());
                    cells.col(|ui| {
                        let text = match faults.iter().any(|fault| fault.cell == Some((row, column))) {
                            true => RichText::new(format!("✖ {}", text.text())).color(palette(ui).bad),
                            false if layout.header.contains(&row) => text.strong(),
                            false if row < layout.header.start || layout.field_in(column).is_none() => text.weak(),
                            false => text,
                        };
                        ui.add(egui::Label::new(text).truncate());
                    });
                }
            });
        });
    }
}

/// Which field a column is, and its unit.
fn column_choices(ui: &mut Ui, layout: &Layout, column: usize, mapping: &mut Mapping) {
    let (letter, before) = (column_letter(column), layout.field_in(column));
    ui.horizontal(|ui| ui.weak(&letter));
    let fields = layout.fields.iter().enumerate().map(|(index, field)| (Some(index), field.label.as_str()));
    let (mut field, options) = (before, Vec::from_iter([(None, "not read")].into_iter().chain(fields)));
    choice(ui, &format!("Column {letter}"), COLUMN_WIDTH, &mut field, &options);
    if field != before {
        mapping.columns.retain(|_, own| *own != letter);
        let (index, own) = field.map_or((before.unwrap_or_default(), String::new()), |index| (index, letter.clone()));
        mapping.columns.insert(layout.fields[index].label.clone(), own);
    }
    let Some(field) = before.map(|index| &layout.fields[index]).filter(|field| !field.measured_in().is_empty()) else {
        return;
    };
    let headed = layout.columns.iter().flatten().find(|(at, _)| *at == column).map_or("", |(_, unit)| unit.as_str());
    let found =
        format!("{} (found)", if matches!(headed, "" | "pct") { field.measured_in() } else { unit_spelling(headed) });
    let others =
        unit_alternatives(field.measured_in()).into_iter().chain([AS_IS]).map(|unit| (Some(unit.to_owned()), unit));
    let (mut unit, options) =
        (mapping.units.get(&field.label).cloned(), [(None, found.as_str())].into_iter().chain(others));
    choice(ui, &format!("Unit of column {letter}"), COLUMN_WIDTH, &mut unit, &options.collect::<Vec<_>>());
    mapping.units.remove(&field.label);
    mapping.units.extend(unit.map(|unit| (field.label.clone(), unit)));
}
