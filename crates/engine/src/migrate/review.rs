//! A migration's dry run. It knows what earlier runs did, and remembers what it read.

use std::{collections::HashMap, sync::Arc};

use mstudio_sandbox::process::Cancel;

use super::{
    Destination, Plan,
    targets::{Route, Targets},
    walk::{Passage, Visitor, Walk},
};
use crate::{
    Engine, Error, OpenBundle, Outcome, RunOptions,
    journal::{
        self,
        format::{Applied, Digest},
        ledger::Ledger,
    },
    store::{Form, Gap, Inputs},
};

/// The inputs as a review read them, for [`Plan::reviewed`].
#[derive(Clone, Debug, Default)]
pub struct Reviewed(HashMap<Arc<str>, Digest>);

impl Reviewed {
    pub(super) fn has(&self, source: &str, digest: Digest) -> bool {
        self.0.get(source) == Some(&digest)
    }
}

impl Engine {
    /// Like [`Engine::run`], but a document that the bundle was applied to before is unchanged, as it will be in
    /// a migration, unless `again`. Writes nothing.
    pub fn review(
        &self,
        bundle: &OpenBundle,
        inputs: &Inputs,
        options: &RunOptions,
        again: bool,
        cancel: &Cancel,
        report: impl FnMut(Outcome) -> Result<(), Error>,
    ) -> Result<Reviewed, Error> {
        let (targets, ledger, plan) =
            (Targets::read_only(inputs), ledger(bundle, again)?, Plan::new(Destination::InPlace));
        let mut review = Review { report, source: "".into(), reviewed: Reviewed::default() };
        Walk { engine: self, bundle, targets: &targets, ledger: &ledger, plan: &plan, options, cancel }
            .visit(&mut review)?;
        Ok(review.reviewed)
    }
}

/// Reads the journals without taking a lock, and without making their folder.
pub(super) fn ledger(bundle: &OpenBundle, again: bool) -> Result<Ledger, Error> {
    match journal::folder() {
        Ok(folder) if !again && folder.exists() => Ledger::of(&journal::run::Run::all(&folder)?, &Applied::of(bundle)),
        _ => Ok(Ledger::default()),
    }
}

struct Review<F> {
    report: F,
    source: Arc<str>,
    reviewed: Reviewed,
}

impl<'a, F: FnMut(Outcome) -> Result<(), Error>> Visitor<'a> for Review<F> {
    fn begin(&mut self, route: &'a Route<'a>, _: Form) -> Result<(), Error> {
        self.source = route.input.source.clone();
        Ok(())
    }

    fn document(&mut self, passage: Passage) -> Result<(), Error> {
        (self.report)(passage.outcome)
    }

    fn end(&mut self, _: Gap, read: Digest) -> Result<(), Error> {
        self.reviewed.0.insert(self.source.clone(), read);
        Ok(())
    }
}
