//! The second runtime: the user's own Node, in a confined process for each realm.
//!
//! Node opens no file of the bundle. It asks the worker for each module over a pipe, so both runtimes have the same
//! resolver, the same unsaved text and the same reach. `js/in-node/` is the other end of that pipe.

mod launcher;
mod process;
mod program;
mod protocol;
mod questions;
mod realm;
mod values;

pub use launcher::NodeLauncher;
pub(crate) use process::ProcessPool;
pub use program::{NoNode, NodeProgram};
pub(crate) use realm::{NodeRealm, NodeValue};
