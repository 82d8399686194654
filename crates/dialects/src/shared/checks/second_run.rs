//! Faults that show only when the scripts meet a migrated document, as they do at each later upgrade.
//! They do not bear on the result, so only previews and tests look for them.

use super::{Examined, Migration, SharedHook};
use crate::Finding;

pub(super) const HOOKS: &[SharedHook] = &[SharedHook::Result(check)];

fn check(examined: &mut Examined<'_>) -> Vec<Finding> {
    let (Migration { bundle, after, .. }, first) = (examined.migration, examined.run);
    let is_wanted = examined.is_repeatable && examined.has_changed && first.has_written && bundle.runs_again();
    let Some(rerun) = examined.rerun.as_mut().filter(|_| is_wanted) else { return Vec::new() };
    let second = rerun.second_run(after);
    let mut faults = if second.is_same { bundle.lasting_faults(&second.findings) } else { Vec::new() };
    faults.retain(|fault| {
        first.findings.iter().all(|known| (&known.code, &known.location) != (&fault.code, &fault.location))
    });
    faults
}
