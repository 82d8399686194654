//! Each host's migration rules, behind one trait.
//!
//! - `interface/` is what the engine and a host agree on. A [`Dialect`] recognises a bundle and loads it. The loaded
//!   [`Bundle`] lives in a worker process, and migrates one document at a time, telling a [`Run`] about each step.
//! - `shared/` is what several hosts use: checks, masking, and reading JavaScript.
//! - `hosts/` has a folder for each host, and the list [`DIALECTS`].

mod hosts;
mod interface;
#[cfg(feature = "probes")]
#[doc(hidden)]
pub mod probes;
mod shared;

pub use hosts::{DIALECTS, dialect_named};
pub use interface::{
    about::{About, Completion, Nouns, Sample, TextFile},
    check::{Check, CheckList, Example, ExampleFiles, ExampleSection, Guidance},
    codes,
    dialect::{Bundle, CommandSpec, Confidence, Dialect, Identity, OptionSpec, Scope, Variant},
    finding::{Code, Finding, Severity, WrittenPlace},
    holding::{Holding, Stamping},
    journaled::{JournaledScript, ScriptUse},
    markers,
    reason::Reason,
    remedy::{Remedy, WayOut},
    run::{Detail, Functions, Run},
    schemas, server,
    setup::{OtherBundle, Root, Setup},
    step::{Status, Step, StepHead, StepReport, Values},
    tally::Tally,
    traced::{StepDigest, StepLines, Traced},
    unchecked::{Unchecked, UncheckedKind},
};
pub use mstudio_sandbox::{cut, first_few};
pub use shared::{
    checks::{self, Effect},
    mask::Mask,
    syntax::navigation,
    versions,
};
