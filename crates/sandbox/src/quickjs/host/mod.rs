//! The few native functions under the sandbox's own JavaScript. Scripts never see them.

mod hash;
mod natives;

use std::{rc::Rc, time::Instant};

use rquickjs::{
    Ctx, Function, Object, Result, Value,
    convert::List,
    function::{Func, Opt},
};

use super::{
    bridge::{self, Bridge},
    errors::throw_error,
};
use crate::{
    Level, chance,
    modules::{self, ModuleFormat},
    raw::Context,
    state::RealmState,
};

/// Makes the `host` object, and runs `js/prelude.js` with it.
pub(crate) fn install<'js>(ctx: &Ctx<'js>, state: &Rc<RealmState>, bridge: &Rc<Bridge>) -> Result<Object<'js>> {
    let host = Object::new(ctx.clone())?;
    bridge.add_mark_functions(&host)?;

    let realm_state = state.clone();
    let log = move |ctx: Ctx<'js>, level: String, text: Value<'js>| {
        let level = match level.as_str() {
            "warn" => Level::Warn,
            "error" => Level::Error,
            _ => Level::Log,
        };
        bridge::text(&Context::of(&ctx).share(&text)).map(|text| realm_state.log(&ctx, level, text.to_string()))
    };
    host.set("log", Func::from(log))?;

    let realm_state = state.clone();
    let differs = move |ctx: Ctx<'js>, message: String| realm_state.notice_difference(&ctx, message);
    host.set("differs", Func::from(differs))?;

    let realm_state = state.clone();
    let deny = move |ctx: Ctx<'js>, message: String, Opt(needs_node): Opt<bool>| -> Result<()> {
        Err(realm_state.throw(&ctx, &realm_state.deny(&ctx, message, needs_node == Some(true))))
    };
    host.set("deny", Func::from(deny))?;

    let realm_state = state.clone();
    host.set("countLoadingPackages", Func::from(move |more: i32| realm_state.count_loading_packages(more)))?;

    let start = Instant::now();
    host.set("now", Func::from(move || start.elapsed().as_secs_f64() * 1000.0))?;

    let realm_state = state.clone();
    let resolve = move |ctx: Ctx<'js>, specifier: String, from: String| {
        let path = realm_state.resolve(&specifier, &from, ModuleFormat::CommonJs);
        path.map_err(|unresolved| throw_error(&ctx, unresolved.into()))
    };
    host.set("resolve", Func::from(resolve))?;

    let realm_state = state.clone();
    host.set("filename", Func::from(move |path: String| realm_state.filename(&path)))?;

    let realm_state = state.clone();
    host.set("compile", Func::from(move |ctx: Ctx<'js>, path: String| realm_state.compile(&ctx, &path)))?;

    let absence = |path: String| modules::absence(&path).map(|absence| List((absence.why, absence.needs_node)));
    host.set("absence", Func::from(absence))?;
    host.set("holdsChance", chance::is_held(state.scripts.mode.repeatable))?;

    let realm_state = state.clone();
    let natives = move |ctx: Ctx<'js>, name: String| natives::group(&ctx, &realm_state, &name);
    host.set("natives", Func::from(natives))?;

    let prelude: Function = state.compile(ctx, "studio:prelude")?.get()?;
    let arguments = (Value::new_undefined(ctx.clone()), (), (), (), (), host.clone());
    prelude.call::<_, ()>(arguments)?;
    ctx.store_userdata(HostObject(host.clone())).map_err(|_| rquickjs::Error::Unknown)?;
    Ok(host)
}

/// Lets the module loader reach the `host` object.
pub(crate) struct HostObject<'js>(pub Object<'js>);

impl<'js> HostObject<'js> {
    pub fn of(ctx: &Ctx<'js>) -> Result<Object<'js>> {
        Ok(ctx.userdata::<HostObject>().ok_or(rquickjs::Error::Unknown)?.0.clone())
    }
}
