//! The default runtime: QuickJS, in this process.

pub(crate) mod bridge;
mod call;
mod errors;
mod facade;
pub(crate) mod host;
mod module_hook;
mod watch;

use std::{
    cell::{OnceCell, RefCell},
    rc::Rc,
    sync::Arc,
};

use bridge::Bridge;
pub(crate) use errors::{NOT_A_FUNCTION, UNCHANGEABLE};
use module_hook::ModuleHook;
use mstudio_document::Value;
use rquickjs::{Coerced, Context, Ctx, Function, Object, Persistent, convert::List, function::Rest};

use crate::{
    Asked, Exported, Failure, Location, Scripts, Tracer, Wait,
    modules::Proof,
    raw::{self, Heap, PropertySnapshot},
    runtime::{HostFunction, Runtime, RuntimeValue, ValueTest},
    state::{RealmState, SCRIPT_STACK_BYTES},
    trace::Ledger,
    values::EarlierDocuments,
};

// Fields drop in order, and values must go before their context.
pub(crate) struct QuickJsRealm {
    /// Only in a traced run.
    ledger: Option<Rc<RefCell<Ledger>>>,
    bridge: Rc<Bridge>,
    snapshot: OnceCell<PropertySnapshot>,
    /// The object that the sandbox's own JavaScript shares with Rust.
    host: Persistent<Object<'static>>,
    /// Rejected promises that have no handler yet, by address.
    rejections: Rc<RefCell<Vec<(usize, Failure)>>>,
    state: Rc<RealmState>,
    context: Context,
}

fn keep(value: rquickjs::Value<'_>) -> RuntimeValue {
    RuntimeValue::QuickJs(Persistent::save(&value.ctx().clone(), value))
}

fn restore<'js>(ctx: &Ctx<'js>, value: &RuntimeValue) -> rquickjs::Result<rquickjs::Value<'js>> {
    match value {
        RuntimeValue::QuickJs(value) => value.clone().restore(ctx),
        RuntimeValue::Node(_) => Err(rquickjs::Error::UnrelatedRuntime),
    }
}

impl QuickJsRealm {
    pub fn new(scripts: &Rc<Scripts>) -> Result<Self, Failure> {
        let state = Rc::new(RealmState::new(scripts.clone()));
        let cannot_start = |error: rquickjs::Error| Failure::script(format!("The sandbox could not start: {error}"));
        let runtime = rquickjs::Runtime::new_with_alloc(Heap(state.budget.clone())).map_err(cannot_start)?;
        runtime.set_max_stack_size(SCRIPT_STACK_BYTES);
        runtime.set_loader(ModuleHook(state.clone()), ModuleHook(state.clone()));
        let watched = state.clone();
        runtime.set_interrupt_handler(Some(Box::new(move || watched.reason_to_stop().is_some())));
        let rejections = Rc::<RefCell<Vec<(usize, Failure)>>>::default();
        let (tracked, unhandled) = (state.clone(), rejections.clone());
        runtime.set_host_promise_rejection_tracker(Some(Box::new(move |ctx, promise, reason, is_handled| {
            let address = raw::Context::of(&ctx).share(&promise).address();
            if is_handled {
                unhandled.borrow_mut().retain(|(rejected, _)| *rejected != address);
            } else {
                let failure = tracked.failure_of(&ctx, &reason);
                tracked.place_stop(&failure);
                unhandled.borrow_mut().push((address, failure));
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
        Ok(Self { ledger, bridge, snapshot: OnceCell::new(), host, rejections, state, context })
    }

    fn with<T>(&self, work: impl FnOnce(&Ctx<'_>) -> rquickjs::Result<T>) -> Result<T, Failure> {
        self.context.with(|ctx| work(&ctx).map_err(|error| self.state.catch(&ctx, error)))
    }

    fn host<'js>(&self, ctx: &Ctx<'js>) -> rquickjs::Result<Object<'js>> {
        self.host.clone().restore(ctx)
    }

    fn tracing(&self) -> Option<(&Tracer, &RefCell<Ledger>)> {
        self.state.scripts.mode.tracer.as_deref().zip(self.ledger.as_deref())
    }
}

impl Runtime for QuickJsRealm {
    fn state(&self) -> &RealmState {
        &self.state
    }

    fn load(&self, path: &str) -> Result<RuntimeValue, Failure> {
        self.rejections.take();
        self.with(|ctx| self.run_module(ctx, path).map(keep))
    }

    fn call(
        &self,
        function: &RuntimeValue,
        this: Option<&RuntimeValue>,
        arguments: &[&RuntimeValue],
        wait: Wait,
    ) -> Result<RuntimeValue, Failure> {
        self.rejections.take();
        self.with(|ctx| {
            let arguments: Vec<_> = arguments.iter().map(|value| restore(ctx, value)).collect::<Result<_, _>>()?;
            // The first argument is the document. Any further one is context, and may be large.
            if let Some((tracer, ledger)) = self.tracing() {
                let given = arguments.first().map(|given| raw::Context::of(ctx).share(given));
                ledger.borrow_mut().begin_call(tracer.step(), given);
            }
            let this = this.map(|this| restore(ctx, this)).transpose()?;
            self.run_function(ctx, restore(ctx, function)?.get()?, this, &arguments, wait).map(keep)
        })
    }

    fn has_jobs(&self) -> bool {
        self.context.with(|ctx| raw::Context::of(&ctx).has_job())
    }

    fn run_jobs(&self) -> Result<(), Failure> {
        self.with(|ctx| self.run_all_jobs(ctx))
    }

    fn import(&self, value: &Value) -> Result<RuntimeValue, Failure> {
        self.with(|ctx| Ok(keep(self.bridge.import(raw::Context::of(ctx), value)?.into_value(ctx))))
    }

    fn export(
        &self,
        value: &RuntimeValue,
        like: Option<&Value>,
        earlier: EarlierDocuments,
    ) -> Result<Exported, Failure> {
        self.with(|ctx| self.bridge.export(ctx, &restore(ctx, value)?, like, earlier))
    }

    fn global(&self) -> RuntimeValue {
        self.context.with(|ctx| keep(ctx.globals().into_value()))
    }

    fn define(&self, name: &str, function: HostFunction) -> Result<(), Failure> {
        self.with(|ctx| ctx.globals().set(name, host_function(ctx, self.state.clone(), function)?))
    }

    fn is(&self, value: &RuntimeValue, test: ValueTest) -> bool {
        let holds = |value: rquickjs::Value<'_>| match test {
            ValueTest::Nothing => value.is_undefined() || value.is_null(),
            ValueTest::Truthy => value.get::<Coerced<bool>>().is_ok_and(|flag| flag.0),
            ValueTest::Object => value.is_object(),
            ValueTest::Function => value.is_function(),
            ValueTest::Promise => value.is_promise(),
        };
        self.context.with(|ctx| restore(&ctx, value).is_ok_and(holds))
    }

    fn as_string(&self, value: &RuntimeValue) -> Option<String> {
        self.context.with(|ctx| restore(&ctx, value).ok()?.as_string()?.to_string().ok())
    }

    fn get(&self, object: &RuntimeValue, key: &str) -> Result<RuntimeValue, Failure> {
        self.with(|ctx| {
            let property = restore(ctx, object)?.as_object().map(|object| object.get(key)).transpose()?;
            Ok(keep(property.unwrap_or_else(|| rquickjs::Value::new_undefined(ctx.clone()))))
        })
    }

    fn set(&self, object: &RuntimeValue, key: &str, value: &RuntimeValue) -> Result<(), Failure> {
        self.with(|ctx| restore(ctx, object)?.get::<Object>()?.set(key, restore(ctx, value)?))
    }

    fn keys(&self, object: &RuntimeValue) -> Result<Vec<String>, Failure> {
        self.with(|ctx| restore(ctx, object)?.as_object().map_or(Ok(Vec::new()), |object| object.keys().collect()))
    }

    fn added_keys(&self, object: &RuntimeValue) -> Option<Vec<String>> {
        self.context.with(|ctx| self.bridge.added_keys(&raw::Context::of(&ctx).share(&restore(&ctx, object).ok()?)))
    }

    fn place_of(&self, function: &RuntimeValue) -> Option<(String, u32, u32)> {
        let place = self.with(|ctx| self.host(ctx)?.get::<_, Function>("placeOf")?.call((restore(ctx, function)?,)));
        place.ok().map(|List(place)| place)
    }

    fn prepare_watch(&self) -> bool {
        self.load_watcher()
    }

    fn take_snapshot(&self, proof: &Proof) -> bool {
        self.snapshot_of(proof).is_some_and(|snapshot| self.snapshot.set(snapshot).is_ok())
    }

    fn matches_snapshot(&self) -> bool {
        self.snapshot.get().is_some_and(|snapshot| self.is_as_in(snapshot))
    }

    fn writer(&self, value: &RuntimeValue, pointer: &str, asked: Asked<'_>) -> Option<Arc<Location>> {
        let (tracer, ledger) = self.tracing().filter(|_| !self.state.is_stopped())?;
        self.context.with(|ctx| {
            let root = raw::Context::of(&ctx).share(&restore(&ctx, value).ok()?);
            tracer.blame(ledger.borrow_mut().writer_of(root, pointer, asked))
        })
    }
}

/// Arguments and results cross as JSON text, since a getter may call this in the middle of an export.
fn host_function<'js>(
    ctx: &Ctx<'js>,
    state: Rc<RealmState>,
    function: HostFunction,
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
