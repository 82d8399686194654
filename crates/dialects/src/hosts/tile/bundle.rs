//! A loaded tile, with the version that is installed now.

use std::{rc::Rc, time::Duration};

use mstudio_document::{ReadError, Value};
use mstudio_sandbox::{Files, Packages, Realm, Scripts, file_name};

use super::{
    APPLIED_THROUGH, MIGRATIONS, TILE_NAME,
    blueprint::{Blueprint, last_name},
    call::migrate_of,
    checks, credentials,
    declaration::BakeRecipe,
    draft,
    forms::{self, ExportForm},
    generator,
    host::{self, VersionAnswer},
    layout::{folders_in, is_archive, timestamp},
    metadata::Metadata,
    product::Product,
    schemas::TileSchemas,
    script::TileScript,
    skeleton, unchecked, variants,
};
use crate::{
    About, Bundle, Completion, Finding, Holding, Identity, Remedy, Root, Run, Scope, Setup, TextFile, Variant, codes,
    schemas::{ReleasedScripts, Schemas},
    shared::{near_names, released},
};

pub struct TileBundle {
    pub name: String,
    pub new: Product,
    /// The version that is installed now.
    pub old: Option<Product>,
    pub from_version: Option<String>,
    /// See [`Setup::lacks_old_version`].
    pub lacks_old_version: bool,
    /// Twelve digits.
    pub applied_through: Option<String>,
    pub only_script: Option<String>,
    pub repeatable: bool,
    pub time_limit: Duration,
    pub modules: Rc<Scripts>,
    /// The files of the old version, where there is one, and of this one.
    files: (Option<Files>, Files),
}

impl TileBundle {
    pub fn load(mut setup: Setup) -> Result<Self, Finding> {
        let refuse = |message: String| codes::UNREADABLE_BUNDLE.finding(message);
        // An archive that opened is a root of its own, and no single file.
        let roots = [setup.from.as_ref(), Some(&setup.root)];
        if let Some(file) = roots.into_iter().filter_map(|root| root?.file.as_ref()).find(|file| is_archive(file)) {
            return Err(refuse(format!(
                "{file} is not a zip archive, so it is damaged or is no tile. Download or build it again."
            )));
        }
        let folder = setup.option(MIGRATIONS);
        let recipe = |root: &Root| BakeRecipe::read(&root.files, setup.option(TILE_NAME));
        let new = Product::load(&setup.root, folder, &recipe(&setup.root)?);
        if let Some(missing) = folder.into_iter().flat_map(folders_in).find(|path| !setup.root.files.is_folder(path)) {
            let message =
                format!("The tile has no folder '{missing}'. Migrations must be in a folder within the bundle.");
            return Err(refuse(message).with_remedies(&[Remedy::set_option(MIGRATIONS)]));
        }
        if new.is_empty() {
            return Err(refuse(format!(
                "{} is not a tile: it has no metadata, no tile.yml and no migrations. Open a .pivotal or a tile's source.",
                setup.root.name
            )));
        }
        let old = setup.from.as_ref().map(|root| {
            let folder = folder.filter(|chosen| folders_in(chosen).any(|path| root.files.is_folder(path)));
            recipe(root).map(|recipe| Product::load(root, folder, &recipe))
        });
        let old = old.transpose()?;
        if let Some((root, _)) = setup.from.iter().zip(&old).find(|(_, old)| old.is_empty()) {
            let message =
                format!("The old version, {}, is not a tile. It must be the tile that is installed now.", root.name);
            return Err(refuse(message).with_remedies(&[Remedy::NameOldBundle]));
        }
        let applied_through = setup.option(APPLIED_THROUGH).map(|given| {
            let message = format!(
                "The last applied migration is named by its 12 digits, as in 201606010000, and not by '{given}'."
            );
            let refusal = || refuse(message).with_remedies(&[Remedy::set_option(APPLIED_THROUGH)]);
            timestamp(given).map(str::to_owned).ok_or_else(refusal)
        });
        let applied_through = applied_through.transpose()?;
        let only_script = setup.only_script.as_ref().map(|only| {
            let script = new.scripts.iter().find(|script| script.name() == file_name(only));
            let missing = || refuse(format!("The tile has no migration '{only}'."));
            script.map(|script| script.path.clone()).ok_or_else(missing)
        });
        let only_script = only_script.transpose()?;
        if let Some(script) = new.scripts.iter().find(|script| script.is_generated) {
            setup.root.files = generator::with_script(setup.root.files, &script.path, &script.text);
        }
        let name = new.metadata.as_deref().and_then(|metadata| metadata.name.as_ref());
        Ok(Self {
            name: name.unwrap_or(&setup.root.name).clone(),
            from_version: setup.from_version.clone().or_else(|| Some(old.as_ref()?.version()?.to_owned())),
            modules: setup.scripts(&[""], Packages::NodeModules),
            files: (setup.from.as_ref().map(|from| from.files.clone()), setup.root.files.clone()),
            lacks_old_version: setup.lacks_old_version,
            repeatable: setup.repeatable,
            time_limit: setup.time_limit,
            new,
            old,
            applied_through,
            only_script,
        })
    }

    pub fn old_metadata(&self) -> Option<&Metadata> {
        self.old.as_ref()?.metadata.as_deref()
    }

    /// Runs a script's top level, as the host does before it calls it.
    fn try_loading(&self, script: &TileScript) -> Result<(), Finding> {
        let realm = Realm::new(&self.modules)?;
        let answer = |function, version| VersionAnswer::new(function, version, "0.0.0");
        let answers = [
            answer(host::CURRENT_VERSION, self.from_version.as_deref()),
            answer(host::UPGRADE_VERSION, self.new.version()),
        ];
        host::install(&realm, &answers, None)?;
        migrate_of(&realm.load(&script.path).result?, script).map(drop)
    }
}

impl Bundle for TileBundle {
    fn about(&self) -> About {
        let (new, old) = (self.new.metadata.as_deref(), self.old_metadata());
        let mut completions: Vec<_> =
            host::API.iter().map(|(label, detail)| Completion::new(*label, *detail)).collect();
        let declared = new.iter().flat_map(|new| &new.blueprints);
        completions.extend(declared.map(|blueprint| Completion::new(&blueprint.key, &blueprint.kind)));
        for Blueprint { key, kind, .. } in old.iter().flat_map(|old| &old.blueprints) {
            if new.is_none_or(|new| new.blueprint(key).is_none()) {
                completions.push(Completion::new(key, format!("{kind}, in the old version")));
            }
        }
        let minimum = new.and_then(|new| new.minimum_version.clone());
        let mut starting_versions: Vec<_> =
            minimum.into_iter().chain(old.and_then(|old| old.version.clone())).collect();
        starting_versions.dedup();
        let scripts: Vec<_> = self.new.scripts.iter().map(|script| script.path.clone()).collect();
        let parts = new.into_iter().flat_map(|new| &new.declaration.files[1..]).map(|file| &file.path);
        About {
            name: self.name.clone(),
            version: self.new.version().map(str::to_owned),
            from_version: self.from_version.clone(),
            starting_versions,
            is_chain: true,
            files: self
                .new
                .layout
                .metadata
                .iter()
                .chain(parts)
                .filter(|path| !scripts.contains(path))
                .cloned()
                .collect(),
            unchecked: unchecked::of(self),
            scripts,
            implied_document: old
                .map(|old| TextFile::new("defaults.json", forms::of_defaults(old).to_pretty_json() + "\n")),
            new_script: Some(TextFile::new(skeleton::next_path(&self.new.layout, "migration"), skeleton::NEW_SCRIPT)),
            completions,
            ..About::default()
        }
    }

    fn check(&mut self, scope: Scope) -> Vec<Finding> {
        let mut findings = Vec::from_iter(self.new.fault.clone());
        // A location is always within the new tile, so a line of the old one goes into the message.
        findings.extend(self.old.iter().flat_map(|old| &old.fault).map(|fault| {
            let line = fault.location.as_ref().map_or(String::new(), |at| format!(", at line {}", at.line));
            Finding { message: format!("In the old version{line}: {}", fault.message), location: None, ..fault.clone() }
        }));
        findings.extend(checks::runner::of_bundle(self, scope));
        // In a run, a script that does not load fails the documents that it is due for, and no others.
        if scope == Scope::Everything {
            findings.extend(self.new.scripts.iter().filter_map(|script| self.try_loading(script).err()));
        }
        findings
    }

    fn read(&self, name: &str, text: &str) -> Result<Value, ReadError> {
        forms::read(name, text).map_err(|mut error| {
            credentials::of_refused(text, [self.old_metadata(), self.new.metadata.as_deref()]).text(&mut error.message);
            error
        })
    }

    fn write(&self, name: &str, text: &str, old: &Value, new: &Value) -> Result<String, Finding> {
        forms::write(name, text, old, new)
    }

    fn identify(&self, document: &Value) -> Identity {
        Identity { id: crate::Dialect::id_of(&super::Tile, document), title: None }
    }

    fn holdings(&self, document: &Value) -> Vec<Holding> {
        Holding::whole(&self.name, super::record::version(document))
    }

    fn migrate(&mut self, document: &Value, run: &mut Run) -> Result<Value, Finding> {
        self.upgrade(document, run)
    }

    fn runs_again(&self) -> bool {
        self.only_script.is_none() && self.new.scripts.iter().any(|script| script.is_generated)
    }

    fn is_users(&self, document: &Value, at: &str) -> bool {
        let segments: Vec<_> = mstudio_document::pointer::segments(at).collect();
        let [_, key, part, rest @ ..] = segments.as_slice() else { return false };
        let value = document.at(at).unwrap_or(&Value::Null);
        // Each field of a row has a `value` beside its type, and the host makes the row's `guid`.
        let is_hosts_key =
            rest.iter().any(|segment| ["guid", "type", "configurable", "credential", "optional"].contains(&&**segment));
        let blueprint = self.old_metadata().and_then(|old| old.blueprint(key));
        part == "value"
            && !is_hosts_key
            && !forms::is_placeholder(value)
            && value.as_str() != Some("***")
            && blueprint.is_none_or(|blueprint| blueprint.configurable && blueprint.default != *value)
    }

    fn has_retired(&self, document: &Value, at: &str) -> bool {
        let segments: Vec<_> = mstudio_document::pointer::segments(at).collect();
        let (Some(new), [section, key, rest @ ..]) = (self.new.metadata.as_deref(), &segments[..]) else {
            return false;
        };
        let properties = &document[section];
        match (new.blueprint(key), rest) {
            (None, _) => {
                let is_new = |key: &str| {
                    self.old_metadata().map_or(properties.get(key).is_none(), |old| old.blueprint(key).is_none())
                };
                let added = new.blueprints.iter().map(|blueprint| blueprint.key.as_str()).filter(|key| is_new(key));
                new.is_complete && !near_names::has_successor(last_name(key), added.map(last_name))
            }
            (Some(rows), [_, index, field, ..]) if !rows.fields.is_empty() && rows.field(field).is_none() => {
                let row = properties[key]["value"].at(&format!("/{index}")).unwrap_or(&Value::Null);
                let added = rows.fields.iter().map(|field| field.key.as_str()).filter(|name| row.get(name).is_none());
                !near_names::has_successor(field, added)
            }
            _ => false,
        }
    }

    fn draft(&self) -> Result<TextFile, Finding> {
        let Some((old, new)) = self.old_metadata().zip(self.new.metadata.as_deref()) else {
            let message =
                "A draft compares the metadata of two versions, so it needs the old version, and metadata in both.";
            return Err(codes::UNREADABLE_BUNDLE.finding(message).with_remedies(&[Remedy::NameOldBundle]));
        };
        let version = new.version.as_deref().unwrap_or("next");
        let name = format!("upgrade_to_{version}").replace(|character: char| !character.is_ascii_alphanumeric(), "_");
        Ok(TextFile::new(skeleton::next_path(&self.new.layout, &name), draft::write(old, new)))
    }

    fn modules(&self) -> Option<Rc<Scripts>> {
        Some(self.modules.clone())
    }

    fn schemas<'a>(&'a self, _samples: &'a [Value]) -> Result<Box<dyn Schemas + 'a>, Finding> {
        Ok(Box::new(TileSchemas::new(self)?))
    }

    /// A generated script runs at every upgrade, so everyone gets an edit of it.
    fn released_scripts(&self) -> ReleasedScripts {
        let (Some(old), (Some(old_files), files)) = (&self.old, &self.files) else { return Default::default() };
        let edits = released::of_chain(old_files, &old.layout.scripts, files, &self.new.layout.scripts, true);
        ReleasedScripts { edits, ..Default::default() }
    }

    fn variants(&self, sample: &Value) -> Vec<Variant> {
        ExportForm::of(sample).map_or_else(|_| Vec::new(), |form| variants::of(&self.open(form, sample)))
    }
}
