//! The one engine behind the window, the command line and the server.
//!
//! [`Engine::open`] loads a bundle, [`store`] finds and reads documents, and [`Engine::run`] sends them
//! through worker processes and reports each one, in input order. A run cannot write: only
//! [`migrate`] does. A program that uses the engine calls [`worker::serve_if_asked`] first.

mod bundle;
mod coverage;
mod engine;
mod error;
pub mod generated;
pub mod git;
pub mod hand_over;
mod inspect;
pub mod journal;
mod lane;
mod link;
pub mod migrate;
mod paths;
#[cfg(feature = "probes")]
#[doc(hidden)]
pub mod probes;
pub mod release;
mod replace;
mod replay;
pub mod report;
mod run;
mod runtime;
pub mod serve;
pub mod silence;
pub mod starters;
pub mod store;
pub mod testing;
mod watch;
pub mod worker;

pub use bundle::{BundleRequest, Config, OpenBundle, Release, bundles_in, is_bundle};
pub use coverage::Coverage;
pub use engine::{Engine, data_folder};
pub use error::Error;
pub use inspect::Inspected;
pub use mstudio_dialects::{
    About, Check, Code, CommandSpec, Completion, DIALECTS, Detail, Dialect, Effect, Example, ExampleSection, Finding,
    Holding, Nouns, OptionSpec, Reason, Remedy, Sample, Scope, Severity, Status, StepReport, Tally, TextFile,
    Unchecked, UncheckedKind, Values, codes, dialect_named,
    markers::{QUESTION, SILENCE},
};
pub use mstudio_document as document;
pub use mstudio_sandbox::{
    Assignment, Frame, Inspection, Level, Location, Log, Reach, Sighting, SiteKind, Target, Thrown, Trace, ValueTree,
    process::Cancel,
};
pub use paths::ShownPath;
pub use replace::replace_file;
pub use report::{DocumentReport, Summary};
pub use run::{Outcome, RunOptions, Tracing};
pub use runtime::Runtime;
pub use store::Document;
pub use watch::Watch;
