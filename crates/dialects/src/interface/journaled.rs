//! Scripts that leave no record in a document, so that only the journal can say whether a document has had them.

use mstudio_sandbox::{Files, Scripts};
use serde::{Deserialize, Serialize};

use crate::{Run, shared::syntax};

/// One piece of work that a document is to have once.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct JournaledScript {
    /// The file's name, or the handle of one function among several in a file.
    pub name: String,
    /// Its own file first, and then all that it imports, in an order that does not depend on their names.
    pub sources: Vec<String>,
    /// All else that bears on what it does, as text.
    pub options: String,
    /// It reads files, or imports by a computed name, so only a run shows all that it loads.
    pub loads_more: bool,
}

impl JournaledScript {
    pub(crate) fn new(name: &str, path: &str, files: &Files, scripts: &Scripts) -> Self {
        let (mut sources, mut loads_more) = (vec![path.to_owned()], false);
        let mut next = 0;
        while let Some(source) = sources.get(next).cloned() {
            next += 1;
            if source.ends_with(".json") {
                continue;
            }
            for specifier in syntax::inspect(files, &source, syntax::specifiers).unwrap_or_else(|| vec![None]) {
                let is_file_reader =
                    |name: &str| matches!(name.trim_start_matches("node:"), "fs" | "fs/promises" | "module");
                loads_more |= specifier.as_deref().is_none_or(is_file_reader);
                for found in specifier.iter().flat_map(|specifier| scripts.files_named(specifier, &source)) {
                    if !sources.contains(&found) {
                        sources.push(found);
                    }
                }
            }
        }
        Self { name: name.to_owned(), sources, options: String::new(), loads_more }
    }
}

/// What one document's run did with the bundle's scripts, each by its place in [`crate::Bundle::journaled_scripts`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct ScriptUse {
    /// The document was due for these, as far as the dialect can tell. The journal has the last word.
    pub asked: Vec<u32>,
    /// These ran because the document's own record says that it lacks them.
    pub by_record: Vec<u32>,
}

impl<'a> Run<'a> {
    /// Leaves out the scripts that the document has had. With `None`, its past is not to count.
    pub fn having(mut self, had: Option<&[u32]>) -> Self {
        self.had = had.map(<[u32]>::to_vec);
        self
    }

    /// Whether a script is to run. Call it once for each script that the host would run.
    pub(crate) fn is_due(&mut self, script: usize) -> bool {
        self.scripts.asked.push(script as u32);
        !self.had.iter().flatten().any(|had| *had as usize == script)
    }
}
