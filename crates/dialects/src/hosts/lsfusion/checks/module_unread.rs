//! A module whose text cannot all be read, or whose name two files have.

use super::{LsFusionHook, example_files::SHOP};
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::lsfusion::model::{Model, Subject},
};

pub const CODE: Code = Code {
    name: "module-unread",
    severity: Severity::Warning,
    summary: "A module has text that cannot be read, or two files are the same module.",
    advice: "Declarations may be missed there, so the studio reports no loss in that module's namespace. Mend the module, which the server would refuse too.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "A module cannot be read in full, so lost data may go unnoticed",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[],
        wrong: &[(SHOP, "MODULE Shop;\nCLASS Item\nname = DATA STRING (Item);")],
        right: &[(SHOP, "MODULE Shop;\nCLASS Item;\nname = DATA STRING (Item);")],
    },
};

/// `KnownModels::load` raises it, for both versions.
pub(super) const HOOKS: &[LsFusionHook] = &[];

pub fn findings(model: &Model, is_old: bool) -> impl Iterator<Item = Finding> {
    model.provenance.unresolved.iter().filter(|unresolved| unresolved.subject == Subject::Text).map(move |fault| {
        let cause = &fault.cause;
        match is_old {
            true => CODE.finding(format!("The old version cannot be read in full{}: {cause}.", fault.place())),
            false => CODE.finding(format!("This module cannot be read in full: {cause}.")).at(fault.location.clone()),
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn each_fault_is_placed_at_its_statement() {
        for text in [
            "»run() { IF a() THEN { }",
            "a »'x = 1;",
            "»META m(a) b = 1;",
            "»a = b());",
            "»a = 1 CLASS Box;",
            "»a = 1 @m(a);",
            "»oops TABLE t (Item);",
            "»a = 1 b = DATA DATE ();",
        ] {
            Trial::of(&CHECK).with(SHOP, &format!("MODULE Shop; CLASS Item; {text}")).finds();
        }
        Trial::of(&CHECK).with(SHOP, "MODULE Shop;").with("Zoo.lsf", "»MODULE Shop;").finds();
        Trial::of(&CHECK)
            .with(SHOP, "MODULE Shop; run() { IF a() THEN { } ELSE { } } IN tools; a(b) += WHEN CLASS(c(b)) THEN 1;")
            .finds_none();
    }
}
