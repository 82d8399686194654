//! A migration's dry run. It knows what earlier runs did, and remembers what it read.

use std::{collections::HashMap, sync::Arc};

use mstudio_sandbox::process::Cancel;

use super::{
    Destination, Plan, Question,
    once::ScriptSet,
    refuse_unreadable_runs,
    selection::OnlyFilter,
    targets::{Route, Targets},
    walk::{Passage, Visitor, Walk},
};
use crate::{
    Engine, Error, Finding, OpenBundle, Outcome, RunOptions,
    journal::{self, format::Blake3, ledger::Ledger, run::RunFolder},
    store::{FileForm, Gap, Input, Inputs},
};

/// The inputs as a review read them, for [`Plan::reviewed`].
#[derive(Clone, Debug, Default)]
pub struct Reviewed {
    digests: HashMap<Arc<str>, Blake3>,
    /// About whole inputs, such as an export that is empty.
    pub findings: Vec<Finding>,
}

/// An archive's digest covers all its files.
fn known_as(input: &Input, read: Blake3) -> (&Arc<str>, Blake3) {
    let archive = input.member().map(|member| member.archive.contents());
    archive.map_or((&input.source, read), |archive| (&archive.source, archive.digest))
}

impl Plan {
    /// Whether an input is as the plan's review saw it, if there was one. `read` is its digest as it was read again.
    pub(super) fn is_as_reviewed(&self, input: &Input, read: Blake3) -> bool {
        let (source, digest) = known_as(input, read);
        self.reviewed.as_ref().is_none_or(|reviewed| reviewed.digests.get(source) == Some(&digest))
    }
}

impl Engine {
    /// Like [`Engine::run`], but a document gets only the scripts that it has not had, as in a migration, unless
    /// `again`. Writes nothing.
    pub fn review(
        &self,
        bundle: &OpenBundle,
        inputs: &Inputs,
        options: &RunOptions,
        again: bool,
        cancel: &Cancel,
        mut report: impl FnMut(Outcome) -> Result<(), Error>,
    ) -> Result<Reviewed, Error> {
        let plan = Plan { options: options.clone(), again, ..Plan::new(Destination::InPlace) };
        self.review_plan(bundle, inputs, &plan, cancel, |outcome, _| report(outcome))
    }

    /// What a migration by this plan would make of each document, whatever its destination. Writes nothing.
    pub fn review_plan(
        &self,
        bundle: &OpenBundle,
        inputs: &Inputs,
        plan: &Plan,
        cancel: &Cancel,
        report: impl FnMut(Outcome, Option<Question>) -> Result<(), Error>,
    ) -> Result<Reviewed, Error> {
        let (targets, selection) = (&Targets::read_only(inputs), &OnlyFilter::new(&plan.only));
        let (scripts, ledger) = (&ScriptSet::of(self, bundle, cancel)?, &ledger(bundle, plan.again)?);
        refuse_unreadable_runs(ledger, scripts, inputs, plan)?;
        let mut review = Review { report, route: None, reviewed: Reviewed::default() };
        let (options, run, is_stream, notes) = (&plan.options, "", false, &Default::default());
        Walk {
            engine: self,
            bundle,
            scripts,
            targets,
            selection,
            ledger,
            plan,
            options,
            cancel,
            run,
            is_stream,
            notes,
        }
        .visit(&mut review)?;
        selection.unmatched().map_or(Ok(Reviewed { findings: notes.findings(), ..review.reviewed }), Err)
    }

    /// Whether the scripts differ from those that a run in the history had.
    pub fn has_bundle_changed(&self, bundle: &OpenBundle, run: &str, cancel: &Cancel) -> Result<bool, Error> {
        let (scripts, runs) = (ScriptSet::of(self, bundle, cancel)?, RunFolder::all(&journal::folder()?)?);
        Ok(runs.iter().any(|earlier| earlier.id == run && scripts.have_changed_since(earlier)))
    }
}

/// Reads the journals without taking a lock, and without making their folder.
pub(super) fn ledger(bundle: &OpenBundle, again: bool) -> Result<Ledger, Error> {
    match journal::folder() {
        Ok(folder) if !again && folder.exists() => {
            Ledger::for_dialect(&RunFolder::all(&folder)?, bundle.dialect.name())
        }
        _ => Ok(Ledger::default()),
    }
}

struct Review<'a, F> {
    report: F,
    route: Option<Arc<Route<'a>>>,
    reviewed: Reviewed,
}

impl<'a, F: FnMut(Outcome, Option<Question>) -> Result<(), Error>> Visitor<'a> for Review<'a, F> {
    fn begin(&mut self, route: &Arc<Route<'a>>, _: FileForm) -> Result<(), Error> {
        self.route = Some(route.clone());
        Ok(())
    }

    fn document(&mut self, passage: Passage) -> Result<(), Error> {
        if passage.is_selected { (self.report)(passage.outcome, passage.settled.question) } else { Ok(()) }
    }

    fn end(&mut self, _: Gap, read: Blake3) -> Result<(), Error> {
        let known = self.route.as_ref().map(|route| known_as(&route.input, read));
        self.reviewed.digests.extend(known.map(|(source, digest)| (source.clone(), digest)));
        Ok(())
    }
}
