//! A loaded Q tool.

use std::{cell::OnceCell, rc::Rc};

use mstudio_document::Value;
use mstudio_sandbox::{Files, Packages, Realm, Scripts, file_name};

use super::{
    Q, SCHEMA,
    chain::ScriptChain,
    checks::{
        false_change_flag, item_too_large,
        skips_zero::{self, ZeroTest},
        subjects::{MigratedItem, ScriptSource, ToolLayout},
    },
    order::{self, MigrationRoute, Order},
    release::ToolSchemas,
    route_draft, skeleton,
};
use crate::{
    About, Bundle, Completion, Confidence, Dialect, Finding, Identity, JournaledScript, Remedy, Root, Run, Scope,
    Setup, TextFile, Unchecked, UncheckedKind, Variant,
    codes::{UNREADABLE_BUNDLE, UNREADABLE_INPUT},
    schemas::{ReleasedScripts, Schemas},
    shared::{
        json_schema::{self, Schema, Words, draft, release::SchemaPair, variants},
        released,
        syntax::{self, UsedNames},
    },
};

const SAMPLES: &str = "resources/fixtures/data";

fn read_schema(files: &Files) -> Result<Option<Schema>, Finding> {
    Schema::read(files, SCHEMA, Words { bundle: "tool", document: "item", a_document: "an item" })
}

pub fn package_field(root: &Root, key: &str) -> Option<String> {
    Some(root.files.json("package.json").ok()?[key].as_str()?.to_owned())
}

/// For the body of `_all_docs`, a view, `_find` or `_bulk_docs`: the jq filter that gives its items.
fn items_filter(document: &Value) -> Option<&'static str> {
    const KEYS: [&str; 8] = ["rows", "total_rows", "offset", "update_seq", "docs", "bookmark", "warning", "new_edits"];
    if !document.members().iter().all(|(key, _)| KEYS.contains(&&*key.to_string())) {
        return None;
    }
    let has = |list: &str, key: &str| document[list].items().first().is_some_and(|entry| entry.get(key).is_some());
    has("rows", "key").then_some(".rows[].doc").or(has("docs", "_id").then_some(".docs[]"))
}

pub struct QBundle {
    setup: Setup,
    order: Order,
    chain: ScriptChain,
    /// Whether the chain is the host's, and not one script of several. Only then must results fit the schema.
    is_whole: bool,
    /// A script that the route names and that does not exist, which stops the tool from starting.
    missing: Option<Finding>,
    schema: OnceCell<Result<Option<Schema>, Finding>>,
    old_schema: OnceCell<Result<Option<Schema>, Finding>>,
    body_limit: OnceCell<Option<usize>>,
    zero_tests: OnceCell<Vec<ZeroTest>>,
    used_names: OnceCell<UsedNames>,
}

impl QBundle {
    pub fn load(setup: Setup) -> Result<Self, Finding> {
        let files = &setup.root.files;
        let order = Order::read(files);
        let named = (setup.root.file.as_deref())
            .filter(|file| syntax::module_stem(file).is_some() && Some(*file) != order::route(files));
        let all = order.scripts();
        let paths = match (setup.only_script.as_deref(), named) {
            (Some(only), _) => {
                let mut known = all.iter().chain(&order.by_version).map(String::as_str).chain(named);
                let found = known.find(|path| *path == only || file_name(path) == only);
                let message = format!("The tool has no script '{only}'. It has: {}.", all.join(", "));
                vec![found.ok_or_else(|| UNREADABLE_BUNDLE.finding(message))?.to_owned()]
            }
            (None, Some(named)) => vec![named.to_owned()],
            (None, None) => all.clone(),
        };
        if paths.is_empty() && order.route.is_none() && !files.is_file(SCHEMA) {
            let message = format!("This is no Q tool: it has neither migration-scripts/to-v<version>.js nor {SCHEMA}.");
            return Err(UNREADABLE_BUNDLE.finding(message));
        }
        let is_foreign = |from: &&Root| Q.detect(from) == Confidence::No && package_field(from, "version").is_none();
        if let Some(from) = setup.from.as_ref().filter(is_foreign) {
            let name = &from.name;
            let message =
                format!("The old version is {name}, which is no Q tool. It must be an earlier version of this tool.");
            return Err(UNREADABLE_BUNDLE.finding(message).with_remedies(&[Remedy::NameOldBundle]));
        }
        let is_whole = paths == all || all.is_empty();
        let missing = order.missing_scripts().next().filter(|_| is_whole);
        let chain = ScriptChain::new(setup.scripts(&[""], Packages::NodeModules), paths);
        let (schema, old_schema, body_limit, zero_tests, used_names) = Default::default();
        Ok(Self { setup, order, chain, is_whole, missing, schema, old_schema, body_limit, zero_tests, used_names })
    }

    fn schema(&self) -> Result<Option<&Schema>, Finding> {
        let read = self.schema.get_or_init(|| read_schema(&self.setup.root.files));
        read.as_ref().map(Option::as_ref).map_err(Finding::clone)
    }

    fn old_schema(&self) -> Result<Option<&Schema>, Finding> {
        let Some(from) = &self.setup.from else { return Ok(None) };
        let read = self.old_schema.get_or_init(|| read_schema(&from.files)).as_ref().map(Option::as_ref);
        read.map_err(|fault| UNREADABLE_BUNDLE.finding(format!("In the old version, {}", fault.message)))
    }

    /// The schema that stored items follow, as far as it is known.
    fn stored_schema(&self) -> Option<&Schema> {
        [self.old_schema(), self.schema()].into_iter().find_map(|schema| schema.ok()?)
    }

    /// Where a script for `version` belongs, in the language of the others.
    fn script_path(&self, version: &str) -> String {
        let last = self.order.by_version.last().map_or("migration-scripts/to-v1.js", String::as_str);
        let (folder, ending) = (&last[..last.rfind("to-v").unwrap_or(0)], last.rsplit('.').next().unwrap_or("js"));
        format!("{folder}to-v{version}.{ending}")
    }

    /// For the tool's major version. Where the old version has had that script, for its whole version or the next major.
    fn draft_path(&self) -> String {
        let old_version = self
            .setup
            .from
            .as_ref()
            .and_then(|from| order::version_of(&format!("to-v{}.js", package_field(from, "version")?)));
        let released = self.order.by_version.iter().filter_map(|path| order::version_of(path));
        let last = released.filter(|version| Some(version) <= old_version.as_ref()).max().unwrap_or_default();
        let own = package_field(&self.setup.root, "version").unwrap_or_default();
        let versions =
            [format!("{}.0.0", self.major().unwrap_or(2)), own.split('-').next().unwrap_or_default().to_owned()];
        let is_later = |path: &String| order::version_of(path).is_some_and(|version| version > last);
        let next = || self.script_path(&format!("{}.0.0", last.first().map_or(2, |major| major.saturating_add(1))));
        versions.iter().map(|version| self.script_path(version)).find(is_later).unwrap_or_else(next)
    }

    fn is_module(&self, path: &str) -> bool {
        path.ends_with("ts")
            || path.ends_with(".mjs")
            || (path.ends_with(".js") && package_field(&self.setup.root, "type").as_deref() == Some("module"))
    }

    fn unchecked(&self) -> Vec<Unchecked> {
        let schema = match self.setup.root.files.is_file(SCHEMA) {
            false => Some(format!("whether results fit the schema, since the tool has no {SCHEMA}. Add that file.")),
            true if !self.is_whole => {
                Some("whether results fit the schema, since one script of several runs. Run them all.".to_owned())
            }
            true => None,
        };
        let schema = schema.map(|message| Unchecked::new(UncheckedKind::Schema, message));
        schema.into_iter().chain([Unchecked::until_previewed(self.setup.from.is_some(), "items")]).collect()
    }

    fn major(&self) -> Option<u64> {
        package_field(&self.setup.root, "version")?.split('.').next()?.parse().ok()
    }
}

impl Bundle for QBundle {
    fn about(&self) -> About {
        let Setup { root, from, from_version, .. } = &self.setup;
        let scripts = if self.setup.only_script.is_some() { self.order.scripts() } else { self.chain.paths.clone() };
        let left_out = self.order.by_version.iter().filter(|path| !scripts.contains(path)).map(String::as_str);
        let files = ["package.json", SCHEMA].into_iter().chain(order::route(&root.files)).chain(left_out);
        let last =
            self.order.by_version.last().and_then(|path| order::version_of(path)).map_or(1, |numbers| numbers[0]);
        let next = self.script_path(&format!("{}.0.0", self.major().unwrap_or(0).max(last.saturating_add(1))));
        let mut completions = vec![
            Completion::new("migrate", "(item) => { isChanged, item }"),
            Completion::new("isChanged", "true when the item must be saved"),
            Completion::new("item", "the item, changed or not"),
        ];
        for schema in [root].into_iter().chain(from).filter_map(|root| root.files.json(SCHEMA).ok()) {
            json_schema::add_completions(&schema, &mut completions);
        }
        About {
            name: Q.name_of(root),
            version: package_field(root, "version"),
            from_version: from_version.clone().or_else(|| package_field(from.as_ref()?, "version")),
            is_chain: true,
            files: files.filter(|path| root.files.is_file(path)).map(str::to_owned).collect(),
            samples: root.files.is_folder(SAMPLES).then(|| SAMPLES.to_owned()).into_iter().collect(),
            new_script: Some(skeleton::script(&next, self.is_module(&next), &[skeleton::PLACEHOLDER.to_owned()])),
            completions,
            keeps_state: !self.chain.scripts.are_inert(&self.chain.paths),
            scripts,
            unchecked: self.unchecked(),
            ..About::default()
        }
    }

    fn check(&mut self, scope: Scope) -> Vec<Finding> {
        let files = &self.setup.root.files;
        // The bundle's checksum covers the files that were read, so read those that a script imports only as it runs.
        syntax::with_imports(files, &self.chain.paths);
        let mut findings = self.chain.check();
        findings.extend(self.setup.root.package_fault());
        if self.is_whole {
            findings.extend(self.order.missing_scripts());
            findings.extend(ToolLayout { files, order: &self.order }.check());
        }
        match self.schema() {
            Ok(schema) => findings.extend(schema.iter().flat_map(|schema| schema.findings.clone())),
            Err(finding) => findings.push(finding),
        }
        if scope == Scope::Everything {
            findings.extend(self.old_schema().err());
            if let Some(schema) = self.stored_schema().map(Schema::shape) {
                for path in &self.chain.paths {
                    let found = syntax::inspect(files, path, |module| ScriptSource { module, schema }.check());
                    findings.extend(found.unwrap_or_default());
                }
            }
        }
        findings
    }

    fn identify(&self, document: &Value) -> Identity {
        Identity { id: Q.id_of(document), title: document["title"].as_str().map(str::to_owned) }
    }

    fn journaled_scripts(&mut self) -> Vec<JournaledScript> {
        let others = self.order.scripts().into_iter().filter(|path| !self.chain.paths.contains(path));
        let script =
            |path: String| JournaledScript::new(file_name(&path), &path, &self.setup.root.files, &self.chain.scripts);
        self.chain.paths.iter().cloned().chain(others).map(script).collect()
    }

    fn loaded_paths(&self, known: usize) -> Vec<String> {
        self.chain.scripts.loaded_paths(known)
    }

    fn migrate(&mut self, document: &Value, run: &mut Run) -> Result<Value, Finding> {
        if document.as_object().is_none() {
            let message = format!("This is {}, and a Q item is a JSON object.", document.kind());
            return Err(UNREADABLE_INPUT.finding(message));
        }
        if let Some(filter) = items_filter(document) {
            return Err(UNREADABLE_INPUT.finding(format!(
                "This is CouchDB's list of items, and not an item. Name the database by its URL, or save the items as JSON Lines: jq -c '{filter}'"
            )));
        }
        if let Some(missing) = &self.missing {
            return Err(missing.clone());
        }
        let schema = self.schema.get_or_init(|| read_schema(&self.setup.root.files));
        let schema = schema.as_ref().ok().and_then(Option::as_ref).filter(|_| self.is_whole);
        let files = &self.setup.root.files;
        let body_limit = *self.body_limit.get_or_init(|| item_too_large::body_limit(files));
        let zero_tests = self.zero_tests.get_or_init(|| {
            self.chain
                .paths
                .iter()
                .filter_map(|path| syntax::inspect(files, path, skips_zero::zero_tests))
                .flatten()
                .collect()
        });
        let migrated = self.chain.run(document, run);
        // Items carry no mark of their kind, so one is foreign only when neither scripts nor schema know it.
        let is_foreign = migrated.as_ref().is_none_or(|(result, _)| result == document)
            && schema.is_some_and(|schema| schema.is_foreign(document, &["_id", "tool"]));
        if let Some((result, outcomes)) = &migrated {
            let schema = schema.filter(|_| !is_foreign);
            MigratedItem { stored: document, result, outcomes, schema, body_limit, zero_tests }.check(run);
        }
        if is_foreign {
            let message =
                format!("This is no item of the tool: it has no _id, no tool, and none of the properties in {SCHEMA}.");
            return Err(UNREADABLE_INPUT.finding(message));
        }
        Ok(migrated.map_or_else(|| document.clone(), |(result, _)| result))
    }

    fn runs_again(&self) -> bool {
        true
    }

    fn is_users(&self, _item: &Value, _at: &str) -> bool {
        true
    }

    fn has_retired(&self, item: &Value, at: &str) -> bool {
        let Ok(Some(schema)) = self.schema() else { return false };
        // Q-server keeps keys of its own at an item's top, and no schema declares those.
        schema.has_retired(item, at, |name| {
            let used = || self.used_names.get_or_init(|| UsedNames::of(&self.setup.root.files, &self.chain.paths));
            self.old_schema().ok().flatten().is_some_and(|old| old.shape().property(name).is_some())
                || used().read.contains(name)
        })
    }

    fn lasting_faults(&self, of_second_run: &[Finding]) -> Vec<Finding> {
        of_second_run.iter().filter_map(false_change_flag::of_second_run).collect()
    }

    fn reset(&mut self) {
        self.chain.reset();
    }

    fn holds_state(&self) -> bool {
        self.chain.realm().is_some_and(|realm| !realm.is_as_loaded())
    }

    fn has_lost_state(&self) -> bool {
        self.chain.realm().is_some_and(Realm::is_spent)
    }

    fn draft(&self) -> Result<TextFile, Finding> {
        let (Some(old), Some(new)) = (self.old_schema()?, self.schema()?) else {
            let message = format!("A draft compares {SCHEMA} in two versions, and both must have that file.");
            return Err(UNREADABLE_BUNDLE.finding(message).with_remedies(&[Remedy::NameOldBundle]));
        };
        let path = self.draft_path();
        Ok(skeleton::script(&path, self.is_module(&path), &draft::statements(old, new, "item", &[])))
    }

    fn files_continued(&self) -> Vec<TextFile> {
        let (files, path) = (&self.setup.root.files, self.draft_path());
        let continued = |route: &MigrationRoute| {
            route_draft::with_script(files, route, &path, self.is_module(&route.location.file))
        };
        self.order.route.iter().filter_map(continued).collect()
    }

    fn modules(&self) -> Option<Rc<Scripts>> {
        Some(self.chain.scripts.clone())
    }

    fn schemas<'a>(&'a self, samples: &'a [Value]) -> Result<Box<dyn Schemas + 'a>, Finding> {
        let missing = |whose: &str| UNREADABLE_BUNDLE.finding(format!("{whose} has no {SCHEMA}."));
        let new = (self.schema()?.ok_or_else(|| missing("The tool"))?, &self.setup.root.files);
        let old = match &self.setup.from {
            Some(from) => (self.old_schema()?.ok_or_else(|| missing("The old version"))?, &from.files),
            None => new,
        };
        let tool = super::server::view(&Q.name_of(&self.setup.root), &self.setup.options).key;
        Ok(Box::new(ToolSchemas { pair: SchemaPair::new(old, new, samples), tool }))
    }

    fn released_scripts(&self) -> ReleasedScripts {
        let Some(Root { files, .. }) = &self.setup.from else { return ReleasedScripts::default() };
        let scripts = Order::read(files).scripts();
        ReleasedScripts {
            edits: released::of_chain(files, &scripts, &self.setup.root.files, &self.order.scripts(), false),
            checksum: Some(released::checksum_of_all(files, &scripts)),
            had: None,
        }
    }

    fn variants(&self, sample: &Value) -> Vec<Variant> {
        self.stored_schema().map(|schema| variants::of(sample, schema)).unwrap_or_default()
    }
}
