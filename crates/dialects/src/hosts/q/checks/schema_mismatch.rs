//! Finds a result that does not fit the tool's schema, which Q's editor and renderer rely on. The item is validated as
//! it was before too, which tells a script that breaks it from one that is missing. Convert the value in a script.

use mstudio_document::{Value, pointer};

use crate::{
    Finding, Run, codes,
    hosts::q::{
        chain::Turn,
        schema::{Misfit, Schema},
    },
};

/// One wrong column would otherwise be a finding for each row.
const MOST: usize = 10;

pub fn check(schema: &Schema, document: &Value, result: &Value, turns: &[Turn], run: &mut Run) {
    if schema.fits(result) {
        return;
    }
    let misfits = schema.misfits(result);
    let before = (result != document).then(|| schema.misfits(document));
    let between: Vec<_> =
        turns.iter().rev().skip(1).map(|turn| turn.item.as_ref().map(|item| schema.misfits(item))).collect();
    for (index, misfit) in misfits.iter().enumerate().take(MOST) {
        let has_it =
            |others: &Vec<Misfit>| others.iter().any(|own| own.pointer == misfit.pointer && own.rule == misfit.rule);
        let place = Some(pointer::readable(&misfit.pointer)).filter(|place| !place.is_empty());
        let mut message =
            format!("{} does not fit the schema: {}. ", place.as_deref().unwrap_or("The item"), misfit.message);
        let mut culprit = None;
        if before.as_ref().is_none_or(has_it) {
            message
                .push_str("It did not fit before the migration either. Convert it in a script, or correct the schema.");
        } else {
            message.push_str("The migration caused this. Correct the script, or the schema.");
            // The script after the last one whose result was free of it.
            let earlier = between.iter().take_while(|own| own.as_ref().is_some_and(has_it)).count();
            culprit = between.iter().all(Option::is_some).then(|| turns.len() - 1 - earlier);
        }
        if index + 1 == MOST && misfits.len() > MOST {
            message.push_str(&format!(" {} more places do not fit.", misfits.len() - MOST));
        }
        let finding = codes::SCHEMA_MISMATCH.finding(message).on(&misfit.pointer);
        let location = culprit.and_then(|index| turns[index].location.clone());
        run.report(Finding { step: culprit.map(|index| index as u32), ..finding.at(location) });
    }
}
