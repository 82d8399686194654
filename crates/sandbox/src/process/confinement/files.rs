//! Landlock, with no rule that allows anything.

use landlock::{ABI, Access, AccessFs, AccessNet, Ruleset, RulesetAttr, RulesetError, RulesetStatus, Scope};

/// An older kernel enforces the part that it knows: files from Linux 5.13, TCP from 6.7, signals from 6.12.
const LANDLOCK_VERSION: ABI = ABI::V6;

/// Gives up all files, TCP, and signals to other processes.
pub fn give_up_files() -> bool {
    let restrict = || -> Result<_, RulesetError> {
        let rules = Ruleset::default().handle_access(AccessFs::from_all(LANDLOCK_VERSION))?;
        let rules = rules.handle_access(AccessNet::from_all(LANDLOCK_VERSION))?;
        rules.scope(Scope::from_all(LANDLOCK_VERSION))?.create()?.restrict_self()
    };
    restrict().is_ok_and(|status| status.ruleset != RulesetStatus::NotEnforced)
}
