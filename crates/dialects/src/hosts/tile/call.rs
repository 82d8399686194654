//! One call of one migration, by the host's rules.

use mstudio_document::Value;
use mstudio_sandbox::{Handle, Realm, Wait, chance};

use super::{
    bundle::TileBundle,
    checks::{self, ReturnedCall},
    credentials,
    forms::{ConfigExport, PROPERTIES, SYSLOG, VARIABLES, written},
    host::{self, VersionAnswer},
    script::TileScript,
    upgrade::Start,
};
use crate::{Finding, Step, codes};

impl TileBundle {
    /// Runs one migration in a new realm, and gives the input of the next.
    pub fn call(
        &self,
        realm: &Realm,
        script: &TileScript,
        export: &ConfigExport,
        start: &Start,
        before: &Value,
        step: &mut Step,
    ) -> Result<Value, Finding> {
        let minimum = self.new.metadata.as_ref().and_then(|metadata| metadata.minimum_version.as_deref());
        let answers = [
            VersionAnswer::new(host::CURRENT_VERSION, start.version.as_deref(), minimum.unwrap_or("0.0.0")),
            VersionAnswer::new(host::UPGRADE_VERSION, self.new.version(), "0.0.0"),
        ];
        let seed = self.repeatable.then(|| [script.name(), if chance::is_shifted() { " later" } else { "" }].concat());
        let generated = host::install(realm, &answers, seed)?;
        let exports = step.load(realm, &script.path)?;
        let migrate = migrate_of(&exports, script)?;
        let returned = step.call(&migrate, Some(&exports), &[&realm.import(before)?], Wait::No);
        step.run.findings.extend(checks::runner::after_call(script, &answers));
        let returned = returned?;
        step.run.has_generated |= generated.get() > 0;
        let refuse = |message: &str| codes::SCRIPT_ERROR.finding(message).at(migrate.location());
        if returned.is_promise() {
            return Err(refuse(
                "migrate returned a promise, and Operations Manager does not wait for one. Remove `async`, and return the input itself.",
            ));
        }
        if returned.is_nothing() {
            return Err(refuse(
                "migrate returned nothing, so the properties would be lost. End it with `return input;`.",
            ));
        }
        let in_document = |mut finding: Finding| {
            let pointer = finding.pointer.take().unwrap_or_default();
            let key = mstudio_document::pointer::segments(&pointer).nth(1).unwrap_or_default();
            let at = export.form.translate(&pointer);
            finding.at(script.locate(&key)).at_writer_of(&at).on(at)
        };
        let first_finding = step.run.findings.len();
        let exported = step.export(&returned, Some(before), "").map_err(|finding| match finding.pointer {
            Some(_) => in_document(finding),
            None => finding,
        });
        let exported = exported?.unwrap_or_default();
        step.idle_because(|| format!("They saw an upgrade from {}.", answers[0].version));
        for finding in &mut step.run.findings[first_finding..] {
            *finding = in_document(finding.clone());
        }
        if exported[PROPERTIES].as_object().is_none() {
            return Err(refuse(
                "What migrate returned has no 'properties' object. Return the whole input, and not a part of it.",
            ));
        }
        let part = |key| (key, exported.get(key).unwrap_or(&before[key]).clone());
        let after = Value::object([PROPERTIES, VARIABLES, SYSLOG].map(part));
        credentials::hide_written(export, before, &after, step.run);
        for key in [PROPERTIES, SYSLOG] {
            step.becomes(&export.form.translate(&format!("/{key}")), || returned.get(key).ok());
        }
        let (keys, written) = (returned.get(PROPERTIES)?.added_keys()?, written(before, &exported));
        let call = ReturnedCall {
            script,
            export,
            before,
            after: &exported,
            returned: &returned,
            keys: &keys,
            written: &written,
        };
        step.run.findings.extend(checks::runner::after_return(&call));
        Ok(after)
    }
}

pub fn migrate_of(exports: &Handle, script: &TileScript) -> Result<Handle, Finding> {
    let migrate = exports.get("migrate")?;
    if migrate.is_function() {
        return Ok(migrate);
    }
    let message = format!(
        "{} exports no function 'migrate'. Write `exports.migrate = function (input) {{ … }};`.",
        script.name()
    );
    Err(codes::SCRIPT_ERROR.finding(message).at(script.find("migrate")))
}
