//! What holds for any `.lf` source and any version.

use super::lf;
use crate::probes::{assert_within, parts};
use crate::versions::compare;

pub fn lf(bytes: &[u8]) {
    let [source] = parts(bytes);
    match lf::parse(&source) {
        Ok(machine) => {
            mstudio_document::parse(&machine.defaults.to_json()).expect("the defaults are JSON");
            assert_eq!(lf::parse(&format!("\n{source}\n")), Ok(machine), "blank lines mean nothing");
        }
        Err(error) => assert_within(&source, error.position),
    }
}

pub fn versions(bytes: &[u8]) {
    let mut versions: [_; 3] = parts(bytes);
    versions.sort_by(|left, right| compare(left, right));
    let [low, _, high] = &versions;
    assert!(compare(low, high).is_le() && compare(high, low).is_ge() && compare(low, low).is_eq());
}
