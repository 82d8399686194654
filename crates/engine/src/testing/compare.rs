//! What differs between a sample's results and its accepted ones.

use mstudio_dialects::{Finding, codes};
use mstudio_document::{Change, ChangeKind, Edit, Value, diff, diff_in_order, pointer};

use super::{
    Tested, Verdict,
    accepted::{self, REORDERED, StoredResult},
    known_codes::LaterCodes,
};
use crate::DocumentReport;

/// Under `strict` every warning counts, also that of a check which the accepted result did not know.
pub(super) fn sample(
    reports: Vec<DocumentReport>,
    file: &str,
    mut stored: StoredResult,
    strict: bool,
    version: Option<&str>,
) -> Vec<Tested> {
    if strict && let StoredResult::Documents(_, later) = &mut stored {
        *later = LaterCodes::default();
    }
    let count = reports.len();
    let test = |(index, report): (usize, DocumentReport)| {
        let (mut notes, mut changes, mut verdict) = (Vec::new(), Vec::new(), Verdict::New);
        let mut excused = Vec::new();
        match &stored {
            StoredResult::Unreadable(cause) => notes.push(format!("{file} cannot be read: {cause}.")),
            StoredResult::Documents(all, later) if index < all.len() => {
                let (mut then, mut now) = (all[index].clone(), accepted::entry(&report, later));
                excused = forget_corrected(&mut then, &mut now, later);
                excused.extend(version.and_then(|version| forget_version(&mut then, &now, &report, version)));
                (notes, changes) = document(&then, &now);
                excused.extend(report.findings.iter().filter(|finding| later.excuses(finding)).map(excuse));
                if index + 1 == count && all.len() > count {
                    notes.push(format!("{} results were accepted, and the sample now has {count}.", all.len()));
                }
                verdict = Verdict::Same;
            }
            StoredResult::Missing | StoredResult::Documents(..) => {}
        }
        if !notes.is_empty() || !changes.is_empty() {
            verdict = Verdict::Differs;
        }
        notes.extend(excused);
        Tested { report, file: file.to_owned(), verdict, notes, changes }
    };
    reports.into_iter().enumerate().map(test).collect()
}

/// Node answers the warnings that only suspect a difference from it, so their absence is no change.
pub(super) fn forget_suspicions(stored: &mut StoredResult) {
    let StoredResult::Documents(entries, _) = stored else { return };
    let passed = entries.iter_mut().filter(|entry| entry["status"].as_str() != Some("failed"));
    for findings in passed.filter_map(|entry| entry.get_mut("findings")?.as_array_mut()) {
        findings.retain(|finding| finding["code"].as_str() != Some(codes::ENGINE_DIFFERENCE.name));
    }
}

/// Takes out the findings that only one side has and that a corrected check explains, and gives a note for each.
fn forget_corrected(then: &mut Value, now: &mut Value, later: &LaterCodes) -> Vec<String> {
    let mut notes = Vec::new();
    let (others, sides) = ([now.clone(), then.clone()], [(then, true), (now, false)]);
    for ((entry, is_gone), other) in sides.into_iter().zip(others) {
        let Some(findings) = entry.get_mut("findings").and_then(Value::as_array_mut) else { continue };
        let is_explained = |finding: &mut Value| {
            !other["findings"].items().contains(finding)
                && later.is_corrected(finding["code"].as_str().unwrap_or_default(), is_gone)
        };
        let fate = if is_gone { "is no longer found" } else { "is new" };
        notes.extend(findings.extract_if(.., is_explained).map(|finding| {
            format!(
                "Not compared, since its check was corrected after this was accepted: {} {fate}.",
                in_words(&finding)
            )
        }));
    }
    notes
}

/// Gives the accepted result the bundle's version number wherever the present one was stamped with it, and a note if
/// there is such a place.
fn forget_version(then: &mut Value, now: &Value, report: &DocumentReport, version: &str) -> Option<String> {
    let changes = || report.steps.iter().flat_map(|step| &step.changes);
    let is_stamped = |at: &str| {
        let is_a_version = pointer::segments(at).next_back().is_some_and(|key| key.ends_with("version"));
        is_a_version
            && changes().any(|change| {
                pointer::below(at, &change.pointer).is_some() && (change.is_stamp() || at.ends_with("/design/version"))
            })
    };
    let is_new_number = |edit: &Edit| {
        edit.kind == ChangeKind::Changed
            && edit.after.as_ref().and_then(Value::as_str) == Some(version)
            && is_stamped(&edit.pointer)
    };
    let edits = diff(then.get("result")?, now.get("result")?);
    let stamps: Vec<_> = edits.iter().filter(|edit| is_new_number(edit)).collect();
    for edit in &stamps {
        *then.get_mut("result")?.at_mut(edit.old_pointer.as_ref()?)? = version.into();
    }
    // A sample that had the last version was left alone, and now gets the stamp.
    if !stamps.is_empty() && stamps.len() == edits.len() {
        then.set("status", now["status"].clone());
    }
    (!stamps.is_empty()).then(|| format!("Not compared: the version number, which is now {version}."))
}

fn excuse(finding: &Finding) -> String {
    let named = in_words(&accepted::finding(finding));
    format!("Not compared, since its check is newer than the accepted result: {named}. {}", finding.message)
}

fn document(then: &Value, now: &Value) -> (Vec<String>, Vec<Change>) {
    let [was_reordered, is_reordered] = [then, now].map(|entry| entry.get(REORDERED).is_some());
    let compare = if was_reordered { diff_in_order } else { diff };
    let result = now.get("result").filter(|_| then["status"].as_str() != Some("failed"));
    let edits = result.map(|result| compare(&then["result"], result));
    // Release 0.1 ignored the order of keys, so it accepted a script that only moves keys as one that changes nothing.
    let is_only_order = is_reordered && !was_reordered && edits.as_ref().is_some_and(Vec::is_empty);
    let mut notes = Vec::new();
    if then["status"] != now["status"] && !is_only_order {
        let [then, now] = [then, now].map(|entry| entry["status"].as_str().unwrap_or("unknown"));
        notes.push(format!("It was accepted as {then}, and is now {now}."));
    }
    notes.extend(only_in(now, then).map(in_words).map(|finding| format!("New finding: {finding}.")));
    let gone = only_in(then, now).filter(|finding| !is_only_order || finding.get("pointer").is_some());
    notes.extend(gone.map(in_words).map(|finding| format!("No longer found: {finding}.")));
    (notes, edits.iter().flatten().map(|edit| Change::new(edit, "")).collect())
}

/// The findings of `entry` that `other` lacks.
fn only_in<'a>(entry: &'a Value, other: &'a Value) -> impl Iterator<Item = &'a Value> {
    entry["findings"].items().iter().filter(|finding| !other["findings"].items().contains(finding))
}

fn in_words(finding: &Value) -> String {
    let place = finding["pointer"].as_str().map(|at| format!(" at {}", pointer::readable(at)));
    let message = finding.get("message").map(|message| format!(", {}", message.to_json()));
    [finding["code"].as_str().map(str::to_owned), place, message].into_iter().flatten().collect()
}
