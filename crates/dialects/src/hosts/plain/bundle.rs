//! A loaded plain bundle.

use std::{cell::OnceCell, rc::Rc};

use mstudio_document::{ReadError, Value, pointer};
use mstudio_sandbox::{Packages, Scripts, file_name};

use super::{
    Plain,
    chain::MigrationChain,
    checks::{self, LoadedBundle},
    draft,
    layout::Layout,
    outline::Outline,
    release::{self, StampedSchemas},
    stamp::Stamp,
    text,
    version::Version,
};
use crate::{
    About, Bundle, Dialect, Finding, Holding, Identity, JournaledScript, Remedy, Root, Run, Scope, Setup, TextFile,
    Unchecked, UncheckedKind, Variant,
    codes::{UNREADABLE_BUNDLE, UNREADABLE_INPUT},
    schemas::{ReleasedScripts, Schemas},
    shared::{
        json_schema::{self, Schema, Words, mismatch, release::SchemaPair, variants},
        syntax,
    },
};

const WORDS: Words = Words { bundle: "bundle", document: "document", a_document: "a document" };

/// The bundle, or its old version.
struct Release {
    root: Root,
    layout: Layout,
    schema: OnceCell<Result<Option<Schema>, Finding>>,
}

impl Release {
    fn of(root: &Root) -> Self {
        Self { root: root.clone(), layout: Layout::of(root), schema: OnceCell::new() }
    }

    fn schema_path(&self) -> String {
        self.layout.schema(&self.root.files)
    }

    fn schema(&self) -> Result<Option<&Schema>, Finding> {
        let read = self.schema.get_or_init(|| Schema::read(&self.root.files, &self.schema_path(), WORDS));
        read.as_ref().map(Option::as_ref).map_err(Finding::clone)
    }

    fn outline(&self) -> Outline {
        Outline::of(&self.layout, &self.root.files)
    }

    /// The only version that the schema allows, or else the number that it gives itself, as those of RxDB do.
    fn version_in_schema(&self, stamp: &Stamp) -> Option<Version> {
        let root = self.schema().ok()??.shape();
        let shape = pointer::segments(&stamp.pointer).try_fold(root, |shape, key| shape.property(&key));
        let only = shape.and_then(|shape| {
            shape.json.get("const").or(shape.choices().first().copied().filter(|_| shape.choices().len() == 1))
        });
        only.and_then(Version::of)
            .or_else(|| Version::of(&root.json["version"]).filter(|version| version.integer().is_some()))
    }

    fn version(&self, stamp: &Stamp) -> Option<Version> {
        self.outline().target().cloned().or_else(|| self.version_in_schema(stamp))
    }
}

pub struct PlainBundle {
    own: Release,
    old: Option<Release>,
    chain: MigrationChain,
}

impl PlainBundle {
    pub fn load(setup: Setup) -> Result<Self, Finding> {
        let no_version = |text: &str| {
            let message = format!("The starting version '{text}' is neither an integer nor semver.");
            UNREADABLE_BUNDLE.finding(message).with_remedies(&[Remedy::NameStartingVersion])
        };
        let assumed = setup
            .from_version
            .as_deref()
            .map(|text| Version::parse(text.trim()).ok_or_else(|| no_version(text)))
            .transpose()?;
        let (own, scripts) = (Release::of(&setup.root), setup.scripts(&[""], Packages::NodeModules));
        let chain =
            MigrationChain { scripts, layout: own.layout.clone(), stamp: Stamp::of(&setup)?, assumed, loaded: None };
        Ok(Self { own, old: setup.from.as_ref().map(Release::of), chain })
    }

    fn old_schema(&self) -> Result<Option<&Schema>, Finding> {
        let schema = self.old.as_ref().map_or(Ok(None), Release::schema);
        schema.map_err(|fault| UNREADABLE_BUNDLE.finding(format!("In the old version, {}", fault.message)))
    }

    /// The version of the old release's documents. One with no migration is just below this bundle's first.
    fn old_version(&self) -> Option<Version> {
        let below_first = || self.own.outline().below_first();
        let of_old =
            |old: &Release| old.version(&self.chain.stamp).or_else(|| self.chain.assumed.clone()).or_else(below_first);
        self.old.as_ref().map_or_else(|| self.chain.assumed.clone(), of_old)
    }

    /// The version that a new migration leads to.
    fn next_version(&self) -> Version {
        let highest = self.own.outline().functions.pop().map(|(version, _)| version).max(self.old_version());
        let named =
            [self.own.outline().stated.map(|(version, _)| version), self.own.version_in_schema(&self.chain.stamp)];
        let later = named.into_iter().flatten().max().filter(|named| Some(named) > highest.as_ref());
        later.or_else(|| Some(highest?.next())).or_else(|| Version::parse("2")).expect("2 is a version")
    }

    /// A schema need not declare the version, and may then forbid it as a property that it does not know.
    fn as_validated(&self, schema: &Schema, document: &Value) -> Value {
        let (mut document, key) = (document.clone(), self.chain.stamp.top_key());
        if let Some(object) = document.as_object_mut().filter(|_| schema.shape().property(&key).is_none()) {
            object.remove(&key);
        }
        document
    }
}

impl Bundle for PlainBundle {
    fn about(&self) -> About {
        let (Release { root, layout, .. }, schema) = (&self.own, self.own.schema_path());
        let mut completions = Vec::new();
        for release in [&self.own].into_iter().chain(&self.old) {
            json_schema::add_completions(
                &release.root.files.json(&release.schema_path()).unwrap_or_default(),
                &mut completions,
            );
        }
        let no_schema = format!("whether results fit a schema, since the bundle has no {schema}.");
        let no_schema = (!root.files.is_file(&schema)).then(|| Unchecked::new(UncheckedKind::Schema, no_schema));
        let new_script =
            || draft::script(layout, &root.files, &self.next_version(), &[draft::PLACEHOLDER.to_owned()]).ok();
        let outline = self.own.outline();
        let versions =
            outline.below_first().into_iter().chain(outline.functions.iter().map(|(version, _)| version.clone()));
        About {
            name: Plain.name_of(root),
            version: outline.target().map(Version::to_string),
            from_version: self.old_version().as_ref().map(Version::to_string),
            starting_versions: versions.map(|version| version.to_string()).collect(),
            scripts: layout.scripts(),
            files: ["package.json".to_owned(), schema].into_iter().filter(|path| root.files.is_file(path)).collect(),
            new_script: (!matches!(layout, Layout::Module(_))).then(new_script).flatten(),
            completions,
            keeps_state: !self.chain.scripts.are_inert(&layout.scripts()),
            unchecked: no_schema
                .into_iter()
                .chain([Unchecked::until_previewed(self.old.is_some(), "documents")])
                .collect(),
            ..About::default()
        }
    }

    fn check(&mut self, scope: Scope) -> Vec<Finding> {
        let Release { root, layout, .. } = &self.own;
        // The bundle's checksum covers the files that were read, so read those that a script imports only as it runs.
        let imported = syntax::with_imports(&root.files, &layout.scripts());
        let mut findings = match self.chain.exports() {
            Ok(exports) => checks::of_bundle(&LoadedBundle {
                files: &root.files,
                layout,
                exports: &exports,
                imported: &Vec::from_iter(imported),
            }),
            Err(finding) => vec![finding],
        };
        findings.extend(root.package_fault());
        match self.own.schema() {
            Ok(schema) => findings.extend(schema.iter().flat_map(|schema| schema.findings.clone())),
            Err(finding) => findings.push(finding),
        }
        findings.extend(self.old_schema().err().filter(|_| scope == Scope::Everything));
        findings
    }

    fn read(&self, name: &str, text: &str) -> Result<Value, ReadError> {
        text::read(name, text)
    }

    fn write(&self, name: &str, text: &str, old: &Value, new: &Value) -> Result<String, Finding> {
        text::write(name, text, old, new)
    }

    fn identify(&self, document: &Value) -> Identity {
        let title = ["title", "name"].into_iter().find_map(|key| document[key].as_str());
        Identity { id: Plain.id_of(document), title: title.map(str::to_owned) }
    }

    fn holdings(&self, document: &Value) -> Vec<Holding> {
        Holding::whole(
            &Plain.name_of(&self.own.root),
            self.chain.stamp.version(document).as_ref().map(Version::to_string),
        )
    }

    fn journaled_scripts(&mut self) -> Vec<JournaledScript> {
        let has_no_version = self.chain.exports().is_ok_and(|exports| exports.target.is_none());
        let script =
            |path: &String| JournaledScript::new(file_name(path), path, &self.own.root.files, &self.chain.scripts);
        self.own.layout.scripts().iter().filter(|_| has_no_version).map(script).collect()
    }

    fn loaded_paths(&self, known: usize) -> Vec<String> {
        self.chain.scripts.loaded_paths(known)
    }

    fn migrate(&mut self, document: &Value, run: &mut Run) -> Result<Value, Finding> {
        if document.as_object().is_none() {
            return Err(UNREADABLE_INPUT.finding(format!("This is {}, and a document is an object.", document.kind())));
        }
        let Some((result, outcomes)) = self.chain.run(document, run)? else { return Ok(document.clone()) };
        if let Ok(Some(schema)) = self.own.schema()
            && let validated = self.as_validated(schema, &result)
            && !schema.fits(&validated)
        {
            let outcomes: Vec<_> = outcomes.iter().map(|(read, at)| (read.as_ref(), at)).collect();
            mismatch::report(schema, &self.as_validated(schema, document), &validated, &outcomes, run);
        }
        Ok(result)
    }

    fn is_users(&self, _document: &Value, at: &str) -> bool {
        at != self.chain.stamp.pointer
    }

    fn has_retired(&self, document: &Value, at: &str) -> bool {
        self.own.schema().ok().flatten().is_some_and(|schema| schema.has_retired(document, at, |_| true))
    }

    fn reset(&mut self) {
        self.chain.loaded = None;
    }

    fn holds_state(&self) -> bool {
        self.chain.loaded.as_ref().is_some_and(|(realm, _)| !realm.is_as_loaded())
    }

    fn has_lost_state(&self) -> bool {
        self.chain.loaded.as_ref().is_some_and(|(realm, _)| realm.is_spent())
    }

    fn draft(&self) -> Result<TextFile, Finding> {
        let (Some(old), Some(new)) = (self.old_schema()?, self.own.schema()?) else {
            let message =
                format!("A draft compares {} in two versions, and both must have that file.", self.own.schema_path());
            return Err(UNREADABLE_BUNDLE.finding(message).with_remedies(&[Remedy::NameOldBundle]));
        };
        let highest = self.own.outline().functions.pop().map(|(version, _)| version);
        if let Some((highest, old)) = highest.zip(self.old_version()).filter(|(highest, old)| highest > old) {
            let message = format!(
                "The bundle has a migration to {highest} already, and a draft from {old} would do its work again. \
                 The old version must be the one at {highest}."
            );
            return Err(UNREADABLE_BUNDLE.finding(message).with_remedies(&[Remedy::NameOldBundle]));
        }
        let stamp = &self.chain.stamp;
        let at_top = Some(stamp.top_key()).filter(|_| pointer::segments(&stamp.pointer).count() == 1);
        let body = json_schema::draft::statements(old, new, draft::PARAMETER, at_top.as_deref().as_slice());
        draft::script(&self.own.layout, &self.own.root.files, &self.next_version(), &body)
    }

    fn files_continued(&self) -> Vec<TextFile> {
        self.draft().ok().filter(|_| matches!(self.own.layout, Layout::Module(_))).into_iter().collect()
    }

    fn modules(&self) -> Option<Rc<Scripts>> {
        Some(self.chain.scripts.clone())
    }

    fn schemas<'a>(&'a self, samples: &'a [Value]) -> Result<Box<dyn Schemas + 'a>, Finding> {
        let missing = |whose: &str| UNREADABLE_BUNDLE.finding(format!("{whose} has no {}.", self.own.schema_path()));
        let new = (self.own.schema()?.ok_or_else(|| missing("The bundle"))?, &self.own.root.files);
        let (old, version) = match &self.old {
            Some(old) => {
                ((self.old_schema()?.ok_or_else(|| missing("The old version"))?, &old.root.files), self.old_version())
            }
            None => (new, self.own.version(&self.chain.stamp)),
        };
        Ok(Box::new(StampedSchemas { pair: SchemaPair::new(old, new, samples), stamp: &self.chain.stamp, version }))
    }

    fn released_scripts(&self) -> ReleasedScripts {
        let edits =
            |old: &Release| release::edits([old, &self.own].map(|release| (&release.layout, &release.root.files)));
        ReleasedScripts { edits: self.old.as_ref().map(edits).unwrap_or_default(), ..ReleasedScripts::default() }
    }

    /// Only a sample of the version that a schema describes can be varied by it.
    fn variants(&self, sample: &Value) -> Vec<Variant> {
        let (stamp, version) = (&self.chain.stamp, self.chain.stamp.version(sample));
        let old = self.old_schema().ok().flatten().filter(|_| version.is_none() || version == self.old_version());
        let schema = old.or_else(|| self.own.schema().ok().flatten().filter(|_| self.old.is_none()));
        let mut variants = schema.map(|schema| variants::of(sample, schema)).unwrap_or_default();
        variants.retain(|variant| stamp.stored(&variant.document) == stamp.stored(sample));
        variants
    }
}
