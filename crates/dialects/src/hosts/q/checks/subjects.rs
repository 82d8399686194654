//! What a check is given at each [`QHook`]. The host builds a subject, and its `check` runs the hooks.

use mstudio_document::Value;
use mstudio_sandbox::{Files, Handle};

use super::{QHook, hooks, skips_zero::ZeroTest};
use crate::{
    Finding, Run,
    hosts::q::{chain::ScriptOutcome, order::Order},
    interface::check::{findings_at, run_hooks},
    shared::{
        json_schema::{Schema, SchemaShape},
        syntax::Parsed,
    },
};

/// The tool's files, and the order in which its route runs the scripts.
pub struct ToolLayout<'a> {
    pub files: &'a Files,
    pub order: &'a Order,
}

impl ToolLayout<'_> {
    pub fn check(&self) -> Vec<Finding> {
        findings_at!(QHook::Layout(self)).collect()
    }
}

/// A script that exports `migrate`. Its findings stand at that function.
pub struct LoadedScript {
    pub is_async: bool,
}

impl LoadedScript {
    pub fn check(&self) -> impl Iterator<Item = Finding> {
        findings_at!(QHook::Loaded(self))
    }
}

pub struct ScriptSource<'a> {
    pub module: &'a Parsed<'a>,
    /// The schema that stored items follow: the old version's, or else the tool's.
    pub schema: SchemaShape<'a>,
}

impl ScriptSource<'_> {
    pub fn check(&self) -> Vec<Finding> {
        findings_at!(QHook::Source(self)).collect()
    }
}

/// One call of `migrate` that returned something. Its findings stand at that function.
pub struct ScriptReturn<'a> {
    pub result: &'a Handle,
    /// Whether the result sets `isChanged`.
    pub is_flagged: bool,
    /// The call's argument, with what the script did to it.
    pub item: &'a Handle,
    /// The item as it was last read. Only a thorough run reads it after every script.
    pub before: &'a Value,
    pub is_thorough: bool,
}

impl ScriptReturn<'_> {
    pub fn check(&self) -> impl Iterator<Item = Finding> {
        findings_at!(QHook::Return(self))
    }
}

/// An item on which every script ran without an error.
pub struct MigratedItem<'a> {
    pub stored: &'a Value,
    /// What Q would hold afterwards, which is `stored` if no script set `isChanged`.
    pub result: &'a Value,
    pub outcomes: &'a [ScriptOutcome<'a>],
    /// The schema that `result` must fit, where there is one.
    pub schema: Option<&'a Schema>,
    /// In bytes, where it is known.
    pub body_limit: Option<usize>,
    pub zero_tests: &'a [ZeroTest],
}

impl MigratedItem<'_> {
    pub fn check(&self, run: &mut Run) {
        run_hooks!(QHook::Item(self, run));
    }
}
