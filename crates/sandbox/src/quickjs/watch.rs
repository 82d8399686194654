//! Checks, as inert scripts run, what their proof cannot: that no built-in and no top-level value has changed.

use std::rc::Rc;

use rquickjs::{Array, Ctx, Function, Object, Result, Value};

use super::QuickJsRealm;
use crate::{
    modules::{MOST_WATCHED_PROPERTIES, Proof},
    raw::{Context, PropertySnapshot},
};

#[derive(Default)]
pub(super) enum StateWatch {
    /// The realm may hold anything.
    #[default]
    Off,
    /// No document has come in yet.
    Loading(Rc<Proof>),
    Started(PropertySnapshot),
}

impl QuickJsRealm {
    pub(super) fn prepare_watch(&self, proof: Rc<Proof>) {
        let is_ready = self.unless_it_fails(|ctx| self.watcher(ctx, "add").map(drop)).is_some();
        self.watch.replace(if is_ready { StateWatch::Loading(proof) } else { StateWatch::Off });
    }

    pub(super) fn matches_snapshot(&self) -> bool {
        match &*self.watch.borrow() {
            StateWatch::Off => false,
            StateWatch::Loading(_) => true,
            StateWatch::Started(snapshot) => {
                let is_unchanged = |ctx: &Ctx<'_>| {
                    let context = Context::of(ctx);
                    Ok(!context.has_job() && snapshot.holds(context)? && self.watcher(ctx, "isUnchanged")?.call(())?)
                };
                self.unless_it_fails(is_unchanged) == Some(true)
            }
        }
    }

    /// Called with the exports of each module that the host loads.
    pub(super) fn watch_exports<'js>(&self, ctx: &Ctx<'js>, exports: &Value<'js>) -> Result<()> {
        let StateWatch::Loading(proof) = self.watch.take() else { return Ok(()) };
        self.watcher(ctx, "add")?.call::<_, ()>((exports,))?;
        self.watch.replace(StateWatch::Loading(proof));
        Ok(())
    }

    pub(super) fn take_snapshot(&self) {
        let proof = match &*self.watch.borrow() {
            StateWatch::Loading(proof) => proof.clone(),
            _ => return,
        };
        let snapshot = self.unless_it_fails(|ctx| {
            let globals: Vec<_> = proof.globals.iter().copied().collect();
            let objects: Option<Array> = self.watcher(ctx, "start")?.call((globals, MOST_WATCHED_PROPERTIES))?;
            let share = |object: Result<Value>| Ok(Context::of(ctx).share(&object?));
            objects.map(|objects| PropertySnapshot::of(objects.iter().map(share))).transpose()
        });
        self.watch.replace(snapshot.flatten().map_or(StateWatch::Off, StateWatch::Started));
    }

    /// One of the functions of `js/watch.js`.
    fn watcher<'js>(&self, ctx: &Ctx<'js>, name: &str) -> Result<Function<'js>> {
        self.host(ctx)?.get::<_, Function>("load")?.call::<_, Object>(("studio:watch",))?.get(name)
    }

    /// The watch runs none of the scripts' code, so it needs no time limit.
    fn unless_it_fails<T>(&self, work: impl FnOnce(&Ctx<'_>) -> Result<T>) -> Option<T> {
        if self.state.is_stopped() {
            return None;
        }
        self.context.with(|ctx| work(&ctx).map_err(|_| drop(ctx.catch())).ok())
    }
}
