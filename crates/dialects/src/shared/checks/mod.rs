//! The checks that hold for every host, one a file, and the list of them.

pub(crate) mod aborted;
pub(crate) mod already_migrated;
pub(crate) mod conflict;
pub(crate) mod crashed;
pub(crate) mod engine_difference;
pub(crate) mod ignored_write;
pub(crate) mod import_denied;
pub(crate) mod left_aside;
pub(crate) mod limit;
pub(crate) mod no_effect;
mod not_idempotent;
pub(crate) mod not_json;
mod open_question;
mod order_dependent;
pub(crate) mod out_of_memory;
mod pending_work;
pub(crate) mod redone;
pub(crate) mod rounded_integer;
pub(crate) mod schema_mismatch;
pub(crate) mod script_error;
mod second_run;
pub(crate) mod state_lost;
pub(crate) mod timeout;
pub(crate) mod uncertain_integer;
mod unknown_code;
pub(crate) mod unreadable_bundle;
pub(crate) mod unreadable_input;
pub(crate) mod unset_became_value;
pub(crate) mod unwritable;
pub(crate) mod value_lost;
pub(crate) mod varies;
pub(crate) mod withheld;

// What the checks are built with.
mod comments;
mod conversions;
mod example_files;
mod loss;
mod rerun;
mod runner;
mod silence;

pub use conversions::Conversion;
pub use engine_difference::SecondOpinion;
pub(crate) use example_files::{Q_ADD_UNIT, Q_ITEM, Q_RAIN, Q_SCRIPT};
pub use no_effect::Effect;
pub use rerun::Loader;
use runner::{BundleSources, Examined};
pub use runner::{Checks, Migration};

use crate::{Finding, interface::check::check_list};

check_list!(SharedHook: [
    script_error, timeout, out_of_memory, aborted, import_denied, unreadable_input, unreadable_bundle, limit, crashed,
    state_lost, conflict, unwritable, already_migrated, redone, withheld, left_aside, ignored_write, not_json, uncertain_integer,
    rounded_integer, no_effect, value_lost, unset_became_value, not_idempotent, order_dependent, open_question,
    unknown_code, schema_mismatch, engine_difference, pending_work, varies,
], shared: [second_run]);

/// When a shared check runs.
enum SharedHook {
    /// Once for a bundle, with no document.
    Bundle(fn(&BundleSources) -> Vec<Finding>),
    /// For each document that the scripts migrated without an error. A plain migration skips these, to save time.
    Result(fn(&mut Examined<'_>) -> Vec<Finding>),
}
