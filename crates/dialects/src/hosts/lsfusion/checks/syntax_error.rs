//! Text that the platform's parser refuses. It reads the whole file first, so a fault in a block that
//! was applied long ago stops the server too.

use super::LsFusionHook;
use crate::{Finding, codes, hosts::lsfusion::script::RenameScript};

pub(super) const HOOKS: &[LsFusionHook] = &[LsFusionHook::Script(check)];

/// A file of some other kind would otherwise give a finding for each line.
const MOST_FINDINGS: usize = 100;

pub fn check(script: &RenameScript) -> Vec<Finding> {
    let findings = script.faults.iter().take(MOST_FINDINGS + 1).enumerate().map(|(at, fault)| {
        let message = match at {
            MOST_FINDINGS => format!("{} more faults follow from here. Mend the first ones.", script.faults.len() - at),
            _ => format!("{}. The server would not start on this.", fault.message),
        };
        codes::SCRIPT_ERROR.finding(message).at(script.place(fault.position))
    });
    findings.collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{hosts::lsfusion::SCRIPT, shared::trial::Trial};

    #[test]
    fn only_line_comments_are_allowed() {
        Trial::new(&codes::SCRIPT_ERROR).with(SCRIPT, "V1 { »/* none */ TABLE A.a -> A.b»; }").finds();
        Trial::new(&codes::SCRIPT_ERROR).with(SCRIPT, "V1 { // none;\nTABLE A.a -> A.b }").finds_none();
    }
}
