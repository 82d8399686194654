//! The two traits: a host's rules, and one bundle loaded under them.

use std::{collections::BTreeMap, rc::Rc, time::Duration};

use mstudio_document::{ReadError, Value, parse, rewrite};
use mstudio_sandbox::Scripts;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{
    About, CheckList, Code, Finding, JournaledScript, Nouns, Root, Run, Sample, Setup, Tally, TextFile, codes,
    schemas::Schemas,
    server::{Endpoints, View},
};

/// How sure a dialect is that a bundle is its own. The surest wins, and a tie asks the user.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Confidence {
    No,
    Maybe,
    Sure,
}

/// A flag of one dialect. Its value arrives in [`Setup::options`].
#[derive(Clone, Copy, Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct OptionSpec {
    /// Without the dashes.
    pub name: &'static str,
    /// `None` for a switch, whose value is `"true"`.
    pub value_name: Option<&'static str>,
    /// The only values allowed, or empty.
    pub choices: &'static [&'static str],
    pub help: &'static str,
}

/// A command of one dialect, `mstudio NAME BUNDLE [INPUT...]`, which prints text.
#[derive(Clone, Copy, Debug, Serialize, TS)]
pub struct CommandSpec {
    pub name: &'static str,
    pub help: &'static str,
    pub example: &'static str,
}

/// One host's rules. Only [`Self::load`] runs in a worker, so nothing else may run a script.
pub trait Dialect: Sync {
    /// For `--dialect`, and the name of its folder in `sample-bundles/`.
    fn name(&self) -> &'static str;

    /// The host's name.
    fn title(&self) -> &'static str;

    fn nouns(&self) -> Nouns;

    fn detect(&self, root: &Root) -> Confidence;

    /// Whether it is for products that have no dialect of their own. It then yields to any other that is as sure, and
    /// is offered for a folder that none recognises.
    fn is_general(&self) -> bool {
        false
    }

    /// The name by which other bundles depend on this one.
    fn name_of(&self, root: &Root) -> String {
        root.name.clone()
    }

    /// Whether the host migrates a document with all its installed bundles at once. See [`Setup::also`].
    fn has_several_bundles(&self) -> bool {
        false
    }

    /// What the host's users call a key that lies `_depth` keys into a step's part. An empty word leaves it out of sentences.
    fn word_for<'k>(&self, key: &'k str, _depth: usize) -> &'k str {
        key
    }

    /// What the host's users call an object that stands in for a value, such as a reference to another setting.
    fn words_for_object(&self, _object: &Value) -> Option<String> {
        None
    }

    /// The lower-case endings of its documents, beside those of JSON Lines. Other files in a folder are skipped.
    fn extensions(&self) -> &'static [&'static str] {
        &["json"]
    }

    /// For the command line, a sentence on how to preview a bundle with no document at hand, where there is a way.
    fn without_documents(&self) -> Option<&'static str> {
        None
    }

    /// Whether a bundle with no samples previews the defaults of [`Setup::from`], once that is named.
    fn previews_old_defaults(&self) -> bool {
        false
    }

    /// Why [`Bundle::variants`] may give none.
    fn without_variants(&self) -> &'static str {
        "variants come from samples that a script has yet to migrate"
    }

    /// Keys under which a JSON object may hold a list of documents.
    fn list_keys(&self) -> &'static [&'static str] {
        &[]
    }

    /// For a document that has not run or cannot be read, so that the window does not show its text unasked.
    fn may_hold_credentials(&self, _text: &str) -> bool {
        false
    }

    /// Whether each document says which migrations it has had. The journal then only explains.
    fn has_own_record(&self) -> bool {
        false
    }

    /// The credentials that a document shows to be such by itself, with no bundle and no run.
    fn evident_credentials(&self, _document: &Value) -> crate::Mask {
        crate::Mask::default()
    }

    /// The id of a JSON document, as [`Bundle::identify`] gives it. The journal needs it before any script runs.
    fn id_of(&self, _document: &Value) -> Option<String> {
        None
    }

    /// For one step, unless the user sets another.
    fn time_limit(&self) -> Duration;

    /// Whether its scripts are JavaScript, and so have a runtime to choose.
    fn has_javascript(&self) -> bool {
        true
    }

    /// Whether the host keeps its scripts loaded from one document to the next.
    fn keeps_scripts_loaded(&self) -> bool {
        false
    }

    fn options(&self) -> &'static [OptionSpec] {
        &[]
    }

    /// Those of [`Self::options`] that choose documents or say where they start. The release gate runs without them.
    fn options_of_one_run(&self) -> &'static [&'static str] {
        &[]
    }

    fn commands(&self) -> &'static [CommandSpec] {
        &[]
    }

    /// Whether one of [`Self::commands`] works on documents, and not on the bundle alone.
    fn takes_documents(&self, _command: &str) -> bool {
        true
    }

    /// A script's text after a [`crate::Remedy::AddLine`]. `None` where the text has no place for the line.
    fn with_line(&self, _script: &str, _block: &str, _line: &str) -> Option<String> {
        None
    }

    /// The checks that this dialect adds to the shared ones.
    fn checks(&self) -> &'static CheckList {
        &CheckList { checks: &[], codes: &[] }
    }

    /// The codes of [`Self::checks`].
    fn codes(&self) -> &'static [&'static Code] {
        self.checks().codes
    }

    /// The report that the host prints after a run, where it has one. It is shown beside the studio's own.
    fn host_report(&self, _tally: &Tally) -> Option<Value> {
        None
    }

    /// How the host finds a bundle's documents in a database. With none, all of its documents are meant.
    fn view(&self, _about: &About, _options: &BTreeMap<String, String>) -> Option<View> {
        None
    }

    /// The key of a document whose value the [view](Self::view) selects by, for a saved copy of a whole database.
    fn view_field(&self) -> Option<&'static str> {
        None
    }

    /// What `mstudio serve` answers.
    fn endpoints(&self) -> Option<&'static dyn Endpoints> {
        None
    }

    fn sample(&self) -> Sample;

    /// The files of a new bundle that previews at once, with type declarations for outside editors.
    fn skeleton(&self, name: &str) -> Vec<TextFile>;

    /// Fails only when there is no bundle to speak of. A broken script or schema is a finding of
    /// [`Bundle::check`], so that the author can open it and mend it.
    fn load(&self, setup: Setup) -> Result<Box<dyn Bundle>, Finding>;
}

/// What [`Bundle::check`] is asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Scope {
    /// What bears on a run with this setup.
    Run,
    /// All that can be known without a document.
    Everything,
}

#[derive(Clone, Debug, Default)]
pub struct Identity {
    pub id: Option<String>,
    /// What the document's user calls it.
    pub title: Option<String>,
}

/// A document that the old version could have stored, made from a sample by one change.
pub struct Variant {
    /// "style.width is absent".
    pub label: String,
    pub document: Value,
}

/// A loaded bundle, in a worker.
pub trait Bundle {
    /// Runs no script.
    fn about(&self) -> About;

    /// The findings that need no document. It may load scripts.
    fn check(&mut self, scope: Scope) -> Vec<Finding>;

    /// `name` is the document's file name, for its ending.
    fn read(&self, _name: &str, text: &str) -> Result<Value, ReadError> {
        parse(text)
    }

    /// Writes `new` in the form of `text`, which [`Self::read`] gave `old` for.
    fn write(&self, _name: &str, text: &str, old: &Value, new: &Value) -> Result<String, Finding> {
        Ok(rewrite(text, old, new))
    }

    fn identify(&self, document: &Value) -> Identity;

    /// For the inventory. It runs no script, and is empty for a host whose documents state no version.
    fn holdings(&self, _document: &Value) -> Vec<crate::Holding> {
        Vec::new()
    }

    /// Gives the migrated document. After a failed step, or an error given to `run`, it is not used.
    fn migrate(&mut self, document: &Value, run: &mut Run) -> Result<Value, Finding>;

    /// The scripts that the journal is to keep track of. With none, documents carry a record of their own, and the
    /// journal takes the whole bundle as script 0.
    fn journaled_scripts(&mut self) -> Vec<JournaledScript> {
        Vec::new()
    }

    /// The files and folders that those scripts have loaded so far, without the first `known`.
    fn loaded_paths(&self, _known: usize) -> Vec<String> {
        Vec::new()
    }

    /// Whether the host may run these scripts again on their own result. See [`Run::is_next_upgrade`].
    fn runs_again(&self) -> bool {
        false
    }

    /// Whether the plain value at `pointer` may be one that the user set, and not a default or the host's own.
    fn is_users(&self, _document: &Value, _pointer: &str) -> bool {
        false
    }

    /// Whether the new schema is known to have no place for the value at `pointer`, and nothing of a like name that
    /// `document` lacks. A script that removes such a value means to.
    fn has_retired(&self, _document: &Value, _pointer: &str) -> bool {
        false
    }

    /// Of the findings of a second run that changed nothing, those that the first run should report.
    fn lasting_faults(&self, _of_second_run: &[Finding]) -> Vec<Finding> {
        Vec::new()
    }

    /// Forgets what scripts kept from earlier documents. Called before each run.
    fn reset(&mut self) {}

    /// Whether the next document may see something of those so far. This can hold where [`About::keeps_state`] does
    /// not, as when a script has changed a built-in. It costs time, so ask once for many documents.
    fn holds_state(&self) -> bool {
        false
    }

    /// Whether the last document hit a limit, which ends all that the scripts kept.
    fn has_lost_state(&self) -> bool {
        false
    }

    /// One of [`Dialect::commands`].
    fn command(&mut self, name: &str, _documents: &[Value]) -> Result<String, Finding> {
        Err(codes::UNREADABLE_BUNDLE.finding(format!("This bundle's dialect has no command '{name}'.")))
    }

    /// A first script, from [`Setup::from`] to this version. A comment that holds
    /// [`crate::markers::QUESTION`] marks each thing that the author must decide.
    fn draft(&self) -> Result<TextFile, Finding> {
        Err(codes::UNREADABLE_BUNDLE.finding("This bundle's dialect has no schema to draft a script from."))
    }

    /// The bundle's files that [`Self::draft`] adds to, each with all that it holds now. The draft itself is among them
    /// where it continues a script.
    fn files_continued(&self) -> Vec<TextFile> {
        Vec::new()
    }

    /// As [`Self::draft`], for an editor. Where the draft's file exists, a dialect that can do so keeps all of its text.
    fn continued_draft(&self) -> Result<TextFile, Finding> {
        self.draft()
    }

    /// Its JavaScript, with the host's rules for imports.
    fn modules(&self) -> Option<Rc<Scripts>> {
        None
    }

    /// The old and the new schema, for the release gate and for generated documents. With no [`Setup::from`], the
    /// old one is the nearest thing at hand. `samples` lend the values that a schema does not describe.
    fn schemas<'a>(&'a self, _samples: &'a [Value]) -> Result<Box<dyn Schemas + 'a>, Finding> {
        Err(codes::UNREADABLE_BUNDLE.finding("This bundle's dialect has no schema."))
    }

    /// The scripts of [`Setup::from`], compared with this version's. It needs no schema.
    fn released_scripts(&self) -> crate::schemas::ReleasedScripts {
        Default::default()
    }

    /// A document that holds only the step's part at `pointer`, and what must stand around it.
    fn isolate(&self, _document: &Value, _pointer: &str) -> Option<Value> {
        None
    }

    /// The cases near a sample that are valid under the old schema.
    fn variants(&self, _sample: &Value) -> Vec<Variant> {
        Vec::new()
    }
}
