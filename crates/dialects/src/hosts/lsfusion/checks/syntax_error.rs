//! Text that the platform's parser refuses. It reads the whole file first, so a fault in a block that
//! was applied long ago stops the server too.

use crate::{Finding, codes, hosts::lsfusion::script::Script};

/// A file of some other kind would otherwise give a finding for each line.
const MOST: usize = 100;

pub fn check(script: &Script) -> Vec<Finding> {
    let faults = script.faults.iter().take(MOST + 1).enumerate();
    let findings = faults.map(|(at, fault)| {
        let message = match at {
            MOST => format!("{} more faults follow from here. Mend the first ones.", script.faults.len() - MOST),
            _ => format!("{}. The server would not start on this.", fault.message),
        };
        codes::SCRIPT_ERROR.finding(message).at(script.place(fault.position))
    });
    findings.collect()
}
