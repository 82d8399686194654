//! Scripts ran and changed nothing in any document, and something shows that they should have. Only a whole run can tell.
//!
//! Without such a sign they had nothing to do, which is no finding. The report then says that they were not checked.

use std::collections::{HashMap, HashSet};

use mstudio_document::Value;
use serde::{Deserialize, Serialize};

use super::{Q_ITEM, Q_SCRIPT, SharedHook};
use crate::{
    Check, Code, Example, Finding, Guidance, Run, Severity, codes,
    shared::{near_names, syntax::UsedNames},
};

pub const CODE: Code = Code {
    name: "no-effect",
    severity: Severity::Warning,
    summary: "Scripts changed nothing in any document, although a document still needs it or a guard looks mistaken.",
    advice: "Mostly a guard never holds: the scripts saw another version than they test for, or a name is misspelt. The message says what they saw. Scripts that have nothing to do, as on documents that are migrated already, are not reported.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The bundle’s own instructions change nothing here",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[(Q_ITEM, r#"{ "headline": "Rain" }"#)],
        wrong: &[(
            Q_SCRIPT,
            "
            exports.migrate = (item) => {
              if (!item.headLine) return { item, isChanged: false }
              item.title = item.headline
              delete item.headline
              return { item, isChanged: true }
            }",
        )],
        right: &[(
            Q_SCRIPT,
            "
            exports.migrate = (item) => {
              if (!item.headline) return { item, isChanged: false }
              item.title = item.headline
              delete item.headline
              return { item, isChanged: true }
            }",
        )],
    },
};

/// Only a whole run can tell, so `Run::effect` raises it.
pub(super) const HOOKS: &[SharedHook] = &[];

const MISFIT: &str = "A document does not fit the new schema, so a condition may never hold.";

/// What the scripts did to one document, or to all that were added.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Effect {
    #[default]
    NoneRan,
    /// Scripts ran and changed nothing. The finding is reported if that holds for every document of the run.
    Idle(Box<Finding>),
    /// A script changed something or failed, so it is plain that it ran.
    Seen,
    /// Scripts ran and changed nothing, and nothing suggests that they should have. It holds what they saw, if that is known.
    NothingToDo(Option<String>),
}

impl Effect {
    pub fn add(&mut self, other: &Self) {
        if matches!((&*self, other), (Self::NoneRan, _) | (_, Self::Seen) | (Self::NothingToDo(_), Self::Idle(_))) {
            self.clone_from(other);
        }
    }

    pub fn finding(&self) -> Option<&Finding> {
        if let Self::Idle(finding) = self { Some(finding) } else { None }
    }
}

pub fn check(run: &Run) -> Effect {
    if run.has_written || run.has_failed() {
        return Effect::Seen;
    }
    let Some(idle) = &run.idle else { return Effect::NoneRan };
    let misfits = run.findings.iter().any(|finding| finding.is(&codes::SCHEMA_MISMATCH));
    let (reason, remedies) = match (&run.idle_sign, &idle.reason) {
        (Some(IdleSign::Slip(slip)), _) => (slip.as_str(), CHECK.remedies),
        (Some(IdleSign::OfHost), Some((reason, remedies))) => (reason.as_str(), *remedies),
        (_, Some((reason, remedies))) if misfits => (reason.as_str(), *remedies),
        (_, None) if misfits => (MISFIT, CHECK.remedies),
        (_, reason) => return Effect::NothingToDo(reason.as_ref().map(|(reason, _)| reason.clone())),
    };
    let finding = CODE.finding(format!("The scripts ran and changed nothing. {reason}")).with_remedies(remedies);
    Effect::Idle(finding.at(idle.location.clone()).into())
}

/// A sign that scripts which changed nothing should have.
#[derive(Clone)]
pub(crate) enum IdleSign {
    /// The reason that the dialect gave for the step is one.
    OfHost,
    /// A sentence on a name that looks misspelt.
    Slip(String),
}

/// Finds a name that the scripts look for, and that a document has in another spelling.
pub(super) struct SlipFinder {
    /// What the scripts read, and no schema declares.
    doubted: Vec<String>,
    read: HashSet<String>,
    written: HashSet<String>,
    /// For each of the documents' names so far, the doubted ones that are a slip away.
    near: HashMap<String, Vec<usize>>,
}

impl SlipFinder {
    const LONGEST_NAME: usize = 200;
    /// Bounds memory where no two documents use the same names.
    const MOST_KEPT: usize = 20_000;

    pub fn new(used: UsedNames, declared: &HashSet<String>) -> Self {
        let doubted = used.read.iter().filter(|name| !declared.contains(*name) && !used.written.contains(*name));
        let doubted = doubted.cloned().collect();
        let [read, written] = [used.read, used.written].map(HashSet::from_iter);
        Self { doubted, read, written, near: HashMap::new() }
    }

    pub fn find(&mut self, document: &Value) -> Option<IdleSign> {
        let (mut names, mut waiting) = (Vec::new(), vec![document]);
        while let Some(value) = waiting.pop().filter(|_| !self.doubted.is_empty()) {
            for (key, member) in value.members() {
                // A text counts only under a key that the scripts read. A host may wrap it as `value`.
                let text = member.get("value").unwrap_or(member).as_str();
                names.push(key.as_str());
                names.extend(text.filter(|_| key.as_str() != "value" && self.read.contains(key.as_str())));
            }
            waiting.extend(value.members().iter().map(|(_, member)| member).chain(value.items()));
        }
        if self.near.len() > Self::MOST_KEPT {
            self.near.clear();
        }
        // What a script writes, a migrated document has.
        for &name in names.iter().filter(|name| name.len() <= Self::LONGEST_NAME && !self.written.contains(**name)) {
            if !self.near.contains_key(name) {
                let near = (0..self.doubted.len()).filter(|at| near_names::is_slip(&self.doubted[*at], name));
                self.near.insert(name.to_owned(), near.collect());
            }
            if let Some(sought) =
                self.near[name].iter().map(|at| &*self.doubted[*at]).find(|sought| !names.contains(sought))
            {
                return Some(IdleSign::Slip(format!("They look for '{sought}', and a document has '{name}'.")));
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    const MISSPELT: &str = "if (item.headLine) item.title = item.headline";

    #[test]
    fn one_changed_document_is_an_effect() {
        let found = Trial::of(&CHECK).with_q_body(MISSPELT).finds();
        assert!(found[0].message.ends_with("They look for 'headLine', and a document has 'headline'."));
        Trial::of(&CHECK)
            .with_q_body(MISSPELT)
            .with("samples/b.json", r#"{ "headLine": 1, "headline": 1 }"#)
            .finds_none();
    }

    #[test]
    fn a_misspelt_text_counts_only_under_the_key_that_is_tested() {
        let holding =
            |item| Trial::of(&CHECK).with(Q_ITEM, item).with_q_body("if (item.kind === 'bucket') item.size = 1");
        holding(r#"{ "kind": "Bucket" }"#).finds();
        holding(r#"{ "kind": "share", "label": "Bucket" }"#).finds_none();
    }

    #[test]
    fn a_guard_with_nothing_to_do_and_a_migrated_item_are_no_mistake() {
        Trial::of(&CHECK).with_q_body("if (item.old) item.old = false").finds_none();
        let renaming = "if (item.headLine) { item.headline = item.headLine; delete item.headLine }";
        Trial::of(&CHECK).with_q_body(renaming).finds_none();
    }

    #[test]
    fn an_item_that_does_not_fit_needs_its_script() {
        let schema = r#"{ "properties": { "headline": { "type": "array" } } }"#;
        Trial::of(&CHECK).with("resources/schema.json", schema).with_q_body("if (item.old) item.old = false").finds();
    }
}
