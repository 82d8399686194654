//! The steps of the chains that this worker ran last. An edit of one script then runs only that one and those after it.
//!
//! A step is kept only if its script had nothing but its own text, its input and the versions. So the same script, after
//! the same steps on the same document, would do the same again.

use std::{cell::RefCell, rc::Rc, time::Duration};

use mstudio_document::Value;
use mstudio_sandbox::PreparedModule;

use super::{bundle::TileBundle, metadata::Metadata, upgrade::Start};
use crate::{Detail, Run, interface::replay::RecordedStep};

const MOST_CHAINS: usize = 8;

pub struct EarlierStep {
    pub script: PreparedModule,
    pub recorded: RecordedStep,
    /// The input of the next script.
    pub result: Value,
    /// The document that this stands for.
    pub shown: Value,
}

/// All that a chain's steps depend on, apart from their scripts.
struct ChainSetup {
    /// As text, since equal numbers can be spelled differently.
    document: String,
    metadata: [Option<Rc<Metadata>>; 2],
    version: Option<String>,
    time_limit: Duration,
    detail: Detail,
}

impl PartialEq for ChainSetup {
    fn eq(&self, other: &Self) -> bool {
        let addresses = |setup: &Self| setup.metadata.each_ref().map(|metadata| metadata.as_ref().map(Rc::as_ptr));
        (addresses(self), &self.version, self.time_limit, self.detail, &self.document)
            == (addresses(other), &other.version, other.time_limit, other.detail, &other.document)
    }
}

pub struct EarlierChain {
    setup: ChainSetup,
    pub steps: Vec<EarlierStep>,
}

thread_local! {
    /// Oldest first.
    static CHAINS: RefCell<Vec<EarlierChain>> = RefCell::default();
}

impl EarlierChain {
    /// Takes the chain of this setup out, or begins one. `None` where the run may not reuse steps.
    pub fn take(tile: &TileBundle, document: &Value, start: &Start, run: &Run) -> Option<Self> {
        (run.may_reuse_steps && tile.repeatable).then_some(())?;
        let setup = ChainSetup {
            document: document.to_json(),
            metadata: [tile.old.as_ref(), Some(&tile.new)].map(|product| product?.metadata.clone()),
            version: start.version.clone(),
            time_limit: tile.time_limit,
            detail: run.detail,
        };
        let known = CHAINS.with_borrow_mut(|chains| chains.extract_if(.., |chain| chain.setup == setup).next());
        Some(known.unwrap_or(Self { setup, steps: Vec::new() }))
    }

    pub fn put_back(self) {
        CHAINS.with_borrow_mut(|chains| {
            chains.drain(..chains.len().saturating_sub(MOST_CHAINS - 1));
            chains.push(self);
        });
    }
}
