//! The part of a long list that the window has in view.

use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// No screen shows more.
const MOST_ROWS: usize = 400;

#[derive(Clone, Copy, Debug, Deserialize, TS)]
#[ts(rename = "View")]
pub struct Viewport {
    pub offset: usize,
    pub limit: usize,
    /// The row that `previous` and `next` are counted from.
    pub cursor: Option<usize>,
}

#[derive(Debug, Serialize, TS)]
pub struct Page<Row> {
    pub total: usize,
    pub offset: usize,
    pub rows: Vec<Row>,
    /// The row that belongs to the shared selection.
    pub anchor: Option<usize>,
    /// The nearest rows worth jumping to, on either side of the cursor.
    pub previous: Option<usize>,
    pub next: Option<usize>,
}

impl Viewport {
    /// Makes rows of only the items in view.
    pub fn page<'a, Item, Row>(self, items: &'a [Item], row: impl FnMut(&'a Item) -> Row) -> Page<Row> {
        let rows = items.iter().skip(self.offset).take(self.limit.min(MOST_ROWS)).map(row).collect();
        Page { total: items.len(), offset: self.offset, rows, anchor: None, previous: None, next: None }
    }
}

impl<Row> Page<Row> {
    pub fn anchored(self, anchor: Option<usize>) -> Self {
        Self { anchor, ..self }
    }

    pub fn with_stops(self, view: Viewport, is_stop: impl Fn(usize) -> bool) -> Self {
        let previous = (0..view.cursor.unwrap_or(0).min(self.total)).rfind(|&at| is_stop(at));
        let next = (view.cursor.map_or(0, |at| at + 1)..self.total).find(|&at| is_stop(at));
        Self { previous, next, ..self }
    }
}
