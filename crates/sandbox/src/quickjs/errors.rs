//! Failures as QuickJS errors, and back.

use rquickjs::{Coerced, Ctx, Error, Exception, Value, convert::List};

use super::{bridge, facade};
use crate::{
    Failure, Location,
    raw::Context,
    script_error::{self, ScriptError},
    state::{RealmState, Running},
};

impl Running for Ctx<'_> {
    fn stack(&self) -> Option<String> {
        Exception::from_message(self.clone(), "").ok()?.stack()
    }
}

impl RealmState {
    /// Throws a failure into the script, as an error that [`Self::failure_of`] reads back.
    pub(crate) fn throw(&self, ctx: &Ctx<'_>, failure: &Failure) -> Error {
        throw_error(ctx, ScriptError::from(failure))
    }

    /// Takes the pending exception, if `error` stands for one.
    pub(crate) fn catch(&self, ctx: &Ctx<'_>, error: Error) -> Failure {
        if error.is_exception() { self.failure_of(ctx, &ctx.catch()) } else { Failure::script(error.to_string()) }
    }

    pub(super) fn failure_of<'js>(&self, ctx: &Ctx<'js>, thrown: &Value<'js>) -> Failure {
        let failure = match thrown.as_object().filter(|_| thrown.is_error()) {
            Some(error) => self.failure_from(read_error(ctx, error)),
            None => {
                let json = ctx.json_stringify(thrown).ok().flatten().and_then(|json| json.to_string().ok());
                let shown = json.or_else(|| thrown.get::<Coerced<String>>().ok().map(|text| text.0));
                script_error::of_value(shown.unwrap_or_default())
            }
        };
        // Reading what was thrown may have run a getter that threw.
        ctx.catch();
        match &self.scripts.mode.tracer {
            Some(tracer) => tracer.diagnose(ctx, &self.scripts, thrown, failure),
            None => failure,
        }
    }
}

pub(super) fn throw_error(ctx: &Ctx<'_>, error: ScriptError) -> Error {
    let exception = Exception::from_message(ctx.clone(), &error.message).and_then(|exception| {
        exception.set("name", error.name)?;
        error.code.into_iter().try_for_each(|code| exception.set("code", code))?;
        error.missing_dependency.into_iter().try_for_each(|name| exception.set("missingDependency", name))?;
        if let Some(Location { file, line, column }) = error.place {
            exception.set("place", List((file, line, column)))?;
        }
        if error.needs_node {
            exception.set("needsNode", true)?;
        }
        Ok(exception)
    });
    exception.map_or_else(|error| error, Exception::throw)
}

fn read_error<'js>(ctx: &Ctx<'js>, error: &rquickjs::Object<'js>) -> ScriptError {
    let field = |name: &str| {
        let value = error.get::<_, Value>(name).ok().filter(Value::is_string)?;
        Some(bridge::text(&Context::of(ctx).share(&value)).ok()?.to_string())
    };
    let place = error.get::<_, Option<List<(String, u32, u32)>>>("place").ok().flatten();
    ScriptError {
        name: field("name").unwrap_or_default(),
        message: facade::plain(spelled_out(field("message").unwrap_or_default())),
        code: field("code"),
        stack: field("stack"),
        place: place.map(|List((file, line, column))| Location { file, line, column }),
        missing_dependency: field("missingDependency"),
        needs_node: error.get("needsNode").unwrap_or(false),
    }
}

pub(crate) const UNCHANGEABLE: &str = "cannot change a property of undefined or null";
pub(crate) const NOT_A_FUNCTION: &str = "what is called here is not a function";

/// The interpreter's messages that do not say what went wrong.
fn spelled_out(message: String) -> String {
    match message.as_str() {
        "value has no property" => UNCHANGEABLE.to_owned(),
        "not a function" => NOT_A_FUNCTION.to_owned(),
        _ => message,
    }
}
