//! Looks for a document that reaches a branch of a script.

use mstudio_dialects::schemas::{Role, Setting};
use mstudio_document::Value;
use mstudio_sandbox::{Location, Reach, SiteKind, process::Cancel};

use super::{
    NewSample, rounds,
    trial::{Choice, Made, Trial, Tried},
};
use crate::{Document, Engine, Error, OpenBundle, Tracing};

/// A branch's condition stands within this many lines above it.
const LINES_OF_CONDITION: usize = 4;
const MOST_VARIED_SAMPLES: usize = 20;
const MOST_ROUNDS: usize = 16;

#[derive(Clone, Debug)]
pub struct Reached {
    /// How many documents were run.
    pub tried: usize,
    /// The smallest that reaches the branch.
    pub sample: Option<NewSample>,
}

/// The texts and numbers that some lines hold. A condition may ask for more or less than a number, so its neighbours count.
fn constants(lines: &str) -> Vec<Value> {
    let texts = lines.split(['\'', '"']).skip(1).step_by(2).map(Value::from);
    let words = lines.split(|letter: char| !letter.is_alphanumeric() && !matches!(letter, '.' | '-'));
    let numbers = words
        .filter(|word| word.ends_with(|last: char| last.is_ascii_digit()))
        .filter_map(|word| word.parse::<f64>().ok());
    texts.chain(numbers.flat_map(|number| [number, number + 1.0, number - 1.0]).map(Value::from)).collect()
}

/// For each field that the script names: each of its settings and each constant of the condition, alone and beside the
/// usual values. A condition may ask for several things, so a field that it names also stands beside the other values.
fn choices_to_try(trial: &Trial<'_>, rounds: &[Made], script: &str, condition: &str) -> Vec<Vec<Choice>> {
    let (constants, mut sets) = (constants(condition), Vec::new());
    for (index, field) in trial.outline.old.iter().enumerate() {
        let name = field.declared.name.rsplit('.').next().unwrap_or_default().trim_end_matches("[]");
        let kind = rounds::usual(field).and_then(Setting::value).map(|value| value.kind());
        let alike = constants.iter().filter(|value| !field.is_choice && Some(value.kind()) == kind);
        let settings = field.settings.iter().cloned().chain(alike.map(|value| Setting::of(Role::Edge, value.clone())));
        for setting in settings.filter(|_| script.contains(name)) {
            let beside = |made: &Made| {
                let others = made.choices.iter().filter(|(other, _)| *other != index).cloned();
                [(index, setting.clone())].into_iter().chain(others).collect()
            };
            sets.extend(rounds.iter().take(if condition.contains(name) { MOST_ROUNDS } else { 1 }).map(beside));
            sets.push(vec![(index, setting)]);
        }
    }
    sets
}

/// The branch that begins exactly there, or else the block that begins on that line, or else the innermost around it.
fn branch_at<'s>(sites: &'s [Reach], at: &Location) -> Option<&'s Reach> {
    let branches = sites.iter().filter(|site| site.kind != SiteKind::Assignment);
    let on_line = branches.clone().filter(|site| site.line == at.line && site.column >= at.column);
    let first = on_line.min_by_key(|site| (site.column != at.column, site.kind == SiteKind::Operand));
    first.or_else(|| branches.rev().find(|site| (site.line..=site.end_line).contains(&at.line)))
}

impl Engine {
    /// Tries variants of `samples`, and generated documents. Writes nothing.
    pub fn reach(
        &self,
        bundle: &OpenBundle,
        samples: &[Document],
        at: &Location,
        cancel: &Cancel,
    ) -> Result<Reached, Error> {
        let text = bundle.text(&at.file).map_err(|error| Error::bundle(bundle.path(), error.into()))?;
        let trial = Trial::new(self, bundle.clone(), samples, cancel)?;
        let count_at = |tried: &Tried| {
            let file = tried.report.trace.as_ref()?.files.iter().find(|reach| reach.file == at.file)?;
            Some(branch_at(&file.sites, at).map(|site| site.count))
        };
        let reaches = |tried: &Tried| count_at(tried).flatten().is_some_and(|count| count > 0);

        let lines: Vec<_> = text.lines().take(at.line as usize).collect();
        let mut made = rounds::documents(&trial)?;
        let sets =
            choices_to_try(&trial, &made, &text, &lines[lines.len().saturating_sub(LINES_OF_CONDITION)..].join("\n"));
        made.extend(trial.make(sets)?.into_iter().flatten());
        let mut labels = vec![None; made.len()];
        for sample in samples.iter().take(MOST_VARIED_SAMPLES) {
            for (label, document) in self.variants(bundle, sample, cancel)? {
                labels.push(Some(label));
                made.push(Made::of_sample(document));
            }
        }
        let tried = trial.run(made, Tracing::Everything)?;
        if tried.iter().any(|tried| count_at(tried) == Some(None)) {
            return Err(Error::Refused(format!("Line {} of {} is in no branch.", at.line, at.file)));
        }
        let found = tried.iter().zip(labels).filter(|(tried, _)| reaches(tried));
        let Some((best, label)) = found.min_by_key(|(tried, _)| tried.made.rank()) else {
            return Ok(Reached { tried: trial.runs(), sample: None });
        };
        let best = trial.smallest_showing(best, None, Tracing::Everything, reaches)?.made;
        let label = label.unwrap_or_else(|| trial.label(&best));
        let document =
            if best.is_sample { self.without_credentials(bundle, best.document, cancel)? } else { best.document };
        let sample = NewSample { label, document };
        Ok(Reached { tried: trial.runs(), sample: Some(sample) })
    }
}
