//! RFC 6901 pointers, which name a place in a document.

use std::{
    borrow::Cow,
    fmt::{Display, Write},
};

/// `parent` with one more key or index.
pub fn join(parent: &str, segment: impl Display) -> String {
    const USUAL_SEGMENT: usize = 12;
    let mut pointer = String::with_capacity(parent.len() + USUAL_SEGMENT);
    _ = write!(pointer, "{parent}/{segment}");
    if pointer.as_bytes()[parent.len() + 1..].iter().any(|byte| matches!(byte, b'~' | b'/')) {
        let segment = pointer.split_off(parent.len());
        push(&mut pointer, &segment[1..]);
    }
    pointer
}

pub fn push(pointer: &mut String, segment: &str) {
    pointer.push('/');
    if segment.contains(['~', '/']) {
        pointer.push_str(&segment.replace('~', "~0").replace('/', "~1"));
    } else {
        pointer.push_str(segment);
    }
}

pub fn segments(pointer: &str) -> impl DoubleEndedIterator<Item = Cow<'_, str>> {
    let segments = pointer.strip_prefix('/').into_iter().flat_map(|rest| rest.split('/'));
    segments.map(|segment| match segment.contains('~') {
        true => segment.replace("~1", "/").replace("~0", "~").into(),
        false => segment.into(),
    })
}

/// What follows `ancestor` in `pointer`, when `pointer` is at or below it.
pub fn below<'a>(pointer: &'a str, ancestor: &str) -> Option<&'a str> {
    pointer.strip_prefix(ancestor).filter(|rest| rest.is_empty() || rest.starts_with('/'))
}

/// A pointer as people read it: `parameter.poses[0].x`. A key with dots of its own stands apart: `hosts › a.example › port`.
pub fn readable(pointer: &str) -> String {
    let (mut path, mut was_dotted) = (String::new(), false);
    for segment in segments(pointer) {
        let is_dotted = segment.trim_start_matches('.').contains('.');
        let stands_apart = std::mem::replace(&mut was_dotted, is_dotted) || is_dotted;
        if !segment.is_empty() && segment.bytes().all(|byte| byte.is_ascii_digit()) {
            path.extend(["[", &segment, "]"]);
        } else {
            if !path.is_empty() && stands_apart {
                path.push_str(" › ");
            } else if !path.is_empty() && !segment.starts_with('.') {
                path.push('.');
            } else if !path.is_empty() {
                path.push(' ');
            }
            path.push_str(&segment);
        }
    }
    path
}
