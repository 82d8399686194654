//! Which engine runs the scripts, and the workers that run them in Node.

use std::sync::{Arc, PoisonError};

use mstudio_dialects::{Dialect, Remedy};
use mstudio_sandbox::{
    node::NodeProgram,
    process::{Pool, confinement::Walls},
};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{Engine, Error, link::LoadedSnapshot};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum Runtime {
    #[default]
    QuickJs,
    /// The user's own.
    Node,
    /// Each document runs in each. QuickJS gives the result, and any difference fails the document.
    Both,
}

impl Runtime {
    /// As in `studio.toml` and the JSON report.
    pub fn name(self) -> &'static str {
        match self {
            Self::QuickJs => "quickjs",
            Self::Node => "node",
            Self::Both => "both",
        }
    }
}

/// Says how to get Node, after a sentence on why there is none.
pub(crate) fn how_to_get_node() -> String {
    format!("install Node 20 or later from nodejs.org, or name its program in {}", NodeProgram::VARIABLE)
}

pub(crate) struct NodeWorkers {
    pub program: NodeProgram,
    pub pool: Pool<LoadedSnapshot>,
}

impl Engine {
    /// `None` for QuickJS alone. Only a Node that was found is remembered, since one may be installed at any time.
    pub(crate) fn node_workers(
        &self,
        runtime: Runtime,
        dialect: &dyn Dialect,
        allows_weak_confinement: bool,
    ) -> Result<Option<Arc<NodeWorkers>>, Error> {
        if runtime == Runtime::QuickJs {
            return Ok(None);
        } else if !dialect.has_javascript() {
            let message = format!("The scripts of {} are no JavaScript, so Node cannot run them.", dialect.title());
            return Err(Error::remediable(message, [Remedy::RunInQuickJs]));
        }
        let mut known = self.node.lock().unwrap_or_else(PoisonError::into_inner);
        let program =
            known.as_ref().map_or_else(NodeProgram::find, |node| Ok(node.program.clone())).map_err(|cause| {
                Error::remediable(format!("{cause}. To use it, {}.", how_to_get_node()), [Remedy::RunInQuickJs])
            })?;
        if let Some(open) = what_is_open(Walls::here()).filter(|_| !allows_weak_confinement) {
            let message = format!("This system cannot confine Node fully. {open}");
            return Err(Error::remediable(message, [Remedy::AllowWeakConfinement, Remedy::RunInQuickJs]));
        }
        let start = || {
            let pool = self.pool.in_node(program.clone());
            // Node is slow to start, so a second one starts while the first loads the bundle.
            pool.warm(self.jobs.min(2));
            Arc::new(NodeWorkers { program, pool })
        };
        Ok(Some(known.get_or_insert_with(start).clone()))
    }
}

/// Node's permission model holds everywhere. It does not cover the network, and its makers do not call it a defence.
fn what_is_open(Walls { on_files, on_calls }: Walls) -> Option<String> {
    let guarded = match (on_files, on_calls) {
        (true, true) => return None,
        (true, false) => "starting programs",
        (false, true) => "reading your files",
        (false, false) => "your files and from starting programs",
    };
    let network = if on_calls { "" } else { "A script could reach the network. " };
    Some(format!(
        "{network}Only Node's own permission model keeps a script from {guarded}, and a hostile one may get past that."
    ))
}
