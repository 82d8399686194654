//! The findings that fail an upgrade, each once, with the smallest document that shows it.

use mstudio_dialects::{Finding, Reason, codes};
use mstudio_sandbox::Location;

use super::{
    shrink,
    trial::{Trial, Tried},
};
use crate::{Error, Tracing};

/// Shrinking takes many runs, and an author mends the first faults first.
const MOST_SHRUNK: usize = 12;

pub struct Fault {
    pub finding: Finding,
    /// The field that it is about: by its old name, and by its name in the result.
    pub names: [Option<String>; 2],
    pub shown_by: Tried,
    /// How many documents show it.
    pub count: usize,
}

/// What makes two findings one fault.
#[derive(PartialEq)]
struct Identity<'t>(&'t str, Option<&'t Location>, Option<Reason>, Option<&'t str>);

impl Trial<'_> {
    /// An abort is the author's own answer to a case.
    fn is_fault(&self, finding: &Finding, tried: &Tried) -> bool {
        let is_listed = self.outline.fault_codes.iter().any(|code| *code == *finding.code);
        let is_dropped = self.outline.drops_undeclared && finding.reason == Some(Reason::Undeclared);
        // Generated documents show a loss better, by their pairs.
        let is_loss =
            tried.made.is_sample && (finding.is(&codes::VALUE_LOST) || finding.reason == Some(Reason::Skipped));
        let is_misfit = finding.is(&codes::SCHEMA_MISMATCH) && !is_dropped || finding.is(&codes::NOT_JSON);
        (finding.is_error() || is_listed || is_loss || is_misfit) && !finding.is(&codes::ABORTED)
    }

    /// Each with the index of its finding.
    fn faults_in<'t>(&self, tried: &'t Tried) -> Vec<(usize, Identity<'t>)> {
        let identity = |(at, finding): (usize, &'t Finding)| {
            let name = tried.names.get(at).and_then(|[old, new]| new.as_deref().or(old.as_deref()));
            // A line that throws is one fault, whatever it was working on.
            let name = name.filter(|_| finding.thrown.is_none());
            (at, Identity(&finding.code, finding.location.as_deref(), finding.reason, name))
        };
        tried
            .report
            .findings
            .iter()
            .enumerate()
            .filter(|(_, finding)| self.is_fault(finding, tried))
            .map(identity)
            .collect()
    }

    pub fn faults<'t>(&self, all: impl IntoIterator<Item = &'t Tried>) -> Result<Vec<Fault>, Error> {
        let mut found: Vec<(Identity, usize, &Tried, usize)> = Vec::new();
        for tried in all {
            for (at, identity) in self.faults_in(tried) {
                match found.iter_mut().find(|(known, ..)| *known == identity) {
                    Some((.., smallest, _)) if std::ptr::eq(*smallest, tried) => {}
                    Some(known) if tried.made.rank() < known.2.made.rank() => {
                        *known = (identity, at, tried, known.3 + 1)
                    }
                    Some((.., count)) => *count += 1,
                    None => found.push((identity, at, tried, 1)),
                }
            }
        }
        let mut witnesses = Vec::new();
        let mut shrunk = 0;
        for (identity, at, tried, _) in &found {
            let mut best = (*at, (*tried).clone());
            if tried.made.choices.len() > 1 && shrunk < MOST_SHRUNK {
                shrunk += 1;
                shrink::smallest(tried.made.choices.clone(), |sets| {
                    let shown = |tried: Tried| {
                        Some((self.faults_in(&tried).iter().find(|(_, same)| same == identity)?.0, tried.clone()))
                    };
                    let all: Vec<_> =
                        self.try_choices(sets.to_vec(), Tracing::Off)?.into_iter().map(|tried| shown(tried?)).collect();
                    all.iter().flatten().take(1).for_each(|first| best = first.clone());
                    Ok(all.iter().map(Option::is_some).collect())
                })?;
            }
            witnesses.push(best);
        }
        // A second, traced run finds the line that wrote each value.
        let traced = self.run(witnesses.iter().map(|(_, tried)| tried.made.clone()).collect(), Tracing::Lines)?;
        let fault =
            |(((at, plain), traced), (.., count)): (((usize, Tried), Tried), &(Identity, usize, &Tried, usize))| {
                let finding = &plain.report.findings[at];
                let is_same = |other: &&Finding| {
                    (&other.code, &other.pointer, other.reason) == (&finding.code, &finding.pointer, finding.reason)
                };
                let finding = traced.report.findings.iter().find(is_same).unwrap_or(finding).clone();
                Fault {
                    finding,
                    names: plain.names.get(at).cloned().unwrap_or_default(),
                    shown_by: traced,
                    count: *count,
                }
            };
        Ok(witnesses.into_iter().zip(traced).zip(&found).map(fault).collect())
    }
}
