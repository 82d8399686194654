//! The realm's side of a traced run: starting the probes, and the question of who wrote a value.

use std::{cell::RefCell, rc::Rc, sync::Arc};

use mstudio_document::Value;
use rquickjs::{Ctx, Function, Object, Result};

use super::{Ledger, Tracer, ledger};
use crate::{Handle, Location, Realm, bridge::Bridge, raw::Context};

/// What happened at the place that [`Handle::writer`] is asked about.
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

impl Realm {
    fn tracing(&self) -> Option<(&Tracer, &RefCell<Ledger>)> {
        self.0.state.scripts.mode.tracer.as_deref().zip(self.0.ledger.as_deref())
    }

    /// Tells the ledger which document a call is given. Any further argument is context, and may be large.
    pub(crate) fn begin_trace(&self, ctx: &Ctx<'_>, arguments: &[&Handle]) -> Result<()> {
        let Some((tracer, ledger)) = self.tracing() else { return Ok(()) };
        let given = arguments.first().map(|argument| argument.value(ctx)).transpose()?;
        ledger.borrow_mut().begin_call(tracer.steps.get(), given.map(|given| Context::of(ctx).share(&given)));
        Ok(())
    }
}

impl Handle {
    /// In a traced run, the place in the script that is behind what happened at a pointer below this
    /// value, in the present step.
    pub fn writer(&self, pointer: &str, asked: Asked<'_>) -> Option<Location> {
        self.shared_writer(pointer, asked).map(Arc::unwrap_or_clone)
    }

    /// As [`Self::writer`], for a caller that keeps very many.
    pub fn shared_writer(&self, pointer: &str, asked: Asked<'_>) -> Option<Arc<Location>> {
        let (tracer, ledger) = self.realm().tracing().filter(|_| !self.realm().is_spent())?;
        self.realm().0.context.with(|ctx| {
            let root = Context::of(&ctx).share(&self.value(&ctx).ok()?);
            tracer.blame(ledger.borrow_mut().writer_of(root, pointer, asked))
        })
    }
}
