//! A migration's name does not begin with its time.

use mstudio_document::Position;
use mstudio_sandbox::{Location, file_name};

use crate::{
    Code, Finding, Severity,
    hosts::tile::{layout::timestamp, product::Product},
};

pub const CODE: Code = Code {
    name: "migration-name",
    severity: Severity::Error,
    summary: "A migration's name does not begin with exactly 12 digits, YYYYMMDDHHMM. An impossible date is only a warning.",
    advice: "The digits decide the order of the chain, and a file without them does not run. Rename it, unless a released tile already holds it under that name.",
};

pub fn check(tile: &Product) -> Vec<Finding> {
    let at = |path: &str| Location::new(path, Position::START);
    let misnamed = |path: &String| {
        let name = file_name(path);
        CODE.finding(format!("'{name}' does not begin with exactly 12 digits, so it is no migration to Operations Manager. Name it YYYYMMDDHHMM_name.js.")).at(at(path))
    };
    let mut findings: Vec<_> = tile.misnamed.iter().map(misnamed).collect();
    for path in &tile.layout.scripts {
        let finding = match timestamp(path) {
            // The user opened this script alone, and it runs whatever its name.
            None => misnamed(path),
            Some(digits) if is_possible(digits) => continue,
            Some(digits) => CODE.finding(format!("{digits} is no date and time, YYYYMMDDHHMM. Check that this migration runs in the order that you mean.")).at(at(path)),
        };
        findings.push(finding.with_severity(Severity::Warning));
    }
    findings
}

fn is_possible(digits: &str) -> bool {
    let [year, month, day, hour, minute] =
        [0..4, 4..6, 6..8, 8..10, 10..12].map(|part| digits[part].parse().unwrap_or(0));
    (1..=crate::hosts::tile::clock::days_in(year, month)).contains(&day) && hour < 24 && minute < 60
}
