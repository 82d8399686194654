//! Runs the migrations that one document lacks, each on what the one before gave, and then writes the new version.

use std::rc::Rc;

use mstudio_document::{Cause, Rule, Value};
use mstudio_sandbox::{Handle, Location, Realm, Scripts, Wait};

use super::{
    checks::{newer_document, no_version},
    exports::{Exports, Migration},
    layout::Layout,
    stamp::Stamp,
    version::Version,
};
use crate::{Finding, Run, Step, StepHead, codes, shared::checks::not_json};

/// A step's result, where it was read, and the place of its function.
pub type Outcome = (Option<Value>, Option<Location>);

pub struct MigrationChain {
    pub scripts: Rc<Scripts>,
    pub layout: Layout,
    pub stamp: Stamp,
    /// The version of a document that states none.
    pub assumed: Option<Version>,
    pub loaded: Option<(Realm, Result<Exports, Finding>)>,
}

impl MigrationChain {
    /// Loads the scripts in a realm of their own.
    pub fn exports(&self) -> Result<Exports, Finding> {
        let realm = Realm::new(&self.scripts)?;
        Exports::of(&self.layout, |path| Ok(realm.load(path).result?))
    }

    /// Gives the document as it is where it needs nothing, and `None` after a failed step.
    pub fn run(&mut self, document: &Value, run: &mut Run) -> Result<Option<(Value, Vec<Outcome>)>, Finding> {
        let Self { scripts, layout, stamp, assumed, loaded } = self;
        loaded.take_if(|(realm, _)| realm.is_spent());
        let (realm, exports) = match loaded {
            Some(loaded) => loaded,
            None => {
                let realm = Realm::watched(scripts, &layout.scripts())?;
                let exports = Exports::of(layout, |path| Ok(realm.load(path).result?));
                loaded.insert((realm, exports))
            }
        };
        let Exports { migrations, target, .. } = exports.as_ref().map_err(Finding::clone)?;
        let version = match (stamp.stored(document), target) {
            (None, _) if assumed.is_some() && !no_version::is_elsewhere(document) => assumed.clone(),
            (_, Some(_)) => Some(stamp.version(document).ok_or_else(|| no_version::finding(document, stamp))?),
            (_, None) => stamp.version(document),
        };
        let due: Vec<_> = match version.as_ref().zip(target.as_ref()) {
            Some((version, target)) if version > target => return Err(newer_document::finding(version, target, stamp)),
            Some((version, target)) if version == target => Vec::new(),
            Some((version, _)) => {
                migrations.iter().filter(|migration| migration.version.as_ref() > Some(version)).collect()
            }
            // With no version to go by, only the journal knows whether the document has had the function.
            None => migrations.iter().filter(|_| run.is_due(0)).collect(),
        };
        let stored = stamp.stored(document);
        let new_version =
            target.as_ref().filter(|target| version.as_ref() < Some(target)).map(|target| target.to_value(stored));
        let stamped = |result: Value, step: &mut Step| {
            let Some(version) = &new_version else { return Ok(result) };
            step.caused(&stamp.pointer, Cause::Rule(Rule::Stamp));
            let message =
                || format!("The version cannot be written at {}, since the result has no object there.", stamp.pointer);
            stamp.put(result, version.clone()).ok_or_else(|| codes::SCRIPT_ERROR.finding(message()))
        };
        if let Some(target) = target.as_ref().filter(|_| due.is_empty() && new_version.is_some()) {
            let result =
                run.step(StepHead { name: &format!("to {target}"), ..StepHead::default() }, document, |step| {
                    step.note("has no function");
                    stamped(document.clone(), step)
                });
            return Ok(result.map(|result| (result, Vec::new())));
        }
        let (mut current, mut handle, mut outcomes) = (document.clone(), None, Vec::new());
        for (index, migration) in due.iter().enumerate() {
            let is_last = index + 1 == due.len();
            let after = run.step(StepHead { name: &migration.name, ..StepHead::default() }, &current, |step| {
                let handle = match &mut handle {
                    Some(handle) => handle,
                    None => handle.insert(realm.import(document)?),
                };
                let told = || {
                    realm.import(
                        &version
                            .as_ref()
                            .map_or(Value::Null, |version| stored.cloned().unwrap_or_else(|| version.to_value(None))),
                    )
                };
                let given = handle.clone();
                migration.call(handle, migration.is_alone.then(told).transpose()?, step)?;
                migration.check_result(&given, handle, document, stamp)?;
                let read = match is_last {
                    true => Some(stamped(migration.result(handle, document, step)?, step)?),
                    false if step.run.is_thorough() => step.export(handle, Some(&current), "").ok().flatten(),
                    false => None,
                };
                outcomes.push((read.clone(), migration.location.clone()));
                Ok(read.unwrap_or_else(|| current.clone()))
            });
            let Some(after) = after else { return Ok(None) };
            current = after;
        }
        if let Some(alone) = due.first().filter(|_| target.is_none() && stored.is_some() && current != *document)
            && stamp.stored(&current) == stored
            && realm.export(&alone.function.get("length")?, None)?.value.and_then(|count| count.as_i64()) > Some(1)
        {
            let message = "The function goes by the document's version and leaves it as it was, so the document would get it again. \
                           Export `version`, the one that it leads to.";
            return Err(codes::SCRIPT_ERROR.finding(message).at(alone.location.clone()));
        }
        not_json::keep_lasting(run, outcomes.len().checked_sub(1));
        Ok(Some((current, outcomes)))
    }
}

impl Migration {
    /// Puts what the function returns in the place of `document`, unless that is `undefined`.
    fn call(&self, document: &mut Handle, version: Option<Handle>, step: &mut Step) -> Result<(), Finding> {
        let arguments: Vec<_> = [&*document].into_iter().chain(&version).collect();
        let returned = step.call(&self.function, Some(&self.owner), &arguments, Wait::Promise)?;
        if returned.is_object() && !returned.is_function() {
            *document = returned;
            return Ok(());
        }
        let advice = match returned.realm().export(&returned, None)?.value {
            None if returned.is_nothing() => return Ok(()),
            Some(Value::Null) => {
                "The migration returned null, which some products take for a deletion. The studio deletes no document."
                    .to_owned()
            }
            other => no_document(other.as_ref()),
        };
        Err(codes::SCRIPT_ERROR.finding(advice).at(self.location.clone()))
    }

    /// Refuses two results that are almost surely not meant, and that would be stamped as migrated.
    fn check_result(&self, given: &Handle, result: &Handle, stored: &Value, stamp: &Stamp) -> Result<(), Finding> {
        let refuse = |message: String| Err(codes::SCRIPT_ERROR.finding(message).at(self.location.clone()));
        let realm = given.realm();
        let is_envelope = self.is_alone && stored.members().len() == 2 && stored["state"].as_object().is_some();
        if is_envelope
            && result.keys()?.len() > 2
            && realm.export(&result.get("state")?, None)?.value.as_ref() == stored.get("state")
        {
            let advice = "It gets the whole document, so pass `doc.state` to a function that expects only that";
            return refuse(format!("The function wrote beside `state`, and not in it. {advice}."));
        }
        let top = stamp.top_key();
        if !result.get(&top)?.is_nothing() || given.get(&top)?.is_nothing() {
            return Ok(());
        }
        let is_same = realm.global().get("Object")?.get("is")?;
        for key in given.keys()? {
            if realm.call(&is_same, None, &[&given.get(&key)?, result], Wait::No).result?.is_truthy() {
                let advice = "If that is meant, return a copy of it";
                return refuse(format!(
                    "The migration returned its member {key} in place of the document, which drops the rest. {advice}."
                ));
            }
        }
        Ok(())
    }

    fn result(&self, handle: &Handle, document: &Value, step: &mut Step) -> Result<Value, Finding> {
        match step.export(handle, Some(document), "").map_err(|finding| finding.at(self.location.clone()))? {
            Some(result @ Value::Object(_)) => Ok(result),
            other => Err(codes::SCRIPT_ERROR.finding(no_document(other.as_ref())).at(self.location.clone())),
        }
    }
}

fn no_document(returned: Option<&Value>) -> String {
    let kind = returned.map_or("a function", Value::kind);
    format!(
        "The migration returned {kind}, and a document is an object. Return the document, or nothing after changing it in place."
    )
}
