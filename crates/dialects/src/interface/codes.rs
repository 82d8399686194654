//! Finds any host's code or check by its name, and names the shared codes that other parts raise.

pub use crate::checks::{
    aborted::CODE as ABORTED, already_migrated::CODE as ALREADY_MIGRATED, conflict::CODE as CONFLICT,
    crashed::CODE as CRASHED, engine_difference::CODE as ENGINE_DIFFERENCE, ignored_write::CODE as IGNORED_WRITE,
    import_denied::CODE as IMPORT_DENIED, left_aside::CODE as LEFT_ASIDE, limit::CODE as LIMIT,
    no_effect::CODE as NO_EFFECT, not_json::CODE as NOT_JSON, out_of_memory::CODE as OUT_OF_MEMORY,
    redone::CODE as REDONE, schema_mismatch::CODE as SCHEMA_MISMATCH, script_error::CODE as SCRIPT_ERROR,
    state_lost::CODE as STATE_LOST, timeout::CODE as TIMEOUT, unreadable_bundle::CODE as UNREADABLE_BUNDLE,
    unreadable_input::CODE as UNREADABLE_INPUT, unset_became_value::CODE as UNSET_BECAME_VALUE,
    unwritable::CODE as UNWRITABLE, value_lost::CODE as VALUE_LOST, varies::CODE as VARIES, withheld::CODE as WITHHELD,
};
use crate::{Check, Code, DIALECTS, checks, shared::near_names};

pub const SHARED: &[&Code] = checks::LIST.codes;

/// The shared codes, then each dialect's.
pub fn all() -> impl Iterator<Item = &'static Code> {
    SHARED.iter().chain(DIALECTS.iter().flat_map(|dialect| dialect.codes())).copied()
}

pub fn named(name: &str) -> Option<&'static Code> {
    all().find(|code| code.name == name)
}

/// The check that has the code of this name.
pub fn check_of(name: &str) -> Option<&'static Check> {
    let of_hosts = DIALECTS.iter().flat_map(|dialect| dialect.checks().checks);
    checks::LIST.checks.iter().chain(of_hosts).copied().find(|check| check.code.name == name)
}

/// The code that `name` is probably a misspelling of.
pub fn meant(name: &str) -> Option<&'static str> {
    near_names::meant(name, all().map(|code| code.name))
}
