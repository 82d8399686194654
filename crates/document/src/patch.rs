//! The diff as an RFC 6902 patch.

use serde::{Deserialize, Serialize};

use crate::{ChangeKind, Edit, Value, write::write_string};

/// One operation, as JSON text: a value may hold digits and escapes that other JSON types would lose.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ts_rs::TS)]
pub struct Operation(pub String);

/// Applied in order, the operations turn the old value of `edits` into the new one.
pub fn patch(edits: &[Edit]) -> Vec<Operation> {
    edits.iter().map(operation).collect()
}

fn operation(edit: &Edit) -> Operation {
    let name = match edit.kind {
        ChangeKind::Added => "add",
        ChangeKind::Removed => "remove",
        ChangeKind::Changed => "replace",
        ChangeKind::Renamed | ChangeKind::Moved => "move",
    };
    let mut json = format!(r#"{{"op":"{name}","#);
    if name == "move" {
        json.push_str(r#""from":"#);
        write_string(&edit.patch_from, &mut json);
        json.push(',');
    }
    json.push_str(r#""path":"#);
    write_string(&edit.patch_path, &mut json);
    if let Some(value) = edit.after.as_ref().filter(|_| name != "move").map(Value::to_json) {
        json.extend([r#","value":"#, &value]);
    }
    json.push('}');
    Operation(json)
}
