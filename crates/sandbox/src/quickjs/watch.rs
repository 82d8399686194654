//! Checks, as inert scripts run, what their proof cannot: that no built-in and no top-level value has changed.

use rquickjs::{Array, Ctx, Function, Object, Result, Value};

use super::QuickJsRealm;
use crate::{
    modules::{MOST_WATCHED_PROPERTIES, Proof},
    raw::{Context, PropertySnapshot},
    state::StateWatch,
};

impl QuickJsRealm {
    pub(super) fn load_watcher(&self) -> bool {
        self.unless_it_fails(|ctx| self.watcher(ctx, "add").map(drop)).is_some()
    }

    /// Called with the exports of each module that the host loads.
    pub(super) fn watch_exports<'js>(&self, ctx: &Ctx<'js>, exports: &Value<'js>) -> Result<()> {
        // The watch stays off if this fails.
        let loading @ StateWatch::Loading(_) = self.state.watch.take() else { return Ok(()) };
        self.watcher(ctx, "add")?.call::<_, ()>((exports,))?;
        self.state.watch.replace(loading);
        Ok(())
    }

    pub(super) fn snapshot_of(&self, proof: &Proof) -> Option<PropertySnapshot> {
        let snapshot = self.unless_it_fails(|ctx| {
            let globals: Vec<_> = proof.globals.iter().copied().collect();
            let objects: Option<Array> = self.watcher(ctx, "start")?.call((globals, MOST_WATCHED_PROPERTIES))?;
            let share = |object: Result<Value>| Ok(Context::of(ctx).share(&object?));
            objects.map(|objects| PropertySnapshot::of(objects.iter().map(share))).transpose()
        });
        snapshot.flatten()
    }

    pub(super) fn is_as_in(&self, snapshot: &PropertySnapshot) -> bool {
        let is_unchanged =
            |ctx: &Ctx<'_>| Ok(snapshot.holds(Context::of(ctx))? && self.watcher(ctx, "isUnchanged")?.call(())?);
        self.unless_it_fails(is_unchanged) == Some(true)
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
