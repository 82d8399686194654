//! The checks that hold for every dialect, one a file.

mod comments;
mod loss;
pub(crate) mod no_effect;
pub(crate) mod not_idempotent;
pub(crate) mod not_json;
pub(crate) mod open_question;
pub(crate) mod order_dependent;
mod rerun;
pub(crate) mod rounded_integer;
mod silence;
pub(crate) mod uncertain_integer;
pub(crate) mod unknown_code;
pub(crate) mod value_lost;
mod varying;

use std::{cell::OnceCell, collections::BTreeSet};

use mstudio_document::Value;
use mstudio_sandbox::Files;
pub use no_effect::Effect;
pub use rerun::Loader;
use rerun::Rerun;
use silence::Silences;

use crate::{About, Bundle, Finding, Functions, Run, syntax};

/// Scripts that keep state are loaded anew for each further run, which is slow. So a preview gives
/// further runs to this many documents, and then to one in this many.
const WITH_STATE: usize = 100;

/// One document that the scripts have migrated without an error.
pub struct Migration<'m> {
    pub bundle: &'m dyn Bundle,
    pub before: &'m Value,
    pub after: &'m Value,
}

/// The shared checks of one loaded bundle.
pub struct Checks {
    files: Files,
    scripts: Vec<String>,
    silences: Silences,
    rerun: Rerun,
    is_repeatable: bool,
    questions: OnceCell<Vec<Finding>>,
    compared: OnceCell<BTreeSet<String>>,
    /// How many documents of this run came before the present one.
    earlier: usize,
}

impl Checks {
    /// `silenced` are the codes that `studio.toml` lists.
    pub fn new(files: Files, about: &About, silenced: Vec<String>, is_repeatable: bool, load: Loader) -> Self {
        Self {
            silences: Silences::new(files.clone(), about.scripts.clone(), silenced),
            scripts: about.scripts.clone(),
            rerun: Rerun::new(load, about.keeps_state),
            questions: OnceCell::new(),
            compared: OnceCell::new(),
            earlier: 0,
            is_repeatable,
            files,
        }
    }

    /// Before each run.
    pub fn reset(&mut self) {
        self.earlier = 0;
    }

    /// Whether the checks' own runs have left something behind. See [`Bundle::holds_state`].
    pub fn holds_state(&self) -> bool {
        self.rerun.holds_state()
    }

    /// Overrules [`About::keeps_state`], for scripts that were seen to keep state after all.
    pub fn set_keeps_state(&mut self, keeps_state: bool) {
        self.rerun.set_keeps_state(keeps_state);
    }

    /// A dialect's findings about its bundle, with the shared ones, and without those that are silenced.
    pub fn of_bundle(&self, mut findings: Vec<Finding>) -> Vec<Finding> {
        findings.extend_from_slice(self.questions());
        findings.extend(unknown_code::check(&self.files, &self.scripts, self.silences.everywhere()));
        findings.retain(|finding| !self.silences.covers(finding, None));
        findings
    }

    /// Reports to `run`, and gives the places in the result that come from the clock or from chance.
    /// `migration` is `None` for a document that failed.
    pub fn of_document(&mut self, migration: Option<Migration<'_>>, run: &mut Run, may_rerun: bool) -> Vec<String> {
        let earlier = self.earlier;
        self.earlier += 1;
        let Some(migration) = migration.filter(|_| run.is_thorough()) else { return Vec::new() };
        let is_due =
            !self.rerun.keeps_state || run.is_strict || earlier < WITH_STATE || earlier.is_multiple_of(WITH_STATE);
        let (may_rerun, has_changed) = (may_rerun && is_due, migration.before != migration.after);
        let is_wanted = |code: &crate::Code| !self.silences.everywhere().iter().any(|own| own == code.name);
        self.rerun.begin(migration.before, run);
        let mut findings = Vec::new();
        if has_changed && is_wanted(&value_lost::CODE) {
            let questions = self.questions.get_or_init(|| open_question::check(&self.files, &self.scripts));
            let is_settled = |name: &str| {
                self.compared.get_or_init(|| syntax::compared_names(&self.files, &self.scripts)).contains(name)
                    || questions.iter().any(|question| open_question::names(question, name))
            };
            findings.extend(value_lost::check(&migration, run, is_settled, may_rerun.then_some(&mut self.rerun)));
        }
        if may_rerun && has_changed && is_wanted(&not_idempotent::CODE) {
            findings.extend(not_idempotent::check(&migration, run, &mut self.rerun));
        }
        if may_rerun && self.rerun.keeps_state && earlier > 0 && is_wanted(&order_dependent::CODE) {
            findings.extend(order_dependent::check(&migration, run, &mut self.rerun, self.is_repeatable));
        }
        run.findings.extend(findings);
        match may_rerun && self.is_repeatable && has_changed && run.uses_chance() {
            true => varying::places(&migration, &run.mask, &mut self.rerun),
            false => Vec::new(),
        }
    }

    /// Whether a comment might silence a finding, once the line that wrote its value is known.
    pub fn wants_lines(&self, findings: &[Finding], functions: &Functions) -> bool {
        findings.iter().filter(|own| own.pointer.is_some() && !own.is_error()).any(|own| {
            let function = own.step.and_then(|step| functions.get(&step));
            self.silences.is_on_some_line(&own.code) && !self.silences.covers(own, function)
        })
    }

    /// Places at its step's function each finding that has no line, and drops those that are silenced.
    pub fn settle(&self, findings: &mut Vec<Finding>, effect: &mut Effect, functions: &Functions) {
        findings.retain_mut(|finding| {
            let function = finding.step.and_then(|step| functions.get(&step));
            if finding.location.is_none() {
                finding.location = function.cloned().map(Box::new);
            }
            !self.silences.covers(finding, function)
        });
        // It is about all the scripts, so a comment in any of them silences it.
        if effect
            .finding()
            .is_some_and(|own| self.silences.is_on_some_line(&own.code) || self.silences.covers(own, None))
        {
            *effect = Effect::Seen;
        }
    }

    fn questions(&self) -> &[Finding] {
        self.questions.get_or_init(|| open_question::check(&self.files, &self.scripts))
    }
}
