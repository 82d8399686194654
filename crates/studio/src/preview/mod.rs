//! The live preview: runs the bundle as the editor has it, and keeps the latest results.

mod credentials;
mod passes;
pub mod post_run;
pub mod results;
pub mod run;
pub mod sample_report;

pub use post_run::PostRunResult;
pub use results::{Phase, Results};
pub use sample_report::PassDepth;
