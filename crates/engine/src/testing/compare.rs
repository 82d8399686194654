//! What differs between a sample's results and its accepted ones.

use mstudio_document::{Change, Value, diff, pointer};

use super::{
    Tested, Verdict,
    accepted::{self, Stored},
};
use crate::DocumentReport;

pub(super) fn sample(reports: Vec<DocumentReport>, file: &str, stored: Stored) -> Vec<Tested> {
    let count = reports.len();
    let test = |(index, report): (usize, DocumentReport)| {
        let (mut notes, mut changes, mut verdict) = (Vec::new(), Vec::new(), Verdict::New);
        match &stored {
            Stored::Unreadable(cause) => notes.push(format!("{file} cannot be read: {cause}.")),
            Stored::Documents(all) if index < all.len() => {
                (notes, changes) = document(&all[index], &accepted::entry(&report));
                if index + 1 == count && all.len() > count {
                    notes.push(format!("{} results were accepted, and the sample now has {count}.", all.len()));
                }
                verdict = Verdict::Same;
            }
            Stored::Missing | Stored::Documents(_) => {}
        }
        if !notes.is_empty() || !changes.is_empty() {
            verdict = Verdict::Differs;
        }
        Tested { report, file: file.to_owned(), verdict, notes, changes }
    };
    reports.into_iter().enumerate().map(test).collect()
}

fn document(then: &Value, now: &Value) -> (Vec<String>, Vec<Change>) {
    let mut notes = Vec::new();
    if then["status"] != now["status"] {
        let [then, now] = [then, now].map(|own| own["status"].as_str().unwrap_or("unknown"));
        notes.push(format!("It was accepted as {then}, and is now {now}."));
    }
    notes.extend(only_in(now, then).map(|own| format!("New finding: {own}.")));
    notes.extend(only_in(then, now).map(|own| format!("No longer found: {own}.")));
    let edits =
        now.get("result").filter(|_| then["status"].as_str() != Some("failed")).map(|now| diff(&then["result"], now));
    (notes, edits.iter().flatten().map(|edit| Change::new(edit, "")).collect())
}

/// The findings of `own` that `other` lacks, in words.
fn only_in<'a>(own: &'a Value, other: &'a Value) -> impl Iterator<Item = String> {
    own["findings"].items().iter().filter(|finding| !other["findings"].items().contains(finding)).map(|finding| {
        let place = finding["pointer"].as_str().map(|at| format!(" at {}", pointer::readable(at)));
        let message = finding.get("message").map(|message| format!(", {}", message.to_json()));
        [finding["code"].as_str().map(str::to_owned), place, message].into_iter().flatten().collect()
    })
}
