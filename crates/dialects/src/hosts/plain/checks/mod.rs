//! The plain dialect's checks, one a file, and the list of them.

mod never_runs;
pub mod newer_document;
pub mod no_version;

use mstudio_sandbox::Files;

use super::{exports::Exports, layout::Layout};
use crate::{Finding, interface::check::check_list};

check_list!(PlainHook: [no_version, newer_document, never_runs]);

/// When a check of the plain dialect runs.
enum PlainHook {
    /// Once for a bundle whose scripts load.
    Loaded(fn(&LoadedBundle) -> Vec<Finding>),
}

pub struct LoadedBundle<'a> {
    pub files: &'a Files,
    pub layout: &'a Layout,
    pub exports: &'a Exports,
    /// The scripts, and all that they import.
    pub imported: &'a [String],
}

pub fn of_bundle(bundle: &LoadedBundle) -> Vec<Finding> {
    hooks().flat_map(|PlainHook::Loaded(check)| check(bundle)).collect()
}

const SAMPLE: &str = "samples/note.json";
const TO_2: (&str, &str) = ("migrations.js", "export default { 2: (note) => ({ ...note, tags: [] }) }");
