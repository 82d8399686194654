//! A name that the platform accepts and no database has. It compares signatures and the names of
//! static objects as text, and a `CLASS` change rewrites neither.

use std::collections::HashMap;

use super::LsFusionHook;
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::lsfusion::{
        SCRIPT, built_in,
        name::{self, NameKind},
        script::{Block, RenameScript},
    },
};

pub const CODE: Code = Code {
    name: "unmatchable-name",
    severity: Severity::Warning,
    summary: "A signature or an object's name has a blank inside, a signature names a kind of file or link that the platform spells otherwise, or an old name uses a class's new name.",
    advice: "The server compares these as text, finds nothing and starts without the rename. Write the name as the database has it: with no blanks, with RAWFILE and RAWLINK, and with the old names of classes.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "A rename will do nothing, since no database spells the name that way",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[],
        wrong: &[(SCRIPT, "V1.1 { STORED PROPERTY Shop.qty[Shop.Order, Shop.Item] -> Shop.quantity }")],
        right: &[(SCRIPT, "V1.1 { STORED PROPERTY Shop.qty[Shop.Order,Shop.Item] -> Shop.quantity }")],
    },
};

pub(super) const HOOKS: &[LsFusionHook] = &[LsFusionHook::Block(check)];

fn check(script: &RenameScript, block: &Block) -> Vec<Finding> {
    let mut old_names: HashMap<_, _> =
        block.of(NameKind::Class).map(|class| (&*class.to.name, &*class.from.name)).collect();
    for class in block.of(NameKind::Class) {
        old_names.remove(&*class.from.name);
    }
    let mut findings = Vec::new();
    for rename in &block.renames {
        let (kind, from) = (rename.kind, &rename.from);
        if let Some(side) = [from, &rename.to].into_iter().find(|side| side.name.contains(char::is_whitespace)) {
            let lines = side.name.lines().map(|line| line.split("//").next().unwrap_or_default());
            let tight: String = lines.flat_map(str::split_whitespace).collect();
            let part = if kind == NameKind::Object { "An object's name" } else { "A signature" };
            let message =
                format!("{part} is compared as text, so with a blank inside it matches nothing. Write {tight}.");
            findings.push(CODE.finding(message).at(script.place(side.position)));
        } else if let Some((side, spelled)) =
            [from, &rename.to].into_iter().find_map(|side| Some((side, respelled(&side.name)?)))
        {
            let message = format!(
                "The platform writes RAWFILE for each kind of file in a signature, and RAWLINK for each kind of link, \
                 so {} matches nothing. Write {spelled}.",
                side.name
            );
            findings.push(CODE.finding(message).at(script.place(side.position)));
        } else if let Some(class) = kind.classes_in(&from.name).into_iter().find(|class| old_names.contains_key(class))
        {
            let old = kind.with_classes(&from.name, |class| old_names.get(class).copied());
            let message = format!(
                "{class} gets that name only in this version, so no database has {} yet. Write `{}`.",
                from.name,
                name::line(kind, &old, &rename.to.name)
            );
            findings.push(CODE.finding(message).at(script.place(from.position)));
        }
    }
    findings
}

/// The name as the platform spells it, where that differs.
fn respelled(name: &str) -> Option<String> {
    let (path, signature) = name.strip_suffix(']')?.split_once('[')?;
    let classes: Vec<_> =
        signature.split(',').map(|class| built_in::in_signature(class).unwrap_or(class.to_owned())).collect();
    Some(format!("{path}[{}]", classes.join(","))).filter(|spelled| spelled != name)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn files_and_links_of_a_fixed_kind_are_raw_in_a_signature() {
        let found = Trial::of(&CHECK).with(SCRIPT, "V1 { PROPERTY »A.a[PDFFILE,A.PDFFILE2,WORDLINK] -> A.b }").finds();
        assert!(found[0].message.ends_with("Write A.a[RAWFILE,A.PDFFILE2,RAWLINK]."), "{found:?}");
        Trial::of(&CHECK).with(SCRIPT, "V1 { PROPERTY A.a[FILE,RAWFILE,NAMEDFILE,LINK,RAWLINK] -> A.b }").finds_none();
    }

    #[test]
    fn an_old_name_has_the_old_names_of_classes() {
        Trial::of(&CHECK).with(SCRIPT, "V1 { CLASS A.Old -> A.New ACTION »A.send[A.New] -> A.ship }").finds();
        Trial::of(&CHECK)
            .with(SCRIPT, "V1 { CLASS A.Old -> A.New ACTION A.send[A.Old] -> A.ship[A.New] }")
            .finds_none();
    }
}
