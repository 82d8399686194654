//! A script fills the memory that the sandbox gives it.

use super::{Q_ITEM, Q_SCRIPT, SharedHook};
use crate::{Check, Code, Example, Guidance, Severity};

pub const CODE: Code = Code {
    name: "out-of-memory",
    severity: Severity::Error,
    summary: "The script used more memory than the sandbox allows.",
    advice: "Look for a list or a string that grows without end.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The migration needed too much memory, and was stopped",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[(Q_ITEM, r#"{ "cells": 4000000000 }"#), ("studio.toml", "time-limit = 60000")],
        wrong: &[(
            Q_SCRIPT,
            r#"
            exports.migrate = (item) => {
              if (item.blank) return { item, isChanged: false }
              const rows = []
              while (rows.length < item.cells) rows.push(" ".repeat(1e7))
              item.blank = rows
              return { item, isChanged: true }
            }"#,
        )],
        right: &[(
            Q_SCRIPT,
            "
            exports.migrate = (item) =>
              ({ item: { blank: { count: item.cells }, ...item }, isChanged: !item.blank })",
        )],
    },
};

/// The sandbox raises it.
pub(super) const HOOKS: &[SharedHook] = &[];
