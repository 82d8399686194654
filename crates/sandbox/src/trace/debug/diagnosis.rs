//! Adds to a failure what the probes saw when it was thrown.

use rquickjs::{Ctx, Function, Value};
use serde::Deserialize;

use super::suspects::{Need, Suspect};
use crate::{
    Culprit, Failure, Scripts, Thrown, Tracer, ValueTree,
    quickjs::{NOT_A_FUNCTION, UNCHANGEABLE, host::HostObject},
};

/// What `host.diagnose` gives.
#[derive(Deserialize)]
struct Diagnosis {
    /// The last expression that failed its need, and `typeof` its value, or "null".
    suspect: Option<(usize, String)>,
    locals: Vec<ValueTree>,
    /// Where a value that is no `Error` was thrown.
    stack: Option<String>,
}

impl Suspect {
    /// The words that name this expression, if a `TypeError` with these words can be about it.
    fn named_in(&self, words: &str, found: &str) -> Option<String> {
        let (expression, is_missing) = (&self.expression, matches!(found, "undefined" | "null"));
        let is_about_missing = words == UNCHANGEABLE
            || words == "Cannot convert undefined or null to object"
            || words.starts_with("cannot ") && words.ends_with(&format!("' of {found}"));
        match self.need {
            Need::Value if is_about_missing => Some(format!("{words}: {expression} is {found}")),
            Need::Function | Need::Callback | Need::Method(_) if words == NOT_A_FUNCTION => {
                Some(format!("{expression} is not a function"))
            }
            Need::Iterable if is_missing && is_about_missing => {
                Some(format!("{expression} is not iterable: it is {found}"))
            }
            Need::Iterable if words == "value is not iterable" => Some(format!("{expression} is not iterable")),
            _ => None,
        }
    }

    fn culprit_of(&self, failure: &Failure, found: &str) -> Option<Culprit> {
        let words = failure.message.strip_prefix("TypeError: ")?;
        // A package may have thrown while the suspect's own operation was still under way.
        failure.thrown.as_ref()?.stack.first().filter(|frame| frame.location.file == self.start.file)?;
        let named = self.named_in(words, found)?;
        Some(Culprit { start: self.start.clone(), end: self.end, unnamed: words.to_owned(), named })
    }
}

fn diagnosis<'js>(ctx: &Ctx<'js>, thrown: &Value<'js>) -> Option<Diagnosis> {
    let diagnose = HostObject::of(ctx).and_then(|host| host.get::<_, Function>("diagnose"));
    let json: String = diagnose.and_then(|diagnose| diagnose.call((thrown,))).map_err(|_| ctx.catch()).ok()?;
    serde_json::from_str(&json).ok()
}

impl Tracer {
    pub(crate) fn diagnose<'js>(
        &self,
        ctx: &Ctx<'js>,
        scripts: &Scripts,
        thrown: &Value<'js>,
        failure: Failure,
    ) -> Failure {
        let Some(Diagnosis { suspect, locals, stack }) = self.debugger.as_ref().and_then(|_| diagnosis(ctx, thrown))
        else {
            return failure;
        };
        let culprit = suspect
            .and_then(|(id, found)| self.debug(|debugger| debugger.suspects.get(id)?.culprit_of(&failure, &found)));
        let at_throw = || scripts.frames(stack.as_deref().unwrap_or_default(), None);
        let has_own_words = failure.thrown.as_ref().is_some_and(|thrown| thrown.has_own_words);
        let stack = failure.thrown.map_or_else(at_throw, |thrown| thrown.stack);
        Failure { thrown: Some(Thrown { stack, locals, culprit, has_own_words }.into()), ..failure }
    }
}
