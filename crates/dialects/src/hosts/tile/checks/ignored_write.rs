//! A script put something on its input that the host does not read back.

use mstudio_document::pointer;
use mstudio_sandbox::Asked;

use super::{ReturnedCall, TileHook};
use crate::{
    Finding, Severity, codes,
    hosts::tile::forms::{PROPERTIES, SYSLOG, VARIABLES},
};

pub(super) const HOOKS: &[TileHook] = &[TileHook::CallReturned(check), TileHook::CallReturned(of_syslog)];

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

/// It is only a note, since what the host does without the switch is not documented.
fn of_syslog(call: &ReturnedCall) -> Vec<Finding> {
    let lacks_form =
        call.export.new.is_some_and(|new| new.is_complete && new.declaration.value["opsmanager_syslog"].is_null());
    let is_written = call.after.get(SYSLOG).is_some_and(|syslog| *syslog != call.before[SYSLOG]);
    let message = "The script sets syslog_configuration, and the metadata lacks `opsmanager_syslog: true`, which gives the tile a syslog form. Add that key.";
    let note = || codes::IGNORED_WRITE.finding(message).with_severity(Severity::Note).at(call.script.find(SYSLOG));
    Vec::from_iter((lacks_form && is_written).then(note))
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
