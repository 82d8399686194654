//! The functions that Operations Manager gives to a migration.

use std::{cell::Cell, rc::Rc};

use mstudio_document::Value;
use mstudio_sandbox::{Failure, FailureKind, Realm};

use super::guid;

const MAX_GUIDS_PER_SCRIPT: u32 = 100;
pub const CURRENT_VERSION: &str = "getCurrentProductVersion";
pub const UPGRADE_VERSION: &str = "getUpgradeProductVersion";

/// The host's globals and the keys of `input`, each with what the editor's completion says about it.
pub const API: &[(&str, &str)] = &[
    ("abortMigration", "(message) Stops the upgrade, and rolls back every migration of the chain"),
    ("generateGuid", "() A new GUID for a collection's row; at most 100 in one file"),
    (CURRENT_VERSION, "() The version that is installed now"),
    (UPGRADE_VERSION, "() The version that the upgrade goes to"),
    ("console.log", "(...values) Prints to the Rails log"),
    ("input.properties", "Each property by its reference, as { value }"),
    ("input.variable_migrations", "Push { from: property, to_variable: name } to move a credential to CredHub"),
    ("input.syslog_configuration", "The tile's syslog settings"),
];

/// A version that a script may ask for.
pub struct VersionAnswer {
    pub function: &'static str,
    pub version: String,
    /// The version is not known, and `version` stands in for it.
    pub is_guess: bool,
    pub was_asked: Rc<Cell<bool>>,
}

impl VersionAnswer {
    pub fn new(function: &'static str, known: Option<&str>, guess: &str) -> Self {
        let version = known.unwrap_or(guess).to_owned();
        Self { function, version, is_guess: known.is_none(), was_asked: Rc::default() }
    }
}

/// With a `seed`, the GUIDs are the same in each run. Gives the count of those generated.
pub fn install(realm: &Realm, answers: &[VersionAnswer], seed: Option<String>) -> Result<Rc<Cell<u32>>, Failure> {
    for answer in answers {
        let (version, was_asked) = (Value::from(answer.version.as_str()), answer.was_asked.clone());
        realm.define(answer.function, move |_| {
            was_asked.set(true);
            Ok(version.clone())
        })?;
    }
    let generated = Rc::new(Cell::new(0));
    let count = generated.clone();
    realm.define("generateGuid", move |_| {
        count.set(count.get() + 1);
        if count.get() > MAX_GUIDS_PER_SCRIPT {
            return Err(Failure::script(format!(
                "generateGuid() was called more than {MAX_GUIDS_PER_SCRIPT} times in one file, which Operations Manager does not allow. Split the migration into two files."
            )));
        }
        let guid = seed.as_ref().map_or_else(guid::random, |seed| Ok(guid::derived(&format!("{seed} {}", count.get()))));
        guid.map(Value::from).map_err(|error| Failure::script(format!("The system gave no random numbers: {error}.")))
    })?;
    realm.define("abortMigration", |arguments| {
        let message = match arguments.first().unwrap_or(&Value::Null) {
            Value::Null => "The script called abortMigration() and gave no reason.".to_owned(),
            Value::String(reason) => reason.to_string(),
            other => other.to_json(),
        };
        Err(Failure::new(FailureKind::Aborted, message))
    })?;
    Ok(generated)
}
