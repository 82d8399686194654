//! Some hosts run every script on the new version's own documents too, which must then stay as they are.

use mstudio_dialects::schemas::Role;

use super::{
    direct::{main_place, witness},
    report::{Declaration, Problem, ProblemKind},
};
use crate::{
    Error, Tracing,
    generated::{Choice, Trial, Tried, rounds},
};

/// One careless step changes many fields, and the first few say which step it is.
const MOST_PROBLEMS: usize = 8;
const ROW: &str = "new";

/// `trial` leads from the bundle to itself. An error at the place of a `known` one is left out.
pub fn judge(trial: &Trial<'_>, known: &[Problem]) -> Result<Vec<Problem>, Error> {
    let (all, noun) = (trial.run(rounds::documents(trial)?, Tracing::Off)?, trial.bundle.dialect.nouns().document);
    let because = format!("The host runs the scripts on each {noun} of the new version too.");
    let mut problems = Vec::new();
    for fault in trial.faults(all.iter().filter(|tried| tried.result.is_none()))? {
        let problem = Problem::of_finding(ProblemKind::Fails, &fault.finding);
        let is_error = |known: &&Problem| [ProblemKind::Bundle, ProblemKind::Fails].contains(&known.kind);
        if known.iter().filter(is_error).any(|known| known.location == problem.location) {
            continue;
        }
        let witness = Some(witness(ROW, trial, &fault.shown_by.made)?);
        problems.push(Problem { message: format!("{} {because}", problem.message), witness, ..problem });
    }
    let (mut named, mut causes) = (Vec::new(), Vec::new());
    for (tried, choice) in all.iter().flat_map(|tried| changed_values(tried).map(move |choice| (tried, choice))) {
        let name = trial.name(choice.0);
        if problems.len() >= MOST_PROBLEMS || named.contains(&name) {
            continue;
        }
        named.push(name);
        let is_changed = |tried: &Tried| changed_values(tried).any(|same| same == choice);
        let made = trial.smallest_showing(tried, Some(choice), Tracing::Off, is_changed)?.made;
        // An entry that is dropped for its empty name takes all its values along, and is one problem.
        let cause: Vec<_> = made.choices.iter().filter(|other| *other != choice).cloned().collect();
        let is_repeat = !cause.is_empty() && causes.contains(&cause);
        causes.push(cause);
        let declaration = Declaration::intended(format!("{name} of a new {noun}"));
        if is_repeat || trial.bundle.config.reason_for(&declaration).is_some() {
            continue;
        }
        let message = format!("{name} is changed in a new {noun}. {because} Make them leave it alone.");
        problems.push(Problem {
            subject: Some(name.to_owned()),
            location: main_place(&trial.bundle),
            witness: Some(witness(ROW, trial, &made)?),
            declaration: Some(declaration),
            ..Problem::new(ProblemKind::Lost, message)
        });
    }
    Ok(problems)
}

fn changed_values(tried: &Tried) -> impl Iterator<Item = &Choice> {
    let is_set = |(_, setting): &&Choice| tried.kept.is_some() && [Role::Value, Role::Zero].contains(&setting.role);
    tried.changed_choices().filter(is_set)
}
