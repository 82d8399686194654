//! A script put something on its input that the host does not read back.

use mstudio_document::pointer;
use mstudio_sandbox::Asked;

use super::{ReturnedCall, TileHook};
use crate::{
    Finding, codes,
    hosts::tile::forms::{PROPERTIES, SYSLOG, VARIABLES},
};

pub(super) const HOOKS: &[TileHook] = &[TileHook::CallReturned(check)];

fn check(call: &ReturnedCall) -> Vec<Finding> {
    let keys = call.after.members().iter().map(|(key, _)| key.as_str());
    let found = keys.filter(|key| ![PROPERTIES, VARIABLES, SYSLOG].contains(key)).map(|key| {
        let input = if call.script.is_generated { "properties" } else { "input" };
        let fix = match key.starts_with('.') {
            true => format!("Write `{input}.properties['{key}']`."),
            false => "Remove the line.".to_owned(),
        };
        let message = format!("'{key}' was set on the input itself, where Operations Manager discards it. {fix}");
        let writer = call.returned.writer(&pointer::join("", key), Asked::Written);
        codes::IGNORED_WRITE.finding(message).at(writer).at(call.script.locate(key))
    });
    found.collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{hosts::tile::checks::example_files::SITE, shared::trial::Trial};

    #[test]
    fn the_host_reads_back_only_its_three_keys() {
        let running = |body| Trial::new(&codes::IGNORED_WRITE).with_all(&[SITE]).with_tile_body(body);
        running("input.»errands = [];").finds();
        running("input.syslog_configuration = { enabled: true };").finds_none();
    }
}
