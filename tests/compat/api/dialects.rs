//! Each public item of `mstudio-dialects` at b973b51. See the README before you edit a line.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::fmt::Display;
use std::hash::Hash;
use std::rc::Rc;
use std::time::Duration;

use mstudio_dialects as dialects;
use mstudio_document as document;
use mstudio_sandbox as sandbox;

fn compiles() {
    let _ = |alias: dialects::checks::Loader| -> Box<dyn Fn() -> Result<Box<dyn dialects::Bundle>, dialects::Finding>> { alias };
    let _: dialects::Code = dialects::codes::NOT_JSON;
    let _: &[&dialects::Code] = dialects::codes::SHARED;
    fn codes_all() -> impl Iterator<Item = &'static dialects::Code> { dialects::codes::all() }
    let _: fn(&str) -> Option<&'static dialects::Code> = dialects::codes::named;
    let _: fn(&str) -> Option<&'static str> = dialects::codes::meant;
    let _: dialects::Code = dialects::codes::SCRIPT_ERROR;
    let _: dialects::Code = dialects::codes::TIMEOUT;
    let _: dialects::Code = dialects::codes::OUT_OF_MEMORY;
    let _: dialects::Code = dialects::codes::ABORTED;
    let _: dialects::Code = dialects::codes::IMPORT_DENIED;
    let _: dialects::Code = dialects::codes::UNREADABLE_INPUT;
    let _: dialects::Code = dialects::codes::UNREADABLE_BUNDLE;
    let _: dialects::Code = dialects::codes::LIMIT;
    let _: dialects::Code = dialects::codes::CRASHED;
    let _: dialects::Code = dialects::codes::CONFLICT;
    let _: dialects::Code = dialects::codes::UNWRITABLE;
    let _: dialects::Code = dialects::codes::ALREADY_MIGRATED;
    let _: dialects::Code = dialects::codes::WITHHELD;
    let _: dialects::Code = dialects::codes::IGNORED_WRITE;
    let _: dialects::Code = dialects::codes::SCHEMA_MISMATCH;
    let _: dialects::Code = dialects::codes::VARIES;
    let _: dialects::Code = dialects::codes::ENGINE_DIFFERENCE;
    let _: &str = dialects::markers::QUESTION;
    let _: &str = dialects::markers::SILENCE;
    let _: &str = dialects::markers::CONFIG;
    use dialects::Effect as _;
    let _: fn(&str, usize) -> String = dialects::cut;
    let _ = |alias: dialects::Functions| -> BTreeMap<u32, sandbox::Location> { alias };
    let _: &[&dyn dialects::Dialect] = dialects::DIALECTS;
    let _: fn(&str) -> Option<&'static dyn dialects::Dialect> = dialects::dialect_named;

    implements!(dialects::checks::Effect: Send + Sync + Clone + Debug + Default + PartialEq + serde::Serialize + serde::Deserialize<'static>);
    let _: fn(Box<dialects::Finding>) -> _ = dialects::checks::Effect::Idle;
    let _ = [dialects::checks::Effect::NoneRan, dialects::checks::Effect::Seen];
    let _: fn(&mut dialects::checks::Effect, &dialects::checks::Effect) = dialects::checks::Effect::add;
    let _: fn(&dialects::checks::Effect) -> Option<&dialects::Finding> = dialects::checks::Effect::finding;

    implements!(dialects::checks::Migration<'static>: Sized);
    fields!(dialects::checks::Migration<'static> { bundle: &'static dyn dialects::Bundle, before: &'static document::Value, after: &'static document::Value });

    implements!(dialects::checks::Checks: Sized);
    let _: fn(sandbox::Files, &dialects::About, Vec<String>, bool, dialects::checks::Loader) -> dialects::checks::Checks = dialects::checks::Checks::new;
    let _: fn(&mut dialects::checks::Checks) = dialects::checks::Checks::reset;
    let _: fn(&dialects::checks::Checks, Vec<dialects::Finding>) -> Vec<dialects::Finding> = dialects::checks::Checks::of_bundle;
    let _: fn(&mut dialects::checks::Checks, Option<dialects::checks::Migration<'_>>, &mut dialects::Run<'_>, bool) -> Vec<String> = dialects::checks::Checks::of_document;
    let _: fn(&dialects::checks::Checks, &[dialects::Finding], &dialects::Functions) -> bool = dialects::checks::Checks::wants_lines;
    let _: fn(&dialects::checks::Checks, &mut Vec<dialects::Finding>, &mut dialects::checks::Effect, &dialects::Functions) = dialects::checks::Checks::settle;

    implements!(dialects::server::View: Send + Sync + Clone + Debug);
    fields!(dialects::server::View { design: &'static str, name: &'static str, map: &'static str, reduce: &'static str, key: String, option: &'static str });

    implements!(dialects::server::Call<'static>: Send + Sync);
    fields!(dialects::server::Call<'static> { method: &'static str, path: &'static [&'static str], body: &'static [u8] });

    implements!(dialects::server::Wish: Send + Sync);
    variant!(dialects::server::Wish::Result { key: Option<String>, is_guess: bool, document: String });
    variant!(dialects::server::Wish::Migration { key: String, id: Option<String> });

    implements!(dialects::server::Answer: Send + Sync);
    fields!(dialects::server::Answer { status: u16, body: String });
    let _: fn(u16, &document::Value) -> dialects::server::Answer = dialects::server::Answer::json;

    struct OutsideEndpoints;
    impl dialects::server::Endpoints for OutsideEndpoints {
        fn routes(&self) -> &'static [&'static str] { unimplemented!() }
        fn wish(&self, _: &dialects::server::Call<'_>) -> Result<dialects::server::Wish, dialects::server::Answer> { unimplemented!() }
        fn result(&self, _: dialects::Status, _: &str, _: &[dialects::Finding]) -> dialects::server::Answer { unimplemented!() }
        fn migration(&self, _: bool, _: &[(&str, dialects::Status)]) -> dialects::server::Answer { unimplemented!() }
        fn refusal(&self, _: u16, _: &str) -> dialects::server::Answer { unimplemented!() }
    }
    let _: &dyn dialects::server::Endpoints = &OutsideEndpoints;

    implements!(dialects::About: Send + Sync + Clone + Debug + Default + PartialEq + serde::Serialize + serde::Deserialize<'static>);
    fields!(dialects::About { name: String, version: Option<String>, from_version: Option<String>, starting_versions: Vec<String>, scripts: Vec<String>, is_chain: bool, files: Vec<String>, samples: Vec<String>, implied_document: Option<dialects::TextFile>, always_implied: bool, new_script: Option<dialects::TextFile>, completions: Vec<dialects::Completion>, keywords: Vec<String>, reads_past_errors: bool, keeps_state: bool });

    implements!(dialects::Completion: Send + Sync + Clone + Debug + PartialEq + serde::Serialize + serde::Deserialize<'static>);
    fields!(dialects::Completion { label: String, detail: String });
    fn completion_new(label: impl Into<String>, detail: impl Into<String>) -> dialects::Completion { dialects::Completion::new(label, detail) }

    implements!(dialects::Nouns: Send + Sync + Clone + Copy + Debug + serde::Serialize);
    fields!(dialects::Nouns { document: &'static str, documents: &'static str, step: &'static str, steps: &'static str });

    implements!(dialects::Sample: Send + Sync + Clone + Copy + Debug + serde::Serialize);
    fields!(dialects::Sample { title: &'static str, summary: &'static str, bundle: &'static str });

    implements!(dialects::TextFile: Send + Sync + Clone + Debug + PartialEq + serde::Serialize + serde::Deserialize<'static>);
    fields!(dialects::TextFile { path: String, text: String });
    fn textfile_new(path: impl Into<String>, text: impl Into<String>) -> dialects::TextFile { dialects::TextFile::new(path, text) }

    struct OutsideBundle;
    impl dialects::Bundle for OutsideBundle {
        fn about(&self) -> dialects::About { unimplemented!() }
        fn check(&mut self, _: dialects::Scope) -> Vec<dialects::Finding> { unimplemented!() }
        fn read(&self, _: &str, _: &str) -> Result<document::Value, document::ReadError> { unimplemented!() }
        fn write(&self, _: &str, _: &str, _: &document::Value, _: &document::Value) -> Result<String, dialects::Finding> { unimplemented!() }
        fn identify(&self, _: &document::Value) -> dialects::Identity { unimplemented!() }
        fn migrate(&mut self, _: &document::Value, _: &mut dialects::Run<'_>) -> Result<document::Value, dialects::Finding> { unimplemented!() }
        fn runs_again(&self) -> bool { unimplemented!() }
        fn is_users(&self, _: &document::Value, _: &str) -> bool { unimplemented!() }
        fn reset(&mut self) { unimplemented!() }
        fn command(&mut self, _: &str, _: &[document::Value]) -> Result<String, dialects::Finding> { unimplemented!() }
        fn draft(&self) -> Result<dialects::TextFile, dialects::Finding> { unimplemented!() }
        fn variants(&self, _: &document::Value) -> Vec<dialects::Variant> { unimplemented!() }
    }
    struct LeastBundle;
    impl dialects::Bundle for LeastBundle {
        fn about(&self) -> dialects::About { unimplemented!() }
        fn check(&mut self, _: dialects::Scope) -> Vec<dialects::Finding> { unimplemented!() }
        fn identify(&self, _: &document::Value) -> dialects::Identity { unimplemented!() }
        fn migrate(&mut self, _: &document::Value, _: &mut dialects::Run<'_>) -> Result<document::Value, dialects::Finding> { unimplemented!() }
    }
    let _: &dyn dialects::Bundle = &OutsideBundle;

    implements!(dialects::CommandSpec: Send + Sync + Clone + Copy + Debug + serde::Serialize);
    fields!(dialects::CommandSpec { name: &'static str, help: &'static str, example: &'static str });

    implements!(dialects::Confidence: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord);
    let _ = [dialects::Confidence::No, dialects::Confidence::Maybe, dialects::Confidence::Sure];

    struct OutsideDialect;
    impl dialects::Dialect for OutsideDialect {
        fn name(&self) -> &'static str { unimplemented!() }
        fn title(&self) -> &'static str { unimplemented!() }
        fn nouns(&self) -> dialects::Nouns { unimplemented!() }
        fn detect(&self, _: &dialects::Root) -> dialects::Confidence { unimplemented!() }
        fn name_of(&self, _: &dialects::Root) -> String { unimplemented!() }
        fn extensions(&self) -> &'static [&'static str] { unimplemented!() }
        fn without_documents(&self) -> Option<&'static str> { unimplemented!() }
        fn without_variants(&self) -> &'static str { unimplemented!() }
        fn list_keys(&self) -> &'static [&'static str] { unimplemented!() }
        fn time_limit(&self) -> Duration { unimplemented!() }
        fn options(&self) -> &'static [dialects::OptionSpec] { unimplemented!() }
        fn commands(&self) -> &'static [dialects::CommandSpec] { unimplemented!() }
        fn codes(&self) -> &'static [&'static dialects::Code] { unimplemented!() }
        fn host_report(&self, _: &dialects::Tally) -> Option<document::Value> { unimplemented!() }
        fn view(&self, _: &dialects::About, _: &BTreeMap<String, String>) -> Option<dialects::server::View> { unimplemented!() }
        fn endpoints(&self) -> Option<&'static dyn dialects::server::Endpoints> { unimplemented!() }
        fn sample(&self) -> dialects::Sample { unimplemented!() }
        fn skeleton(&self, _: &str) -> Vec<dialects::TextFile> { unimplemented!() }
        fn load(&self, _: dialects::Setup) -> Result<Box<dyn dialects::Bundle>, dialects::Finding> { unimplemented!() }
    }
    struct LeastDialect;
    impl dialects::Dialect for LeastDialect {
        fn name(&self) -> &'static str { unimplemented!() }
        fn title(&self) -> &'static str { unimplemented!() }
        fn nouns(&self) -> dialects::Nouns { unimplemented!() }
        fn detect(&self, _: &dialects::Root) -> dialects::Confidence { unimplemented!() }
        fn time_limit(&self) -> Duration { unimplemented!() }
        fn sample(&self) -> dialects::Sample { unimplemented!() }
        fn skeleton(&self, _: &str) -> Vec<dialects::TextFile> { unimplemented!() }
        fn load(&self, _: dialects::Setup) -> Result<Box<dyn dialects::Bundle>, dialects::Finding> { unimplemented!() }
    }
    let _: &dyn dialects::Dialect = &OutsideDialect;

    implements!(dialects::Identity: Send + Sync + Clone + Debug + Default);
    fields!(dialects::Identity { id: Option<String>, title: Option<String> });

    implements!(dialects::OptionSpec: Send + Sync + Clone + Copy + Debug + serde::Serialize);
    fields!(dialects::OptionSpec { name: &'static str, value_name: Option<&'static str>, choices: &'static [&'static str], help: &'static str });

    implements!(dialects::Scope: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + serde::Serialize + serde::Deserialize<'static>);
    let _ = [dialects::Scope::Run, dialects::Scope::Everything];

    implements!(dialects::Variant: Send + Sync);
    fields!(dialects::Variant { label: String, document: document::Value });

    implements!(dialects::Code: Send + Sync + Debug);
    fields!(dialects::Code { name: &'static str, severity: dialects::Severity, summary: &'static str, advice: &'static str });
    fn code_finding(this: &dialects::Code, message: impl Into<String>) -> dialects::Finding { dialects::Code::finding(this, message) }

    implements!(dialects::Finding: Send + Sync + Clone + Debug + PartialEq + Eq + Hash + serde::Serialize + serde::Deserialize<'static> + From<sandbox::Failure> + From<sandbox::Notice> + From<sandbox::FileError>);
    fields!(dialects::Finding { code: Box<str>, severity: dialects::Severity, message: String, pointer: Option<String>, location: Option<Box<sandbox::Location>>, in_input: bool, step: Option<u32> });
    fn finding_on(this: dialects::Finding, pointer: impl Into<String>) -> dialects::Finding { dialects::Finding::on(this, pointer) }
    fn finding_at(this: dialects::Finding, location: impl Into<Option<sandbox::Location>>) -> dialects::Finding { dialects::Finding::at(this, location) }
    let _: fn(dialects::Finding, dialects::Severity) -> dialects::Finding = dialects::Finding::with_severity;
    let _: fn(&dialects::Finding, &dialects::Code) -> bool = dialects::Finding::is;
    let _: fn(&dialects::Finding) -> bool = dialects::Finding::is_error;
    let _: fn(&str, &document::ReadError) -> dialects::Finding = dialects::Finding::unreadable;

    implements!(dialects::Severity: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + serde::Serialize + serde::Deserialize<'static>);
    let _ = [dialects::Severity::Error, dialects::Severity::Warning, dialects::Severity::Note];

    implements!(dialects::Detail: Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq + PartialOrd + Ord + serde::Serialize + serde::Deserialize<'static>);
    let _ = [dialects::Detail::Outcome, dialects::Detail::Changes, dialects::Detail::Values];

    implements!(dialects::Run<'static>: Default);
    fields!(dialects::Run<'static> { is_next_upgrade: bool, functions: dialects::Functions });
    fn run_new<'a>(detail: dialects::Detail, stuck: &'a [u32], reveal: bool) -> dialects::Run<'a> { dialects::Run::new(detail, stuck, reveal) }
    fn run_strict<'a>(this: dialects::Run<'a>, is_strict: bool) -> dialects::Run<'a> { dialects::Run::strict(this, is_strict) }
    fn run_is_thorough<'a>(this: &dialects::Run<'a>) -> bool { dialects::Run::is_thorough(this) }
    fn run_step<'a>(this: &mut dialects::Run<'a>, head: dialects::StepHead<'_>, before: &document::Value, work: impl FnOnce(&mut dialects::Step<'_, 'a>) -> Result<document::Value, dialects::Finding>) -> Option<document::Value> { dialects::Run::step(this, head, before, work) }
    fn run_report<'a>(this: &mut dialects::Run<'a>, finding: dialects::Finding) { dialects::Run::report(this, finding) }
    fn run_discard_changes<'a>(this: &mut dialects::Run<'a>, note: &str) { dialects::Run::discard_changes(this, note) }
    fn run_hide<'a>(this: &mut dialects::Run<'a>, secret: &str) { dialects::Run::hide(this, secret) }
    fn run_has_masked<'a>(this: &dialects::Run<'a>) -> bool { dialects::Run::has_masked(this) }
    fn run_has_failed<'a>(this: &dialects::Run<'a>) -> bool { dialects::Run::has_failed(this) }
    fn run_effect<'a>(this: &dialects::Run<'a>) -> dialects::checks::Effect { dialects::Run::effect(this) }
    fn run_script_micros<'a>(this: &dialects::Run<'a>) -> u64 { dialects::Run::script_micros(this) }
    fn run_patch<'a>(this: &dialects::Run<'a>, before: &document::Value, after: &document::Value) -> Vec<document::Operation> { dialects::Run::patch(this, before, after) }
    fn run_values<'a>(this: &dialects::Run<'a>, before: &document::Value, after: &document::Value) -> Option<dialects::Values> { dialects::Run::values(this, before, after) }
    fn run_finish<'a>(this: dialects::Run<'a>) -> (Vec<dialects::StepReport>, Vec<dialects::Finding>) { dialects::Run::finish(this) }
    let _: fn(dialects::Run<'static>, Rc<sandbox::Tracer>) -> dialects::Run<'static> = dialects::Run::traced_by;
    let _: fn(&mut dialects::Run<'static>) -> Option<dialects::Traced> = dialects::Run::take_traced;

    implements!(dialects::Root: Send + Sync + Clone);
    fields!(dialects::Root { files: sandbox::Files, name: String, file: Option<String> });

    implements!(dialects::Setup: Sized);
    fields!(dialects::Setup { root: dialects::Root, from: Option<dialects::Root>, from_version: Option<String>, only_script: Option<String>, options: BTreeMap<String, String>, time_limit: Duration, repeatable: bool, tracer: Option<Rc<sandbox::Tracer>> });
    let _: fn(&dialects::Setup, &[&str], sandbox::Packages) -> Rc<sandbox::Scripts> = dialects::Setup::scripts;
    fn setup_option<'this>(this: &'this dialects::Setup, name: &str) -> Option<&'this str> { dialects::Setup::option(this, name) }

    implements!(dialects::Status: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Hash + serde::Serialize + serde::Deserialize<'static>);
    let _ = [dialects::Status::Changed, dialects::Status::Unchanged, dialects::Status::Failed, dialects::Status::Conflict];
    let _: fn(&document::Value, Option<&document::Value>) -> dialects::Status = dialects::Status::of;

    implements!(dialects::Step<'static, 'static>: Sized);
    fields!(dialects::Step<'static, 'static> { run: &'static mut dialects::Run<'static> });
    fn step_load<'s, 'a>(this: &mut dialects::Step<'s, 'a>, realm: &sandbox::Realm, path: &str) -> Result<sandbox::Handle, dialects::Finding> { dialects::Step::load(this, realm, path) }
    fn step_call<'s, 'a>(step: &mut dialects::Step<'s, 'a>, function: &sandbox::Handle, this: Option<&sandbox::Handle>, arguments: &[&sandbox::Handle], wait: sandbox::Wait) -> Result<sandbox::Handle, dialects::Finding> { dialects::Step::call(step, function, this, arguments, wait) }
    fn step_record<'s, 'a>(this: &mut dialects::Step<'s, 'a>, call: sandbox::Call) -> Result<sandbox::Handle, dialects::Finding> { dialects::Step::record(this, call) }
    fn step_timed<'s, 'a, T>(this: &mut dialects::Step<'s, 'a>, work: impl FnOnce() -> T) -> T { dialects::Step::timed::<T>(this, work) }
    fn step_spent<'s, 'a>(this: &mut dialects::Step<'s, 'a>, time: Duration) { dialects::Step::spent(this, time) }
    fn step_export<'s, 'a>(this: &mut dialects::Step<'s, 'a>, handle: &sandbox::Handle, like: Option<&document::Value>, base: &str) -> Result<Option<document::Value>, dialects::Finding> { dialects::Step::export(this, handle, like, base) }
    fn step_report<'s, 'a>(this: &mut dialects::Step<'s, 'a>, finding: dialects::Finding) { dialects::Step::report(this, finding) }
    fn step_has_reported<'s, 'a>(this: &dialects::Step<'s, 'a>, code: &dialects::Code, pointer: &str) -> bool { dialects::Step::has_reported(this, code, pointer) }
    fn step_note<'s, 'a>(this: &mut dialects::Step<'s, 'a>, note: impl Display) { dialects::Step::note(this, note) }
    fn step_idle_because<'s, 'a>(this: &mut dialects::Step<'s, 'a>, reason: impl FnOnce() -> String) { dialects::Step::idle_because(this, reason) }
    fn step_caused<'s, 'a>(this: &mut dialects::Step<'s, 'a>, pointer: impl Display, cause: document::Cause) { dialects::Step::caused(this, pointer, cause) }
    fn step_state<'s, 'a>(this: &mut dialects::Step<'s, 'a>, changes: Vec<document::Change>) { dialects::Step::state(this, changes) }
    fn step_becomes(this: &mut dialects::Step<'_, '_>, base: &str, value: impl FnOnce() -> Option<sandbox::Handle>) { dialects::Step::becomes(this, base, value) }
    let _: fn(&dialects::Step<'static, 'static>, &str, sandbox::Asked<'_>) -> Option<sandbox::Location> = dialects::Step::writer;

    implements!(dialects::StepHead<'static>: Send + Sync + Clone + Copy + Default);
    fields!(dialects::StepHead<'static> { name: &'static str, pointer: &'static str, depth: u32, kind: &'static str });

    implements!(dialects::StepReport: Send + Sync + Clone + Debug + PartialEq + serde::Serialize + serde::Deserialize<'static>);
    fields!(dialects::StepReport { name: String, pointer: String, depth: u32, kind: String, status: dialects::Status, note: Option<String>, micros: u64, logs: Vec<sandbox::Log>, changes: Vec<document::Change>, values: Option<dialects::Values> });

    implements!(dialects::Values: Send + Sync + Clone + Debug + PartialEq + serde::Serialize + serde::Deserialize<'static>);
    fields!(dialects::Values { before: String, after: String });

    implements!(dialects::Tally: Send + Sync + Clone + Debug + Default);
    fields!(dialects::Tally { changed: usize, unchanged: usize, failed: Vec<String>, conflict: Vec<String> });
    fn tally_count(this: &mut dialects::Tally, status: dialects::Status, name: impl FnOnce() -> String) { dialects::Tally::count(this, status, name) }

    implements!(dialects::Traced: Sized);
    fields!(dialects::Traced { assignments: Vec<sandbox::Assignment>, writers: Vec<(String, sandbox::Location)> });
}
