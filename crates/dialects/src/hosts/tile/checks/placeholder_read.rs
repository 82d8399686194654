//! A script decided or computed something from a `((placeholder))`, or from a credential that the API masked.

use mstudio_document::Value;

use super::{
    ReturnedCall, TileHook,
    example_files::{SAMPLE, SCRIPT},
};
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::tile::{
        blueprint::CREDENTIAL_PARTS,
        computations::{self, Computation},
        forms::{ExportForm, MASKED, PROPERTIES, is_placeholder},
        script::Use,
    },
};

pub const CODE: Code = Code {
    name: "placeholder-read",
    severity: Severity::Warning,
    summary: "A script read a value that is only a `((placeholder))` or `***` in this configuration, and did more than copy it.",
    advice: "In Operations Manager the script sees the real value, and may do something else. Run `om interpolate` on the file first, export it with its credentials, or confirm the result by hand.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The migration depends on a value that this {document} does not hold",
    guidance: Guidance::Message,
    remedies: &[],
    example: Example::Bundle {
        given: &[(
            SCRIPT,
            "
            exports.migrate = function (input) {
              const isLarge = input.properties['.properties.plan'].value === 'large';
              input.properties['.properties.replicas'] = { value: isLarge ? 3 : 1 };
              return input;
            };",
        )],
        wrong: &[(
            SAMPLE,
            r#"{ "applied_migrations": [], "properties": { ".properties.plan": { "value": "((plan))" } } }"#,
        )],
        right: &[(
            SAMPLE,
            r#"{ "applied_migrations": [], "properties": { ".properties.plan": { "value": "large" } } }"#,
        )],
    },
};

pub(super) const HOOKS: &[TileHook] = &[TileHook::CallReturned(check)];

/// A text of the script's input that stands for another.
struct Hidden<'v> {
    key: &'v str,
    /// The key that holds it: `value`, or a credential's part.
    part: &'v str,
    text: &'v str,
    /// Whether it is the property's whole value.
    is_whole: bool,
}

fn check(call: &ReturnedCall) -> Vec<Finding> {
    let mut hidden = Vec::new();
    for (key, entry) in call.before[PROPERTIES].members() {
        each_text(entry, "", &mut |part, value| {
            let text = value.as_str().unwrap_or_default();
            if is_placeholder(value) || text == MASKED && CREDENTIAL_PARTS.contains(&part) {
                hidden.push(Hidden { key, part, text, is_whole: std::ptr::eq(value, &entry["value"]) });
            }
        });
    }
    let mut reads: Vec<_> = hidden.iter().filter_map(|hidden| Some((hidden, read(call, hidden)?))).collect();
    // All masked credentials look alike, so one that the script does not name is blamed only if no other is.
    if reads.is_empty() {
        reads.extend(hidden.iter().find(|hidden| is_leaked(call, hidden)).map(|hidden| (hidden, None)));
    }
    reads.dedup_by_key(|(hidden, _)| hidden.key);
    let found = reads.into_iter().map(|(hidden, offset)| {
        let Hidden { key, part, text, is_whole } = hidden;
        let what = if *is_whole { format!("'{key}'") } else { format!("the {part} of '{key}'") };
        let (state, fix) = match *text == MASKED || call.export.made_up(text) {
            true => ("this export does not hold".to_owned(), "Export the configuration with its credentials."),
            false => (format!("is only {text} here"), "Run `om interpolate` on the file first."),
        };
        let finding =
            CODE.finding(format!("The script read {what}, which {state}, so the real result may differ. {fix}"));
        finding
            .on(call.export.form.pointer(key))
            .at(offset.map_or_else(|| call.script.locate(key), |at| call.script.at(at)))
    });
    found.collect()
}

/// If the script does more than copy it: the offset of the place, where there is one.
fn read(call: &ReturnedCall, hidden: &Hidden) -> Option<Option<usize>> {
    let (script, &Hidden { key, part, text, is_whole }) = (call.script, hidden);
    let is_written = call.written().any(|(written, _)| written == key);
    if !script.may_name(key) && !is_written {
        return None;
    }
    let is_carried = || call.written().any(|(_, entry)| holds(entry, &mut |_, held| held.contains(text)));
    if is_whole {
        let read = script.mention(key, &[Use::ReadValue]).map(|read| read.offset);
        let is_replaced = is_written && script.mention(key, &[Use::Reset]).is_none();
        if (read.is_some() || is_replaced) && !is_carried() {
            return Some(read);
        }
    }
    let is_about_it = |computation: &&Computation| {
        // Only a whole value is known by `value` alone. In a row, it may be any field's.
        computation.part == part
            && (is_whole || part != "value")
            && computation.key.as_deref().is_none_or(|named| named == key)
            && !(computation.is_argument && is_carried())
    };
    let computation = script.computations.get_or_init(|| script.visit(computations::find)).iter().find(is_about_it);
    let named = script.mention(key, &[Use::ReadValue, Use::Other]).map(|mention| mention.offset);
    let computed = computation.map(|computation| named.filter(|_| is_whole).or(Some(computation.offset)));
    computed.or_else(|| (named.is_some() && is_leaked(call, hidden)).then_some(named))
}

/// Whether a text that nothing will ever fill in went into an ordinary value.
fn is_leaked(call: &ReturnedCall, &Hidden { text, .. }: &Hidden) -> bool {
    if call.written.is_empty() || !(text == MASKED || call.export.made_up(text)) || call.script.text.contains(text) {
        return false;
    }
    let is_ordinary = |part: &str| !CREDENTIAL_PARTS.contains(&part);
    let mut is_leak = |part: &str, held: &str| {
        // The YAML leaves out a value that is nothing but a stand-in.
        let is_left_out = held == text && text != MASKED && call.export.form == ExportForm::Staged;
        let was_there = || holds(&call.before[PROPERTIES], &mut |part, old| is_ordinary(part) && old == held);
        is_ordinary(part) && held.contains(text) && !is_left_out && !was_there()
    };
    call.written().any(|(_, entry)| holds(entry, &mut is_leak))
}

/// Visits each text with the nearest key above it.
fn each_text<'v>(value: &'v Value, key: &'v str, visit: &mut impl FnMut(&'v str, &'v Value)) {
    if value.as_str().is_some() {
        visit(key, value);
    }
    value.items().iter().for_each(|item| each_text(item, key, visit));
    value.members().iter().for_each(|(key, member)| each_text(member, key, visit));
}

fn holds(value: &Value, is_wanted: &mut impl FnMut(&str, &str) -> bool) -> bool {
    let mut is_found = false;
    each_text(value, "", &mut |key, text| is_found = is_found || is_wanted(key, text.as_str().unwrap_or_default()));
    is_found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_placeholder_may_be_copied_but_not_measured() {
        let sample = r#"{ "properties": { ".a.url": { "value": "((url))" } } }"#;
        let running = |body| Trial::new(&CODE).with(SAMPLE, sample).with_tile_body(body);
        running("p['.a.size'] = { value: p[»'.a.url'].value.length };").finds();
        running("p['.a.host'] = { value: p['.a.url'].value };").finds_none();
    }

    fn with_login(value: &str, body: &str) -> Trial {
        let login = format!(r#"{{ "type": "simple_credentials", "credential": true, "value": {value} }}"#);
        let rows = format!(r#"{{ "value": [{{ "guid": {{ "value": "g" }}, "login": {login} }}] }}"#);
        let sample = format!(r#"{{ "properties": {{ ".a.login": {login}, ".a.rows": {rows} }} }}"#);
        Trial::new(&CODE).with(SAMPLE, &sample).with_tile_body(body)
    }

    const FORMS: [&str; 2] =
        [r#"{ "password": "***" }"#, r#"{ "identity": "((login.identity))", "password": "((login.password))" }"#];

    #[test]
    fn a_part_of_a_credential_is_not_computed_from() {
        for (value, body) in FORMS.into_iter().flat_map(|value| {
            [
                "p['.a.user'] = { value: »p['.a.login'].value.password.split('.')[0] };",
                "p['.a.user'] = { value: »p['.a.login'].value.identity.toUpperCase() };",
                "const { password } = p['.a.login'].value; if (»password === 'admin') abortMigration('Change it.');",
                "p['.a.rows'].value.forEach((row) => { row.size = { value: »row.login.value.password.length }; });",
                "const size = (login) => »login.password.length; p['.a.size'] = { value: size(p['.a.login'].value) };",
            ]
            .map(|body| (value, body))
        }) {
            with_login(value, body).finds();
        }
    }

    #[test]
    fn a_credential_may_move_and_a_mask_may_not_become_ordinary_text() {
        for value in FORMS {
            with_login(value, "p['.b.login'] = p['.a.login']; delete p['.a.login'];").finds_none();
            let wrapping = "const { password } = p['.a.login'].value; if (password) p['.b.key'] = { value: { secret: password } };";
            with_login(value, wrapping).finds_none();
        }
        let joining = "p['.a.url'] = { value: 'db://' + p[»'.a.login'].value.password };";
        with_login(FORMS[0], joining).finds();
        with_login(FORMS[1], joining).finds_none();
    }
}
