//! A script put something on its input that the host does not read back.

use mstudio_document::pointer;
use mstudio_sandbox::Asked;

use super::Called;
use crate::{
    Finding, codes,
    hosts::tile::forms::{PROPERTIES, SYSLOG, VARIABLES},
};

pub fn check(called: &Called) -> Vec<Finding> {
    let keys = called.after.members().iter().map(|(key, _)| key.as_str());
    let found = keys.filter(|key| ![PROPERTIES, VARIABLES, SYSLOG].contains(key)).map(|key| {
        let input = if called.script.is_generated { "properties" } else { "input" };
        let fix = if key.starts_with('.') {
            format!("Write `{input}.properties['{key}']`.")
        } else {
            "Remove the line.".to_owned()
        };
        let message = format!("'{key}' was set on the input itself, where Operations Manager discards it. {fix}");
        let writer = called.returned.writer(&pointer::join("", key), Asked::Written);
        codes::IGNORED_WRITE.finding(message).at(writer).at(called.script.locate(key))
    });
    found.collect()
}
