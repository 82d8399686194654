//! Q's checks, one a file, and the list of them.

pub mod false_change_flag;
pub mod item_too_large;
mod schema_mismatch;
mod script_order;
pub mod skips_zero;
mod unawaited_promise;
mod unguarded_read;

pub mod subjects;

use subjects::{LoadedScript, MigratedItem, ScriptReturn, ScriptSource, ToolLayout};

use crate::{Finding, Run, interface::check::check_list};

check_list!(QHook: [
    false_change_flag, item_too_large, script_order, skips_zero, unawaited_promise, unguarded_read,
], shared: [schema_mismatch]);

/// When a check of Q runs.
enum QHook {
    /// Once for a tool, unless one script of several runs alone.
    Layout(fn(&ToolLayout) -> Vec<Finding>),
    /// Once for each script that loads, with no item.
    Loaded(fn(&LoadedScript) -> Option<Finding>),
    /// Once for each script's syntax tree, where the tool has a schema. Only a check of the whole bundle runs these.
    Source(fn(&ScriptSource) -> Vec<Finding>),
    /// After each call of `migrate`, also in a plain migration.
    Return(fn(&ScriptReturn) -> Option<Finding>),
    /// After an item's last script, also in a plain migration. Ask [`Run::is_thorough`] before slow work.
    Item(fn(&MigratedItem, &mut Run)),
}
