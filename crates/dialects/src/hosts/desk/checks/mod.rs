//! Desk's checks, one a file, and the list of them.

pub mod ambiguous_bundle;
mod dangling_access_path;
mod ignored_write;
mod misnamed_index;
pub mod newer_version;
pub mod not_async;
mod schema_mismatch;
mod unknown_function;
mod unparameterized;

mod example_files;
pub mod subjects;

use subjects::{DeclaredElement, FinishedCall, MigratedElement, WholeBundle};

use crate::{Finding, Step, interface::check::check_list};

check_list!(DeskHook: [
    misnamed_index, unknown_function, not_async, newer_version, ambiguous_bundle, dangling_access_path, unparameterized,
], shared: [ignored_write, schema_mismatch]);

/// When a check of Desk runs. All but the first run for each element, also in a plain migration.
enum DeskHook {
    /// Once for a bundle, with no Task.
    Bundle(fn(&WholeBundle) -> Vec<Finding>),
    /// After an element's function, before the host discards the writes that it does not allow.
    Call(fn(&FinishedCall, &mut Step)),
    /// After the defaults pass, for an element whose state machine is known.
    Defaults(fn(&DeclaredElement, &mut Step)),
    /// At the end of an element's step, whichever bundle the element belongs to.
    Element(fn(&MigratedElement, &mut Step)),
}
