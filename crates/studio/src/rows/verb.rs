//! What a change does, in words that are equal for changes of the same sort.

use mstudio_document::{Change, ChangeKind, pointer};

fn kind_of(json: &str) -> &'static str {
    match json.as_bytes().first() {
        Some(b'{') => "an object",
        Some(b'[') => "a list",
        Some(b'"') => "text",
        Some(b't' | b'f') => "a boolean",
        Some(b'n') => "null",
        _ => "a number",
    }
}

/// The factor from the old number to the new.
pub fn factor(change: &Change) -> Option<String> {
    let number = |json: &Option<String>| json.as_deref()?.parse::<f64>().ok();
    let ratio = number(&change.after)? / number(&change.before)?;
    // Six digits hide the dust that floating point leaves.
    let rounded: f64 = format!("{ratio:.5e}").parse().ok()?;
    rounded.is_normal().then(|| rounded.to_string())
}

pub fn verb(change: &Change) -> String {
    let (before, after) = (change.before.as_deref().map(kind_of), change.after.as_deref().map(kind_of));
    match (change.kind, before, after) {
        (ChangeKind::Renamed, ..) => {
            let old_key = change.old_pointer.as_deref().and_then(|path| pointer::segments(path).next_back());
            format!("renamed from {}", old_key.unwrap_or_default())
        }
        (ChangeKind::Moved, ..) => "moved".to_owned(),
        (ChangeKind::Removed, ..) => "removed".to_owned(),
        (ChangeKind::Added, _, Some("null")) => "added as null".to_owned(),
        (ChangeKind::Added, ..) => "added".to_owned(),
        (_, Some(before), Some(after)) if before != after => format!("changed from {before} to {after}"),
        _ => "changed".to_owned(),
    }
}
