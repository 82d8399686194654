//! The findings that fail an upgrade, each once, with the smallest document that shows it.

use mstudio_dialects::{Finding, Reason, Severity, codes};
use mstudio_sandbox::Location;

use super::trial::{Trial, Tried};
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

/// The plainest document so far that shows a fault.
struct Sighting<'t> {
    identity: Identity<'t>,
    tried: &'t Tried,
    /// The index of the finding.
    at: usize,
    count: usize,
}

impl Trial<'_> {
    /// An abort is the author's own answer to a case.
    fn is_fault(&self, finding: &Finding, tried: &Tried) -> bool {
        let is_listed =
            finding.severity != Severity::Note && self.outline.fault_codes.iter().any(|code| *code == *finding.code);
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
        let mut found: Vec<Sighting> = Vec::new();
        for tried in all {
            for (at, identity) in self.faults_in(tried) {
                match found.iter_mut().find(|known| known.identity == identity) {
                    Some(known) if std::ptr::eq(known.tried, tried) => {}
                    Some(known) if tried.made.rank() < known.tried.made.rank() => {
                        *known = Sighting { identity, at, tried, count: known.count + 1 }
                    }
                    Some(known) => known.count += 1,
                    None => found.push(Sighting { identity, at, tried, count: 1 }),
                }
            }
        }
        let (mut witnesses, mut shrunk) = (Vec::new(), 0);
        for sighting in &found {
            let is_worth_it = sighting.tried.made.choices.len() > 1 && shrunk < MOST_SHRUNK;
            shrunk += usize::from(is_worth_it);
            witnesses.push(if is_worth_it {
                self.smallest_with(sighting)?
            } else {
                (sighting.at, sighting.tried.clone())
            });
        }
        // A second, traced run finds the line that wrote each value.
        let traced = self.run(witnesses.iter().map(|(_, tried)| tried.made.clone()).collect(), Tracing::Lines)?;
        let mut faults = Vec::new();
        for (((at, plain), traced), Sighting { count, .. }) in witnesses.into_iter().zip(traced).zip(found) {
            let finding = &plain.report.findings[at];
            let is_same = |other: &&Finding| {
                (&other.code, &other.pointer, other.reason) == (&finding.code, &finding.pointer, finding.reason)
            };
            let finding = traced.report.findings.iter().find(is_same).unwrap_or(finding).clone();
            faults.push(Fault {
                finding,
                names: plain.names.get(at).cloned().unwrap_or_default(),
                shown_by: traced,
                count,
            });
        }
        Ok(faults)
    }

    /// The smallest document with the same fault, after the index of its finding.
    fn smallest_with(&self, Sighting { identity, at, tried, .. }: &Sighting<'_>) -> Result<(usize, Tried), Error> {
        let index_in = |tried: &Tried| Some(self.faults_in(tried).iter().find(|(_, same)| same == identity)?.0);
        let best = self.smallest_showing(tried, None, Tracing::Off, |tried| index_in(tried).is_some())?;
        Ok((index_in(&best).unwrap_or(*at), best))
    }
}
