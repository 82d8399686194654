//! How a run ended, as much as a host's own report needs.

use crate::Status;

/// Documents that need another try are named by their id, or by their source where they have none.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    pub changed: usize,
    pub unchanged: usize,
    pub failed: Vec<String>,
    pub conflict: Vec<String>,
}

impl Tally {
    pub fn count(&mut self, status: Status, name: impl FnOnce() -> String) {
        match status {
            Status::Changed => self.changed += 1,
            Status::Unchanged => self.unchanged += 1,
            Status::Failed => self.failed.push(name()),
            Status::Conflict => self.conflict.push(name()),
        }
    }
}
