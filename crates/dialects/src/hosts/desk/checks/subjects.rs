//! What a check is given at each [`DeskHook`]. The host builds a subject, and its `check` runs the hooks.
//! Each `base` is the element's pointer from the Task's root.

use mstudio_document::Value;
use mstudio_sandbox::Handle;

use super::{DeskHook, hooks};
use crate::{
    Finding, Scope, Step,
    hosts::desk::{
        bundle::{DeskBundle, DeskFunction},
        machine::Machine,
        walk::Ancestor,
    },
    interface::check::{findings_at, run_hooks},
};

pub struct WholeBundle<'a> {
    pub bundle: &'a DeskBundle,
    /// Empty where the script does not load.
    pub functions: &'a [DeskFunction],
    pub scope: Scope,
}

impl WholeBundle<'_> {
    pub fn check(&self) -> Vec<Finding> {
        findings_at!(DeskHook::Bundle(self)).collect()
    }
}

pub struct FinishedCall<'a> {
    pub base: &'a str,
    /// The element as the function was given it.
    pub view: &'a Value,
    /// The element as the function left it.
    pub result: &'a Value,
    pub returned: &'a Handle,
    /// The enclosing Groups, outermost first.
    pub groups: &'a [Ancestor],
    /// The entries of the function's second argument, nearest first, and what each was made from.
    pub parents: &'a [Handle],
    pub parent_views: &'a [Value],
}

impl FinishedCall<'_> {
    pub fn check(&self, step: &mut Step) {
        run_hooks!(DeskHook::Call(self, step));
    }
}

/// An element with the state machine that declares its parameters.
pub struct DeclaredElement<'a> {
    pub base: &'a str,
    /// The element before its function ran.
    pub before: &'a Value,
    /// The element's `parameter` as the function left it, before the defaults pass.
    pub written: &'a Value,
    pub after: &'a Value,
    pub machine: &'a Machine,
}

impl DeclaredElement<'_> {
    pub fn check(&self, step: &mut Step) {
        run_hooks!(DeskHook::Defaults(self, step));
    }
}

pub struct MigratedElement<'a> {
    pub base: &'a str,
    /// The element as the Task stored it, before any Group's function wrote to it.
    pub stored: &'a Value,
    pub after: &'a Value,
    /// The Task, then each enclosing Group.
    pub ancestors: &'a [Ancestor],
    pub bundle: &'a DeskBundle,
}

impl MigratedElement<'_> {
    pub fn check(&self, step: &mut Step) {
        run_hooks!(DeskHook::Element(self, step));
    }
}
