//! What the user can do about a finding or an error. The command line words it as a flag, and the window as a button.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// Where there are several, each is a way of its own, and the likeliest comes first.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum Remedy {
    /// Name the version of the bundle that is installed now.
    NameOldBundle,
    /// Give only the number of that version.
    NameStartingVersion,
    /// Set one of [`crate::Dialect::options`], to `value` where there is one to propose.
    SetOption {
        name: Cow<'static, str>,
        value: Option<String>,
    },
    /// Set an option to one of these values.
    ChooseOption {
        name: String,
        values: Vec<String>,
    },
    /// Take back an option that the bundle's dialect does not have.
    RemoveOption {
        name: String,
    },
    ChooseDialect {
        dialects: Vec<String>,
    },
    /// Name a bundle that this one depends on.
    AddDependency,
    /// Name a further bundle to migrate with.
    AddBundle,
    /// Name the code page of the files that are not UTF-8.
    ChooseEncoding,
    SetTimeLimit,
    /// Have the studio write a first script from the two schemas.
    Draft,
    /// Add this line to a script, in the block of this version. The message quotes it.
    AddLine {
        path: String,
        block: String,
        line: String,
    },
    /// See which codes there are.
    ListCodes,

    /// Run the scripts in Node, which has what QuickJS lacks.
    RunInNode,
    /// Run them in both runtimes, and compare.
    CompareWithNode,
    RunInQuickJs,
    /// Consent to Node on a system that cannot confine it fully.
    AllowWeakConfinement,

    WriteInPlace,
    WriteToFolder,
    /// Write the results into a new zip.
    WriteToZip,
    /// Replace the files that are in the way in the output folder.
    Overwrite,
    /// Migrate this file of the output folder in place.
    MigrateCopy {
        path: String,
    },
    /// Settle a doubt about a document's past. `when` is the case in which this way is right: "it has not".
    Settle {
        when: Cow<'static, str>,
        way: WayOut,
        only: Option<String>,
    },
    /// Apply the bundle on top of whatever the document has had.
    Again {
        when: Cow<'static, str>,
        only: Option<String>,
    },
    /// Ask for no redo, to see the other ways.
    SkipRedo,
    /// Go on with an interrupted run, and migrate only what it has not reached.
    Resume {
        run: String,
    },
    Undo {
        run: String,
    },

    GivePassword {
        database: String,
    },
    /// Create the view by which the host finds the bundle's documents.
    AddView {
        database: String,
    },
}

impl Remedy {
    pub const fn set_option(name: &'static str) -> Self {
        Self::SetOption { name: Cow::Borrowed(name), value: None }
    }

    /// For every document in doubt.
    pub const fn settle(when: &'static str, way: WayOut) -> Self {
        Self::Settle { when: Cow::Borrowed(when), way, only: None }
    }
}

/// What the user says about a document that the journal is in doubt about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum WayOut {
    /// It has not had the scripts in doubt, so apply them.
    AsNew,
    /// It has had them, so record that.
    MarkMigrated,
    /// Apply the bundle to its original from the journal.
    Redo,
}
