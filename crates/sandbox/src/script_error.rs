//! The fields of a JavaScript error, as either runtime reads and throws them.

use serde::{Deserialize, Serialize};

use crate::{Failure, FailureKind, Location, Thrown, modules::Unresolved, state::RealmState};

/// The `code` of the error for a result past a limit.
pub(crate) const RESULT_PAST_LIMIT: &str = "ERR_RESULT_PAST_LIMIT";

/// These codes mark the errors that the sandbox threw for a reach outside the bundle, or for a file or a result past a limit.
const KINDS_BY_CODE: [(&str, FailureKind); 3] = [
    ("ERR_ACCESS_DENIED", FailureKind::ImportDenied),
    ("ERR_FS_FILE_TOO_LARGE", FailureKind::Limit),
    (RESULT_PAST_LIMIT, FailureKind::Limit),
];

/// The engines throw errors of these names, each in its own words.
const ENGINE_ERRORS: [&str; 7] =
    ["AssertionError", "InternalError", "RangeError", "ReferenceError", "SyntaxError", "TypeError", "URIError"];

#[derive(Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct ScriptError {
    pub name: String,
    pub message: String,
    pub code: Option<String>,
    /// A line `at FILE:LINE:COLUMN` for each frame, where a column counts bytes.
    pub stack: Option<String>,
    /// Where a file that did not load is at fault.
    pub place: Option<Location>,
    /// The dependency that an import did not find.
    pub missing_dependency: Option<String>,
    /// See [`Failure::needs_node`].
    pub needs_node: bool,
}

impl From<&Failure> for ScriptError {
    fn from(failure: &Failure) -> Self {
        let code = KINDS_BY_CODE.into_iter().find(|(_, kind)| *kind == failure.kind).map(|(code, _)| code.to_owned());
        let (message, place) = (failure.message.clone(), failure.location.clone());
        Self { message, code, place, needs_node: failure.needs_node, ..Self::default() }
    }
}

impl From<Unresolved> for ScriptError {
    fn from(Unresolved { failure, missing_dependency }: Unresolved) -> Self {
        Self { missing_dependency, ..Self::from(&failure) }
    }
}

/// For what was thrown and is no error. `shown` is its JSON, or else its text.
pub(crate) fn of_value(shown: String) -> Failure {
    Failure::script(format!("The script threw {}", brief(shown)))
}

impl RealmState {
    pub(crate) fn failure_from(&self, error: ScriptError) -> Failure {
        let ScriptError { name, message, code, stack, place, missing_dependency, needs_node } = error;
        let frames = self.off_the_clock(|| self.scripts.frames(stack.as_deref().unwrap_or_default(), place.as_ref()));
        let location = place.or_else(|| self.locate(&stack?));
        let has_own_words = code.is_none() && !ENGINE_ERRORS.contains(&name.as_str());
        let message = brief([name, message].into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(": "));
        let location = location.or_else(|| self.off_the_clock(|| self.scripts.locate_import(&message)));
        let known = code.and_then(|code| KINDS_BY_CODE.into_iter().find(|(known, _)| *known == code));
        let kind = known.map_or(FailureKind::ScriptError, |(_, kind)| kind);
        self.missing_dependency.replace(missing_dependency);
        let thrown = (!frames.is_empty()).then(|| Thrown { stack: frames, has_own_words, ..Thrown::default() }.into());
        Failure { kind, message, location, thrown, needs_node }
    }

    fn locate(&self, stack: &str) -> Option<Location> {
        let looping = self.has_timed_out().then(|| self.off_the_clock(|| self.scripts.locate_loop(stack)));
        looping.flatten().or_else(|| self.scripts.locate(stack))
    }
}

fn brief(mut message: String) -> String {
    if let Some((cut, _)) = message.char_indices().nth(2000) {
        message.replace_range(cut.., "…");
    }
    message
}
