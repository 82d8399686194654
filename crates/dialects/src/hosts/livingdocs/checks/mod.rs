//! Livingdocs' checks, one a file, and the moments at which they run.

mod bump_not_enough;
mod callback_form;
mod data_migration;
mod duplicate_id;
mod half_renamed;
pub mod ignored_write;
pub mod migration_list;
mod schema_mismatch;
pub mod unknown_sequence;
mod version_bump;

// What the checks are built with.
mod example_files;
pub mod runner;
mod subjects;

use subjects::DesignComparison;
pub use subjects::{CommittedCall, MigratedDocument, ScriptsAndDesign};

use super::{
    design::{Design, DesignChange},
    loaded::LoadedScripts,
};
use crate::{Finding, interface::check::check_list};

check_list!(LivingdocsHook: [
    version_bump, data_migration, bump_not_enough, half_renamed, duplicate_id, migration_list, unknown_sequence, callback_form,
], shared: [ignored_write, schema_mismatch]);

/// When a Livingdocs check runs, in the order that these moments come.
enum LivingdocsHook {
    /// Once for a bundle, with the scripts that have loaded.
    Scripts(fn(&LoadedScripts) -> Vec<Finding>),
    /// Once for a bundle with a design, after its scripts have loaded.
    Bundle(fn(&ScriptsAndDesign) -> Vec<Finding>),
    /// For each change from the old design, with the new one. A run skips these.
    DesignChange(fn(&DesignChange, &Design) -> Vec<Finding>),
    /// Once, with all changes between the two designs.
    Comparison(fn(&DesignComparison) -> Vec<Finding>),
    /// After each call, once its returned parts are committed. A plain migration skips these, to save time.
    Call(fn(&CommittedCall) -> Vec<Finding>),
    /// For each document that was migrated without an error.
    Result(fn(&MigratedDocument) -> Vec<Finding>),
    /// For each of those that changed. A plain migration skips these, to save time.
    ChangedResult(fn(&MigratedDocument) -> Vec<Finding>),
}
