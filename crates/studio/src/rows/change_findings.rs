//! Which change of a document each of its findings is about.

use std::collections::HashMap;

use mstudio_document::{Change, ChangeKind};
use mstudio_engine::DocumentReport;

/// A pointer, and then each one around it, without the root.
fn outward(pointer: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(pointer), |inner| Some(inner.rsplit_once('/')?.0)).take_while(|at| !at.is_empty())
}

/// For each finding, the step and the index of its change: one at, around or within its place, and in its own step if it
/// has one. Of several, the first in the last step counts. An error has none, since it is about more than a change.
pub(super) fn changes_of(report: &DocumentReport, is_shown: impl Fn(&Change) -> bool) -> Vec<Option<(usize, usize)>> {
    let mut found = vec![None; report.findings.len()];
    let (mut at, mut below) = (HashMap::<&str, Vec<usize>>::new(), HashMap::<&str, Vec<usize>>::new());
    for (index, finding) in report.findings.iter().enumerate().filter(|(_, finding)| !finding.is_error()) {
        let whole = finding.step.and_then(|step| report.steps.get(step as usize)).map_or("", |step| &step.pointer);
        if let Some(pointer) = finding.pointer.as_deref().filter(|pointer| *pointer != whole) {
            at.entry(pointer).or_default().push(index);
            outward(pointer).skip(1).for_each(|above| below.entry(above).or_default().push(index));
        }
    }
    for (step, changes) in report.steps.iter().map(|step| &step.changes).enumerate().rev().filter(|_| !at.is_empty()) {
        for (index, change) in changes.iter().enumerate().filter(|(_, change)| is_shown(change)) {
            let old = change.old_pointer.as_deref().filter(|_| change.kind == ChangeKind::Renamed);
            let around = outward(&change.pointer).chain(old).filter_map(|pointer| at.get(pointer));
            for finding in around.chain(below.get(change.pointer.as_str())).flatten() {
                if report.findings[*finding].step.is_none_or(|own| own as usize == step) {
                    found[*finding].get_or_insert((step, index));
                }
            }
        }
    }
    found
}
