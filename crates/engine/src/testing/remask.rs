//! Masks an accepted result as the present one is masked. An earlier release masked less, and what it stored
//! must neither fail a test nor show in the diff of one.

use mstudio_dialects::Mask;
use mstudio_document::{Value, diff};

use super::accepted::{self, StoredResult};
use crate::DocumentReport;

/// Says whether anything was masked.
pub(super) fn stored(stored: &mut StoredResult, reports: &[DocumentReport], masks: &[Box<Mask>]) -> bool {
    let StoredResult::Documents(entries, later) = stored else { return false };
    let mut has_masked = false;
    for ((entry, report), mask) in entries.iter_mut().zip(reports).zip(masks).filter(|(_, mask)| !mask.is_empty()) {
        let (original, present) = (entry.clone(), accepted::entry(report, later));
        if original == present {
            continue;
        }
        if let Some(result) = entry.get_mut("result") {
            mask_result(result, &present["result"], mask);
        }
        for finding in entry.get_mut("findings").and_then(Value::as_array_mut).into_iter().flatten() {
            edit_text(finding.get_mut("pointer"), |path| mask.pointer(path));
            edit_text(finding.get_mut("message"), |message| mask.text(message));
        }
        has_masked |= *entry != original;
    }
    has_masked
}

fn mask_result(result: &mut Value, present: &Value, mask: &Mask) {
    *result = mask.value(result);
    for edit in diff(result, present) {
        let (Some(before), Some(after), Some(path)) = (edit.before, edit.after, edit.old_pointer) else { continue };
        if after.as_str() == Some(Mask::TEXT)
            && before.as_str().is_some_and(|before| mask.is_partly_masked(before))
            && let Some(slot) = result.at_mut(&path)
        {
            *slot = after;
        }
    }
}

fn edit_text(slot: Option<&mut Value>, edit: impl FnOnce(&mut String)) {
    if let Some(Value::String(text)) = slot {
        let mut edited = text.to_string();
        edit(&mut edited);
        *text = mstudio_document::Text::verbatim(&edited);
    }
}
