//! The mistakes that tile authors make, one a file, and the moment at which each is looked for.

mod below_minimum;
mod downgrade;
mod forgotten_value;
mod ignored_write;
mod migration_name;
mod missing_migration;
mod orphaned_option;
pub mod other_product;
mod placeholder_read;
mod required_unset;
mod rerun_resets;
mod schema_mismatch;
mod unchosen_folder;
mod undefined_property;
mod undefined_variable;
mod unknown_record;
pub mod unknown_version;
mod unmigrated_type;

use mstudio_document::Value;

use super::{
    bundle::TileBundle,
    forms::{Export, PROPERTIES},
    record,
    script::Script,
    upgrade::Start,
};
use crate::{Code, Finding, Scope, Severity, shared::mask::Mask};

pub const CODES: &[&Code] = &[
    &below_minimum::CODE,
    &downgrade::CODE,
    &forgotten_value::CODE,
    &migration_name::CODE,
    &missing_migration::CODE,
    &orphaned_option::CODE,
    &other_product::CODE,
    &placeholder_read::CODE,
    &rerun_resets::CODE,
    &unchosen_folder::CODE,
    &undefined_property::CODE,
    &undefined_variable::CODE,
    &unknown_record::CODE,
    &unknown_version::CODE,
    &unmigrated_type::CODE,
    &UNRENDERED_METADATA,
];

pub const UNRENDERED_METADATA: Code = Code {
    name: "unrendered-metadata",
    severity: Severity::Note,
    summary: "A tile's metadata is a template that its build has yet to fill in.",
    advice: "The migrations run, but their result is not checked against the blueprints. Open the built .pivotal for that.",
};

pub fn of_bundle(tile: &TileBundle, scope: Scope) -> Vec<Finding> {
    let start = tile.start(&Value::Null);
    let due = tile.due(&start);
    let mut findings: Vec<_> = tile.own.fault.iter().cloned().collect();
    // Its place is in the other bundle, which the location cannot say.
    findings.extend(tile.from.iter().flat_map(|from| &from.fault).map(|fault| {
        let line = fault.location.as_ref().map_or(String::new(), |at| format!(", at line {}", at.line));
        Finding { message: format!("In the --from tile{line}: {}", fault.message), location: None, ..fault.clone() }
    }));
    findings.extend(migration_name::check(&tile.own));
    findings.extend(unchosen_folder::check(&tile.own.layout));
    findings.extend(other_product::of_tiles(tile));
    findings.extend(missing_migration::of_tiles(tile));
    findings.extend(below_minimum::check(&tile.own, start.version.as_deref()));
    findings.extend(downgrade::check(&tile.own, start.version.as_deref()));
    for script in &due {
        findings.extend(rerun_resets::check(script, tile.own.metadata.as_ref()));
        findings.extend(forgotten_value::in_text(script));
    }
    // In a run, the documents show these better.
    if let (Scope::Everything, Some(old), Some(new)) = (scope, tile.old_metadata(), &tile.own.metadata) {
        findings.extend(unmigrated_type::check(old, new, &due));
        findings.extend(required_unset::of_tiles(old, new, &due));
    }
    findings
}

pub fn before_upgrade(tile: &TileBundle, document: &Value, start: &Start) -> Vec<Finding> {
    let own_version = record::version(document).filter(|version| Some(version) != tile.from_version.as_ref());
    let mut findings = missing_migration::of_document(tile, document);
    findings.extend(other_product::of_document(document, &tile.own));
    findings.extend(below_minimum::check(&tile.own, own_version.as_deref()));
    findings.extend(downgrade::check(&tile.own, own_version.as_deref()));
    findings.extend(unknown_record::check(tile, start));
    findings
}

/// One script's call that returned.
pub struct Called<'a> {
    pub script: &'a Script,
    pub export: &'a Export<'a>,
    pub before: &'a Value,
    pub after: &'a Value,
    pub returned: &'a mstudio_sandbox::Handle,
    /// The keys of the returned properties, with those that hold `undefined` and so are not in `after`.
    pub keys: &'a [String],
}

impl Called<'_> {
    /// The properties that the script added or changed.
    fn written(&self) -> impl Iterator<Item = (&str, &Value)> {
        let members = self.after[PROPERTIES].members().iter().map(|(key, entry)| (key.as_str(), entry));
        members.filter(|(key, entry)| self.before[PROPERTIES].get(key) != Some(entry))
    }

    fn place(&self, finding: Finding, key: &str) -> Finding {
        finding.on(self.export.form.pointer(key)).at(self.script.locate(key))
    }
}

pub fn after_call(called: &Called) -> Vec<Finding> {
    let checks = [
        undefined_property::check,
        undefined_variable::check,
        forgotten_value::check,
        placeholder_read::check,
        ignored_write::check,
    ];
    checks.iter().flat_map(|check| check(called)).collect()
}

/// A whole chain that ran to its end.
pub struct Upgraded<'a> {
    pub export: &'a Export<'a>,
    pub scripts: &'a [&'a Script],
    /// The input of each script, and then the last one's result.
    pub states: &'a [Value],
    pub mask: &'a Mask,
}

impl Upgraded<'_> {
    fn first(&self) -> &Value {
        &self.states[0][PROPERTIES]
    }

    fn last(&self) -> &Value {
        &self.states[self.scripts.len()][PROPERTIES]
    }

    /// The last script that changed a property.
    fn writer(&self, key: &str) -> Option<&Script> {
        let changed =
            self.states.windows(2).rposition(|pair| pair[0][PROPERTIES].get(key) != pair[1][PROPERTIES].get(key));
        changed.map(|index| self.scripts[index])
    }

    /// At the line that last wrote the property, or else at its blueprint.
    fn place(&self, finding: Finding, key: &str) -> Finding {
        let declared = || Some(self.export.new?.locate(&self.export.new_blueprint(key)?.pointer));
        let location = self.writer(key).map(|script| script.locate(key)).or_else(declared);
        finding.on(self.export.form.pointer(key)).at(location)
    }
}

pub fn after_upgrade(upgraded: &Upgraded) -> Vec<Finding> {
    [orphaned_option::check, schema_mismatch::check, required_unset::check]
        .iter()
        .flat_map(|check| check(upgraded))
        .collect()
}
