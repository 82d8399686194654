use mstudio_document::{Change, SpanKind, diff, parse};

#[track_caller]
fn check(old: &str, new: &str, expected: &[&str]) {
    let edits = diff(&parse(old).unwrap(), &parse(new).unwrap());
    let line = |edit: &mstudio_document::Edit| match edit.old_pointer.as_ref().filter(|old| **old != edit.pointer) {
        Some(old) => format!("{:?} {old} {}", edit.kind, edit.pointer),
        None => format!("{:?} {}", edit.kind, edit.pointer),
    };
    assert_eq!(edits.iter().map(line).collect::<Vec<_>>(), expected);
}

#[test]
fn an_insertion_is_one_change() {
    check("[1,2,3,4]", "[1,9,2,3,4]", &["Added /1"]);
    check("[0,0,1,1,0,0]", "[5,0,0,1,1,0,0,5]", &["Added /0", "Added /7"]);
}

#[test]
fn items_are_matched_by_id() {
    check(
        r#"[{"id":"a","v":1},{"id":"b","v":2}]"#,
        r#"[{"id":"n","v":7},{"id":"a","v":10},{"id":"b","v":20}]"#,
        &["Added /0", "Changed /0/v /1/v", "Changed /1/v /2/v"],
    );
    check(r#"[{"id":"a","v":1}]"#, r#"[{"id":"b","v":2}]"#, &["Removed /0", "Added /0"]);
}

#[test]
fn items_without_ids_are_matched_by_likeness() {
    check(r#"[{"n":"a","v":1},{"n":"b","v":2}]"#, r#"[{"n":"b","v":20}]"#, &["Removed /0", "Changed /1/v /0/v"]);
}

#[test]
fn a_moved_item_is_one_change() {
    check(r#"["a","b","c","d"]"#, r#"["b","c","d","a"]"#, &["Moved /0 /3"]);
    check(
        r#"[{"id":1},{"id":2},{"id":3,"v":0}]"#,
        r#"[{"id":3,"v":1},{"id":1},{"id":2}]"#,
        &["Moved /2 /0", "Changed /2/v /0/v"],
    );
}

#[test]
fn a_rescaled_array_changes_in_place() {
    check("[1,2,3]", "[2,4,6]", &["Changed /0", "Changed /1", "Changed /2"]);
}

#[test]
fn a_renamed_key_is_one_change() {
    check(r#"{"width":0.04,"a/b":1}"#, r#"{"a/b":2,"gap":0.04}"#, &["Renamed /width /gap", "Changed /a~1b"]);
    check(r#"{"old":null}"#, r#"{"new":null}"#, &["Removed /old", "Added /new"]);
}

#[test]
fn a_long_string_changes_word_by_word() {
    let old = parse(r#""Move the gripper slowly to the left bin and wait there""#).unwrap();
    let new = parse(r#""Move the gripper quickly to the left bin and wait there""#).unwrap();
    let change = Change::new(&diff(&old, &new)[0], "");
    let spans: Vec<_> = change.words.iter().map(|span| (span.kind, span.text.as_str())).collect();
    assert_eq!(
        spans,
        [
            (SpanKind::Kept, "Move the gripper "),
            (SpanKind::Removed, "slowly"),
            (SpanKind::Added, "quickly"),
            (SpanKind::Kept, " to the left bin and wait there"),
        ]
    );
}
