//! The native functions that only some scripts need, made in groups when first asked for.

use std::rc::Rc;

use rquickjs::{Ctx, Exception, IntoJs, Object, Result, TypedArray, Value, convert::List, function::Func};
use url::{Url, quirks};

use crate::{
    Entry, chance,
    modules::paths,
    raw::{Context, time_zone},
    state::{ChanceSource, RealmState},
};

pub(super) fn group<'js>(ctx: &Ctx<'js>, state: &Rc<RealmState>, name: &str) -> Result<Object<'js>> {
    let group = Object::new(ctx.clone())?;
    if matches!(name, "chance" | "files") {
        state.has_looked_around.set(true);
    }
    match name {
        "chance" => add_chance(&group, state)?,
        "files" => add_files(&group, state)?,
        "text" => add_text(&group)?,
        "hash" => super::hash::add(&group)?,
        "stack" => group.set("isCalledByScript", Func::from(is_called_by_script))?,
        "zone" => add_zone(&group)?,
        _ => add_url(&group)?,
    }
    Ok(group)
}

/// Whether the function that asks was called by a script or a package, and not by one of the sandbox's modules.
fn is_called_by_script(ctx: Ctx<'_>) -> bool {
    // Past this function and the one that asks. Native functions between have no file.
    let file = (2..10).find_map(|level| Context::of(&ctx).file_of_frame(level));
    !file.is_some_and(|file| file.starts_with("studio:") || file.starts_with("node:"))
}

fn add_chance<'js>(group: &Object<'js>, state: &Rc<RealmState>) -> Result<()> {
    let realm_state = state.clone();
    let now = move |ctx: Ctx<'js>| {
        realm_state.notice_chance(&ctx, ChanceSource::Clock);
        chance::now(1)
    };
    group.set("now", Func::from(now))?;
    group.set("wait", Func::from(chance::wait))?;

    let realm_state = state.clone();
    let fraction = move |ctx: Ctx<'js>| {
        realm_state.notice_chance(&ctx, ChanceSource::RandomNumbers);
        chance::fraction()
    };
    group.set("fraction", Func::from(fraction))?;

    let realm_state = state.clone();
    let bytes = move |ctx: Ctx<'js>, count: u16| {
        let mut bytes = vec![0; count.into()];
        realm_state.notice_chance(&ctx, ChanceSource::RandomNumbers);
        let filled = chance::fill(&mut bytes, realm_state.scripts.mode.repeatable);
        filled.map_err(|error| Exception::throw_message(&ctx, &error.to_string()))?;
        TypedArray::<u8>::new_copy(ctx, bytes)
    };
    group.set("bytes", Func::from(bytes))
}

/// `read` gives a file's bytes, a folder's `[name, isFolder]` pairs, or nothing.
fn add_files<'js>(group: &Object<'js>, state: &Rc<RealmState>) -> Result<()> {
    let realm_state = state.clone();
    let read = move |ctx: Ctx<'js>, path: String| -> Result<Value<'js>> {
        match realm_state.read(&ctx, &path).map_err(|failure| realm_state.throw(&ctx, &failure))? {
            Entry::File(bytes) => TypedArray::<u8>::new_copy(ctx, bytes).map(TypedArray::into_value),
            Entry::Folder(names) => {
                names.iter().map(|entry| List((entry.name.as_str(), entry.is_folder))).collect::<Vec<_>>().into_js(&ctx)
            }
            _ => Ok(Value::new_undefined(ctx)),
        }
    };
    group.set("read", Func::from(read))?;

    let realm_state = state.clone();
    let real_path = move |absolute: String| Some(realm_state.filename(&paths::from_absolute(&absolute)?));
    group.set("realPath", Func::from(real_path))
}

fn add_text<'js>(group: &Object<'js>) -> Result<()> {
    let encode = |ctx: Ctx<'js>, text: String| TypedArray::<u8>::new_copy(ctx, text);
    group.set("encode", Func::from(encode))?;
    let decode = |bytes: TypedArray<'js, u8>, is_strict: bool| {
        let bytes = crate::raw::bytes_of(&bytes);
        if is_strict { String::from_utf8(bytes).ok() } else { Some(String::from_utf8_lossy(&bytes).into_owned()) }
    };
    group.set("decode", Func::from(decode))
}

/// Both give nothing where the system does not say.
fn add_zone(group: &Object<'_>) -> Result<()> {
    group.set("secondsAhead", Func::from(|time: f64| time_zone::at(time).map(|zone| zone.seconds_ahead)))?;
    group.set("isUtc", Func::from(|time: f64| time_zone::at(time).map(|zone| zone.is_utc)))
}

/// Both give a URL's parts by name, and nothing for what is no URL.
fn add_url<'js>(group: &Object<'js>) -> Result<()> {
    let parse = |ctx: Ctx<'js>, input: String, base: Option<String>| {
        let url = base.map_or_else(|| Url::parse(&input), |base| Url::parse(&base)?.join(&input));
        url.ok().map(|url| parts(&ctx, &url)).transpose()
    };
    group.set("parse", Func::from(parse))?;
    let change = |ctx: Ctx<'js>, href: String, part: String, value: String| {
        let Ok(mut url) = Url::parse(&href) else { return Ok(None) };
        // As in a browser, a value that does not fit is ignored.
        match part.as_str() {
            "protocol" => _ = quirks::set_protocol(&mut url, &value),
            "username" => _ = quirks::set_username(&mut url, &value),
            "password" => _ = quirks::set_password(&mut url, &value),
            "host" => _ = quirks::set_host(&mut url, &value),
            "hostname" => _ = quirks::set_hostname(&mut url, &value),
            "port" => _ = quirks::set_port(&mut url, &value),
            "pathname" => quirks::set_pathname(&mut url, &value),
            "search" => quirks::set_search(&mut url, &value),
            _ => quirks::set_hash(&mut url, &value),
        }
        parts(&ctx, &url).map(Some)
    };
    group.set("change", Func::from(change))
}

fn parts<'js>(ctx: &Ctx<'js>, url: &Url) -> Result<Object<'js>> {
    let parts = Object::new(ctx.clone())?;
    for (name, part) in [
        ("href", quirks::href(url)),
        ("origin", &quirks::origin(url)),
        ("protocol", quirks::protocol(url)),
        ("username", quirks::username(url)),
        ("password", quirks::password(url)),
        ("host", quirks::host(url)),
        ("hostname", quirks::hostname(url)),
        ("port", quirks::port(url)),
        ("pathname", quirks::pathname(url)),
        ("search", quirks::search(url)),
        ("hash", quirks::hash(url)),
    ] {
        parts.set(name, part)?;
    }
    Ok(parts)
}
