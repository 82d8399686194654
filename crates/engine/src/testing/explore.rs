//! Runs the scripts on valid variants of the samples, to find the cases that the author has no sample for.

use std::{io::Write, path::PathBuf, sync::Arc};

use mstudio_dialects::{Detail, Effect, Finding, Reason, codes};
use mstudio_document::pointer;
use mstudio_sandbox::{Location, process::Cancel};

use crate::{
    Document, DocumentReport, Engine, Error, OpenBundle, RunOptions, Tracing,
    link::out_of_turn,
    worker::protocol::{Reply, Request},
};

const LONGEST_FILE_STEM: usize = 60;

/// The smallest variant that shows one fault.
#[derive(Clone, Debug)]
pub struct Case {
    /// How it differs from its sample: "style.width is absent".
    pub label: String,
    /// The `source` of that sample.
    pub sample: Arc<str>,
    /// An error, `not-json`, or a value that a guard skipped.
    pub finding: Finding,
    /// How many variants show this fault, this one included.
    pub count: usize,
    /// The variant's run. Show this and not `document`, which holds credentials as they are.
    pub report: DocumentReport,
    pub document: Document,
    ending: String,
}

#[derive(Clone, Debug, Default)]
pub struct Explored {
    pub samples: usize,
    pub variants: usize,
    /// Smallest first.
    pub cases: Vec<Case>,
    /// Where no script changed any sample or variant, finding no case proves nothing.
    pub effect: Effect,
    /// The places of the samples that fail by themselves, and so hide the faults after their own.
    pub failing: Vec<String>,
}

/// What makes two findings one fault: the code, the line, and the name of the value.
#[derive(PartialEq)]
struct FaultIdentity(Box<str>, Option<Box<Location>>, Option<String>);

fn faults(report: &DocumentReport) -> impl Iterator<Item = (FaultIdentity, &Finding)> {
    // An abort is the author's own answer to a case, and unreadable input is no fault of the script.
    let is_answer = |finding: &Finding| finding.is(&codes::ABORTED) || finding.is(&codes::UNREADABLE_INPUT);
    let loses_a_value = |finding: &Finding| finding.is(&codes::NOT_JSON) || finding.reason == Some(Reason::Skipped);
    let is_fault = move |finding: &&Finding| (finding.is_error() && !is_answer(finding)) || loses_a_value(finding);
    report.findings.iter().filter(is_fault).map(|finding| {
        let mut segments = pointer::segments(finding.pointer.as_deref().unwrap_or_default()).rev();
        let name = segments.find(|segment| segment.parse::<usize>().is_err()).filter(|_| !finding.is_error());
        (FaultIdentity(finding.code.clone(), finding.location.clone(), name.map(String::from)), finding)
    })
}

impl Engine {
    /// A fault that a sample shows already is left out. Writes nothing.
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
            let Reply::Variants(variants) = bundle.link(self, cancel).ask(&Request::Variants(sample.clone()))? else {
                return Err(out_of_turn());
            };
            count += variants.len();
            let ending = ending_for(sample, bundle);
            let (labels, texts): (Vec<_>, Vec<_>) = variants.into_iter().unzip();
            let documents = texts.into_iter().map(|text| Document::new(sample.source.clone(), text));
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
                        finding: finding.clone(),
                        count,
                        report: outcome.report.clone(),
                        document: outcome.document.clone(),
                        ending: ending.clone(),
                    };
                    match found.get_mut(at) {
                        Some((_, smallest)) if size(&outcome.document) < size(&smallest.document) => {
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
        cases.sort_by_key(|case| size(&case.document));
        Ok(Explored { samples: samples.len(), variants: count, cases, effect, failing })
    }
}

fn size(document: &Document) -> usize {
    document.text.as_ref().map_or(0, |text| text.bytes().filter(|byte| !byte.is_ascii_whitespace()).count())
}

/// A document from a file of many becomes a JSON file of its own.
fn ending_for(sample: &Document, bundle: &OpenBundle) -> String {
    let ending = sample.source.rsplit('.').next().unwrap_or_default().to_ascii_lowercase();
    let keeps_ending = sample.part.is_none() && bundle.dialect.extensions().contains(&ending.as_str());
    if keeps_ending { ending } else { "json".to_owned() }
}

impl Case {
    /// Saves it among the bundle's samples, under a name that is free, and gives its path.
    pub fn keep(&self, bundle: &OpenBundle) -> Result<PathBuf, Error> {
        let (folder, text) = (bundle.samples_folder()?, self.document.text.as_deref().unwrap_or_default());
        std::fs::create_dir_all(&folder).map_err(Error::at(&folder))?;
        let words = self.label.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
        let name = words.collect::<Vec<_>>().join("-").to_ascii_lowercase();
        let name =
            Some(name[..name.len().min(LONGEST_FILE_STEM)].trim_end_matches('-')).filter(|name| !name.is_empty());
        let mut count = 1;
        loop {
            let suffix = if count == 1 { String::new() } else { format!("-{count}") };
            let path = folder.join(format!("{}{suffix}.{}", name.unwrap_or("case"), self.ending));
            match std::fs::File::create_new(&path) {
                Ok(mut file) => {
                    return file.write_all(text.as_bytes()).map_err(Error::at(&path)).map(|()| path.clone());
                }
                Err(error) if error.kind() != std::io::ErrorKind::AlreadyExists => return Err(Error::at(&path)(error)),
                Err(_) if std::fs::read(&path).is_ok_and(|stored| stored == text.as_bytes()) => return Ok(path),
                Err(_) => count += 1,
            }
        }
    }
}
