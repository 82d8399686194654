//! Judges the direct upgrade from one old version: what fails, what does not fit, and what is lost.

use std::collections::BTreeMap;

use mstudio_dialects::{Reason, codes};
use mstudio_document::Position;
use mstudio_sandbox::Location;

use super::{
    report::{Declaration, Problem, ProblemKind, Witness},
    stepwise::{self, Hop},
};
use crate::{
    Error, OpenBundle, Tracing,
    generated::{Fault, Flaw, FlawKind, Made, NewSample, Survey, Trial, Tried, is_within},
};

#[derive(Default)]
pub struct Judgement {
    pub problems: Vec<Problem>,
    /// The names of the fields that the problems are about, as either version spells them.
    pub at_fault: Vec<String>,
    /// By field: the author's reason for dropping it.
    pub reasons: BTreeMap<usize, String>,
}

/// Where a missing conversion belongs: the newest script, or else the schema.
pub fn main_place(bundle: &OpenBundle) -> Option<Location> {
    let about = &bundle.about;
    let script = if about.is_chain { about.scripts.last() } else { about.scripts.first() };
    script.or(about.files.first()).map(|path| Location::new(path, Position::START))
}

pub fn witness(row: &str, trial: &Trial<'_>, made: &Made) -> Result<Witness, Error> {
    let shown = match made.is_sample {
        true => {
            trial.run(vec![made.clone()], Tracing::Lines)?.remove(0).report.values.map(|values| values.before.into())
        }
        false => made.document.text.clone().ok(),
    };
    let sample = NewSample { label: trial.label(made), document: made.document.clone() };
    let noun = trial.bundle.dialect.nouns().document;
    let description = if made.is_sample {
        sample.label.clone()
    } else {
        format!("the {} {noun} where {}", as_adjective(row), sample.label)
    };
    Ok(Witness { version: row.to_owned(), sample, description, shown: shown.unwrap_or_default() })
}

/// `hops` lead from the row's version to the last release.
pub fn judge(
    row: &str,
    trial: &Trial<'_>,
    survey: &Survey,
    samples: &[Tried],
    hops: &[Hop<'_>],
) -> Result<Judgement, Error> {
    let (config, mut judgement) = (&trial.bundle.config, Judgement::default());
    let mut flaws = Vec::new();
    let later_names = stepwise::later_names(survey.flaws.iter().map(|flaw| survey.pair(flaw.field)).collect(), hops)?;
    for (flaw, later_names) in survey.flaws.iter().zip(later_names) {
        let (field, name) = (&trial.outline.old[flaw.field], trial.name(flaw.field));
        // A field that an earlier release renamed is declared once, by whichever of its names.
        let names = [vec![name.to_owned()], later_names].concat();
        let declaration = |name: &String| match flaw.kind {
            FlawKind::Lost => Declaration::removed([name, &*flaw.case].concat()),
            FlawKind::UnsetBecameValue { .. } | FlawKind::Unconverted => {
                Declaration::intended([name, &*flaw.case].concat())
            }
        };
        let reason = names.iter().find_map(|name| {
            config
                .reason_for(&declaration(name))
                .or(config.reason_for_removal(name).filter(|_| flaw.kind == FlawKind::Lost))
        });
        match reason.or(field.removed_because.as_ref()) {
            Some(reason) => _ = judgement.reasons.insert(flaw.field, reason.clone()),
            None => flaws.push((flaw, declaration(&names[names.len() - 1]))),
        }
    }
    let lost: Vec<_> =
        flaws.iter().filter(|(flaw, _)| flaw.is_whole_loss()).map(|(flaw, _)| trial.name(flaw.field)).collect();
    let dropped: Vec<_> = judgement.reasons.keys().map(|field| trial.name(*field)).collect();
    let is_about = |fault: &Fault, names: &[&str]| {
        fault.names.iter().flatten().any(|own| names.iter().any(|name| is_within(own, name)))
    };
    let mut faults = trial.faults(survey.documents().chain(samples))?;
    faults.retain(|fault| {
        let (finding, is_declared) =
            (&fault.finding, fault.names.iter().flatten().any(|name| config.reason_for_removal(name).is_some()));
        let is_in_sample = finding.is(&codes::VALUE_LOST) || finding.reason == Some(Reason::Skipped);
        let is_answered = is_loss(trial, fault) && (is_declared || is_about(fault, &dropped));
        // The loss says the same, and how to declare it.
        let is_repeat = (is_in_sample || finding.reason == Some(Reason::Undeclared)) && is_about(fault, &lost);
        !is_answered && !is_repeat
    });

    // A value that JSON cannot hold mostly does not fit either.
    faults.dedup_by(|later, earlier| {
        later.finding.pointer.is_some()
            && later.finding.pointer == earlier.finding.pointer
            && later.shown_by.made.document == earlier.shown_by.made.document
    });

    for fault in &faults {
        let subject = fault.names.iter().flatten().next().cloned();
        let kind = match () {
            () if fault.finding.is_error() => ProblemKind::Fails,
            () if is_loss(trial, fault) => ProblemKind::Lost,
            () => ProblemKind::Misfit,
        };
        let mut problem = Problem::of_finding(kind, &fault.finding);
        problem.location = problem.location.or_else(|| main_place(&trial.bundle));
        problem.declaration = subject.clone().filter(|_| kind == ProblemKind::Lost).map(Declaration::removed);
        judgement.problems.push(Problem {
            subject,
            witness: Some(witness(row, trial, &fault.shown_by.made)?),
            ..problem
        });
        judgement.at_fault.extend(fault.names.iter().flatten().filter(|_| fault.finding.thrown.is_none()).cloned());
        if fault.finding.thrown.is_some() || fault.names == [None, None] {
            judgement
                .at_fault
                .extend(fault.shown_by.made.choices.iter().map(|(field, _)| trial.name(*field).to_owned()));
        }
    }
    let mut holders = Vec::new();
    for (flaw, declaration) in flaws {
        let name = trial.name(flaw.field);
        judgement.at_fault.push(name.to_owned());
        // A host's own finding says more than we can.
        let is_said = faults.iter().any(|fault| {
            trial.outline.fault_codes.iter().any(|code| *code == *fault.finding.code)
                && fault.names[0].as_deref() == Some(name)
        });
        match lost_holder(trial, survey, name).filter(|_| flaw.is_whole_loss() && declaration.key == name) {
            _ if is_said && flaw.is_whole_loss() => {}
            Some(holder) if holders.contains(&holder) => {}
            Some(holder) => {
                let message = format!("{holder} is lost with all that it holds. Carry it over in a script.");
                let problem = of_flaw(row, trial, flaw, Declaration::removed(holder.to_owned()))?;
                judgement.problems.push(Problem { subject: Some(holder.to_owned()), message, ..problem });
                holders.push(holder);
            }
            None => judgement.problems.push(of_flaw(row, trial, flaw, declaration)?),
        }
    }
    Ok(judgement)
}

/// The outermost field around `name`, or that itself, which is gone along with several others within it.
fn lost_holder<'t>(trial: &'t Trial<'_>, survey: &Survey, name: &str) -> Option<&'t str> {
    let is_gone = |holder: &&str| {
        let lost = survey.flaws.iter().filter(|flaw| flaw.is_whole_loss() && is_within(trial.name(flaw.field), holder));
        trial.outline.new.iter().all(|new| !is_within(&new.name, holder))
            && survey.new_names.keys().all(|field| !is_within(trial.name(*field), holder))
            && lost.count() > 1
    };
    trial
        .outline
        .old
        .iter()
        .map(|field| field.declared.name.as_str())
        .filter(|holder| is_within(name, holder))
        .find(is_gone)
}

fn is_loss(trial: &Trial<'_>, Fault { finding, .. }: &Fault) -> bool {
    let is_listed = trial.outline.loss_codes.iter().any(|code| *code == *finding.code);
    is_listed || finding.is(&codes::VALUE_LOST) || finding.reason == Some(Reason::Skipped)
}

fn of_flaw(row: &str, trial: &Trial<'_>, flaw: &Flaw, declaration: Declaration) -> Result<Problem, Error> {
    let name = trial.name(flaw.field);
    let (kind, advice) = match flaw.kind {
        FlawKind::Lost => (ProblemKind::Lost, "Carry it over in a script."),
        FlawKind::UnsetBecameValue { .. } => {
            (ProblemKind::UnsetBecameValue, "Test for the value before you convert it.")
        }
        FlawKind::Unconverted => (ProblemKind::Unconverted, "Convert it in a script."),
    };
    let traced = flaw.at.as_ref().map(|_| trial.run(vec![flaw.shown_by.clone()], Tracing::Lines)).transpose()?;
    let line = traced.and_then(|traced| flaw.line_in(traced.first()?));
    Ok(Problem {
        subject: Some(name.to_owned()),
        location: line.or(trial.outline.old[flaw.field].location.clone()).or_else(|| main_place(&trial.bundle)),
        witness: Some(witness(row, trial, &flaw.shown_by)?),
        declaration: Some(declaration),
        ..Problem::new(kind, format!("{name} {} {advice}", flaw.message))
    })
}

/// Before a noun, a bare integer would read as a count.
fn as_adjective(version: &str) -> String {
    if version.parse::<i64>().is_ok() { format!("version {version}") } else { version.to_owned() }
}
