//! lsFusion's checks, one a file, and the list of them.

pub mod column_left_behind;
mod data_lost;
mod forgotten_rename;
mod module_dropped;
pub mod module_unread;
pub mod name_taken;
pub mod name_unresolved;
mod not_renamed;
pub mod older_model;
mod parameters_changed;
pub mod released_block;
pub mod renamed_twice;
mod same_version_chain;
pub mod script_behind;
pub mod syntax_error;
mod table_dropped;
mod unknown_source;
mod unmatchable_name;
mod version_ignored;

// What the checks are built with.
mod example_files;
pub mod runner;
mod subjects;

use subjects::VanishedElement;

use super::{
    gap::Gap,
    model::Model,
    script::{Block, RenameScript},
    version::DbVersion,
};
use crate::{Finding, interface::check::check_list};

check_list!(LsFusionHook: [
    renamed_twice, script_behind, same_version_chain, unmatchable_name, column_left_behind, parameters_changed,
    forgotten_rename,
    name_taken, unknown_source, data_lost, table_dropped, not_renamed, name_unresolved, module_unread, module_dropped,
    released_block, version_ignored, older_model,
], shared: [syntax_error]);

/// When a check of lsFusion runs.
enum LsFusionHook {
    /// Once for the script, with no model.
    Script(fn(&RenameScript) -> Vec<Finding>),
    /// Once for each block, with no model.
    Block(fn(&RenameScript, &Block) -> Vec<Finding>),
    /// Once for a bundle that has the new model and no old one.
    NewModelOnly(fn(&RenameScript, &Model) -> Vec<Finding>),
    /// Before a model's first block, with the version that it starts at and the one that the user chose.
    Start(fn(&DbVersion, Option<&DbVersion>) -> Option<Finding>),
    /// After a model's last block, to say why elements are not renamed. An element keeps only its first finding.
    Cause(fn(&Gap) -> Vec<Finding>),
    /// For each element that the new model lacks, unless a [`Self::Cause`] has explained it.
    Vanished(fn(&VanishedElement) -> Option<Finding>),
    /// After a model's last block.
    Finished(fn(&Gap) -> Vec<Finding>),
}
