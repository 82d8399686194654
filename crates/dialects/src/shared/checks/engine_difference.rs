//! A script relies on something in which QuickJS and the host's engine differ.

use mstudio_document::{Text, Value, parse, pointer};
use serde::{Deserialize, Serialize};

use super::{Q_ITEM, Q_SCRIPT, SharedHook};
use crate::{Check, Code, Example, Finding, Guidance, Mask, Remedy, Run, Severity, cut};

pub const CODE: Code = Code {
    name: "engine-difference",
    severity: Severity::Warning,
    summary: "The script uses something that may behave differently in QuickJS than in the host's engine. As an error: it does, in Node.",
    advice: "The value shown may not be the host's. Avoid what depends on a locale, or compare with Node: the warning goes where both agree, and a document fails where they do not.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "A result here may differ from the one in the real system",
    guidance: Guidance::AskAuthor,
    remedies: &[Remedy::CompareWithNode, Remedy::RunInNode],
    example: Example::Bundle {
        given: &[(Q_ITEM, r#"{ "votes": 1200 }"#)],
        wrong: &[(
            Q_SCRIPT,
            r#"
            exports.migrate = (item) =>
              ({ item: { label: item.votes.toLocaleString("de-CH"), ...item }, isChanged: !item.label })"#,
        )],
        right: &[(
            Q_SCRIPT,
            "
            exports.migrate = (item) =>
              ({ item: { label: String(item.votes), ...item }, isChanged: !item.label })",
        )],
    },
};

/// The sandbox raises the warning, and [`SecondOpinion::compare`] the error.
pub(super) const HOOKS: &[SharedHook] = &[];

/// Of one document.
const MOST_DIFFERENCES: usize = 10;
/// In characters.
const LONGEST_VALUE: usize = 80;

/// What Node made of a document.
#[derive(Clone, Serialize, Deserialize)]
pub struct SecondOpinion {
    /// "Node 20".
    pub node: String,
    /// The result as JSON, or the first error.
    pub result: Result<String, Finding>,
    /// The credentials in that result, which QuickJS may not have seen.
    pub mask: Mask,
}

impl SecondOpinion {
    /// Reports each difference as an error. Where there is none, it drops the warnings that suspect one, and gives `true`.
    /// `result` is `None` where QuickJS failed.
    pub fn compare(&self, result: Option<&Value>, run: &mut Run<'_>) -> bool {
        let mut failure = run.findings.iter().find(|finding| finding.is_error()).cloned();
        failure.iter_mut().for_each(|finding| run.mask.finding(finding));
        let differences = match (result, &self.result) {
            (Some(result), Ok(theirs)) => self.of_results(result, theirs, &run.mask),
            (_, theirs) => self.of_failures(failure.as_ref(), theirs.as_ref().err()).into_iter().collect(),
        };
        let is_same = differences.is_empty();
        run.findings.retain(|finding| !(is_same && finding.is(&CODE)));
        run.findings.extend(differences);
        is_same
    }

    /// For the errors that loading a bundle gives in Node, and not in QuickJS.
    pub fn of_loading(node: &str, ours: &[Finding], theirs: Vec<Finding>) -> Vec<Finding> {
        let file_of = |finding: &Finding| finding.location.as_ref().map(|at| at.file.clone());
        let is_shared =
            |found: &Finding| ours.iter().any(|own| own.code == found.code && file_of(own) == file_of(found));
        let only_theirs = theirs.into_iter().filter(|finding| finding.is_error() && !is_shared(finding));
        only_theirs.map(|finding| failing_in_node(node, "QuickJS loads the script", &finding)).collect()
    }

    /// A result is `None`. Each engine words its own errors, so only the messages of a script are compared.
    fn of_failures(&self, ours: Option<&Finding>, theirs: Option<&Finding>) -> Option<Finding> {
        let node = &self.node;
        let own_words = |finding: &Finding| finding.thrown.as_ref().is_some_and(|thrown| thrown.has_own_words);
        match (ours, theirs) {
            (Some(ours), Some(theirs)) => {
                let has_other_words = (own_words(ours) || own_words(theirs)) && ours.message != theirs.message;
                let differs = (&ours.code, ours.step) != (&theirs.code, theirs.step) || has_other_words;
                differs.then(|| failing_in_node(node, &format!("QuickJS fails otherwise ({})", ours.message), theirs))
            }
            (None, Some(theirs)) => Some(failing_in_node(node, "QuickJS gives a result", theirs)),
            // Only the run in QuickJS looks after the digits that are stored.
            (Some(ours), None) if ours.is(&super::uncertain_integer::CODE) => None,
            (Some(ours), None) => {
                let finding = error(format!("{node} gives a result, and QuickJS fails: {}", ours.message));
                Some(Finding { location: ours.location.clone(), step: ours.step, ..finding }.with_remedies(IN_NODE))
            }
            (None, None) => None,
        }
    }

    fn of_results(&self, ours: &Value, theirs: &str, mask: &Mask) -> Vec<Finding> {
        let ours = ours.to_json();
        if ours == theirs {
            return Vec::new();
        }
        let [ours, theirs] = [&ours, theirs].map(|text| parse(text).unwrap_or_default());
        let mut places = Vec::new();
        find_differences(Some(&ours), Some(&theirs), "", &mut places);
        let finding = |(mut at, is_order): (String, bool)| {
            let shown = |result: &Value| {
                let value = result.at(&at).map(|value| self.mask.value(&mask.value(value)));
                let keys = |object: Value| object.members().iter().map(|(key, _)| Value::String(key.clone())).collect();
                value.map(|value| if is_order { keys(value) } else { value })
            };
            let [ours, theirs] = excerpts([&ours, &theirs].map(|result| shown(result).map(|value| value.to_json())));
            self.mask.pointer(&mut at);
            let place = if at.is_empty() { "The result".to_owned() } else { pointer::readable(&at) };
            let verb = if is_order { "has the keys" } else { "is" };
            error(format!("{place} {verb} {ours} in QuickJS, and {theirs} in {}.", self.node))
                .on(at)
                .with_remedies(IN_NODE)
        };
        places.into_iter().map(finding).collect()
    }
}

const IN_NODE: &[Remedy] = &[Remedy::RunInNode];

fn error(message: String) -> Finding {
    CODE.finding(message).with_severity(Severity::Error)
}

fn failing_in_node(node: &str, here: &str, failure: &Finding) -> Finding {
    let Finding { code, severity, message, .. } = error(format!("{here}, and {node} fails: {}", failure.message));
    Finding { code, severity, message, reason: None, ..failure.clone() }
}

/// Two long texts are shown from just before the first character in which they differ.
fn excerpts(texts: [Option<String>; 2]) -> [String; 2] {
    let [ours, theirs] = texts.map(|text| text.unwrap_or_else(|| "absent".to_owned()));
    let shared = ours.chars().zip(theirs.chars()).take_while(|(left, right)| left == right).count();
    let skipped = if shared > LONGEST_VALUE / 2 { shared - LONGEST_VALUE / 4 } else { 0 };
    let excerpt = |text: String| (skipped > 0).then_some('…').into_iter().chain(text.chars().skip(skipped)).collect();
    [ours, theirs].map(excerpt).map(|text: String| cut(&text, LONGEST_VALUE))
}

/// Lists the places at which a script could tell two values apart, each with whether only the order of keys differs. A
/// script sees neither the digits of a long number, nor the stored order of integer-like keys.
fn find_differences(ours: Option<&Value>, theirs: Option<&Value>, at: &str, found: &mut Vec<(String, bool)>) {
    match (ours, theirs) {
        _ if found.len() >= MOST_DIFFERENCES => {}
        (Some(Value::Array(ours)), Some(Value::Array(theirs))) => {
            for index in 0..ours.len().max(theirs.len()) {
                find_differences(ours.get(index), theirs.get(index), &pointer::join(at, index), found);
            }
        }
        (Some(Value::Object(ours)), Some(Value::Object(theirs))) => {
            let known = found.len();
            for key in ours.keys().chain(theirs.keys().filter(|key| !ours.contains(key))) {
                find_differences(ours.get(key), theirs.get(key), &pointer::join(at, key), found);
            }
            let is_named = |key: &&Text| !key.parse::<u32>().is_ok_and(|index| index.to_string() == key.as_str());
            if found.len() == known && !ours.keys().filter(is_named).eq(theirs.keys().filter(is_named)) {
                found.push((at.to_owned(), true));
            }
        }
        (Some(Value::Number(ours)), Some(Value::Number(theirs))) if ours.as_f64() == theirs.as_f64() => {}
        _ => found.extend((ours != theirs).then(|| (at.to_owned(), false))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_locale_is_a_difference_and_plain_formatting_is_none() {
        Trial::of(&CHECK).with_q_body("item.label = item.votes.toLocaleString('de')").finds();
        Trial::of(&CHECK).with_q_body("item.label = item.votes.toFixed(1)").finds_none();
    }

    fn messages(ours: &str, theirs: &str) -> Vec<String> {
        let opinion = SecondOpinion { node: "Node 20".into(), result: Ok(theirs.into()), mask: Mask::default() };
        let mut run = Run::default();
        assert_eq!(opinion.compare(Some(&parse(ours).unwrap()), &mut run), run.findings.is_empty());
        run.findings.into_iter().map(|finding| finding.message).collect()
    }

    #[test]
    fn results_are_compared_as_a_script_sees_them() {
        assert_eq!(messages(r#"{"b":9007199254740993,"1":1.0}"#, r#"{"1":1,"b":9007199254740992}"#), [""; 0]);
        assert_eq!(messages(r#"{"a":[1]}"#, r#"{"a":[1,2]}"#), ["a[1] is absent in QuickJS, and 2 in Node 20."]);
        let order = r#"The result has the keys ["a","b"] in QuickJS, and ["b","a"] in Node 20."#;
        assert_eq!(messages(r#"{"a":1,"b":2}"#, r#"{"b":2,"a":1}"#), [order]);
    }

    #[test]
    fn long_texts_are_shown_where_they_differ() {
        let [ours, theirs] = ["x", "y"].map(|end| format!(r#"{{"a":"{}{end}"}}"#, "-".repeat(500)));
        let dashes = "-".repeat(20);
        assert_eq!(messages(&ours, &theirs), [format!(r#"a is …{dashes}x" in QuickJS, and …{dashes}y" in Node 20."#)]);
    }
}
