//! One interpreter with its own globals and module state.

use std::{cell::RefCell, rc::Rc, time::Instant};

use mstudio_document::Value;
use rquickjs::{Context, Ctx, Function, Persistent, Runtime, function::Rest};

use crate::{
    Exported, Failure, Handle, Loss, Scripts,
    bridge::{Bridge, EarlierDocuments},
    host,
    modules::ModuleHook,
    raw::{self, Heap},
    state::{RealmState, SCRIPT_STACK_BYTES},
    trace::Ledger,
    watch::StateWatch,
};

/// Cheap to clone. A realm that [`Self::is_spent`] fails every call: make a new one.
#[derive(Clone)]
pub struct Realm(pub(crate) Rc<RealmParts>);

// Fields drop in order, and values must go before their context.
pub(crate) struct RealmParts {
    /// Only in a traced run.
    pub ledger: Option<Rc<RefCell<Ledger>>>,
    pub bridge: Rc<Bridge>,
    pub watch: RefCell<StateWatch>,
    /// The object that the sandbox's own JavaScript shares with Rust.
    pub host: Persistent<rquickjs::Object<'static>>,
    pub state: Rc<RealmState>,
    pub context: Context,
}

impl Realm {
    pub fn new(scripts: &Rc<Scripts>) -> Result<Self, Failure> {
        let state = Rc::new(RealmState::new(scripts.clone()));
        let cannot_start = |error: rquickjs::Error| Failure::script(format!("The sandbox could not start: {error}"));
        let runtime = Runtime::new_with_alloc(Heap(state.budget.clone())).map_err(cannot_start)?;
        runtime.set_max_stack_size(SCRIPT_STACK_BYTES);
        runtime.set_loader(ModuleHook(state.clone()), ModuleHook(state.clone()));
        let watched = state.clone();
        runtime.set_interrupt_handler(Some(Box::new(move || watched.reason_to_stop().is_some())));
        let tracked = state.clone();
        runtime.set_host_promise_rejection_tracker(Some(Box::new(move |ctx, promise, reason, is_handled| {
            let address = raw::Context::of(&ctx).share(&promise).address();
            if is_handled {
                tracked.rejections.borrow_mut().retain(|(rejected, _)| *rejected != address);
            } else {
                let failure = tracked.failure_of(&ctx, &reason);
                tracked.place_stop(&failure);
                tracked.rejections.borrow_mut().push((address, failure));
            }
        })));
        let context = Context::full(&runtime).map_err(cannot_start)?;
        let (ledger, bridge, host) = context.with(|ctx| {
            let parts = Bridge::new(raw::Context::of(&ctx), state.budget.clone()).map(Rc::new).and_then(|bridge| {
                let host = host::install(&ctx, &state, &bridge)?;
                let ledger = scripts.mode.tracer.as_ref().map(|tracer| tracer.install(&host, &bridge)).transpose()?;
                Ok((ledger.flatten(), bridge, Persistent::save(&ctx, host)))
            });
            parts.map_err(|error| state.catch(&ctx, error))
        })?;
        Ok(Self(Rc::new(RealmParts { ledger, bridge, watch: RefCell::default(), host, state, context })))
    }

    /// Whether a limit or an abort has ended this realm.
    pub fn is_spent(&self) -> bool {
        self.0.state.is_stopped()
    }

    /// Whether its scripts have so far had nothing but their own text and what the host gave them: no import, no file,
    /// no clock and no random number. The same calls would then give the same again.
    pub fn is_self_contained(&self) -> bool {
        !self.0.state.has_looked_around.get()
    }

    pub fn time_limit(&self) -> std::time::Duration {
        self.0.state.scripts.rules.time_limit
    }

    /// What `JSON.parse` would give, as far as a script can tell. Its parts are built as they are read.
    pub fn import(&self, value: &Value) -> Result<Handle, Failure> {
        self.start_watch();
        self.0.context.with(|ctx| {
            let value = self.0.bridge.import(raw::Context::of(&ctx), value);
            value.map(|value| self.keep(value.into_value(&ctx))).map_err(|error| self.0.state.catch(&ctx, error))
        })
    }

    /// What `JSON.stringify` would write. Parts that equal those of `like` are shared with it.
    pub fn export(&self, handle: &Handle, like: Option<&Value>) -> Result<Exported, Failure> {
        // Getters may run, so there is a limit; it is a wide one, since the time is mostly ours.
        let deadline = Instant::now() + self.0.state.scripts.rules.time_limit * 5;
        let export = |earlier_documents| {
            self.guarded(deadline, |ctx| self.0.bridge.export(ctx, &handle.value(ctx)?, like, earlier_documents))
        };
        let exported = export(EarlierDocuments::MayBeKept)?;
        // Scripts that keep nothing get whichever documents their worker does, so those must not bear on a result.
        match exported.losses.iter().any(Loss::is_uncertain_integer) && self.is_as_loaded() {
            true => export(EarlierDocuments::Gone),
            false => Ok(exported),
        }
    }

    pub fn global(&self) -> Handle {
        self.0.context.with(|ctx| self.keep(ctx.globals().into_value()))
    }

    /// Gives scripts a global function of the host. A failure that it returns cannot be caught.
    pub fn define(
        &self,
        name: &str,
        function: impl Fn(&[Value]) -> Result<Value, Failure> + 'static,
    ) -> Result<(), Failure> {
        self.limited(|ctx| ctx.globals().set(name, host_function(ctx, self.0.state.clone(), function)?))
    }

    pub(crate) fn keep(&self, value: rquickjs::Value<'_>) -> Handle {
        Handle::new(self.clone(), value)
    }

    /// Runs anything that may reach a script's code, under the dialect's time limit.
    pub(crate) fn limited<T>(&self, work: impl FnOnce(&Ctx<'_>) -> rquickjs::Result<T>) -> Result<T, Failure> {
        self.guarded(Instant::now() + self.0.state.scripts.rules.time_limit, work)
    }

    fn guarded<T>(&self, deadline: Instant, work: impl FnOnce(&Ctx<'_>) -> rquickjs::Result<T>) -> Result<T, Failure> {
        let state = &self.0.state;
        if let Some(failure) = state.reason_to_stop() {
            return Err(failure);
        }
        state.set_deadline(Some(deadline));
        let result = self.0.context.with(|ctx| work(&ctx).map_err(|error| state.catch(&ctx, error)));
        let stop = state.reason_to_stop();
        state.set_deadline(None);
        match stop {
            Some(stop) => Err(match result {
                Ok(_) => stop,
                Err(failure) => stop.or_thrown_as(failure),
            }),
            None => result,
        }
    }
}

/// Arguments and results cross as JSON text, since a getter may call this in the middle of an export.
fn host_function<'js>(
    ctx: &Ctx<'js>,
    state: Rc<RealmState>,
    function: impl Fn(&[Value]) -> Result<Value, Failure> + 'static,
) -> rquickjs::Result<Function<'js>> {
    Function::new(ctx.clone(), move |ctx: Ctx<'js>, arguments: Rest<rquickjs::Value<'js>>| {
        let mut values = Vec::new();
        for argument in arguments.0 {
            let json = ctx.json_stringify(argument)?.map(|json| json.to_string()).transpose()?;
            values.push(json.and_then(|json| mstudio_document::parse(&json).ok()).unwrap_or_default());
        }
        match function(&values) {
            Ok(value) => ctx.json_parse(value.to_json()),
            Err(failure) => {
                let failure = failure.or_at(state.caller(&ctx));
                state.stop(failure.clone());
                Err(state.throw(&ctx, &failure))
            }
        }
    })
}
