//! The rows of each pane, made from the results for only the part that is in view.

pub mod accepted;
pub mod changes;
pub mod completions;
mod limits;
pub mod marks;
pub mod noise;
pub mod notes;
pub mod overview;
mod page;
pub mod sides;
pub mod tree;

use limits::LONGEST_NAME;
use mstudio_engine::report::wording::cut;
pub use page::{Page, View};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// What all panes show: a document, or one of its steps.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct Selection {
    /// The sample's key.
    pub document: String,
    pub step: Option<usize>,
}

/// A selection as indexes: of the sample, and of one of its steps.
pub type SelectionIndex = (usize, Option<usize>);
pub use SelectionIndex as Spot;

#[derive(Debug, Serialize, TS)]
pub struct Names {
    pub document: String,
    pub step: Option<String>,
}

impl Names {
    pub fn new(document: &str, step: Option<&str>) -> Self {
        Self { document: cut(document, LONGEST_NAME), step: step.map(|step| cut(step, LONGEST_NAME)) }
    }
}

/// The step that encloses another.
fn parent_of(steps: &[mstudio_engine::StepReport], step: usize) -> Option<usize> {
    steps[..step].iter().rposition(|other| other.depth < steps[step].depth).filter(|_| steps[step].depth > 0)
}

/// The first of `rows` that is the selected one, or else that lies in the selected document.
fn anchor_among(
    mut rows: impl Iterator<Item = Option<SelectionIndex>>,
    selected: Option<SelectionIndex>,
) -> Option<usize> {
    let (document, step) = selected?;
    rows.position(|row| row.is_some_and(|(at, row_step)| at == document && (step.is_none() || row_step == step)))
}
