//! How the documents of a run compared with Node.

use crate::{DocumentReport, OpenBundle, Runtime};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Agreement {
    pub same: usize,
    pub different: usize,
}

impl Agreement {
    pub fn count(&mut self, report: &DocumentReport) {
        self.same += usize::from(report.same_in_node == Some(true));
        self.different += usize::from(report.same_in_node == Some(false));
    }

    /// "Same in Node 20", or "2 of 5 items differ in Node 20". `None` where there is nothing to say of Node.
    pub fn words(&self, bundle: &OpenBundle) -> Option<String> {
        let (node, Self { same, different }) = (bundle.node_title()?, *self);
        let nouns = bundle.dialect.nouns();
        let documents = if same + different == 1 { nouns.document } else { nouns.documents };
        match (same, different) {
            _ if bundle.runtime() == Runtime::Node => Some(format!("Ran in {node}")),
            (0, 0) => None,
            (_, 0) => Some(format!("Same in {node}")),
            (_, 1) => Some(format!("1 of {} {documents} differs in {node}", same + 1)),
            _ => Some(format!("{different} of {} {documents} differ in {node}", same + different)),
        }
    }
}
