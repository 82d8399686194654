//! Runs the scripts on valid variants of the samples, to find the cases that the author has no sample for.

use std::{path::PathBuf, sync::Arc};

use mstudio_dialects::{Detail, Effect, Finding, Reason, Severity, codes};
use mstudio_document::{Position, pointer};
use mstudio_sandbox::{Location, process::Cancel};

use crate::{
    Document, DocumentReport, Engine, Error, OpenBundle, RunOptions, Tracing,
    generated::{Flaw, FlawKind, Survey, Trial, Tried},
    link::out_of_turn,
    release::Declaration,
    store::Part,
    worker::protocol::{Reply, Request},
};

/// The smallest variant that shows one fault.
#[derive(Clone, Debug)]
pub struct Case {
    /// How it differs from its sample: "style.width is absent".
    pub label: String,
    /// The `source` of that sample.
    pub sample: Arc<str>,
    /// Whether it comes from the old schema, and from no sample.
    pub is_generated: bool,
    /// An error, `not-json`, a value that a guard skipped, or an unset one that became real.
    pub finding: Finding,
    /// How many variants show this fault, this one included.
    pub count: usize,
    /// The variant's run. Show this and not `document`, which holds credentials as they are.
    pub report: DocumentReport,
    pub document: Document,
}

#[derive(Clone, Debug, Default)]
pub struct Explored {
    pub samples: usize,
    pub variants: usize,
    /// Smallest first, and then those of an unset value.
    pub cases: Vec<Case>,
    /// Where no script changed any sample or variant, finding no case proves nothing.
    pub effect: Effect,
    /// The places of the samples that fail by themselves, and so hide the faults after their own.
    pub failing: Vec<String>,
}

/// What makes two findings one fault: the code, the line, and the name of the value.
#[derive(PartialEq)]
struct FaultIdentity(Box<str>, Option<Box<Location>>, Option<String>);

fn breaks_the_script(finding: &Finding) -> bool {
    // An abort is the author's own answer to a case, and unreadable input is no fault of the script.
    let is_answer = finding.is(&codes::ABORTED) || finding.is(&codes::UNREADABLE_INPUT);
    (finding.is_error() && !is_answer) || finding.is(&codes::NOT_JSON) || finding.reason == Some(Reason::Skipped)
}

fn faults(report: &DocumentReport) -> impl Iterator<Item = (FaultIdentity, &Finding)> {
    report.findings.iter().filter(|finding| breaks_the_script(finding)).map(|finding| {
        let mut segments = pointer::segments(finding.pointer.as_deref().unwrap_or_default()).rev();
        let name = segments.find(|segment| segment.parse::<usize>().is_err()).filter(|_| !finding.is_error());
        (FaultIdentity(finding.code.clone(), finding.location.clone(), name.map(String::from)), finding)
    })
}

impl Engine {
    /// A fault that a sample shows already is left out. With no samples, documents from the old schema stand in for the
    /// variants. Writes nothing.
    pub fn explore(&self, bundle: &OpenBundle, samples: Vec<Document>, cancel: &Cancel) -> Result<Explored, Error> {
        let options = RunOptions { rerun: Some(false), tracing: Tracing::Lines, ..RunOptions::new(Detail::Changes) };
        let (mut known, mut effect, mut failing) = (Vec::new(), Effect::default(), Vec::new());
        self.run(bundle, samples.clone(), &options, cancel, |outcome| {
            known.extend(faults(&outcome.report).map(|(fault, _)| fault));
            if faults(&outcome.report).any(|(_, finding)| finding.is_error()) {
                failing.push(outcome.report.place());
            }
            if outcome.report.effect == Effect::Seen {
                effect = Effect::Seen;
            }
            Ok(())
        })?;
        let (mut found, mut count): (Vec<(FaultIdentity, Case)>, _) = (Vec::new(), 0);
        for sample in &samples {
            let (labels, documents): (Vec<_>, Vec<_>) = self.variants(bundle, sample, cancel)?.into_iter().unzip();
            count += labels.len();
            let mut labels = labels.into_iter();
            self.run(bundle, documents, &options, cancel, |outcome| {
                let label = labels.next().unwrap_or_default();
                effect.add(&outcome.report.effect);
                let mut shown = Vec::new();
                for (fault, finding) in faults(&outcome.report).filter(|(fault, _)| !known.contains(fault)) {
                    let at = found.iter().position(|(known, _)| *known == fault).unwrap_or(found.len());
                    if shown.contains(&at) {
                        continue;
                    }
                    shown.push(at);
                    let case = |count| Case {
                        label: label.clone(),
                        sample: sample.source.clone(),
                        is_generated: false,
                        finding: finding.clone(),
                        count,
                        report: outcome.report.clone(),
                        document: outcome.document.clone(),
                    };
                    match found.get_mut(at) {
                        Some((_, smallest)) if outcome.document.size() < smallest.document.size() => {
                            *smallest = case(smallest.count + 1)
                        }
                        Some((_, smallest)) => smallest.count += 1,
                        None => found.push((fault, case(1))),
                    }
                }
                Ok(())
            })?;
        }
        let mut cases: Vec<_> = found.into_iter().map(|(_, case)| case).collect();
        let trial = Trial::new(self, bundle.clone(), &samples, cancel)?;
        let survey = Survey::of(&trial)?;
        cases.extend(unset_cases(&trial, &survey)?);
        if samples.is_empty() {
            count = survey.documents().count();
            survey.documents().for_each(|tried| effect.add(&tried.report.effect));
            let faults =
                trial.faults(survey.documents())?.into_iter().filter(|fault| breaks_the_script(&fault.finding));
            cases.extend(faults.map(|fault| Case::generated(&trial, fault.finding, fault.shown_by, fault.count)));
        }
        cases.sort_by_key(|case| (case.finding.is(&codes::UNSET_BECAME_VALUE), case.document.size()));
        Ok(Explored { samples: samples.len(), variants: count, cases, effect, failing })
    }

    /// The valid documents that are one change away from a sample, each with that change in words.
    pub(crate) fn variants(
        &self,
        bundle: &OpenBundle,
        sample: &Document,
        cancel: &Cancel,
    ) -> Result<Vec<(String, Document)>, Error> {
        let Reply::Variants(variants) = bundle.link(self, cancel).ask(&Request::Variants(sample.clone()))? else {
            return Err(out_of_turn());
        };
        // A document from a file of many stays a part, so that it is not taken for that whole file.
        let variant = |text: String| Document {
            part: sample.part.map(|part| Part { start: Position::START, ..part }),
            ..Document::new(sample.source.clone(), text)
        };
        Ok(variants.into_iter().map(|(label, text)| (label, variant(text))).collect())
    }
}

fn unset_cases(trial: &Trial<'_>, survey: &Survey) -> Result<Vec<Case>, Error> {
    let (code, config) = (&codes::UNSET_BECAME_VALUE, &trial.bundle.config);
    let declaration = |flaw: &Flaw| Declaration::intended([trial.name(flaw.field), &flaw.case].concat());
    let is_shown = |flaw: &&Flaw| {
        matches!(flaw.kind, FlawKind::UnsetBecameValue { .. })
            && !config.intended.contains_key(&declaration(flaw).key)
            && !config.silence.iter().any(|silenced| silenced == code.name)
    };
    let flaws: Vec<_> = survey.flaws.iter().filter(is_shown).collect();
    let traced = trial.run(flaws.iter().map(|flaw| flaw.shown_by.clone()).collect(), Tracing::Lines)?;
    let case = |(flaw, tried): (&Flaw, Tried)| {
        let (severity, advice) = match flaw.kind {
            FlawKind::UnsetBecameValue { is_coerced: true } => {
                (code.severity, "Test for the value before you convert it.".to_owned())
            }
            _ => (
                Severity::Note,
                format!("If that is meant, add to [intended] in studio.toml: {}", declaration(flaw).line()),
            ),
        };
        let message = format!("{} {} {advice}", trial.name(flaw.field), flaw.message);
        let finding = code.finding(message).with_severity(severity).at(flaw.line_in(&tried));
        Case::generated(trial, finding, tried, 1)
    };
    Ok(flaws.into_iter().zip(traced).map(case).collect())
}

impl Case {
    fn generated(trial: &Trial<'_>, finding: Finding, tried: Tried, count: usize) -> Self {
        let (label, Tried { made, report, .. }) = (trial.label(&tried.made), tried);
        Self {
            label,
            sample: made.document.source.clone(),
            is_generated: true,
            finding,
            count,
            report,
            document: made.document,
        }
    }

    /// `false` for an unset value that the script seems to fill in on purpose.
    pub fn is_fault(&self) -> bool {
        self.finding.severity != Severity::Note || !self.finding.is(&codes::UNSET_BECAME_VALUE)
    }

    /// Saves it among the bundle's samples, under a name that is free, and gives its path.
    pub fn keep(&self, bundle: &OpenBundle) -> Result<PathBuf, Error> {
        bundle.keep_sample(&self.label, &self.document)
    }
}
