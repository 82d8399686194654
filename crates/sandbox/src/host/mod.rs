//! The few native functions under the sandbox's own JavaScript. Scripts never see them.

mod natives;

use std::{rc::Rc, time::Instant};

use rquickjs::{Ctx, Function, Object, Result, Value, function::Func};

use crate::{
    Level,
    bridge::{self, Bridge},
    modules::{self, ModuleFormat, paths},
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
    let notice = move |ctx: Ctx<'js>, code: String, message: String| realm_state.notice(&ctx, code, message);
    host.set("notice", Func::from(notice))?;

    let realm_state = state.clone();
    let deny = move |ctx: Ctx<'js>, message: String| -> Result<()> { Err(realm_state.deny(&ctx, message)) };
    host.set("deny", Func::from(deny))?;

    let start = Instant::now();
    host.set("now", Func::from(move || start.elapsed().as_secs_f64() * 1000.0))?;

    let realm_state = state.clone();
    let resolve = move |ctx: Ctx<'js>, specifier: String, from: String| {
        if !from.starts_with("studio:") && !from.starts_with("node:") {
            realm_state.has_looked_around.set(true);
        }
        let path = realm_state.off_the_clock(|| realm_state.scripts.resolve(&specifier, &from, ModuleFormat::CommonJs));
        path.map_err(|unresolved| realm_state.throw_unresolved(&ctx, &unresolved))
    };
    host.set("resolve", Func::from(resolve))?;

    let realm_state = state.clone();
    let filename =
        move |path: String| realm_state.off_the_clock(|| paths::absolute(&realm_state.scripts.real_path(&path)));
    host.set("filename", Func::from(filename))?;

    let realm_state = state.clone();
    host.set("compile", Func::from(move |ctx: Ctx<'js>, path: String| realm_state.compile(&ctx, &path)))?;

    host.set("absence", Func::from(|path: String| modules::why_absent(&path)))?;
    host.set("repeatable", state.scripts.mode.repeatable)?;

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
