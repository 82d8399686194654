//! A model as CSV, with the columns `kind` and `name`, and optionally `table` and `version`. A database's
//! export has the same two columns.
//! Writing replaces single cells, so the rest of the file keeps its bytes.

use std::ops::Range;

use mstudio_document::{ReadError, Value};

use super::{
    Element, Model,
    structure::{self, STATIC_NAME, STRUCTURE},
};
use crate::hosts::lsfusion::version::DbVersion;

const DELIMITERS: [u8; 3] = [b',', b';', b'\t'];

pub fn is_named(name: &str) -> bool {
    name.to_lowercase().ends_with(".csv")
}

pub fn read(text: &str) -> Result<Value, ReadError> {
    let sheet = Sheet::of(text)?;
    if let Some(model) = sheet.export(text) {
        return Ok(model?.to_value());
    }
    let (mut model, mut elements) = (Model::default(), Vec::new());
    for row in &sheet.rows {
        let refuse = |heading, message: String| {
            let span = sheet.column(heading).and_then(|at| row.spans.get(at)).unwrap_or(&row.spans[0]);
            ReadError::at(text, span.start, message)
        };
        if row.cells.iter().skip(sheet.header.cells.len()).any(|cell| !cell.is_empty()) {
            let message = "the row has more cells than the header. Put a name with commas in quotes";
            return Err(refuse("name", message.into()));
        }
        let cell = |column| sheet.column(column).and_then(|at| row.cells.get(at)).unwrap_or_default();
        let element = Element::new(cell("kind"), cell("name"), Some(cell("table")));
        elements.push(element.map_err(|(column, mut message)| {
            if cell("name").contains('[') && !cell("name").ends_with(']') {
                message += ", and in quotes if it has commas";
            }
            refuse(column, message)
        })?);
        if !cell("version").is_empty() {
            let version: DbVersion = cell("version").parse().map_err(|message| refuse("version", message))?;
            let first = model.version.get_or_insert_with(|| version.clone());
            if *first != version {
                let message =
                    format!("this row is at {version} and an earlier one at {first}. A model has one version");
                return Err(refuse("version", message));
            }
        }
    }
    Ok(Model { elements: elements.into(), ..model }.to_value())
}

/// A file with no `version` column gets one, so that the result is never migrated twice.
pub fn write(text: &str, old: &Value, new: &Value) -> Result<String, ReadError> {
    let sheet = Sheet::of(text)?;
    let delimiter = char::from(sheet.delimiter).to_string();
    let version = new["version"].as_str().filter(|_| old["version"] != new["version"]);
    let mut edits = Vec::new();
    if version.is_some() && sheet.column("version").is_none() {
        edits.push((sheet.header.end(), format!("{delimiter}version")));
    }
    let version_column = sheet.column("version").unwrap_or(sheet.header.cells.len());
    for (row, (old, new)) in sheet.rows.iter().zip(old["elements"].items().iter().zip(new["elements"].items())) {
        let changed = ["name", "table"].into_iter().filter(|column| old[column] != new[column]);
        let cells = changed.filter_map(|column| sheet.column(column).zip(new[column].as_str()));
        for (column, value) in cells.chain(version.map(|version| (version_column, version))) {
            edits.push(match row.spans.get(column) {
                Some(span) if text[span.clone()].starts_with('"') || value.contains(&delimiter) => {
                    (span.clone(), format!("\"{}\"", value.replace('"', "\"\"")))
                }
                Some(span) => (span.clone(), value.to_owned()),
                None => (row.end(), delimiter.repeat(column + 1 - row.spans.len()) + value),
            });
        }
    }
    edits.sort_by_key(|(span, _)| span.start);
    let (mut written, mut copied) = (String::new(), 0);
    for (span, cell) in edits {
        written.extend([&text[copied..span.start], &cell]);
        copied = span.end;
    }
    Ok(written + &text[copied..])
}

struct CsvRow {
    /// The cells' texts, without quotes and outer blanks.
    cells: csv::StringRecord,
    /// Where each cell stands in the text.
    spans: Vec<Range<usize>>,
    /// Whether the last cell begins with a quote that never ends, and so holds the rest of the file.
    is_unclosed: bool,
}

impl CsvRow {
    /// The empty span after the last cell, where a new cell goes.
    fn end(&self) -> Range<usize> {
        let end = self.spans[self.spans.len() - 1].end;
        end..end
    }

    fn position_of(&self, heading: &str) -> Option<usize> {
        self.cells.iter().position(|cell| cell.eq_ignore_ascii_case(heading))
    }
}

struct Sheet {
    delimiter: u8,
    header: CsvRow,
    rows: Vec<CsvRow>,
}

impl Sheet {
    /// The header is the first row with both headings, so a title or Excel's `sep=` may stand above it.
    fn of(text: &str) -> Result<Self, ReadError> {
        let with = |delimiter| {
            let mut rows = rows(text, delimiter);
            let header = rows.find(|row| row.position_of("kind").and(row.position_of("name")).is_some())?;
            let rows = rows.filter(|row| row.cells.iter().any(|cell| !cell.is_empty())).collect();
            Some(Self { delimiter, header, rows })
        };
        let message = "no row has the headings kind and name. Begin the file with the line kind,name,table";
        let sheet = DELIMITERS.into_iter().find_map(with).ok_or_else(|| ReadError::at(text, 0, message))?;
        let last = sheet.rows.last().unwrap_or(&sheet.header);
        match last.spans.last().filter(|_| last.is_unclosed) {
            Some(cell) => Err(ReadError::at(text, cell.start, "this quote is never closed. End the cell with another")),
            None => Ok(sheet),
        }
    }

    /// The model, if the rows are a database's export.
    fn export(&self, text: &str) -> Option<Result<Model, ReadError>> {
        let (kind, name) = self.column("kind").zip(self.column("name"))?;
        let of_kind = |wanted| self.rows.iter().filter(move |row| row.cells.get(kind) == Some(wanted));
        let row = of_kind(STRUCTURE).next()?;
        let refuse = |row: &CsvRow, message: String| ReadError::at(text, row.spans[0].start, message);
        let is_stray = |other: &&CsvRow| other.spans != row.spans && other.cells.get(kind) != Some(STATIC_NAME);
        if let Some(stray) = self.rows.iter().find(is_stray) {
            let message = format!(
                "an export has one row of the kind '{STRUCTURE}', and all others are of the kind '{STATIC_NAME}'"
            );
            return Some(Err(refuse(stray, message)));
        }
        let static_names = of_kind(STATIC_NAME).filter_map(|row| row.cells.get(name));
        let model = structure::read(row.cells.get(name).unwrap_or_default(), static_names);
        Some(
            model.map_err(|cause| {
                refuse(row, format!("the database's record of its structure cannot be read: {cause}"))
            }),
        )
    }

    fn column(&self, heading: &str) -> Option<usize> {
        self.header.position_of(heading)
    }
}

fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = CsvRow> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true).trim(csv::Trim::All);
    let mut reader = builder.from_reader(text.as_bytes());
    std::iter::from_fn(move || {
        let (start, mut cells) = (reader.position().byte() as usize, csv::StringRecord::new());
        // Text in memory, with rows of any length, cannot fail to be read.
        reader.read_record(&mut cells).ok().filter(|has_row| *has_row)?;
        let row = text[start..reader.position().byte() as usize].trim_end_matches(['\r', '\n']);
        let content = row.trim_start_matches(['\r', '\n']);
        let (spans, is_unclosed) = spans(content, start + row.len() - content.len(), delimiter);
        Some(CsvRow { cells, spans, is_unclosed })
    })
}

/// The span of each cell, which the `csv` crate does not give, and whether the row ends within quotes.
/// As in that crate, a quote counts only in a cell that begins with one.
fn spans(row: &str, offset: usize, delimiter: u8) -> (Vec<Range<usize>>, bool) {
    let (mut spans, mut start, mut is_quoted) = (Vec::new(), 0, false);
    // A quote right after a closing one is the second half of a doubled quote.
    let mut may_open_at = 0;
    for (at, byte) in row.bytes().enumerate() {
        if byte == b'"' && (is_quoted || at == may_open_at) {
            (is_quoted, may_open_at) = (!is_quoted, at + 1);
        } else if byte == delimiter && !is_quoted {
            spans.push(offset + start..offset + at);
            (start, may_open_at) = (at + 1, at + 1);
        }
    }
    spans.push(offset + start..offset + row.len());
    (spans, is_quoted)
}
