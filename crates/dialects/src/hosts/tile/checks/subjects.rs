//! What a check is given to look at.

use std::{cell::OnceCell, collections::HashMap};

use mstudio_document::{Text, Value};
use mstudio_sandbox::Handle;

use super::{TileBundle, TileScript};
use crate::{
    Finding, Mask,
    hosts::tile::{
        forms::{ConfigExport, PROPERTIES, VARIABLES, written},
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
    /// The keys that the script may have added, with those that hold `undefined` and so are not in `after`.
    pub keys: &'a [String],
    pub written: &'a [(&'a Text, &'a Value)],
}

impl ReturnedCall<'_> {
    /// The properties that the script added or changed.
    pub fn written(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.written.iter().map(|(key, entry)| (key.as_str(), *entry))
    }

    /// Places a finding at the property in the document, and at the script's line that writes it.
    pub fn place(&self, finding: Finding, key: &str) -> Finding {
        let at = self.export.form.pointer(key);
        finding.at_writer_of(&at).on(at).at(self.script.locate(key))
    }
}

/// A whole chain that ran to its end.
pub struct FinishedChain<'a> {
    pub export: &'a ConfigExport<'a>,
    pub scripts: &'a [&'a TileScript],
    /// The input of each script, and then the last one's result.
    pub states: &'a [Value],
    pub mask: &'a Mask,
    /// For each property, the index of the last script that changed it. Filled on first use.
    pub writers: OnceCell<HashMap<String, usize>>,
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
        let writers = self.writers.get_or_init(|| {
            let mut writers = HashMap::new();
            for (index, [input, result]) in self.states.array_windows().enumerate() {
                let touched = written(input, result).into_iter().chain(written(result, input));
                writers.extend(touched.map(|(key, _)| (key.to_string(), index)));
            }
            writers
        });
        writers.get(key).map(|index| self.scripts[*index])
    }

    /// Whether a script handed the property to `variable_migrations`. Masked credentials are all equal, so it must name it too.
    pub fn moves_to_variable(&self, key: &str) -> bool {
        self.scripts.iter().zip(self.states.array_windows()).any(|(script, [input, result])| {
            let mut added = result[VARIABLES].items().iter().skip(input[VARIABLES].items().len());
            let is_it = |from: &Value| [input, result].iter().any(|state| state[PROPERTIES].get(key) == Some(from));
            let is_named = || script.may_name(key);
            added.any(|entry| is_it(&entry["from"])) && is_named()
        })
    }

    /// Places a finding at the line that last wrote the property, or else at its blueprint.
    pub fn place(&self, finding: Finding, key: &str) -> Finding {
        self.place_within(finding, key, "")
    }

    /// As [`Self::place`], where the value at fault lies at this pointer within the property.
    pub fn place_within(&self, finding: Finding, key: &str, within: &str) -> Finding {
        let at = self.export.form.pointer(key);
        let finding = if self.writer(key).is_some() { finding.at_writer_of([&at, within].concat()) } else { finding };
        let declared = || Some(self.export.new?.locate(&self.export.new_blueprint(key)?.pointer));
        let location = self.writer(key).map(|script| script.locate(key)).or_else(declared);
        finding.on(at).at(location)
    }
}
