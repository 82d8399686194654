//! A source tree keeps migrations in subfolders, which its build picks from.

use crate::{Code, Finding, Severity, hosts::tile::layout::Layout};

pub const CODE: Code = Code {
    name: "unchosen-folder",
    severity: Severity::Warning,
    summary: "The source tree has subfolders of migrations, and none of them ran.",
    advice: "Such folders often exclude each other, and only the tile's build knows which it takes. Choose with `--migrations`, or open the built .pivotal.",
};

pub fn check(layout: &Layout) -> Option<Finding> {
    let first = layout.unchosen.first()?;
    Some(CODE.finding(format!(
        "The migrations in {} do not run, since such folders may exclude each other. Choose with `--migrations {first}`, with commas between several.",
        layout.unchosen.join(", ")
    )))
}
