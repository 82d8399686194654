//! Where a document stands in a review or a report.

use mstudio_dialects::{Code, Severity, Status, codes};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::DocumentReport;

/// What needs attention comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Standing {
    Failed,
    Conflict,
    /// Changed or not, it has a warning.
    Warned,
    /// The run ended without writing it.
    Withheld,
    Changed,
    MigratedBefore,
    Unchanged,
    LeftOut,
}

impl Standing {
    pub(super) const ALL: [Self; 8] = [
        Self::Failed,
        Self::Conflict,
        Self::Warned,
        Self::Withheld,
        Self::Changed,
        Self::MigratedBefore,
        Self::Unchanged,
        Self::LeftOut,
    ];

    pub fn of(report: &DocumentReport) -> Self {
        let has = |code: &Code| report.findings.iter().any(|finding| finding.is(code));
        match report.status {
            Status::Failed => Self::Failed,
            Status::Conflict => Self::Conflict,
            _ if has(&codes::WITHHELD) => Self::Withheld,
            _ if report.findings.iter().any(|finding| finding.severity == Severity::Warning) => Self::Warned,
            Status::Changed => Self::Changed,
            Status::Unchanged if has(&codes::ALREADY_MIGRATED) => Self::MigratedBefore,
            Status::Unchanged => Self::Unchanged,
        }
    }
}
