//! A loaded Desk bundle.

use std::{cell::OnceCell, rc::Rc, sync::LazyLock};

use mstudio_document::{Position, Value, pointer};
use mstudio_sandbox::{Declared, Failure, Files, Handle, Location, Packages, Realm, Scripts};
use regex::Regex;

use super::{
    INDEX, SCRIPTS,
    checks::subjects::WholeBundle,
    continuation, draft, element, installed,
    machine::Type,
    next_step,
    release::{self, MANIFEST, Release},
    schemas::DeskSchemas,
    variants,
    walk::TaskWalk,
};
use crate::{
    About, Bundle, Completion, Finding, Holding, Identity, Remedy, Run, Scope, Setup, TextFile, Unchecked,
    UncheckedKind, Variant, codes,
    schemas::{ReleasedScripts, Schemas},
    shared::{near_names, released},
    versions,
};

/// What the host calls the bundle of an element from before system version 5.7.0.
pub const UNKNOWN_BUNDLE: (&str, &str) = ("unknown", "0.0");

const API: [(&str, &str); 9] = [
    ("parameter", "the element's parameters; modifiable"),
    ("name", "modifiable"),
    ("link", "an App's state machine; modifiable"),
    ("libraryItemId", "a Group's state machine; modifiable"),
    ("bundle", "{ name, version } that the element was stored with"),
    ("version", "of the element's bundle"),
    ("containers", "a Group's children"),
    ("elements", "the Apps, Groups and timeline links of a container"),
    ("access", "an access path, in place of a value"),
];

pub struct DeskBundle {
    pub release: Release,
    /// The further bundles of the run. They have none of their own.
    pub others: Vec<DeskBundle>,
    /// `../NAME` for a further bundle, and else empty.
    pub home: String,
    pub from: Option<Release>,
    pub from_version: Option<String>,
    /// The files of `from`.
    old_files: Option<Files>,
    scripts: Rc<Scripts>,
    pub files: Files,
    functions: OnceCell<Result<Vec<DeskFunction>, Finding>>,
    /// The last Task's default export. Starting a realm costs as much as all the rest of a Task.
    reusable_migrations: Option<Handle>,
    /// Cleared once a Task may have left something behind, since a watched realm is slower to start.
    shares_realm: bool,
    /// The version numbers in the scripts' text: each as it is written, and its digits.
    tested_versions: OnceCell<Vec<(String, String)>>,
}

/// One entry of the default export.
pub struct DeskFunction {
    pub link: String,
    pub is_async: bool,
    pub location: Option<Location>,
}

pub fn stamp((name, version): (&str, &str)) -> Value {
    Value::object([("name", name.into()), ("version", version.into())])
}

/// The default export of a loaded `index.mjs`.
pub fn migrations_of(module: &Handle) -> Result<Handle, Failure> {
    let migrations = module.get("default")?;
    if migrations.is_object() && !migrations.is_function() {
        return Ok(migrations);
    }
    let message = "index.mjs must export its functions by state machine name: export default { my_app: migrate }.";
    Err(Failure::script(message).or_at(migrations.location()).or_at(Some(Location::new(INDEX, Position::START))))
}

impl DeskBundle {
    pub fn load(setup: &Setup) -> Result<Self, Finding> {
        let release = Release::read(&setup.root)?;
        let in_from =
            |fault: Finding| codes::UNREADABLE_BUNDLE.finding(format!("In the old version: {}", fault.message));
        let from = setup.from.as_ref().map(Release::read).transpose().map_err(in_from)?;
        if let Some(from) = from.as_ref().filter(|from| from.version.is_none()) {
            return Err(in_from(from.findings[0].clone()));
        }
        let declared = Declared { file: MANIFEST, names: release::dependencies };
        Ok(Self {
            scripts: setup.scripts(&[SCRIPTS, MANIFEST], Packages::Dependencies(declared)),
            from_version: setup.from_version.clone().or_else(|| from.as_ref()?.version.clone()),
            files: setup.root.files.clone(),
            old_files: setup.from.as_ref().map(|from| from.files.clone()),
            functions: OnceCell::new(),
            reusable_migrations: None,
            shares_realm: true,
            tested_versions: OnceCell::new(),
            others: Self::load_others(setup)?,
            home: String::new(),
            release,
            from,
        })
    }

    /// Loads the script once, to see what it offers. A bundle with no script has no functions.
    pub fn functions(&self) -> Result<&[DeskFunction], Finding> {
        let list = || {
            if !self.files.is_file(INDEX) {
                return Ok(Vec::new());
            }
            // No Task runs in this realm, so it needs no watch.
            let realm = Realm::new(&self.scripts)?;
            let index = realm.load(&self.index()).result.map_err(|failure| Finding::failed_in(&realm, failure))?;
            let migrations = migrations_of(&index)?;
            let mut functions = Vec::new();
            for link in migrations.keys()? {
                let function = migrations.get(&link)?;
                if !function.is_nothing() {
                    let is_async = function.is_async()?;
                    functions.push(DeskFunction { link, is_async, location: function.location() });
                }
            }
            Ok(functions)
        };
        self.functions.get_or_init(list).as_deref().map_err(Finding::clone)
    }

    pub fn new_realm(&self) -> Result<Realm, Failure> {
        if self.shares_realm { Realm::watched(&self.scripts, &[self.index()]) } else { Realm::new(&self.scripts) }
    }

    pub fn function(&self, link: &str) -> Option<&DeskFunction> {
        self.functions().ok()?.iter().find(|function| function.link == link)
    }

    pub fn owns(&self, element: &Value) -> bool {
        let link = element::link(element);
        match installed::stated_bundle(element) {
            Some(name) => name == self.release.name,
            None => self.release.has_machine(link) || self.function(link).is_some(),
        }
    }

    /// Keeps a Task's default export for the next, if that Task cannot have left anything behind.
    fn keep(&mut self, migrations: Option<Handle>) {
        if let Some(migrations) = migrations.filter(|migrations| !migrations.realm().is_spent()) {
            self.shares_realm = migrations.realm().is_as_loaded();
            self.reusable_migrations = self.shares_realm.then_some(migrations);
        }
    }

    /// Why a function may have left an element alone.
    pub fn idle_reason(&self, element: &Value) -> (String, &'static [Remedy]) {
        let saw = format!("They saw bundle.version {}", self.bundle_of(element)["version"].to_brief());
        match element["bundle"].as_object().is_none() && self.from_version.is_none() {
            true => (
                saw + ", since the Task stores none. Test for that version too, unless the installed one is known.",
                &[Remedy::NameStartingVersion],
            ),
            false => (saw + ". Compare that with the version that they test for.", &[]),
        }
    }

    fn tested_versions(&self) -> &[(String, String)] {
        static VERSION: LazyLock<Regex> = LazyLock::new(|| {
            Regex::new(r#"['"`]v?(\d+(?:\.\d+)+)['"`]|version\s*[=!]==\s*(\d+(?:\.\d+)?)"#).expect("it is valid")
        });
        self.tested_versions.get_or_init(|| {
            let texts: Vec<_> = self.script_paths().iter().filter_map(|path| self.files.text(path).ok()).collect();
            let found = texts.iter().flat_map(|text| VERSION.captures_iter(text)).map(|found| found.extract::<1>());
            found.map(|(written, [version])| (written.to_owned(), version.to_owned())).collect()
        })
    }

    /// The text of `index.mjs`, where it leads up to the old version and no further. It does if that version was released
    /// with it, or if it tests only for versions before that one.
    fn released_script(&self) -> Option<String> {
        let (text, old) = (self.files.text(INDEX).ok()?, self.from.as_ref()?.version.as_deref()?);
        let is_as_released = released::is_same(self.old_files.as_ref()?, &self.files, INDEX);
        let mut tested = self.tested_versions().iter().filter(|(_, version)| version != UNKNOWN_BUNDLE.1).peekable();
        let is_older = tested.peek().is_some() && tested.all(|(_, version)| versions::compare(version, old).is_lt());
        (!self.functions().ok()?.is_empty() && (is_as_released || is_older)).then_some(text)
    }

    /// Whether the scripts test for versions that are not older than the element's, and for none that it has.
    pub fn misses_version_of(&self, element: &Value) -> bool {
        let tested = self.tested_versions();
        let stamp = self.bundle_of(element);
        let seen = stamp["version"].as_str().unwrap_or(UNKNOWN_BUNDLE.1);
        tested.iter().all(|(written, _)| written.trim_matches(['\'', '"', '`']) != seen)
            && tested.iter().any(|(_, version)| versions::compare(version, seen).is_ge())
    }

    fn old_release(&self) -> Result<&Release, Finding> {
        let no_from = codes::UNREADABLE_BUNDLE.finding("A draft compares two versions.");
        self.from.as_ref().ok_or(no_from.with_remedies(&[Remedy::NameOldBundle]))
    }

    fn unchecked(&self) -> Vec<Unchecked> {
        let Release { machines, unread, .. } = &self.release;
        let schema = match unread.is_empty() {
            true if machines.is_empty() => Some(
                "the parameters' types and defaults, since the bundle has no state machines. Open the one with its sources/ or statemachines/.".to_owned(),
            ),
            true => None,
            false => Some(format!("the parameters of {}, which cannot be read. Mend those files.", unread.join(", "))),
        };
        let schema = schema.map(|message| Unchecked::new(UncheckedKind::Schema, message));
        schema.into_iter().chain([Unchecked::until_previewed(self.from.is_some(), "Tasks")]).collect()
    }

    /// The earlier versions that the old bundle or a script names, newest first.
    fn known_versions(&self) -> Vec<String> {
        let is_earlier =
            |version: &&String| self.release.version.as_ref().is_none_or(|own| versions::compare(version, own).is_lt());
        let tested = self.tested_versions().iter().map(|(_, version)| version).filter(is_earlier);
        let older = self.from.as_ref().and_then(|from| from.version.as_ref());
        let mut known: Vec<_> = older.into_iter().chain(tested).cloned().chain([UNKNOWN_BUNDLE.1.to_owned()]).collect();
        known.sort_by(|left, right| versions::compare(right, left).then_with(|| left.cmp(right)));
        known.dedup();
        known
    }

    fn script_paths(&self) -> Vec<String> {
        scripts_in(&self.files)
    }
}

fn scripts_in(files: &Files) -> Vec<String> {
    let mut paths = files.walk(SCRIPTS);
    paths.retain(|path| [".mjs", ".js", ".cjs"].iter().any(|ending| path.ends_with(ending)));
    paths.sort_by_key(|path| path != INDEX);
    paths
}

impl Bundle for DeskBundle {
    fn about(&self) -> About {
        let mut completions: Vec<_> = API.iter().map(|(label, detail)| Completion::new(*label, *detail)).collect();
        for machine in [&self.release].into_iter().chain(&self.from).flat_map(|release| release.machines.values()) {
            let fields = machine.parameter.fields().iter();
            let fields = fields.map(|(name, field)| Completion::new(name, format!("{field}, in {}", machine.name)));
            completions.extend(fields.map(|field| field.field_of(&machine.name)));
            completions.push(Completion::new(&machine.name, "state machine"));
        }
        let new_script = match self.files.is_file(INDEX) {
            true => TextFile::new("migrations/shared.mjs", "export {}\n"),
            false => TextFile::new(INDEX, "export default {\n  // async my_app(element, parents) {},\n}\n"),
        };
        About {
            name: self.release.name.clone(),
            version: self.release.version.clone(),
            from_version: self.from_version.clone(),
            starting_versions: self.known_versions(),
            scripts: self.script_paths(),
            files: self.release.files.clone(),
            new_script: Some(new_script),
            completions: Completion::merged(completions),
            unchecked: self.unchecked(),
            ..About::default()
        }
    }

    fn check(&mut self, scope: Scope) -> Vec<Finding> {
        let mut findings = self.release.findings.clone();
        let functions = self.functions();
        let whole = WholeBundle { bundle: self, functions: functions.as_deref().unwrap_or_default(), scope };
        findings.extend(whole.check());
        findings.extend(functions.err());
        // Other bundles may import a script that this one does not.
        for path in self.script_paths().iter().filter(|_| scope == Scope::Everything) {
            let broken = self.scripts.check(path).err().map(Finding::from);
            findings.extend(broken.filter(|fault| findings.iter().all(|known| known.location != fault.location)));
        }
        for other in &mut self.others {
            findings.extend(other.check(Scope::Run).into_iter().map(|finding| other.placed(finding)));
        }
        findings
    }

    fn holdings(&self, task: &Value) -> Vec<Holding> {
        let mut holdings = Vec::new();
        self.count_elements(task, &mut holdings);
        holdings
    }

    fn identify(&self, task: &Value) -> Identity {
        Identity { id: crate::Dialect::id_of(&super::Desk, task), title: task["name"].as_str().map(str::to_owned) }
    }

    fn migrate(&mut self, task: &Value, run: &mut Run) -> Result<Value, Finding> {
        if task["containers"].as_array().is_none() {
            return Err(codes::UNREADABLE_INPUT
                .finding("This is not a Desk Task: it has no list of containers. Export the Task from Desk."));
        }
        let others = self.others.iter_mut().map(|other| other.reusable_migrations.take());
        let reusable = [self.reusable_migrations.take()].into_iter().chain(others).collect();
        self.release.version.as_ref().ok_or_else(|| self.release.findings[0].clone())?;
        self.functions()?;
        let (migrated, loaded) = TaskWalk::new(self, reusable).task(task, run);
        let mut loaded = loaded.into_iter();
        self.keep(loaded.next().flatten());
        self.others.iter_mut().zip(loaded).for_each(|(other, migrations)| other.keep(migrations));
        Ok(migrated)
    }

    fn runs_again(&self) -> bool {
        true
    }

    fn is_users(&self, task: &Value, at: &str) -> bool {
        let Some(start) = at.find("/parameter/").filter(|_| !at.contains("/access/")) else { return false };
        let (owner, within) = (task.at(&at[..start]), &at[start + "/parameter".len()..]);
        let machine = owner.and_then(|element| {
            self.owner(element).unwrap_or(self).from.as_ref()?.machines.get(element::link(element))
        });
        machine.and_then(|machine| machine.defaults.at(within)) != task.at(at)
    }

    fn has_retired(&self, task: &Value, at: &str) -> bool {
        let Some((owner, within)) = at.split_once("/parameter/") else { return false };
        let Some(element) = task.at(owner) else { return false };
        let machines = &self.owner(element).unwrap_or(self).release.machines;
        let Some(machine) = machines.get(element::link(element)) else { return false };
        let (mut declared, mut stored) = (&machine.parameter, &element["parameter"]);
        for name in pointer::segments(&format!("/{within}")) {
            (declared, stored) = match (declared, declared.field(&name)) {
                (Type::Array(_, item), _) => (&**item, stored.at(&format!("/{name}")).unwrap_or(&Value::Null)),
                (_, Some(field)) => (field, &stored[&name]),
                (Type::Struct(fields), None) => {
                    let added =
                        fields.iter().map(|(field, _)| field.as_str()).filter(|field| stored.get(field).is_none());
                    return !near_names::has_successor(&name, added);
                }
                _ => return false,
            };
        }
        false
    }

    fn draft(&self) -> Result<TextFile, Finding> {
        let (old, new) = (self.old_release()?, &self.release);
        let text = self
            .released_script()
            .map_or_else(|| Ok(draft::script(old, new)), |text| next_step::script(&text, old, new))?;
        Ok(TextFile::new(INDEX, text))
    }

    fn files_continued(&self) -> Vec<TextFile> {
        self.released_script().and_then(|_| self.draft().ok()).into_iter().collect()
    }

    fn continued_draft(&self) -> Result<TextFile, Finding> {
        let Some(text) =
            self.files.text(INDEX).ok().filter(|text| !text.trim().is_empty() && self.released_script().is_none())
        else {
            return self.draft();
        };
        let links: Vec<_> = self.functions()?.iter().map(|function| function.link.as_str()).collect();
        Ok(TextFile::new(INDEX, continuation::script(&text, &links, self.old_release()?, &self.release)?))
    }

    fn modules(&self) -> Option<Rc<Scripts>> {
        Some(self.scripts.clone())
    }

    fn schemas<'a>(&'a self, samples: &'a [Value]) -> Result<Box<dyn Schemas + 'a>, Finding> {
        Ok(Box::new(DeskSchemas::new(self, samples)?))
    }

    fn released_scripts(&self) -> ReleasedScripts {
        let edits = |old: &Files| released::of_growing(old, &scripts_in(old), &self.files, &self.script_paths());
        ReleasedScripts { edits: self.old_files.as_ref().map(edits).unwrap_or_default(), ..Default::default() }
    }

    fn isolate(&self, task: &Value, at: &str) -> Option<Value> {
        element::isolated(task, at)
    }

    fn variants(&self, sample: &Value) -> Vec<Variant> {
        variants::of(self, sample)
    }
}
