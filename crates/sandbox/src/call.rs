//! Loads modules and calls functions, and runs the event loop until they are done.

use std::time::{Duration, Instant};

use rquickjs::{
    Ctx, Function, Object, Value,
    function::{Args, This},
};

use crate::{Failure, FailureKind, Handle, Log, Notice, Realm, chance, modules::ModuleFormat, raw::Context};

/// What to do with a function's result.
#[derive(Clone, Copy, PartialEq)]
pub enum Wait {
    /// Take it as it is, like a synchronous host.
    No,
    /// Await it.
    Promise,
}

/// A finished call. The output is there whether or not it failed.
pub struct Call {
    pub result: Result<Handle, Failure>,
    /// The script's own time.
    pub time: Duration,
    pub logs: Vec<Log>,
    pub notices: Vec<Notice>,
}

impl Realm {
    /// Runs a module of the bundle, and gives an ES module's namespace or CommonJS's `module.exports`.
    pub fn load(&self, path: &str) -> Call {
        let state = &self.0.state;
        let load = |ctx: &Ctx<'_>| {
            let path = &state.off_the_clock(|| state.scripts.module_name(path));
            let exports = match state.unit(ctx, path)?.format {
                ModuleFormat::Module => self.settle(ctx, state.import(ctx, path)?.into_value())?,
                _ => self.host(ctx)?.get::<_, Function>("load")?.call((path,))?,
            };
            self.watch_exports(ctx, &exports)?;
            Ok(self.keep(exports))
        };
        state.is_loading.set(true);
        let call = chance::aside(path, || self.timed(load));
        state.is_loading.set(false);
        call
    }

    pub fn call(&self, function: &Handle, this: Option<&Handle>, arguments: &[&Handle], wait: Wait) -> Call {
        self.start_watch();
        let mut call = self.timed(|ctx| {
            self.begin_trace(ctx, arguments)?;
            let mut list = Args::new(ctx.clone(), arguments.len());
            if let Some(this) = this {
                list.this(this.value(ctx)?)?;
            }
            for argument in arguments {
                list.push_arg(argument.value(ctx)?)?;
            }
            let result = function.value(ctx)?.get::<Function>()?.call_arg(list)?;
            let result = if wait == Wait::Promise { self.settle(ctx, result)? } else { result };
            if let Some(timers) = self.host(ctx)?.get::<_, Option<Object>>("timers")? {
                timers.get::<_, Function>("endCall")?.call::<_, ()>(())?;
            }
            Ok(self.keep(result))
        });
        call.result = call.result.map_err(|failure| failure.or_at(function.location()));
        call
    }

    /// If the latest load or call failed because a declared dependency was not found, that dependency's name.
    pub fn missing_dependency(&self) -> Option<String> {
        self.0.state.missing_dependency.borrow().clone()
    }

    fn timed(&self, work: impl FnOnce(&Ctx<'_>) -> rquickjs::Result<Handle>) -> Call {
        let state = &self.0.state;
        state.rejections.take();
        state.missing_dependency.take();
        chance::begin_call();
        let start = Instant::now();
        let result = self.limited(work);
        let time = start.elapsed();
        if let Some(denial) = state.denial.take().filter(|_| result.is_ok()) {
            state.add_notice(denial);
        }
        if !result.as_ref().is_err_and(|failure| failure.kind == FailureKind::ScriptError) {
            state.missing_dependency.take();
        }
        let (logs, notices) = state.take_output();
        Call { result, time, logs, notices }
    }

    pub(crate) fn host<'js>(&self, ctx: &Ctx<'js>) -> rquickjs::Result<Object<'js>> {
        self.0.host.clone().restore(ctx)
    }

    /// Runs promise jobs and timers until `value`, if it is a promise, has settled.
    fn settle<'js>(&self, ctx: &Ctx<'js>, value: Value<'js>) -> rquickjs::Result<Value<'js>> {
        let state = &self.0.state;
        loop {
            while !state.is_stopped() && Context::of(ctx).run_job()? {}
            let settled = value.as_promise().map_or_else(|| Some(Ok(value.clone())), |promise| promise.result());
            let settled = settled.transpose()?;
            // Node ends the process on a rejection that nothing handles.
            let unhandled = state.rejections.borrow().first().map(|(_, failure)| failure.clone());
            if let Some(failure) = unhandled.or_else(|| state.reason_to_stop()) {
                return Err(state.throw(ctx, &failure));
            }
            match settled {
                Some(value) => return Ok(value),
                None => self.fire_next_timer(ctx)?,
            }
        }
    }

    fn fire_next_timer(&self, ctx: &Ctx<'_>) -> rquickjs::Result<()> {
        let state = &self.0.state;
        let timers: Option<Object> = self.host(ctx)?.get("timers")?;
        let delay = timers.as_ref().map(|timers| timers.get::<_, Function>("nextDelay")?.call(())).transpose()?;
        let (Some(timers), Some(Some::<f64>(millis))) = (timers, delay) else {
            let message = "The script waits for a promise that can never settle, so the host would time out. Check that every path resolves or rejects it.";
            state.stop(Failure::new(FailureKind::Timeout, message));
            return Ok(());
        };
        let delay = Duration::try_from_secs_f64(millis / 1000.0).unwrap_or_default();
        if state.deadline().is_some_and(|deadline| Instant::now() + delay > deadline) {
            let limit = state.scripts.rules.time_limit.as_millis();
            let message = format!(
                "The script waits for a timer that ends after the limit of {limit} ms. Wait less, or not at all."
            );
            state.stop(Failure::new(FailureKind::Timeout, message));
            return Ok(());
        }
        std::thread::sleep(delay);
        timers.get::<_, Function>("fireNext")?.call((This(timers.clone()),))
    }
}
