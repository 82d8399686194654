//! Runs migration scripts where they can do no harm.
//!
//! [`process`] starts, talks to and kills worker processes. Inside a worker, [`Scripts`] finds and
//! compiles a bundle's modules, and a [`Realm`] runs them under limits on time, memory and stack: in QuickJS, or in the
//! user's [`node`]. A worker opens no file: it asks for each one through [`Files`].

pub mod chance;
mod cut;
mod failure;
mod files;
mod handle;
mod modules;
pub mod node;
pub mod process;
mod quickjs;
mod raw;
mod realm;
mod runtime;
mod script_error;
mod state;
mod thrown;
mod trace;
mod values;

pub use cut::{cut, first_few};
pub use failure::{Failure, FailureKind, Level, Location, Log, Notice};
pub use files::{Entry, FileError, Files, Mount, Name, Source, file_name, folder_of, path_in, split_mount};
pub use handle::Handle;
pub use modules::{
    Declared, Mode, Packages, PreparedModule, Rules, Scripts, check_nesting, parse_script, without_types,
};
pub use realm::{Call, Realm, Wait};
pub use runtime::{run_scripts_in_node, runs_scripts_in_node};
pub use state::{LOG_BYTES, LOG_LINES, MEMORY_BYTES, VARIES};
pub use thrown::{Culprit, Frame, Thrown, TreeKind, ValueTree};
pub use trace::{Asked, Assignment, FileReach, Inspection, Reach, Repeat, Sighting, SiteKind, Target, Trace, Tracer};
pub use values::{Exported, Loss};
