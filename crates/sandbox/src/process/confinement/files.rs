//! Landlock: a worker may open nothing, and Node only its own installation.

use std::path::PathBuf;

use landlock::{
    ABI, Access, AccessFs, AccessNet, Ruleset, RulesetAttr, RulesetCreated, RulesetCreatedAttr, RulesetError,
    RulesetStatus, Scope, path_beneath_rules,
};

/// An older kernel enforces the part that it knows: files from Linux 5.13, TCP from 6.7, signals from 6.12.
const LANDLOCK_VERSION: ABI = ABI::V6;

/// Gives up all files, TCP, and signals to other processes.
pub fn give_up_files() -> bool {
    only_reading(&[]).is_ok_and(enforce)
}

/// Rules that leave the right to read and run these files and folders.
pub(super) fn only_reading(paths: &[PathBuf]) -> Result<RulesetCreated, RulesetError> {
    let rules = Ruleset::default().handle_access(AccessFs::from_all(LANDLOCK_VERSION))?;
    let rules = rules.handle_access(AccessNet::from_all(LANDLOCK_VERSION))?;
    let rules = rules.scope(Scope::from_all(LANDLOCK_VERSION))?.create()?;
    rules.add_rules(path_beneath_rules(paths, AccessFs::from_read(LANDLOCK_VERSION)))
}

/// Makes only system calls.
pub(super) fn enforce(rules: RulesetCreated) -> bool {
    rules.restrict_self().is_ok_and(|status| status.ruleset != RulesetStatus::NotEnforced)
}
