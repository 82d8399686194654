//! Where each step's part stands in its document, so that parts of one name can be told apart.

use mstudio_dialects::StepReport;

use super::wording::{cut, dotted};

const LONGEST_NAME: usize = 120;

/// The part of the document that a step is about. A step that works on all of it is a script, and is not named.
pub(super) fn subject_of(step: &StepReport) -> Option<String> {
    (!step.pointer.is_empty()).then(|| cut(&step.name, LONGEST_NAME))
}

/// For each step, its kind and number, and what encloses it: "App 3.2, in Pick cycle".
pub(super) fn positions(steps: &[StepReport]) -> impl Iterator<Item = Option<String>> {
    let (mut numbers, mut enclosing) = (Vec::new(), Vec::<&StepReport>::new());
    steps.iter().map(move |step| {
        subject_of(step)?;
        let depth = step.depth as usize;
        numbers.resize(depth + 1, 0);
        numbers[depth] += 1;
        enclosing.truncate(depth);
        let within = enclosing.last().map(|parent| format!(", in {}", cut(&parent.name, LONGEST_NAME)));
        enclosing.push(step);
        Some(format!("{} {}{}", step.kind, dotted(&numbers), within.unwrap_or_default()).trim_start().to_owned())
    })
}

/// A step's subject, with its position where another step has the same name.
pub(super) fn distinct_subject(steps: &[StepReport], at: usize) -> Option<String> {
    let (step, subject) = steps.get(at).and_then(|step| Some((step, subject_of(step)?)))?;
    let has_namesake = steps.iter().filter(|other| other.name == step.name).nth(1).is_some();
    let position = has_namesake.then(|| positions(steps).nth(at)?).flatten();
    Some(position.map_or_else(|| subject.clone(), |position| format!("{subject} ({position})")))
}
