//! Checks, as inert scripts run, what their proof cannot: that no built-in and no top-level value has changed.

use std::rc::Rc;

use rquickjs::{Array, Ctx, Function, Object, Result, Value};

use crate::{
    Failure, Realm, Scripts,
    modules::Proof,
    raw::{Context, PropertySnapshot},
};

/// Comparing more than this after each batch would cost more than a second worker gains.
pub(crate) const MOST_PROPERTIES: usize = 50_000;

#[derive(Default)]
pub(crate) enum StateWatch {
    /// The realm may hold anything.
    #[default]
    Off,
    /// No document has come in yet.
    Loading(Rc<Proof>),
    Started(PropertySnapshot),
}

impl Realm {
    /// A realm for loading `paths`, and for serving many documents. See [`Self::is_as_loaded`].
    pub fn watched(scripts: &Rc<Scripts>, paths: &[String]) -> std::result::Result<Self, Failure> {
        let realm = Self::new(scripts)?;
        if let Some(proof) = scripts.proof(paths) {
            let is_ready = realm.unless_it_fails(|ctx| realm.watcher(ctx, "add").map(drop)).is_some();
            realm.0.watch.replace(if is_ready { StateWatch::Loading(proof) } else { StateWatch::Off });
        }
        Ok(realm)
    }

    /// Whether it is certain that the documents so far have left nothing behind. It never is for scripts that are not
    /// [inert](Scripts::are_inert). Asking compares some hundreds of objects.
    pub fn is_as_loaded(&self) -> bool {
        match &*self.0.watch.borrow() {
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
    pub(crate) fn watch_exports<'js>(&self, ctx: &Ctx<'js>, exports: &Value<'js>) -> Result<()> {
        let StateWatch::Loading(proof) = self.0.watch.take() else { return Ok(()) };
        self.watcher(ctx, "add")?.call::<_, ()>((exports,))?;
        self.0.watch.replace(StateWatch::Loading(proof));
        Ok(())
    }

    /// Called before each document comes in, and before each call. The first time, it records all that the scripts can reach.
    pub(crate) fn start_watch(&self) {
        let proof = match &*self.0.watch.borrow() {
            StateWatch::Loading(proof) => proof.clone(),
            _ => return,
        };
        let snapshot = self.unless_it_fails(|ctx| {
            let globals: Vec<_> = proof.globals.iter().copied().collect();
            let objects: Option<Array> = self.watcher(ctx, "start")?.call((globals, MOST_PROPERTIES))?;
            let share = |object: Result<Value>| Ok(Context::of(ctx).share(&object?));
            objects.map(|objects| PropertySnapshot::of(objects.iter().map(share))).transpose()
        });
        self.0.watch.replace(snapshot.flatten().map_or(StateWatch::Off, StateWatch::Started));
    }

    /// One of the functions of `js/watch.js`.
    fn watcher<'js>(&self, ctx: &Ctx<'js>, name: &str) -> Result<Function<'js>> {
        self.host(ctx)?.get::<_, Function>("load")?.call::<_, Object>(("studio:watch",))?.get(name)
    }

    /// The watch runs none of the scripts' code, so it needs no time limit.
    fn unless_it_fails<T>(&self, work: impl FnOnce(&Ctx<'_>) -> Result<T>) -> Option<T> {
        if self.is_spent() {
            return None;
        }
        self.0.context.with(|ctx| work(&ctx).map_err(|_| drop(ctx.catch())).ok())
    }
}
