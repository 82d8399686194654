//! The findings for a result that does not fit the schema. The stored document is validated too, which tells a script
//! that breaks it from a script that is missing.

use mstudio_document::{Value, pointer};
use mstudio_sandbox::Location;

use super::{Misfit, Schema};
use crate::{Finding, Reason, Run, codes};

/// One wrong column would otherwise be a finding for each row.
const MOST_FINDINGS: usize = 10;

fn reason_of(misfit: &Misfit) -> Reason {
    match misfit.rule.rsplit('/').next() {
        Some("required") => Reason::RequiredUnset,
        Some("additionalProperties" | "unevaluatedProperties") => Reason::Undeclared,
        _ => Reason::WrongValue,
    }
}

/// `outcomes` has each step's result, where that was read, and the place of its function.
pub fn report(
    schema: &Schema,
    stored: &Value,
    result: &Value,
    outcomes: &[(Option<&Value>, &Option<Location>)],
    run: &mut Run,
) {
    let misfits = schema.misfits(result);
    let before = (result != stored).then(|| schema.misfits(stored));
    let between: Vec<_> =
        outcomes.iter().rev().skip(1).map(|outcome| outcome.0.map(|item| schema.misfits(item))).collect();
    for (index, misfit) in misfits.iter().enumerate().take(MOST_FINDINGS) {
        let is_same = |other: &Misfit| other.pointer == misfit.pointer && other.rule == misfit.rule;
        let has_misfit = |others: &Vec<Misfit>| others.iter().any(is_same);
        let place = pointer::readable(&misfit.pointer);
        let place = if place.is_empty() { format!("The {}", schema.words.document) } else { place };
        let mut message = format!("{place} does not fit the schema: {}. ", misfit.message);
        let mut culprit = None;
        if before.as_ref().is_none_or(has_misfit) {
            message += "It did not fit this schema before the migration either. Convert it in a script, or correct the schema.";
        } else {
            message += "The migration caused this. Correct the script, or the schema.";
            // The culprit follows the last script whose result did not have this misfit.
            let earlier = between.iter().take_while(|misfits| misfits.as_ref().is_some_and(has_misfit)).count();
            culprit = between.iter().all(Option::is_some).then(|| outcomes.len().checked_sub(1 + earlier)).flatten();
        }
        if index + 1 == MOST_FINDINGS && misfits.len() > MOST_FINDINGS {
            message += &format!(" {} more places do not fit.", misfits.len() - MOST_FINDINGS);
        }
        let finding = codes::SCHEMA_MISMATCH.finding(message).because(reason_of(misfit)).on(&misfit.pointer);
        let finding = if culprit.is_some() { finding.at_writer_of(&misfit.pointer) } else { finding };
        let location = culprit.and_then(|index| outcomes[index].1.clone());
        run.report(Finding { step: culprit.map(|index| index as u32), ..finding.at(location) });
    }
}
