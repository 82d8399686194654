//! A selector was deleted, and the properties of its options stayed.

use super::Upgraded;
use crate::{Code, Finding, Severity};

pub const CODE: Code = Code {
    name: "orphaned-option",
    severity: Severity::Warning,
    summary: "A script deleted a selector and left the properties of its options.",
    advice: "Each of them is a property of its own, `.properties.SELECTOR.OPTION.NAME`, and stays behind. Move or delete them too.",
};

/// The deleted selector that a property belonged to.
pub fn selector_of<'k>(upgraded: &Upgraded, key: &'k str) -> Option<&'k str> {
    let selector = key.rsplitn(3, '.').nth(2)?;
    let is_deleted = upgraded.last().get(selector).is_none() && upgraded.writer(selector).is_some();
    (is_deleted && upgraded.export.new_blueprint(key).is_none()).then_some(selector)
}

pub fn check(upgraded: &Upgraded) -> Vec<Finding> {
    let mut orphans: Vec<(&str, Vec<&str>)> = Vec::new();
    for (key, _) in upgraded.last().members() {
        let Some(selector) = selector_of(upgraded, key) else { continue };
        match orphans.iter_mut().find(|(own, _)| *own == selector) {
            Some((_, keys)) => keys.push(key),
            None => orphans.push((selector, vec![key])),
        }
    }
    let found = orphans.into_iter().map(|(selector, keys)| {
        let message = format!("The selector '{selector}' was deleted, and its options' properties were not: '{}'. Move or delete them too.", keys.join("', '"));
        upgraded.place(CODE.finding(message), selector)
    });
    found.collect()
}
