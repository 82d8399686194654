//! What holds for any YAML, any tile's configuration and any product version.

use super::{forms, version::is_below};
use crate::probes::{assert_within, parts};
use crate::shared::yaml::{self, Duplicates};

/// The second text's value is written over the first text.
pub fn yaml(bytes: &[u8]) {
    let [text, other] = parts(bytes);
    let read = |text: &str| yaml::read(text, Duplicates::Refuse);
    _ = yaml::read(&text, Duplicates::LastWins);
    let Ok(root) = read(&text).inspect_err(|error| assert_within(&text, error.position)) else { return };
    // The writer may refuse, as it does a file with `?` keys.
    assert!(
        yaml::rewrite(&text, &root, &root.value).is_none_or(|same| same == text),
        "what is unchanged keeps its bytes"
    );
    let Ok(new) = read(&other).map(|root| root.value) else { return };
    if let Some(written) = yaml::rewrite(&text, &root, &new) {
        assert_eq!(read(&written).map(|root| root.value), Ok(new));
    }
}

/// The same for a whole document, whose record of applied migrations is a comment.
pub fn tile_config(bytes: &[u8]) {
    let [text, other] = parts(bytes);
    let read = |text: &str| forms::read("a.yml", text);
    let Ok(old) = read(&text).inspect_err(|error| assert_within(&text, error.position)) else { return };
    let Ok(new) = read(&other) else { return };
    if let Ok(written) = forms::write("a.yml", &text, &old, &new) {
        assert_eq!(read(&written), Ok(new));
    }
}

pub fn versions(bytes: &[u8]) {
    let [left, right, _] = parts(bytes);
    assert!(!is_below(&left, &left));
    assert!(!(is_below(&left, &right) && is_below(&right, &left)));
}
