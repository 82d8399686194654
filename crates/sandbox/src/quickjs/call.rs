//! Loads modules and calls functions, and runs the event loop until they are done.

use rquickjs::{
    Ctx, Function, Object, Result, Value,
    function::{Args, This},
    promise::PromiseState,
};

use super::QuickJsRealm;
use crate::{Wait, modules::ModuleFormat, raw::Context};

impl QuickJsRealm {
    pub(super) fn run_module<'js>(&self, ctx: &Ctx<'js>, path: &str) -> Result<Value<'js>> {
        let exports = match self.state.unit(ctx, path)?.format {
            ModuleFormat::Module => self.settle(ctx, self.state.import(ctx, path)?.into_value(), None)?,
            _ => self.host(ctx)?.get::<_, Function>("load")?.call((path,))?,
        };
        self.watch_exports(ctx, &exports)?;
        Ok(exports)
    }

    pub(super) fn run_function<'js>(
        &self,
        ctx: &Ctx<'js>,
        function: Function<'js>,
        this: Option<Value<'js>>,
        arguments: &[Value<'js>],
        wait: Wait,
    ) -> Result<Value<'js>> {
        let mut list = Args::new(ctx.clone(), arguments.len());
        this.into_iter().try_for_each(|this| list.this(this))?;
        list.push_args(arguments)?;
        let had_job = Context::of(ctx).has_job();
        let mut result: Value = function.call_arg(list)?;
        if wait == Wait::Promise {
            result = self.settle(ctx, result, Some(arguments))?;
        } else if !had_job && Context::of(ctx).has_job() && !result.is_promise() {
            self.state.notice_pending_work();
        }
        if let Some(timers) = self.timers(ctx)?
            && timers.get::<_, Function>("endCall")?.call(())?
        {
            self.state.notice_pending_work();
        }
        Ok(result)
    }

    pub(super) fn run_all_jobs(&self, ctx: &Ctx<'_>) -> Result<()> {
        while !self.state.is_stopped() && Context::of(ctx).run_job()? {}
        Ok(())
    }

    /// Runs promise jobs and timers until `value`, if it is a promise, has settled. `given` are a call's arguments.
    fn settle<'js>(&self, ctx: &Ctx<'js>, value: Value<'js>, given: Option<&[Value<'js>]>) -> Result<Value<'js>> {
        let state = &self.state;
        let is_pending = || value.as_promise().is_some_and(|promise| promise.state() == PromiseState::Pending);
        loop {
            while is_pending() && !state.is_stopped() && Context::of(ctx).run_job()? {}
            let settled = value.as_promise().map_or_else(|| Some(Ok(value.clone())), |promise| promise.result());
            let settled = settled.transpose()?;
            // A job that is left over, such as that of a `catch`, matters only if it writes.
            let watched = given.zip(settled.as_ref()).filter(|_| Context::of(ctx).has_job());
            let texts = || watched.map(|(given, result)| texts_of(ctx, given.iter().chain([result])));
            let before = texts();
            self.run_all_jobs(ctx)?;
            if before != texts() {
                state.notice_pending_work();
            }
            // Node ends the process on a rejection that nothing handles.
            let unhandled = self.rejections.borrow().first().map(|(_, failure)| failure.clone());
            if let Some(failure) = unhandled.or_else(|| state.reason_to_stop()) {
                return Err(state.throw(ctx, &failure));
            }
            match settled {
                Some(value) => return Ok(value),
                None => self.fire_next_timer(ctx)?,
            }
        }
    }

    /// `None` until a script has used one.
    fn timers<'js>(&self, ctx: &Ctx<'js>) -> Result<Option<Object<'js>>> {
        self.host(ctx)?.get("timers")
    }

    fn fire_next_timer(&self, ctx: &Ctx<'_>) -> Result<()> {
        let timers = self.timers(ctx)?;
        let delay = timers.as_ref().map(|timers| timers.get::<_, Function>("nextDelay")?.call(())).transpose()?;
        let is_due = self.state.wait_for_timer(delay.flatten());
        let fire = |timers: Object<'_>| timers.get::<_, Function>("fireNext")?.call((This(timers.clone()),));
        timers.filter(|_| is_due).map_or(Ok(()), fire)
    }
}

/// Each value as JSON, where it can be written so.
fn texts_of<'a, 'js: 'a>(ctx: &Ctx<'js>, values: impl Iterator<Item = &'a Value<'js>>) -> Vec<Option<Vec<u8>>> {
    let text = |value: &Value<'js>| {
        let json = ctx.json_stringify(value).map_err(|_| ctx.catch()).ok()??;
        Context::of(ctx).share(&json).with_bytes(<[u8]>::to_vec).ok()
    };
    values.map(text).collect()
}
