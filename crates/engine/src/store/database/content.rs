//! What a database's document says, apart from how the database spells it and the members that it owns.

use mstudio_dialects::{Finding, codes};
use mstudio_document::{Value, parse, pointer};

use crate::journal::format::Blake3;

/// The same for all revisions that say the same. A database may respell numbers and reorder keys as it stores them.
pub(crate) fn content_of(text: &str) -> Blake3 {
    let Ok(mut document) = parse(text) else { return Blake3::of_parts([text]) };
    if let Some(members) = document.as_object_mut() {
        members.remove("_rev");
    }
    let mut spelling = String::with_capacity(text.len());
    spell(&document, &mut spelling);
    Blake3::of_parts([spelling])
}

fn spell(value: &Value, out: &mut String) {
    if let Some(object) = value.as_object() {
        let mut members: Vec<_> = object.iter().collect();
        members.sort_by_key(|(key, _)| key.as_str());
        out.push('{');
        for (key, member) in members {
            out.extend([&key.as_str().len().to_string(), ":", key.as_str()]);
            spell(member, out);
        }
        out.push('}');
    } else if let Some(items) = value.as_array() {
        out.push('[');
        items.iter().for_each(|item| spell(item, out));
        out.push(']');
    } else {
        // Adding zero turns -0 into 0.
        out.push_str(&value.as_f64().map_or_else(|| value.to_json(), |number| format!("{:e}", number + 0.0)));
        out.push(',');
    }
}

/// A new `_id` would write another document, and `_deleted` or lost `_attachments` could not be undone.
pub(crate) fn touched_reserved(before: &Value, after: &Value) -> Option<Finding> {
    let mut keys = before.members().iter().chain(after.members()).map(|(key, _)| key.as_str());
    let key = keys.find(|key| key.starts_with('_') && before.get(key) != after.get(key))?;
    let message = format!(
        "The result changes {key}, and names that begin with _ belong to the database. It is left as it is. Make the \
         script keep them."
    );
    Some(codes::UNWRITABLE.finding(message).on(pointer::join("", key)))
}
