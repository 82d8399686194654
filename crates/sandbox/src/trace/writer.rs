//! The realm's side of a traced run: starting the probes, and the question of who wrote a value.

use std::{cell::RefCell, rc::Rc};

use mstudio_document::Value;
use rquickjs::{Function, Object, Result};

use super::{Ledger, Tracer, ledger};
use crate::quickjs::bridge::Bridge;

/// What happened at the place that [`crate::Handle::writer`] is asked about.
#[derive(Clone, Copy)]
pub enum Asked<'v> {
    /// The place got its present value, or lost its value.
    Written,
    /// An array's item came to stand there.
    Moved,
    /// This value was removed from the place.
    Removed(&'v Value),
}

impl Tracer {
    pub(crate) fn step(&self) -> u32 {
        self.steps.get()
    }

    /// Starts the probes in a new realm, and gives the ledger of its writes, where they are followed.
    pub(crate) fn install(
        self: &Rc<Self>,
        host: &Object<'_>,
        bridge: &Rc<Bridge>,
    ) -> Result<Option<Rc<RefCell<Ledger>>>> {
        if self.debugger.is_some() {
            return self.install_debugger(host).map(|()| None);
        }
        let ledger = Rc::new(RefCell::new(Ledger::new(bridge.clone())));
        ledger::install(host, self, &ledger)?;
        host.get::<_, Function>("load")?.call::<_, ()>(("studio:probes",))?;
        Ok(Some(ledger))
    }
}
