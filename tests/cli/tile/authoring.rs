//! The sample, its mistakes, drafts, and a new tile.

use super::*;
use crate::harness::codes;

#[test]
fn the_sample_previews_with_changes_and_no_finding() {
    let scratch = Scratch::with_sample("tile");
    let report = scratch.report("preview larder-2.4.0");
    assert_eq!((codes(&report), &report["summary"]["changed"]), (vec![], &3.into()));
    quiet(&scratch.report("check larder-2.4.0"));
}
