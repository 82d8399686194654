//! Runs the shared checks on one loaded bundle, and drops the findings that its author has silenced.

use std::{
    cell::{OnceCell, RefCell},
    collections::{BTreeSet, HashMap, HashSet},
};

use mstudio_document::Value;
use mstudio_sandbox::{Files, Location};

use super::{
    Conversion, Effect, Loader, SharedHook, comments::Marked, conversions::ConversionFinder, hooks,
    no_effect::SlipFinder, open_question, rerun::Rerun, silence::Silences, varies,
};
use crate::{About, Bundle, Finding, Functions, Run, interface::check::findings_at, shared::syntax};

/// Scripts that keep state are loaded anew for each further run, which is slow. So a preview gives
/// further runs to this many documents, and then to one in this many.
const STATEFUL_RERUN_INTERVAL: usize = 100;

/// One document that the scripts have migrated without an error.
#[derive(Clone, Copy)]
pub struct Migration<'m> {
    pub bundle: &'m dyn Bundle,
    pub before: &'m Value,
    pub after: &'m Value,
}

/// A bundle as text.
pub(super) struct BundleSources {
    pub files: Files,
    pub scripts: Vec<String>,
    pub silences: Silences,
    questions: OnceCell<Vec<Marked>>,
    compared: OnceCell<BTreeSet<String>>,
    /// See [`Self::is_only_logged`].
    logged: RefCell<HashMap<Location, bool>>,
}

impl BundleSources {
    /// The files with each script as JavaScript, also where a dialect makes one of another file.
    fn as_run_by(&self, bundle: &dyn Bundle) -> Files {
        bundle.modules().map_or_else(|| self.files.clone(), |modules| modules.files().clone())
    }

    /// Whether the value that is made at a place goes nowhere but to the console.
    pub fn is_only_logged(&self, bundle: &dyn Bundle, at: &Location) -> bool {
        *self
            .logged
            .borrow_mut()
            .entry(at.clone())
            .or_insert_with(|| syntax::is_only_logged(&self.as_run_by(bundle), at))
    }

    /// Whether a script decides by the value with this key, or an open question is about it.
    pub fn considers(&self, key: &str) -> bool {
        let questions = self.questions.get_or_init(|| open_question::questions(self).collect());
        self.compared.get_or_init(|| syntax::compared_names(&self.files, &self.scripts)).contains(key)
            || questions.iter().any(|question| open_question::names(&question.text, key))
    }
}

/// All that a check may know of one migrated document.
pub(super) struct Examined<'e> {
    pub migration: Migration<'e>,
    pub run: &'e Run<'e>,
    pub sources: &'e BundleSources,
    /// `None` where the scripts may not run again.
    pub rerun: Option<&'e mut Rerun>,
    pub has_changed: bool,
    /// Whether this is the first document of its run.
    pub is_first: bool,
    /// Whether the run had a fixed clock.
    pub is_repeatable: bool,
}

/// The shared checks of one loaded bundle.
pub struct Checks {
    sources: BundleSources,
    rerun: Rerun,
    is_repeatable: bool,
    /// How many documents of this run came before the present one.
    earlier: usize,
    /// The names in the schemas and in the host's API.
    declared: HashSet<String>,
    /// By the scripts that ran. One is made when those first change nothing.
    slips: HashMap<Vec<String>, SlipFinder>,
    /// Whether a script of this run has changed a document, after which no other can lead to `no-effect`.
    has_effect: bool,
    conversions: ConversionFinder,
}

impl Checks {
    /// `silenced` are the codes that `studio.toml` lists.
    pub fn new(files: Files, about: &About, silenced: Vec<String>, is_repeatable: bool, load: Loader) -> Self {
        let (scripts, questions, compared) = (about.scripts.clone(), OnceCell::new(), OnceCell::new());
        let silences = Silences::new(files.clone(), scripts.clone(), silenced);
        let sources = BundleSources { files, scripts, silences, questions, compared, logged: RefCell::default() };
        let declared = about.completions.iter().map(|name| name.label.clone()).collect();
        let rerun = Rerun::new(load, about.keeps_state);
        let (slips, conversions) = Default::default();
        Self { sources, rerun, earlier: 0, is_repeatable, declared, slips, has_effect: false, conversions }
    }

    /// Call it before each run.
    pub fn reset(&mut self) {
        (self.earlier, self.has_effect, self.conversions) = Default::default();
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
        findings.extend(findings_at!(SharedHook::Bundle(&self.sources)));
        findings.retain(|finding| !self.sources.silences.covers(finding, None));
        findings
    }

    /// Reports to `run`, and gives the places in the result that come from the clock or from chance.
    /// `migration` is `None` for a document that failed.
    pub fn of_document(&mut self, migration: Option<Migration<'_>>, run: &mut Run, may_rerun: bool) -> Vec<String> {
        let earlier = self.earlier;
        self.earlier += 1;
        self.has_effect |= run.has_written;
        if let Some(migration) = migration.filter(|_| !self.has_effect && run.idle.is_some() && run.idle_sign.is_none())
        {
            let scripts = run.due_scripts.as_ref().unwrap_or(&self.sources.scripts);
            let used = || syntax::UsedNames::of(&self.sources.as_run_by(migration.bundle), scripts);
            let slips = self.slips.entry(scripts.clone()).or_insert_with(|| SlipFinder::new(used(), &self.declared));
            run.idle_sign = slips.find(migration.before);
        }
        let Some(migration) = migration.filter(|_| run.is_thorough()) else { return Vec::new() };
        let is_due = !self.rerun.keeps_state
            || run.is_strict
            || earlier < STATEFUL_RERUN_INTERVAL
            || earlier.is_multiple_of(STATEFUL_RERUN_INTERVAL);
        let (may_rerun, has_changed) = (may_rerun && is_due, migration.before != migration.after);
        self.rerun.begin(migration.before, run);
        let mut examined = Examined {
            migration,
            run,
            sources: &self.sources,
            rerun: may_rerun.then_some(&mut self.rerun),
            has_changed,
            is_first: earlier == 0,
            is_repeatable: self.is_repeatable,
        };
        let findings: Vec<_> = findings_at!(SharedHook::Result(&mut examined)).collect();
        run.findings.extend(findings);
        let places = match may_rerun && self.is_repeatable && has_changed && run.uses_chance() {
            true => varies::places(&migration, &run.mask, &mut self.rerun),
            false => Vec::new(),
        };
        if places.is_empty() {
            run.findings.retain(|finding| !varies::is_about_a_log(finding, migration.bundle, &self.sources));
        }
        places
    }

    /// Which removed values the scripts turned into added ones. It runs them again.
    pub fn conversions(&mut self, migration: Migration<'_>, run: &Run) -> Vec<Conversion> {
        self.rerun.begin(migration.before, run);
        self.conversions.find(migration, run, &mut self.rerun)
    }

    /// Whether a comment might silence a finding, once the line that wrote its value is known.
    pub fn wants_lines(&self, findings: &[Finding], functions: &Functions) -> bool {
        findings.iter().filter(|finding| finding.pointer.is_some() && !finding.is_error()).any(|finding| {
            let function = finding.step.and_then(|step| functions.get(&step));
            self.sources.silences.is_on_some_line(&finding.code) && !self.sources.silences.covers(finding, function)
        })
    }

    /// Places at its step's function each finding that has no line, and drops those that are silenced.
    pub fn settle(&self, findings: &mut Vec<Finding>, effect: &mut Effect, functions: &Functions) {
        let silences = &self.sources.silences;
        findings.retain_mut(|finding| {
            let function = finding.step.and_then(|step| functions.get(&step));
            finding.written = None;
            if finding.location.is_none() {
                finding.location = function.cloned().map(Box::new);
            }
            !silences.covers(finding, function)
        });
        // `no-effect` is about all the scripts, so a comment in any of them silences it.
        let is_silenced = |finding: &Finding| silences.is_on_some_line(&finding.code) || silences.covers(finding, None);
        if effect.finding().is_some_and(is_silenced) {
            *effect = Effect::Seen;
        }
    }
}
