//! What the documents are made of, as a table and as JSON.

use mstudio_engine::{
    OpenBundle,
    report::{Fate, Inventory, InventoryRow, with_flags},
};
use serde_json::{Value, json};

use super::style::{CHANGED, QUIET, STRONG, paint, plain};

/// The rest is in the JSON report.
const MOST_ROWS: usize = 40;

/// Empty for a host whose documents state no version.
pub fn table(inventory: &Inventory, bundle: &OpenBundle) -> String {
    let rows = inventory.rows(bundle);
    let cells = |row: &InventoryRow| {
        let (bundle, version) =
            (row.bundle.as_deref().unwrap_or("unknown bundle"), row.version.as_deref().unwrap_or("no version"));
        [bundle, version, &row.amount].map(|cell| plain(cell).into_owned())
    };
    let shown: Vec<_> = rows.iter().take(MOST_ROWS).map(|row| (cells(row), row)).collect();
    let widths =
        [0, 1, 2].map(|column| shown.iter().map(|(cells, _)| cells[column].chars().count()).max().unwrap_or(0));
    let line = |(cells, row): &([String; 3], &InventoryRow)| {
        let padded: String = cells.iter().zip(widths).map(|(cell, width)| format!("  {cell:width$}")).collect();
        let style = if matches!(row.fate, Fate::Migrated | Fate::Current) { QUIET } else { CHANGED };
        format!("{padded}  {}\n", paint(style, &row.remark))
    };
    let more = (rows.len() > MOST_ROWS).then(|| format!("  … and {} more\n", rows.len() - MOST_ROWS));
    let lines: String = shown.iter().map(line).chain(more).collect();
    if lines.is_empty() { lines } else { format!("{}\n{lines}\n", paint(STRONG, "What is there")) }
}

pub fn caveats(inventory: &Inventory, bundle: &OpenBundle) -> String {
    let caveats = [(CHANGED, inventory.left_old(bundle)), (QUIET, inventory.unconverted(bundle))].into_iter();
    let lines = caveats.filter_map(|(style, caveat)| {
        caveat.map(|caveat| paint(style, &with_flags(&caveat.message, &caveat.remedies)))
    });
    lines.map(|line| line + "\n").collect()
}

pub fn json(inventory: &Inventory, bundle: &OpenBundle) -> Option<(&'static str, Value)> {
    let row = |InventoryRow { bundle, version, count, documents, fate, unconverted, .. }| json!({ "bundle": bundle, "version": version, "count": count, "documents": documents, "fate": fate, "unconverted": unconverted });
    Some(inventory.rows(bundle))
        .filter(|rows| !rows.is_empty())
        .map(|rows| ("inventory", rows.into_iter().map(row).collect()))
}
