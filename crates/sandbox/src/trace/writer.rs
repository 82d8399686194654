//! The realm's side of a traced run: the probes' native functions, and the question of who wrote a value.

use std::rc::Rc;

use mstudio_document::{Value, pointer};
use rquickjs::{Ctx, Function, Object, Result, function::Func};

use super::Tracer;
use crate::{Handle, Location, Realm, bridge, raw::Context};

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
    /// Starts `js/trace/probes.js` in a new realm.
    pub(crate) fn install<'js>(self: &Rc<Self>, host: &Object<'js>) -> Result<()> {
        let tracer = self.clone();
        host.set("hit", Func::from(move |id: usize| tracer.hit(id)))?;
        let tracer = self.clone();
        host.set("assigned", Func::from(move |id: usize, is_change: bool| tracer.assigned(id, is_change)))?;
        let tracer = self.clone();
        let show = move |ctx: Ctx<'js>, id: usize, before: rquickjs::Value<'js>, after: rquickjs::Value<'js>| {
            let text = |value: rquickjs::Value<'js>| {
                let text = value.is_string().then(|| bridge::text(&Context::of(&ctx).share(&value)));
                Some(text?.ok()?.to_string())
            };
            tracer.show(id, [text(before), text(after)]);
        };
        host.set("isProxy", Func::from(|value: rquickjs::Value<'js>| value.is_proxy()))?;
        host.set("show", Func::from(show))?;
        host.get::<_, Function>("load")?.call(("studio:probes",))
    }
}

impl Realm {
    /// Tells the probes which document a call is given. Any further argument is context, and may be large.
    pub(crate) fn begin_trace<'js>(&self, ctx: &Ctx<'js>, arguments: &[&Handle]) -> Result<()> {
        let Some(tracer) = &self.0.state.scripts.mode.tracer else { return Ok(()) };
        let given = arguments.first().map(|argument| argument.value(ctx)).transpose()?;
        self.host(ctx)?.get::<_, Function>("beginCall")?.call((tracer.steps.get(), given))
    }
}

impl Handle {
    /// In a traced run, the place in the script that is behind what happened at a pointer below this
    /// value, in the present step.
    pub fn writer(&self, pointer: &str, asked: Asked<'_>) -> Option<Location> {
        let realm = self.realm();
        let tracer = realm.0.state.scripts.mode.tracer.as_ref()?;
        let chain = realm.limited(|ctx| {
            let path: Vec<_> = pointer::segments(pointer).map(String::from).collect();
            let (how, removed) = match asked {
                Asked::Written => ("written", None),
                Asked::Moved => ("moved", None),
                Asked::Removed(value) => ("removed", Some(ctx.json_parse(value.to_json())?)),
            };
            let writer_of: Function = realm.host(ctx)?.get("writerOf")?;
            writer_of.call::<_, Vec<usize>>((self.value(ctx)?, path, how, removed))
        });
        tracer.blame(&chain.ok()?)
    }
}
