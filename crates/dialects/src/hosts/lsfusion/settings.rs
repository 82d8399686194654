//! The server's settings that a project keeps beside its modules.

use std::collections::HashMap;

use mstudio_sandbox::Files;

use super::{modules::text_of, sql::Policy};

/// A later file overrides an earlier one.
const FILES: [&str; 4] = [
    "lsfusion.properties",
    "src/main/lsfusion/lsfusion.properties",
    "src/main/resources/lsfusion.properties",
    "conf/settings.properties",
];

#[derive(Clone, Copy)]
pub enum Droppable {
    Tables,
    Modules,
}

impl Droppable {
    /// The setting that forbids dropping any, and the one that lists exceptions.
    pub fn settings(self) -> [&'static str; 2] {
        match self {
            Self::Tables => ["db.denyDropTables", "db.allowDropTables"],
            Self::Modules => ["db.denyDropModules", "db.allowDropModules"],
        }
    }
}

#[derive(Default)]
pub struct ServerSettings(HashMap<String, String>);

impl ServerSettings {
    /// All of a project's settings, for [`Self::read`].
    pub fn text_in(files: &Files) -> String {
        let texts = FILES.iter().filter(|path| files.is_file(path)).filter_map(|path| files.bytes(path).ok());
        texts.map(|bytes| text_of(&bytes)).collect::<Vec<_>>().join("\n")
    }

    pub fn read(text: &str) -> Self {
        let joined = text.replace("\r\n", "\n").replace("\\\n", "");
        let pairs = joined.lines().filter_map(|line| line.trim_start().split_once(['=', ':', ' ', '\t']));
        Self(
            pairs
                .map(|(key, value)| {
                    (key.to_owned(), value.trim_start_matches(['=', ':', ' ', '\t']).trim_end().to_owned())
                })
                .collect(),
        )
    }

    fn list(&self, key: &str) -> impl Iterator<Item = &str> {
        self.0.get(key).into_iter().flat_map(|list| list.split(',')).map(str::trim).filter(|name| !name.is_empty())
    }

    pub fn top_modules(&self) -> impl Iterator<Item = &str> {
        self.list("logics.topModule")
    }

    pub fn policy(&self) -> Option<Policy> {
        let class = self.0.get("db.namingPolicy")?.rsplit('.').next()?;
        Policy::named(&class.strip_suffix("DBNamingPolicy")?.to_lowercase())
    }

    /// Whether a production server starts without this table or module.
    pub fn may_drop(&self, what: Droppable, name: &str) -> bool {
        let [denied, allowed] = what.settings();
        self.list(denied).any(|value| value.eq_ignore_ascii_case("false"))
            || self.list(allowed).any(|listed| listed == name)
    }
}
