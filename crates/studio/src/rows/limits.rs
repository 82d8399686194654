//! How much of a name, a message or a value a row holds, so that a huge one cannot stall the window.

use mstudio_engine::{
    Finding,
    report::{TrimLimits, wording::cut},
};

pub const LONGEST_NAME: usize = 200;
pub const LONGEST_MESSAGE: usize = 2000;
pub const CHANGE_LIMITS: TrimLimits =
    TrimLimits { longest_value: 400, context: 60, most_spans: 120, keeps_ends: false };

/// A script chooses its error message, which can have any length.
pub fn shown_finding(finding: &Finding) -> Finding {
    Finding { message: cut(&finding.message, LONGEST_MESSAGE), ..finding.clone() }
}
