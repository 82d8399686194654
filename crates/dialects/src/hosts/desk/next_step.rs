//! A draft for a third version: it adds a step to the script that the second was released with. It only adds text.

use mstudio_document::Value;

use super::{
    INDEX,
    continuation::{default_export, function_name, heading, with_support},
    draft,
    release::Release,
};
use crate::{Finding, codes, shared::drafting::single_quoted};

const CONTINUED: &str = include_str!("draft/continued.mjs");

/// For each state machine, those of the old defaults that the new version does not give alike. An element that skipped
/// the old version never got them, and the new steps count on them.
fn skipped_defaults(old: &Release, new: &Release) -> Vec<(String, Value)> {
    let of_machine = old.machines.values().map(|machine| {
        let now = new.machines.get(&machine.name);
        let is_alike = |name: &str| {
            now.is_some_and(|now| {
                (now.parameter.field(name), &now.defaults[name], now.units.get(name))
                    == (machine.parameter.field(name), &machine.defaults[name], machine.units.get(name))
            })
        };
        let names = machine.parameter.fields().iter().map(|(name, _)| name.as_str()).filter(|name| !is_alike(name));
        (draft::key_of(&machine.name), Value::object(names.map(|name| (name, machine.defaults[name].clone()))))
    });
    of_machine.filter(|(_, defaults)| !defaults.members().is_empty()).collect()
}

pub fn script(script: &str, old: &Release, new: &Release) -> Result<String, Finding> {
    let [from, to] = [old, new].map(|release| release.version.as_deref().unwrap_or_default());
    let refuse = |message: String| codes::UNREADABLE_BUNDLE.finding(message);
    let (bodies, defaults) = (draft::bodies(old, new), skipped_defaults(old, new));
    if bodies.is_empty() && defaults.is_empty() {
        return Ok(script.to_owned());
    } else if from == to {
        return Err(refuse(format!(
            "The manifest still says {from}. Give it the new version, which the new step tests for."
        )));
    }
    let (start, end) = default_export(script).ok_or_else(|| {
        refuse(format!("{INDEX} has no `export default` to add a step to. Export its functions in that form."))
    })?;
    let (mut steps, mut drafted) = (String::new(), heading(from, to) + "\n");
    for (machine, lines) in bodies {
        let name = function_name(&[script, &drafted].concat(), machine, from);
        steps += &format!("    {}: {name},\n", draft::key_of(machine));
        let lines: String = lines.iter().map(|line| format!("  {line}\n")).collect();
        drafted += &format!("\nasync function {name}(element) {{\n{lines}}}\n");
    }
    let defaults: String =
        defaults.iter().map(|(machine, values)| format!("    {machine}: {},\n", values.to_json())).collect();
    let defaults = if defaults.is_empty() { defaults } else { format!("  defaults: {{\n{defaults}  }},\n") };
    let [from, to] = [from, to].map(single_quoted);
    let call = format!("continued(\0, {{\n  from: {from},\n  to: {to},\n  steps: {{\n{steps}  }},\n{defaults}}})");
    // The call goes through the support too, since the script may use the name `continued` for something else.
    let added = with_support(format!("{call}\0{drafted}"), script, &[("continued(", CONTINUED)]);
    let [opening, closing, functions] = added.splitn(3, '\0').collect::<Vec<_>>()[..] else {
        return Ok(script.to_owned());
    };
    let gap = if script.ends_with('\n') { "\n" } else { "\n\n" };
    let ends = |text: &str| if script.contains("\r\n") { text.replace('\n', "\r\n") } else { text.to_owned() };
    Ok([&script[..start], opening, &script[start..end], &ends(closing), &script[end..], &ends(gap), &ends(functions)]
        .concat())
}
