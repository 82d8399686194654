//! Runs the scripts on one item as the tool's route does: all of them, on the same object.

use std::rc::Rc;

use mstudio_document::{Position, Value};
use mstudio_sandbox::{Handle, Location, Realm, Scripts, Wait, file_name};

use super::checks::subjects::{LoadedScript, ScriptReturn};
use crate::{
    Finding, Run, Step, StepHead, codes,
    shared::{checks::not_json, near_names},
};

struct MigrateExport {
    module: Handle,
    migrate: Handle,
    location: Option<Location>,
}

/// The scripts as the tool holds them while it is up.
struct RunningTool {
    realm: Realm,
    scripts: Vec<Result<MigrateExport, Finding>>,
}

/// What one script did.
pub struct ScriptOutcome<'c> {
    pub name: &'c str,
    pub location: Option<Location>,
    pub is_flagged: bool,
    /// The item after this script. In a plain migration, only the last script's is read.
    pub item: Option<Value>,
}

pub struct ScriptChain {
    pub scripts: Rc<Scripts>,
    pub paths: Vec<String>,
    loaded: Option<RunningTool>,
}

impl ScriptChain {
    pub fn new(scripts: Rc<Scripts>, paths: Vec<String>) -> Self {
        Self { scripts, paths, loaded: None }
    }

    pub fn reset(&mut self) {
        self.loaded = None;
    }

    pub fn realm(&self) -> Option<&Realm> {
        self.loaded.as_ref().map(|loaded| &loaded.realm)
    }

    pub fn check(&self) -> Vec<Finding> {
        let check = |path: &String| {
            let realm = Realm::new(&self.scripts)?;
            let script = MigrateExport::of(path, realm.load(path).result?)?;
            let loaded = LoadedScript { is_async: script.migrate.is_async()? };
            Ok(loaded.check().map(|finding| finding.at(script.location.clone())).collect())
        };
        self.paths.iter().flat_map(|path| check(path).unwrap_or_else(|fault: Finding| vec![fault])).collect()
    }

    /// Gives the item that the host would store. Gives `None` after a failure, and for an item that has had every script.
    pub fn run(&mut self, document: &Value, run: &mut Run) -> Option<(Value, Vec<ScriptOutcome<'_>>)> {
        let Self { scripts, paths, loaded } = self;
        loaded.take_if(|loaded| loaded.realm.is_spent());
        let (mut current, mut item, mut outcomes) = (document.clone(), None, Vec::with_capacity(paths.len()));
        let due: Vec<_> = (0..paths.len()).filter(|index| run.is_due(*index)).collect();
        if due.is_empty() && !paths.is_empty() {
            return None;
        }
        for &index in &due {
            let name = file_name(&paths[index]);
            let is_last = due.last() == Some(&index);
            current = run.step(StepHead { name, ..StepHead::default() }, &current, |step| {
                let RunningTool { realm, scripts } = match loaded {
                    Some(loaded) => loaded,
                    None => loaded.insert(RunningTool::new(scripts, paths, step)?),
                };
                let script = scripts[index].as_ref().map_err(Finding::clone)?;
                let item = match &mut item {
                    Some(item) => item,
                    None => item.insert(realm.import(document)?),
                };
                let is_flagged = script.call(item, &current, step)?;
                let is_saved = is_flagged || outcomes.iter().any(|outcome: &ScriptOutcome| outcome.is_flagged);
                let read = match is_last {
                    true if is_saved => Some(script.result(item, document, step)?),
                    // Only what is saved has to be JSON.
                    true => step.export(item, Some(document), "").ok().flatten(),
                    false if step.run.is_thorough() => step.export(item, Some(&current), "").ok().flatten(),
                    false => None,
                };
                let location = script.location.clone();
                outcomes.push(ScriptOutcome { name, location, is_flagged, item: read.clone() });
                Ok(read.unwrap_or_else(|| current.clone()))
            })?;
        }
        let is_saved = outcomes.iter().any(|outcome| outcome.is_flagged);
        not_json::keep_lasting(run, outcomes.len().checked_sub(1).filter(|_| is_saved));
        if !is_saved {
            run.discard_changes("not saved, since no script set isChanged");
            current = document.clone();
        }
        Some((current, outcomes))
    }
}

impl RunningTool {
    fn new(scripts: &Rc<Scripts>, paths: &[String], step: &mut Step) -> Result<Self, Finding> {
        let realm = Realm::watched(scripts, paths)?;
        let mut scripts = Vec::new();
        for path in paths {
            match step.load(&realm, path).and_then(|module| MigrateExport::of(path, module)) {
                Err(finding) if realm.is_spent() => return Err(finding),
                script => scripts.push(script),
            }
        }
        Ok(Self { realm, scripts })
    }
}

impl MigrateExport {
    fn of(path: &str, exports: Handle) -> Result<Self, Finding> {
        for module in [exports.clone(), exports.get("default")?] {
            let migrate = module.get("migrate")?;
            if migrate.is_function() {
                return Ok(Self { location: migrate.location(), module, migrate });
            }
        }
        let keys = exports.keys()?;
        let hint = match near_names::meant("migrate", keys.iter().map(String::as_str).filter(|key| *key != "migrate")) {
            Some(key) => format!("Rename '{key}'."),
            None => "Write `module.exports.migrate = function (item) { … }`.".to_owned(),
        };
        let finding = codes::SCRIPT_ERROR.finding(format!("{path} exports no function named 'migrate'. {hint}"));
        Err(finding.at(Location::new(path, Position::START)))
    }

    /// Gives whether the script claims a change, and then puts its result in the place of `item`.
    fn call(&self, item: &mut Handle, before: &Value, step: &mut Step) -> Result<bool, Finding> {
        let result = step.call(&self.migrate, Some(&self.module), &[item], Wait::No)?;
        if result.is_nothing() {
            let message = "migrate returned nothing, so the route throws when it reads isChanged. Return { isChanged, item } on every path.";
            return Err(codes::SCRIPT_ERROR.finding(message).at(self.location.clone()));
        }
        let is_flagged = result.get("isChanged")?.is_truthy();
        let call = ScriptReturn { result: &result, is_flagged, item, before, is_thorough: step.run.is_thorough() };
        call.check().for_each(|finding| step.report(finding.at(self.location.clone())));
        if is_flagged {
            *item = result.get("item")?;
            if !item.is_object() {
                return Err(self.no_item());
            }
        }
        Ok(is_flagged)
    }

    fn result(&self, item: &Handle, document: &Value, step: &mut Step) -> Result<Value, Finding> {
        let item = step.export(item, Some(document), "").map_err(|finding| finding.at(self.location.clone()))?;
        item.filter(|item| item.as_object().is_some()).ok_or_else(|| self.no_item())
    }

    fn no_item(&self) -> Finding {
        let message = "migrate set isChanged, but its result's `item` is not an object, so Q has nothing to save. Return { isChanged, item }.";
        codes::SCRIPT_ERROR.finding(message).at(self.location.clone())
    }
}
