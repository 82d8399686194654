//! The mistakes that tile authors make, one a file, and the moments at which they are looked for.

mod below_minimum;
mod downgrade;
mod forgotten_rename;
mod forgotten_value;
mod host_lacks;
mod ignored_write;
mod migration_name;
mod missing_migration;
mod not_packed;
mod orphaned_option;
pub mod other_product;
mod placeholder_read;
mod required_unset;
mod rerun_resets;
mod schema_mismatch;
mod stale_default;
mod unchosen_folder;
mod undefined_property;
mod undefined_variable;
mod unknown_record;
mod unknown_version;
mod unmigrated_type;
pub mod unrendered_metadata;

// What the checks are built with.
mod example_files;
pub mod runner;
mod subjects;

use std::collections::BTreeSet;

pub use schema_mismatch::broken_bound;
pub use subjects::{FinishedChain, PendingUpgrade, ReturnedCall};

use super::{bundle::TileBundle, host::VersionAnswer, metadata::Metadata, script::TileScript};
use crate::{Finding, interface::check::check_list};

check_list!(TileHook: [
    migration_name, unchosen_folder, unrendered_metadata, other_product, missing_migration, below_minimum, downgrade,
    unknown_record, unknown_version, rerun_resets, unmigrated_type, undefined_property, undefined_variable,
    forgotten_value, placeholder_read, orphaned_option, stale_default, host_lacks, not_packed,
], shared: [ignored_write, schema_mismatch, required_unset, forgotten_rename]);

/// When a tile's check runs, in the order that these moments come.
enum TileHook {
    /// Once for a bundle, with no document.
    Bundle(fn(&TileBundle) -> Vec<Finding>),
    /// Once for each script that is due, on its text.
    Script(fn(&TileBundle, &TileScript) -> Vec<Finding>),
    /// Once, with the old and the new metadata and the scripts that are due. A run skips these, since its documents
    /// show the same mistakes better.
    Blueprints(fn(&Metadata, &Metadata, &[&TileScript]) -> Vec<Finding>),
    /// For each document that records the migrations it has had, with their names.
    Record(fn(&TileBundle, &BTreeSet<String>) -> Vec<Finding>),
    /// For each document, before its first script.
    Document(fn(&PendingUpgrade) -> Vec<Finding>),
    /// After each call, also one that threw, with the versions that the script could ask for.
    CallEnded(fn(&TileScript, &[VersionAnswer]) -> Vec<Finding>),
    /// After each call that returned an input.
    CallReturned(fn(&ReturnedCall) -> Vec<Finding>),
    /// After a whole chain has run without an error.
    Chain(fn(&FinishedChain) -> Vec<Finding>),
}
