//! Each public item of `mstudio-sandbox` at b973b51. See the README before you edit a line.

use std::fmt::Debug;
use std::fmt::Display;
use std::hash::Hash;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use mstudio_document as document;
use mstudio_sandbox as sandbox;

fn compiles() {
    let _: fn(&document::Value, bool) = sandbox::chance::begin_document;
    let _: fn() -> bool = sandbox::chance::is_shifted;
    let _: fn() -> bool = sandbox::process::confinement::give_up_calls;
    let _: fn() -> bool = sandbox::process::confinement::give_up_files;
    let _: fn() = sandbox::process::confinement::confine;
    fn process_watchdog_start(last_words: impl FnOnce(Option<usize>) + Send + 'static) { sandbox::process::watchdog::start(last_words) }
    let _: fn() = sandbox::process::watchdog::begin_document;
    let _: fn(Option<usize>) = sandbox::process::watchdog::enter_step;
    fn process_receive<T: serde::de::DeserializeOwned>(pipe: &mut impl std::io::Read) -> std::io::Result<T> { sandbox::process::receive::<T>(pipe) }
    fn process_send(pipe: &mut impl std::io::Write, message: &impl serde::Serialize) -> std::io::Result<()> { sandbox::process::send(pipe, message) }
    let _: &str = sandbox::process::WORKER_ARGUMENT;
    let _: fn() -> bool = sandbox::process::is_worker;
    let _: usize = sandbox::process::STACK_BYTES;
    let _: fn(&str) -> &str = sandbox::file_name;
    let _: fn(&str) -> &str = sandbox::folder_of;
    let _: fn(&str, &str) -> String = sandbox::path_in;
    let _: fn(&str) -> Option<(sandbox::Mount, &str)> = sandbox::split_mount;
    let _: usize = sandbox::LOG_BYTES;
    let _: usize = sandbox::LOG_LINES;
    let _: usize = sandbox::MEMORY_BYTES;
    let _: &str = sandbox::VARIES;

    implements!(sandbox::process::Cancel: Send + Sync + Clone + Default);
    let _: fn(&sandbox::process::Cancel) = sandbox::process::Cancel::cancel;
    let _: fn(&sandbox::process::Cancel) -> bool = sandbox::process::Cancel::is_cancelled;

    implements!(sandbox::process::Pool<u8>: Send + Sync);
    fn process_pool_new<S: Default>(program: PathBuf) -> sandbox::process::Pool<S> { sandbox::process::Pool::new(program) }
    fn process_pool_own_program<S: Default>() -> PathBuf { sandbox::process::Pool::<S>::own_program() }
    fn process_pool_take<S: Default>(this: &sandbox::process::Pool<S>) -> std::io::Result<sandbox::process::Worker<S>> { sandbox::process::Pool::take(this) }
    fn process_pool_give_back<S: Default>(this: &sandbox::process::Pool<S>, worker: sandbox::process::Worker<S>) { sandbox::process::Pool::give_back(this, worker) }

    implements!(sandbox::process::Worker<u8>: Send + Sync);
    fields!(sandbox::process::Worker<u8> { state: u8 });
    fn process_worker_send<S>(this: &mut sandbox::process::Worker<S>, message: &impl serde::Serialize) -> std::io::Result<()> { sandbox::process::Worker::send(this, message) }
    fn process_worker_receive<S, T: serde::de::DeserializeOwned>(this: &mut sandbox::process::Worker<S>) -> std::io::Result<T> { sandbox::process::Worker::receive::<T>(this) }
    fn process_worker_cancellable<S, T>(this: &mut sandbox::process::Worker<S>, cancel: &sandbox::process::Cancel, talk: impl FnOnce(&mut sandbox::process::Worker<S>) -> std::io::Result<T>) -> std::io::Result<T> { sandbox::process::Worker::cancellable::<T>(this, cancel, talk) }
    fn process_worker_end<S>(this: &mut sandbox::process::Worker<S>) -> String { sandbox::process::Worker::end(this) }

    implements!(sandbox::Exported: Send + Sync);
    fields!(sandbox::Exported { value: Option<document::Value>, losses: Vec<sandbox::Loss> });

    implements!(sandbox::Loss: Send + Sync + Clone + Debug);
    fields!(sandbox::Loss { pointer: String, what: String, fate: &'static str });

    implements!(sandbox::Call: Sized);
    fields!(sandbox::Call { result: Result<sandbox::Handle, sandbox::Failure>, time: Duration, logs: Vec<sandbox::Log>, notices: Vec<sandbox::Notice> });

    implements!(sandbox::Wait: Send + Sync + Clone + Copy + PartialEq);
    let _ = [sandbox::Wait::No, sandbox::Wait::Promise];

    implements!(sandbox::Failure: Send + Sync + Clone + Debug + std::error::Error + Display + From<sandbox::FileError>);
    fields!(sandbox::Failure { kind: sandbox::FailureKind, message: String, location: Option<sandbox::Location> });
    fn failure_new(kind: sandbox::FailureKind, message: impl Into<String>) -> sandbox::Failure { sandbox::Failure::new(kind, message) }
    fn failure_script(message: impl Into<String>) -> sandbox::Failure { sandbox::Failure::script(message) }
    let _: fn(Duration) -> sandbox::Failure = sandbox::Failure::timeout;
    let _: fn(sandbox::Failure, Option<sandbox::Location>) -> sandbox::Failure = sandbox::Failure::or_at;

    implements!(sandbox::FailureKind: Send + Sync + Clone + Copy + Debug + PartialEq + Eq);
    let _ = [sandbox::FailureKind::ScriptError, sandbox::FailureKind::Timeout, sandbox::FailureKind::OutOfMemory, sandbox::FailureKind::ImportDenied, sandbox::FailureKind::Aborted, sandbox::FailureKind::Limit];
    let _: fn(sandbox::FailureKind) -> &'static str = sandbox::FailureKind::code;

    implements!(sandbox::Level: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + serde::Serialize + serde::Deserialize<'static>);
    let _ = [sandbox::Level::Log, sandbox::Level::Warn, sandbox::Level::Error];

    implements!(sandbox::Location: Send + Sync + Clone + Debug + PartialEq + Eq + Hash + serde::Serialize + serde::Deserialize<'static>);
    fields!(sandbox::Location { file: String, line: u32, column: u32 });
    fn location_new(file: impl Into<String>, argument_1: document::Position) -> sandbox::Location { sandbox::Location::new(file, argument_1) }
    let _: fn(&sandbox::Location) -> document::Position = sandbox::Location::position;

    implements!(sandbox::Log: Send + Sync + Clone + Debug + PartialEq + serde::Serialize + serde::Deserialize<'static>);
    fields!(sandbox::Log { level: sandbox::Level, text: String, location: Option<sandbox::Location> });

    implements!(sandbox::Notice: Send + Sync + Clone + Debug + PartialEq);
    fields!(sandbox::Notice { code: String, message: String, location: Option<sandbox::Location> });

    implements!(sandbox::Entry: Send + Sync + Clone + Debug + PartialEq + serde::Serialize + serde::Deserialize<'static>);
    let _: fn(Arc<[u8]>) -> _ = sandbox::Entry::File;
    let _: fn(Arc<[sandbox::Name]>) -> _ = sandbox::Entry::Folder;
    let _: fn(String) -> _ = sandbox::Entry::Unreadable;
    let _: fn(String) -> _ = sandbox::Entry::PastLimit;
    let _ = [sandbox::Entry::Missing, sandbox::Entry::Outside];

    implements!(sandbox::FileError: Send + Sync + Clone + Debug + std::error::Error + Display);
    let _: fn(String) -> _ = sandbox::FileError::Missing;
    let _: fn(String) -> _ = sandbox::FileError::Outside;
    variant!(sandbox::FileError::Unreadable { path: String, cause: String, position: document::Position });
    variant!(sandbox::FileError::PastLimit { path: String, limit: String });
    let _: fn(&sandbox::FileError) -> Option<sandbox::Location> = sandbox::FileError::location;
    implements!(sandbox::Failure: From<sandbox::FileError>);

    implements!(sandbox::Files: Send + Sync + Clone);
    let _: fn(Arc<dyn sandbox::Source>, sandbox::Mount) -> sandbox::Files = sandbox::Files::new;
    let _: fn(&sandbox::Files, &str) -> sandbox::Entry = sandbox::Files::entry;
    let _: fn(&sandbox::Files, &str) -> Arc<[sandbox::Name]> = sandbox::Files::list;
    let _: fn(&sandbox::Files, &str) -> Vec<String> = sandbox::Files::walk;
    let _: fn(&sandbox::Files, &str) -> bool = sandbox::Files::is_file;
    let _: fn(&sandbox::Files, &str) -> bool = sandbox::Files::is_folder;
    let _: fn(&sandbox::Files, &str) -> Result<Arc<[u8]>, sandbox::FileError> = sandbox::Files::bytes;
    let _: fn(&sandbox::Files, &str) -> Result<String, sandbox::FileError> = sandbox::Files::text;
    let _: fn(&sandbox::Files, &str) -> Result<document::Value, sandbox::FileError> = sandbox::Files::json;

    implements!(sandbox::Mount: Send + Sync + Clone + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + serde::Serialize + serde::Deserialize<'static>);
    let _: fn(String) -> _ = sandbox::Mount::Dependency;
    let _ = [sandbox::Mount::Own, sandbox::Mount::From];

    implements!(sandbox::Name: Send + Sync + Clone + Debug + PartialEq + Eq + PartialOrd + Ord + serde::Serialize + serde::Deserialize<'static>);
    fields!(sandbox::Name { name: String, is_folder: bool });

    struct OutsideSource;
    impl sandbox::Source for OutsideSource {
        fn entry(&self, _: &sandbox::Mount, _: &str) -> sandbox::Entry { unimplemented!() }
    }
    let _: &dyn sandbox::Source = &OutsideSource;

    implements!(sandbox::Handle: Clone);
    let _: fn(&sandbox::Handle) -> &sandbox::Realm = sandbox::Handle::realm;
    let _: fn(&sandbox::Handle) -> bool = sandbox::Handle::is_nothing;
    let _: fn(&sandbox::Handle) -> bool = sandbox::Handle::is_truthy;
    let _: fn(&sandbox::Handle) -> bool = sandbox::Handle::is_object;
    let _: fn(&sandbox::Handle) -> bool = sandbox::Handle::is_function;
    let _: fn(&sandbox::Handle) -> bool = sandbox::Handle::is_promise;
    let _: fn(&sandbox::Handle) -> Result<bool, sandbox::Failure> = sandbox::Handle::is_async;
    let _: fn(&sandbox::Handle) -> Option<String> = sandbox::Handle::as_string;
    let _: fn(&sandbox::Handle, &str) -> Result<sandbox::Handle, sandbox::Failure> = sandbox::Handle::get;
    let _: fn(&sandbox::Handle, &str, &sandbox::Handle) -> Result<(), sandbox::Failure> = sandbox::Handle::set;
    let _: fn(&sandbox::Handle) -> Result<Vec<String>, sandbox::Failure> = sandbox::Handle::keys;
    let _: fn(&sandbox::Handle) -> Option<sandbox::Location> = sandbox::Handle::location;
    let _: fn(&sandbox::Handle, &str, sandbox::Asked<'_>) -> Option<sandbox::Location> = sandbox::Handle::writer;

    implements!(sandbox::Declared: Send + Sync + Clone + Copy);
    fields!(sandbox::Declared { file: &'static str, names: fn(&sandbox::Files) -> Vec<String> });

    implements!(sandbox::Mode: Clone + Default);
    fields!(sandbox::Mode { repeatable: bool, tracer: Option<Rc<sandbox::Tracer>> });

    implements!(sandbox::Packages: Send + Sync);
    let _: fn(sandbox::Declared) -> _ = sandbox::Packages::Dependencies;
    let _ = [sandbox::Packages::None, sandbox::Packages::NodeModules];

    implements!(sandbox::Rules: Send + Sync);
    fields!(sandbox::Rules { time_limit: Duration, reach: Vec<String>, packages: sandbox::Packages });

    implements!(sandbox::Scripts: Sized);
    let _: fn(sandbox::Files, sandbox::Rules) -> Rc<sandbox::Scripts> = sandbox::Scripts::new;
    let _: fn(sandbox::Files, sandbox::Rules, sandbox::Mode) -> Rc<sandbox::Scripts> = sandbox::Scripts::in_mode;
    let _: fn(&sandbox::Scripts, &str) -> Result<(), sandbox::Failure> = sandbox::Scripts::check;
    let _: fn(&sandbox::Scripts, &str) -> bool = sandbox::Scripts::is_inert;
    let _: fn(&sandbox::Scripts, &str, &str) = sandbox::Scripts::supply;

    implements!(sandbox::Realm: Clone);
    let _: fn(&sandbox::Realm, &str) -> sandbox::Call = sandbox::Realm::load;
    let _: fn(&sandbox::Realm, &sandbox::Handle, Option<&sandbox::Handle>, &[&sandbox::Handle], sandbox::Wait) -> sandbox::Call = sandbox::Realm::call;
    let _: fn(&Rc<sandbox::Scripts>) -> Result<sandbox::Realm, sandbox::Failure> = sandbox::Realm::new;
    let _: fn(&sandbox::Realm) -> bool = sandbox::Realm::is_spent;
    let _: fn(&sandbox::Realm) -> Duration = sandbox::Realm::time_limit;
    let _: fn(&sandbox::Realm, &document::Value) -> Result<sandbox::Handle, sandbox::Failure> = sandbox::Realm::import;
    let _: fn(&sandbox::Realm, &sandbox::Handle, Option<&document::Value>) -> Result<sandbox::Exported, sandbox::Failure> = sandbox::Realm::export;
    let _: fn(&sandbox::Realm) -> sandbox::Handle = sandbox::Realm::global;
    fn realm_define(this: &sandbox::Realm, name: &str, function: impl Fn(&[document::Value]) -> Result<document::Value, sandbox::Failure> + 'static) -> Result<(), sandbox::Failure> { sandbox::Realm::define(this, name, function) }

    implements!(sandbox::Asked<'static>: Send + Sync + Clone + Copy);
    let _: fn(&'static document::Value) -> _ = sandbox::Asked::Removed;
    let _ = [sandbox::Asked::Written, sandbox::Asked::Moved];

    implements!(sandbox::Assignment: Send + Sync + Clone + Debug + PartialEq + serde::Serialize + serde::Deserialize<'static>);
    fields!(sandbox::Assignment { step: u32, location: sandbox::Location, before: Option<String>, after: Option<String>, count: u32 });

    implements!(sandbox::FileReach: Send + Sync + Clone + Debug + PartialEq + serde::Serialize + serde::Deserialize<'static>);
    fields!(sandbox::FileReach { file: String, sites: Vec<sandbox::Reach> });

    implements!(sandbox::Reach: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + serde::Serialize + serde::Deserialize<'static>);
    fields!(sandbox::Reach { kind: sandbox::SiteKind, line: u32, column: u32, end_line: u32, end_column: u32, count: u32 });

    implements!(sandbox::SiteKind: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + serde::Serialize + serde::Deserialize<'static>);
    let _ = [sandbox::SiteKind::Assignment, sandbox::SiteKind::Function, sandbox::SiteKind::Then, sandbox::SiteKind::Else, sandbox::SiteKind::Case, sandbox::SiteKind::Catch, sandbox::SiteKind::Loop, sandbox::SiteKind::Rest, sandbox::SiteKind::Operand];
    let _: fn(sandbox::SiteKind) -> &'static str = sandbox::SiteKind::words;

    implements!(sandbox::Trace: Send + Sync + Clone + Debug + Default + PartialEq + serde::Serialize + serde::Deserialize<'static>);
    fields!(sandbox::Trace { assignments: Vec<sandbox::Assignment>, files: Vec<sandbox::FileReach> });

    implements!(sandbox::Tracer: Send + Default);
    let _: fn(&sandbox::Tracer, u32) -> Vec<sandbox::Assignment> = sandbox::Tracer::end_step;
    let _: fn(&sandbox::Tracer) -> Vec<sandbox::FileReach> = sandbox::Tracer::end_document;
}
