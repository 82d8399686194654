//! What a check is given to look at.

use mstudio_document::Value;
use mstudio_sandbox::Handle;

use super::{TileBundle, TileScript};
use crate::{
    Finding, Mask,
    hosts::tile::{
        forms::{ConfigExport, PROPERTIES},
        record,
        upgrade::Start,
    },
};

/// A document whose scripts have yet to run.
pub struct PendingUpgrade<'a> {
    pub tile: &'a TileBundle,
    pub document: &'a Value,
    pub start: &'a Start,
}

impl PendingUpgrade<'_> {
    /// The document's version, unless it is the bundle's starting version, which is checked once for all documents.
    pub fn unchecked_version(&self) -> Option<String> {
        record::version(self.document).filter(|version| Some(version) != self.tile.from_version.as_ref())
    }
}

/// One script's call that returned.
pub struct ReturnedCall<'a> {
    pub script: &'a TileScript,
    pub export: &'a ConfigExport<'a>,
    pub before: &'a Value,
    pub after: &'a Value,
    pub returned: &'a Handle,
    /// The keys of the returned properties, with those that hold `undefined` and so are not in `after`.
    pub keys: &'a [String],
}

impl ReturnedCall<'_> {
    /// The properties that the script added or changed.
    pub fn written(&self) -> impl Iterator<Item = (&str, &Value)> {
        let members = self.after[PROPERTIES].members().iter().map(|(key, entry)| (key.as_str(), entry));
        members.filter(|(key, entry)| self.before[PROPERTIES].get(key) != Some(entry))
    }

    /// Places a finding at the property in the document, and at the script's line that writes it.
    pub fn place(&self, finding: Finding, key: &str) -> Finding {
        finding.on(self.export.form.pointer(key)).at(self.script.locate(key))
    }
}

/// A whole chain that ran to its end.
pub struct FinishedChain<'a> {
    pub export: &'a ConfigExport<'a>,
    pub scripts: &'a [&'a TileScript],
    /// The input of each script, and then the last one's result.
    pub states: &'a [Value],
    pub mask: &'a Mask,
}

impl FinishedChain<'_> {
    /// The properties that the first script got.
    pub fn first(&self) -> &Value {
        &self.states[0][PROPERTIES]
    }

    /// The properties that the last script returned.
    pub fn last(&self) -> &Value {
        &self.states[self.scripts.len()][PROPERTIES]
    }

    /// The last script that changed a property.
    pub fn writer(&self, key: &str) -> Option<&TileScript> {
        let changed =
            self.states.windows(2).rposition(|pair| pair[0][PROPERTIES].get(key) != pair[1][PROPERTIES].get(key));
        changed.map(|index| self.scripts[index])
    }

    /// Places a finding at the line that last wrote the property, or else at its blueprint.
    pub fn place(&self, finding: Finding, key: &str) -> Finding {
        let declared = || Some(self.export.new?.locate(&self.export.new_blueprint(key)?.pointer));
        let location = self.writer(key).map(|script| script.locate(key)).or_else(declared);
        finding.on(self.export.form.pointer(key)).at(location)
    }
}
