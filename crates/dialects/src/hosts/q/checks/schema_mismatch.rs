//! A result does not fit the tool's schema, which Q's editor and renderer rely on. The stored item is validated too,
//! which tells a script that breaks it from a script that is missing.

use mstudio_document::pointer;

use super::{MigratedItem, QHook};
use crate::{Finding, Reason, Run, codes, hosts::q::schema::Misfit};

pub(super) const HOOKS: &[QHook] = &[QHook::Item(check)];

/// One wrong column would otherwise be a finding for each row.
const MOST_FINDINGS: usize = 10;

fn reason_of(misfit: &Misfit) -> Reason {
    match misfit.rule.rsplit('/').next() {
        Some("required") => Reason::RequiredUnset,
        Some("additionalProperties" | "unevaluatedProperties") => Reason::Undeclared,
        _ => Reason::WrongValue,
    }
}

fn check(&MigratedItem { stored, result, outcomes, schema, .. }: &MigratedItem, run: &mut Run) {
    let Some(schema) = schema.filter(|schema| !schema.fits(result)) else { return };
    let misfits = schema.misfits(result);
    let before = (result != stored).then(|| schema.misfits(stored));
    let between: Vec<_> =
        outcomes.iter().rev().skip(1).map(|outcome| outcome.item.as_ref().map(|item| schema.misfits(item))).collect();
    for (index, misfit) in misfits.iter().enumerate().take(MOST_FINDINGS) {
        let is_same = |other: &Misfit| other.pointer == misfit.pointer && other.rule == misfit.rule;
        let has_misfit = |others: &Vec<Misfit>| others.iter().any(is_same);
        let place = pointer::readable(&misfit.pointer);
        let place = if place.is_empty() { "The item" } else { &place };
        let mut message = format!("{place} does not fit the schema: {}. ", misfit.message);
        let mut culprit = None;
        if before.as_ref().is_none_or(has_misfit) {
            message += "It did not fit this schema before the migration either. Convert it in a script, or correct the schema.";
        } else {
            message += "The migration caused this. Correct the script, or the schema.";
            // The culprit follows the last script whose result did not have this misfit.
            let earlier = between.iter().take_while(|misfits| misfits.as_ref().is_some_and(has_misfit)).count();
            culprit = between.iter().all(Option::is_some).then(|| outcomes.len() - 1 - earlier);
        }
        if index + 1 == MOST_FINDINGS && misfits.len() > MOST_FINDINGS {
            message += &format!(" {} more places do not fit.", misfits.len() - MOST_FINDINGS);
        }
        let finding = codes::SCHEMA_MISMATCH.finding(message).because(reason_of(misfit)).on(&misfit.pointer);
        let finding = if culprit.is_some() { finding.at_writer_of(&misfit.pointer) } else { finding };
        let location = culprit.and_then(|index| outcomes[index].location.clone());
        run.report(Finding { step: culprit.map(|index| index as u32), ..finding.at(location) });
    }
}

#[cfg(test)]
mod tests {
    use crate::{checks::Q_ITEM, codes, shared::trial::Trial};

    fn trial() -> Trial {
        Trial::of(codes::check_of(codes::SCHEMA_MISMATCH.name).unwrap()).with_q_body("item.width ??= 600")
    }

    #[test]
    fn the_script_that_broke_the_item_is_named() {
        let script =
            "exports.migrate =\n»function (item) { return { item: { ...item, width: '600' }, isChanged: true } }";
        trial().with("migration-scripts/to-v3.0.0.js", script).finds();
    }

    #[test]
    fn an_item_that_never_fitted_blames_no_script() {
        let found = trial().with(Q_ITEM, r#"{ "width": "wide" }"#).finds();
        assert_eq!((found[0].pointer.as_deref(), found[0].step), (Some("/width"), None));
    }

    #[test]
    fn a_misfit_that_a_later_script_mends_is_none() {
        let script = "exports.migrate = (item) => ({ item: { ...item, width: 600 }, isChanged: true })";
        trial().with_q_body("item.width = '600'").with("migration-scripts/to-v3.0.0.js", script).finds_none();
    }
}
