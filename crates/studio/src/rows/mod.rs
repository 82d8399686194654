//! The rows of each pane, made from the results for only the part that is in view.

pub mod accepted;
mod change_findings;
pub mod changes;
pub mod completions;
mod limits;
pub mod marks;
pub mod noise;
pub mod notes;
pub mod overview;
mod page;
pub mod problems;
pub mod release;
mod selection;
pub mod sides;
pub mod tree;

pub use page::{Page, Viewport};
pub use selection::Selection;
use selection::{Names, SelectionIndex};

/// The step that encloses another.
fn parent_of(steps: &[mstudio_engine::StepReport], step: usize) -> Option<usize> {
    steps[..step].iter().rposition(|other| other.depth < steps[step].depth).filter(|_| steps[step].depth > 0)
}
