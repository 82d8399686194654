//! Each public item of `mstudio-engine` at b973b51. See the README before you edit a line.

use std::collections::BTreeMap;
use std::collections::BTreeSet;
use std::collections::HashMap;
use std::fmt::Debug;
use std::fmt::Display;
use std::hash::Hash;
use std::ops::RangeInclusive;
use std::path::Path;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use mstudio_dialects as dialects;
use mstudio_document as document;
use mstudio_engine as engine;
use mstudio_sandbox as sandbox;

fn compiles() {
    let _: fn() -> Result<Vec<engine::journal::RunRecord>, engine::Error> = engine::journal::history;
    let _: fn(Duration) -> Result<engine::journal::Pruned, engine::Error> = engine::journal::prune;
    let _: fn(Option<&str>, &Path) -> Result<usize, engine::Error> = engine::journal::salvage;
    fn journal_undo(run: Option<&str>, databases: &[String], cancel: &sandbox::process::Cancel, progress: impl FnMut(usize, usize)) -> Result<engine::journal::Undone, engine::Error> { engine::journal::undo(run, databases, cancel, progress) }
    let _: fn() -> Result<PathBuf, engine::Error> = engine::journal::folder;
    use engine::report::wording::cut as _;
    let _: fn(usize, &str, &str) -> String = engine::report::wording::counted;
    let _: fn(usize) -> String = engine::report::wording::grouped;
    let _: fn(&str) -> String = engine::report::wording::value;
    let _: fn(&str, &str) -> (String, String) = engine::report::wording::values;
    let _: fn(&[usize]) -> String = engine::report::wording::dotted;
    let _: fn(&engine::OpenBundle) -> String = engine::report::title_of;
    let _: fn(&str, u32, &str) -> String = engine::silence::on_line;
    let _: fn(&str, &str) -> Result<String, engine::Error> = engine::silence::in_config;
    let _: fn(&dyn dialects::Dialect, &Path) -> Result<PathBuf, engine::Error> = engine::starters::copy_sample;
    let _: fn(&dyn dialects::Dialect, &Path) -> Result<(), engine::Error> = engine::starters::new_bundle;
    let _: fn(&str) -> bool = engine::store::is_url;
    let _: fn(&str, &str, &str) -> String = engine::store::with_password;
    let _: fn(&str) -> String = engine::store::without_password;
    let _: fn(&[PathBuf], &dyn dialects::Dialect) -> Result<engine::store::Inputs, engine::Error> = engine::store::discover;
    let _: fn(&Path, &dyn dialects::Dialect) -> bool = engine::store::is_document_file;
    let _: usize = engine::store::DOCUMENT_BYTES;
    let _: &str = engine::testing::FOLDER;
    let _: fn() = engine::worker::serve_if_asked;
    let _: fn() -> Result<PathBuf, engine::Error> = engine::data_folder;
    use engine::About as _;
    use engine::Code as _;
    use engine::CommandSpec as _;
    use engine::Completion as _;
    use engine::DIALECTS as _;
    use engine::Detail as _;
    use engine::Dialect as _;
    use engine::Effect as _;
    use engine::Finding as _;
    use engine::Nouns as _;
    use engine::OptionSpec as _;
    use engine::Sample as _;
    use engine::Scope as _;
    use engine::Severity as _;
    use engine::Status as _;
    use engine::StepReport as _;
    use engine::Tally as _;
    use engine::TextFile as _;
    use engine::Values as _;
    use engine::codes as _;
    use engine::dialect_named as _;
    use engine::QUESTION as _;
    use engine::SILENCE as _;
    use engine::document as _;
    use engine::Assignment as _;
    use engine::Level as _;
    use engine::Location as _;
    use engine::Log as _;
    use engine::Reach as _;
    use engine::SiteKind as _;
    use engine::Trace as _;
    use engine::Cancel as _;
    let _: fn(&Path, &[u8]) -> std::io::Result<()> = engine::replace_file;
    use engine::DocumentReport as _;
    use engine::Summary as _;
    use engine::Document as _;

    implements!(engine::journal::LeftOut: Send + Sync + Clone + Debug + serde::Serialize + serde::Deserialize<'static>);
    fields!(engine::journal::LeftOut { source: Arc<str>, index: Option<u64>, id: Option<String> });

    implements!(engine::journal::Pruned: Send + Sync + Clone + Copy + Debug + Default + PartialEq + serde::Serialize);
    fields!(engine::journal::Pruned { runs: usize, bytes: u64, kept: usize });

    implements!(engine::journal::RunRecord: Send + Sync + Clone + Debug + serde::Serialize);
    fields!(engine::journal::RunRecord { id: String, started: u64, state: engine::journal::RunState, dialect: String, bundle: String, version: Option<String>, inputs: Vec<String>, out: Option<String>, again: bool, all_or_nothing: bool, left_out: Vec<engine::journal::LeftOut>, summary: Option<engine::report::Summary>, changed: u64, bytes: u64 });

    implements!(engine::journal::RunState: Send + Sync + Clone + Copy + Debug + PartialEq + serde::Serialize);
    let _ = [engine::journal::RunState::Running, engine::journal::RunState::Interrupted, engine::journal::RunState::Finished, engine::journal::RunState::PartlyUndone, engine::journal::RunState::Undone];

    implements!(engine::journal::Refusal: Send + Sync + Clone + Debug + PartialEq + serde::Serialize);
    fields!(engine::journal::Refusal { name: String, reason: String });

    implements!(engine::journal::Undone: Send + Sync + Clone + Debug + Default + serde::Serialize);
    fields!(engine::journal::Undone { run: String, restored: usize, removed: usize, refused: Vec<engine::journal::Refusal>, stopped: Option<String> });

    implements!(engine::migrate::Reviewed: Send + Sync + Clone + Debug + Default);

    implements!(engine::migrate::Destination: Send + Sync);
    let _: fn(PathBuf) -> _ = engine::migrate::Destination::Folder;
    let _: fn(Box<dyn std::io::Write + Send + Sync>) -> _ = engine::migrate::Destination::Stream;
    let _ = [engine::migrate::Destination::InPlace];

    implements!(engine::migrate::Plan: Send + Sync);
    fields!(engine::migrate::Plan { destination: engine::migrate::Destination, options: engine::RunOptions, all_or_nothing: bool, again: bool, overwrite: bool, leave_out: HashMap<(Arc<str>, Option<u64>), Option<String>>, reviewed: Option<engine::migrate::Reviewed> });
    let _: fn(engine::migrate::Destination) -> engine::migrate::Plan = engine::migrate::Plan::new;

    implements!(engine::migrate::Event<'static>: Send + Sync);
    let _: fn(u64) -> _ = engine::migrate::Event::Progress;
    let _: fn(&'static engine::report::DocumentReport) -> _ = engine::migrate::Event::Document;

    implements!(engine::migrate::Ending: Send + Sync + Debug + Default);
    fields!(engine::migrate::Ending { run: Option<String>, is_resumed: bool, summary: engine::report::Summary, already_migrated: usize, withheld: usize, stopped: Option<engine::Error> });

    implements!(engine::migrate::Migration<'static>: Send + Sync);
    let _: fn(&engine::migrate::Migration<'static>) -> usize = engine::migrate::Migration::input_count;
    fn migrate_migration_run(this: engine::migrate::Migration<'_>, cancel: &sandbox::process::Cancel, tell: impl FnMut(engine::migrate::Event<'_>) -> Result<(), engine::Error>) -> engine::migrate::Ending { engine::migrate::Migration::run(this, cancel, tell) }

    implements!(engine::report::wording::Spot: Send + Sync);
    fields!(engine::report::wording::Spot { name: String, entries: Vec<usize>, within: String, within_any: String });
    let _: fn(&str, &str) -> engine::report::wording::Spot = engine::report::wording::Spot::new;
    let _: fn(&engine::report::wording::Spot) -> String = engine::report::wording::Spot::whole;

    implements!(engine::report::Advice: Send + Sync + Clone + Debug + PartialEq + serde::Serialize);
    fields!(engine::report::Advice { severity: dialects::Severity, headline: String, within: String, detail: Option<String>, next_step: Option<String>, for_author: Option<String> });
    let _: fn(&engine::OpenBundle, &dialects::Finding, Option<&engine::report::DocumentReport>) -> engine::report::Advice = engine::report::Advice::new;
    let _: fn(&engine::OpenBundle, &[dialects::Finding], Option<&engine::report::DocumentReport>) -> Vec<engine::report::Advice> = engine::report::Advice::all;

    implements!(engine::report::Digest: Send + Sync + Clone + Debug + Default);
    fields!(engine::report::Digest { is_partial: bool });
    let _: fn(&mut engine::report::Digest, &engine::report::Story) -> Vec<usize> = engine::report::Digest::add;
    let _: fn(&mut engine::report::Digest, &[usize], isize) = engine::report::Digest::recount;
    let _: fn(&engine::report::Digest) -> Vec<&engine::report::Recurring> = engine::report::Digest::kinds;

    implements!(engine::report::Recurring: Send + Sync + Clone + Debug + serde::Serialize);
    fields!(engine::report::Recurring { sentence: engine::report::Sentence, is_example: bool, documents: usize });

    implements!(engine::report::HtmlReport<'static>: Send + Sync);
    fields!(engine::report::HtmlReport<'static> { digest: engine::report::Digest, facts: Vec<(&'static str, String)>, notices: Vec<String> });
    fn report_htmlreport_new<'a>(bundle: &'a engine::OpenBundle, occasion: engine::report::Occasion) -> engine::report::HtmlReport<'a> { engine::report::HtmlReport::new(bundle, occasion) }
    fn report_htmlreport_document<'a>(this: &mut engine::report::HtmlReport<'a>, report: &engine::report::DocumentReport) -> std::io::Result<()> { engine::report::HtmlReport::document(this, report) }
    fn report_htmlreport_document_as<'a>(this: &mut engine::report::HtmlReport<'a>, standing: engine::report::Standing, report: &engine::report::DocumentReport, story: &engine::report::Story) -> std::io::Result<()> { engine::report::HtmlReport::document_as(this, standing, report, story) }
    fn report_htmlreport_end<'a>(this: engine::report::HtmlReport<'a>, out: impl std::io::Write, findings: &[dialects::Finding]) -> std::io::Result<()> { engine::report::HtmlReport::end(this, out, findings) }

    implements!(engine::report::Occasion: Send + Sync + Clone + Copy + Debug + PartialEq);
    let _ = [engine::report::Occasion::Preview, engine::report::Occasion::Migration, engine::report::Occasion::Check];

    implements!(engine::report::JsonReport<u8>: Send + Sync);
    fn report_jsonreport_begin<W: std::io::Write>(out: W, bundle: &engine::OpenBundle) -> std::io::Result<engine::report::JsonReport<W>> { engine::report::JsonReport::begin(out, bundle) }
    fn report_jsonreport_document<W: std::io::Write>(this: &mut engine::report::JsonReport<W>, report: &engine::report::DocumentReport) -> std::io::Result<()> { engine::report::JsonReport::document(this, report) }
    fn report_jsonreport_end<W: std::io::Write>(this: engine::report::JsonReport<W>, summary: &engine::report::Summary, findings: &[dialects::Finding], more: &[(&str, serde_json::Value)]) -> std::io::Result<()> { engine::report::JsonReport::end(this, summary, findings, more) }

    implements!(engine::report::Phrase: Send + Sync + Clone + Debug + PartialEq + Eq + Hash + serde::Serialize);
    fields!(engine::report::Phrase { role: engine::report::Role, text: String });

    implements!(engine::report::Role: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Hash + serde::Serialize);
    let _ = [engine::report::Role::Words, engine::report::Role::Name, engine::report::Role::Old, engine::report::Role::New];

    implements!(engine::report::Sentence: Send + Sync + Clone + Debug + PartialEq + serde::Serialize + Display);
    fields!(engine::report::Sentence { kind: document::ChangeKind, subject: Option<String>, phrases: Vec<engine::report::Phrase>, within: String, times: usize, varies: bool });

    implements!(engine::report::Story: Send + Sync + Clone + Debug + Default);
    fields!(engine::report::Story { sentences: Vec<engine::report::Sentence>, is_stamped: bool });
    let _: fn(&engine::report::Story) -> usize = engine::report::Story::changes;
    let _: fn(&mut engine::report::Story) = engine::report::Story::drop_sentences;
    fn report_story_remarks(this: &engine::report::Story) -> impl Iterator<Item = String> { engine::report::Story::remarks(this) }
    let _: fn(&engine::report::DocumentReport) -> engine::report::Story = engine::report::Story::of;

    implements!(engine::report::Standing: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + serde::Serialize + serde::Deserialize<'static>);
    let _ = [engine::report::Standing::Failed, engine::report::Standing::Conflict, engine::report::Standing::Warned, engine::report::Standing::Withheld, engine::report::Standing::Changed, engine::report::Standing::MigratedBefore, engine::report::Standing::Unchanged, engine::report::Standing::LeftOut];
    let _: fn(&engine::report::DocumentReport) -> engine::report::Standing = engine::report::Standing::of;

    implements!(engine::report::DocumentReport: Send + Sync + Clone + Debug + PartialEq + serde::Serialize + serde::Deserialize<'static>);
    fields!(engine::report::DocumentReport { source: Arc<str>, index: Option<u64>, id: Option<String>, title: Option<String>, masked: bool, status: dialects::Status, micros: u64, script_micros: u64, findings: Vec<dialects::Finding>, steps: Vec<dialects::StepReport>, patch: Vec<document::Operation>, values: Option<dialects::Values>, trace: Option<Box<sandbox::Trace>>, varying: Vec<String>, effect: dialects::checks::Effect });
    let _: fn(&engine::report::DocumentReport) -> String = engine::report::DocumentReport::name;
    let _: fn(&engine::report::DocumentReport) -> String = engine::report::DocumentReport::place;
    let _: fn(&engine::report::DocumentReport, &document::Change) -> bool = engine::report::DocumentReport::varies;
    let _: fn(&engine::report::DocumentReport, &mut dialects::Tally) = engine::report::DocumentReport::count_in;
    let _: fn(&engine::store::Document, dialects::Finding) -> engine::report::DocumentReport = engine::report::DocumentReport::failed;

    implements!(engine::report::Summary: Send + Sync + Clone + Copy + Debug + Default + PartialEq + serde::Serialize + serde::Deserialize<'static>);
    fields!(engine::report::Summary { total: usize, changed: usize, unchanged: usize, failed: usize, conflict: usize });
    let _: fn(&mut engine::report::Summary, dialects::Status) = engine::report::Summary::count;
    let _: fn(&engine::report::Summary) -> bool = engine::report::Summary::is_success;

    implements!(engine::serve::Settings: Send + Sync);
    fields!(engine::serve::Settings { address: std::net::SocketAddr, admin: Option<(String, String)>, body_bytes: usize });

    implements!(engine::serve::Served<'static>: Send + Sync);
    fields!(engine::serve::Served<'static> { call: &'static str, answer: &'static dialects::server::Answer, run: Option<&'static str>, failures: &'static [String] });

    implements!(engine::serve::Server<'static>: Send + Sync);
    fields!(engine::serve::Server<'static> { address: std::net::SocketAddr });
    fn serve_server_bind<'a>(engine: &'a engine::Engine, open: &'a [engine::OpenBundle], settings: engine::serve::Settings) -> Result<engine::serve::Server<'a>, engine::Error> { engine::serve::Server::bind(engine, open, settings) }
    fn serve_server_keys<'a, 'this>(this: &'this engine::serve::Server<'a>) -> impl Iterator<Item = &'this str> { engine::serve::Server::keys(this) }
    fn serve_server_routes<'a>(this: &engine::serve::Server<'a>) -> &'static [&'static str] { engine::serve::Server::routes(this) }
    fn serve_server_run<'a>(this: &engine::serve::Server<'a>, cancel: &sandbox::process::Cancel, log: impl Fn(engine::serve::Served<'_>) + Sync) { engine::serve::Server::run(this, cancel, log) }

    implements!(engine::store::Listed: Send + Sync + Clone + Debug + PartialEq);
    let _: fn(&engine::store::Listed) -> &str = engine::store::Listed::id;

    implements!(engine::store::Document: Send + Sync + Clone + Debug + PartialEq + serde::Serialize + serde::Deserialize<'static>);
    fields!(engine::store::Document { source: Arc<str>, part: Option<engine::store::Part>, text: Result<Arc<str>, document::ReadError>, encoding: document::Encoding, is_passed_over: bool });
    fn store_document_new(source: impl Into<Arc<str>>, text: impl Into<Arc<str>>) -> engine::store::Document { engine::store::Document::new(source, text) }

    implements!(engine::store::Part: Send + Sync + Clone + Copy + Debug + PartialEq + serde::Serialize + serde::Deserialize<'static>);
    fields!(engine::store::Part { index: u64, start: document::Position });

    implements!(engine::store::Origin: Send + Sync + Clone + Debug + PartialEq);
    let _: fn(PathBuf) -> _ = engine::store::Origin::File;
    let _: fn(Arc<[u8]>) -> _ = engine::store::Origin::Held;
    let _: fn(engine::store::Listed) -> _ = engine::store::Origin::Database;
    let _ = [engine::store::Origin::Stdin];

    implements!(engine::store::Input: Send + Sync + Clone + Debug + PartialEq);
    fields!(engine::store::Input { source: Arc<str>, relative: PathBuf, origin: engine::store::Origin });
    let _: fn(&str, Arc<[u8]>) -> engine::store::Input = engine::store::Input::held;
    fn store_input_documents(this: &engine::store::Input, dialect: &dyn dialects::Dialect) -> impl Iterator<Item = engine::store::Document> + Send + use<> { engine::store::Input::documents(this, dialect) }

    implements!(engine::store::Inputs: Send + Sync + Clone + Debug + Default);
    fields!(engine::store::Inputs { list: Vec<engine::store::Input>, skipped: usize, links: usize, named: Vec<PathBuf> });
    fn store_inputs_documents(this: &engine::store::Inputs, dialect: &'static dyn dialects::Dialect) -> impl Iterator<Item = engine::store::Document> + Send { engine::store::Inputs::documents(this, dialect) }

    implements!(engine::testing::Case: Send + Sync + Clone + Debug);
    fields!(engine::testing::Case { label: String, sample: Arc<str>, finding: dialects::Finding, count: usize, report: engine::report::DocumentReport, document: engine::store::Document });
    let _: fn(&engine::testing::Case, &engine::OpenBundle) -> Result<PathBuf, engine::Error> = engine::testing::Case::keep;

    implements!(engine::testing::Explored: Send + Sync + Clone + Debug + Default);
    fields!(engine::testing::Explored { samples: usize, variants: usize, cases: Vec<engine::testing::Case>, effect: dialects::checks::Effect });
    let _: fn(&engine::testing::Explored, &engine::OpenBundle) -> String = engine::testing::Explored::to_junit;

    implements!(engine::testing::Verdict: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + serde::Serialize);
    let _ = [engine::testing::Verdict::Same, engine::testing::Verdict::Differs, engine::testing::Verdict::New];

    implements!(engine::testing::Tested: Send + Sync + Clone + Debug);
    fields!(engine::testing::Tested { report: engine::report::DocumentReport, file: String, verdict: engine::testing::Verdict, notes: Vec<String>, changes: Vec<document::Change> });

    implements!(engine::testing::TestRun: Send + Sync + Clone + Debug + Default);
    fields!(engine::testing::TestRun { faults: Vec<dialects::Finding>, effect: dialects::checks::Effect, tests: Vec<engine::testing::Tested>, orphans: Vec<String> });
    let _: fn(&engine::testing::TestRun, &engine::OpenBundle) -> String = engine::testing::TestRun::to_junit;
    let _: fn(&engine::testing::TestRun, engine::testing::Verdict) -> usize = engine::testing::TestRun::count;
    let _: fn(&engine::testing::TestRun) -> bool = engine::testing::TestRun::has_passed;
    let _: fn(&engine::testing::TestRun) -> engine::testing::TestRun = engine::testing::TestRun::as_accepted;
    let _: fn(&engine::testing::TestRun, &engine::OpenBundle, Option<&str>) -> Result<Vec<String>, engine::Error> = engine::testing::TestRun::accept;

    implements!(engine::BundleRequest: Send + Sync + Clone + Debug + Default);
    fields!(engine::BundleRequest { path: PathBuf, from: Option<PathBuf>, from_version: Option<String>, with: Vec<PathBuf>, dialect: Option<String>, options: BTreeMap<String, String>, time_limit: Option<Duration>, unsaved: BTreeMap<String, String>, only_script: Option<String>, reveal: bool, repeatable: bool });
    fn bundlerequest_new(path: impl Into<PathBuf>) -> engine::BundleRequest { engine::BundleRequest::new(path) }

    implements!(engine::Config: Send + Sync + Clone + Debug + Default + serde::Deserialize<'static>);
    fields!(engine::Config { format: Option<u32>, dialect: Option<String>, from: Option<PathBuf>, from_version: Option<String>, with: Vec<PathBuf>, samples: Vec<PathBuf>, time_limit: Option<u64>, options: BTreeMap<String, String>, silence: Vec<String> });
    let _: &str = engine::Config::FILE;
    let _: u32 = engine::Config::FORMAT;
    let _: RangeInclusive<u64> = engine::Config::TIME_LIMITS;

    implements!(engine::OpenBundle: Send + Sync);
    fields!(engine::OpenBundle { dialect: &'static dyn dialects::Dialect, about: dialects::About, config: engine::Config, findings: Vec<dialects::Finding> });
    let _: fn(&engine::OpenBundle) -> Result<PathBuf, engine::Error> = engine::OpenBundle::samples_folder;
    let _: fn(&engine::OpenBundle, &dialects::TextFile) -> Result<PathBuf, engine::Error> = engine::OpenBundle::save_draft;
    let _: fn(&engine::OpenBundle) -> engine::OpenBundle = engine::OpenBundle::with_real_clock;
    let _: fn(&engine::OpenBundle) -> &Path = engine::OpenBundle::path;
    let _: fn(&engine::OpenBundle) -> Option<&Path> = engine::OpenBundle::folder;
    let _: fn(&engine::OpenBundle) -> Duration = engine::OpenBundle::time_limit;
    let _: fn(&engine::OpenBundle) -> &BTreeMap<String, String> = engine::OpenBundle::options;
    let _: fn(&engine::OpenBundle, &str) -> Result<String, sandbox::FileError> = engine::OpenBundle::text;
    let _: fn(&engine::OpenBundle) -> Vec<PathBuf> = engine::OpenBundle::roots;
    let _: fn(&engine::OpenBundle) -> bool = engine::OpenBundle::is_stale;
    let _: fn(&engine::OpenBundle) -> Result<engine::store::Inputs, engine::Error> = engine::OpenBundle::samples;
    let _: fn(&engine::OpenBundle) -> Option<dialects::server::View> = engine::OpenBundle::view;
    let _: fn(&engine::OpenBundle, &str) -> Result<bool, engine::Error> = engine::OpenBundle::add_view;
    let _: fn(&engine::OpenBundle, &[PathBuf]) -> Result<engine::store::Inputs, engine::Error> = engine::OpenBundle::inputs;

    implements!(engine::Coverage: Send + Sync + Clone + Debug + Default);
    fields!(engine::Coverage { untraced: usize });
    let _: fn(&mut engine::Coverage, &engine::report::DocumentReport) = engine::Coverage::add;
    fn coverage_files(this: &engine::Coverage) -> impl Iterator<Item = &str> { engine::Coverage::files(this) }
    let _: fn(&engine::Coverage, &str) -> Vec<sandbox::Reach> = engine::Coverage::assignments;
    let _: fn(&engine::Coverage, &str) -> Vec<sandbox::Reach> = engine::Coverage::branches;
    let _: fn(&engine::Coverage, &str) -> Vec<sandbox::Reach> = engine::Coverage::unreached;

    implements!(engine::Engine: Send + Sync);
    let _: fn(&engine::Engine, &engine::BundleRequest, &sandbox::process::Cancel) -> Result<engine::OpenBundle, engine::Error> = engine::Engine::open;
    let _: fn(&engine::Engine, &engine::OpenBundle, &sandbox::process::Cancel) -> Result<Vec<dialects::Finding>, engine::Error> = engine::Engine::check;
    let _: fn(&engine::Engine, &engine::OpenBundle, &str, Vec<engine::store::Document>, &sandbox::process::Cancel) -> Result<Result<String, dialects::Finding>, engine::Error> = engine::Engine::command;
    let _: fn(&engine::Engine, &engine::OpenBundle, &sandbox::process::Cancel) -> Result<dialects::TextFile, engine::Error> = engine::Engine::draft;
    let _: fn(Option<std::num::NonZero<usize>>) -> engine::Engine = engine::Engine::new;
    let _: fn(PathBuf, Option<std::num::NonZero<usize>>) -> engine::Engine = engine::Engine::with_program;
    fn engine_review(this: &engine::Engine, bundle: &engine::OpenBundle, inputs: &engine::store::Inputs, options: &engine::RunOptions, again: bool, cancel: &sandbox::process::Cancel, report: impl FnMut(engine::Outcome) -> Result<(), engine::Error>) -> Result<engine::migrate::Reviewed, engine::Error> { engine::Engine::review(this, bundle, inputs, options, again, cancel, report) }
    fn engine_prepare<'a>(this: &'a engine::Engine, bundle: &'a engine::OpenBundle, inputs: &'a engine::store::Inputs, plan: engine::migrate::Plan) -> Result<engine::migrate::Migration<'a>, engine::Error> { engine::Engine::prepare(this, bundle, inputs, plan) }
    fn engine_run(this: &engine::Engine, bundle: &engine::OpenBundle, documents: impl IntoIterator<Item = engine::store::Document, IntoIter: Send>, options: &engine::RunOptions, cancel: &sandbox::process::Cancel, report: impl FnMut(engine::Outcome) -> Result<(), engine::Error>) -> Result<(), engine::Error> { engine::Engine::run(this, bundle, documents, options, cancel, report) }
    let _: fn(&engine::Engine, &engine::OpenBundle, Vec<engine::store::Document>, &sandbox::process::Cancel) -> Result<engine::testing::Explored, engine::Error> = engine::Engine::explore;
    let _: fn(&engine::Engine, &engine::OpenBundle, bool, &sandbox::process::Cancel) -> Result<engine::testing::TestRun, engine::Error> = engine::Engine::test;

    implements!(engine::Error: Send + Sync + Debug + std::error::Error + Display);
    variant!(engine::Error::File { path: PathBuf, source: std::io::Error });
    variant!(engine::Error::Bundle { path: PathBuf, finding: Box<dialects::Finding> });
    let _: fn(String) -> _ = engine::Error::Refused;
    let _: fn(String) -> _ = engine::Error::Database;
    let _: fn(String) -> _ = engine::Error::NeedsPassword;
    variant!(engine::Error::NoView { database: String, view: String });
    let _: fn(String) -> _ = engine::Error::Worker;
    let _ = [engine::Error::Cancelled];
    fn error_at(path: &Path) -> impl FnOnce(std::io::Error) -> engine::Error { engine::Error::at(path) }

    implements!(engine::Outcome: Send + Sync);
    fields!(engine::Outcome { document: engine::store::Document, report: engine::report::DocumentReport, output: Option<String> });

    implements!(engine::RunOptions: Send + Sync + Clone + Debug + Default + serde::Serialize + serde::Deserialize<'static>);
    fields!(engine::RunOptions { detail: dialects::Detail, strict: bool, output: bool, rerun: Option<bool>, conceal: bool, tracing: engine::Tracing });
    let _: fn(dialects::Detail) -> engine::RunOptions = engine::RunOptions::new;

    implements!(engine::Tracing: Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq + PartialOrd + Ord + serde::Serialize + serde::Deserialize<'static>);
    let _ = [engine::Tracing::Off, engine::Tracing::Findings, engine::Tracing::Lines, engine::Tracing::Everything];

    implements!(engine::Watch: Send + Sync);
    fn watch_new(targets: BTreeSet<PathBuf>, changed: impl Fn(BTreeSet<PathBuf>) + Send + 'static) -> Result<engine::Watch, engine::Error> { engine::Watch::new(targets, changed) }
}
