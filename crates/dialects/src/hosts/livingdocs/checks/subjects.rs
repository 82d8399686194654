//! What a check is given to look at.

use mstudio_document::Value;
use mstudio_sandbox::Handle;

use crate::{
    Scope,
    hosts::livingdocs::{
        design::{Design, DesignChange},
        document::DocumentForm,
        loaded::{LoadedScripts, MigrateFunction},
    },
};

pub struct ScriptsAndDesign<'a> {
    pub design: &'a Design,
    pub old_design: Option<&'a Design>,
    /// `None` unless the scripts hold all of the project's functions: a script may have failed to load, or be opened alone.
    pub scripts: Option<&'a LoadedScripts>,
}

pub struct DesignComparison<'a> {
    pub old: &'a Design,
    pub new: &'a Design,
    pub changes: Vec<DesignChange>,
    pub scope: Scope,
    /// Whether documents get only a version bump.
    pub runs_no_script: bool,
}

impl DesignComparison<'_> {
    /// The changes that stored documents do not fit.
    pub fn breaking(&self) -> impl Iterator<Item = &DesignChange> {
        self.changes.iter().filter(|change| change.breaks.is_some())
    }

    pub fn is_same_version(&self) -> bool {
        self.old.version() == self.new.version()
    }
}

/// One call of a script's function, whose returned parts are now in the document.
pub struct CommittedCall<'a> {
    pub function: &'a MigrateFunction,
    pub form: DocumentForm,
    /// The argument as the function got it, and as the function left it.
    pub given: &'a Value,
    pub argument: &'a Handle,
    /// The names of the parts that it returned.
    pub returned: &'a [&'a str],
}

pub struct MigratedDocument<'a> {
    pub before: &'a Value,
    pub after: &'a Value,
    pub form: DocumentForm,
    /// The design that the result must fit. `None` for a document of another design, or when only some scripts ran.
    pub design: Option<&'a Design>,
}
