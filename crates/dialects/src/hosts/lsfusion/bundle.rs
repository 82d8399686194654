//! A loaded script, with the models around it.

use std::{cell::OnceCell, collections::HashSet};

use mstudio_document::{ReadError, Value, parse, rewrite};

use super::{
    LsFusion, MODEL_COMMAND, about,
    checks::{released_block, renamed_twice, runner, script_behind, syntax_error},
    draft,
    excerpt::Excerpt,
    gap::Gap,
    migration::ModelMigration,
    model::{Known, KnownModels, Model, Source, csv},
    modules,
    name::NameKind,
    place_for_script, released,
    schemas::ModelSchemas,
    script::RenameScript,
    script_in,
    sql::{self, Policy},
    steps,
    version::DbVersion,
};
use crate::{
    About, Bundle, Dialect, Finding, Identity, Remedy, Root, Run, Scope, Setup, TextFile, codes,
    schemas::{ReleasedScripts, Schemas},
};

pub struct LsFusionBundle {
    pub root: Root,
    old_script: Option<RenameScript>,
    pub script: RenameScript,
    pub models: KnownModels,
    /// The starting version that the user chose.
    pub chosen: Option<DbVersion>,
    /// The naming policy that the user chose.
    policy: Option<Policy>,
    excerpt: OnceCell<Option<Excerpt>>,
}

impl LsFusionBundle {
    pub fn new(setup: Setup) -> Result<Self, Finding> {
        let refuse = |message: String| codes::UNREADABLE_BUNDLE.finding(message);
        let chosen = setup.from_version.as_deref().map(|text| text.trim().parse()).transpose().map_err(|message| {
            let message = format!("The starting version cannot be read: {message}.");
            refuse(message).with_remedies(&[Remedy::NameStartingVersion])
        })?;
        let policy = setup.option(Policy::OPTION.name).map(|word| {
            let choices = Policy::OPTION.choices.join(", ");
            Policy::named(word).ok_or_else(|| refuse(format!("'{word}' is no naming policy. Use one of: {choices}.")))
        });
        let policy = policy.transpose()?;
        // The server starts without a script, and a draft can write the first.
        let named = setup.root.file.clone().filter(|file| !modules::is_module(file));
        let mut script = match script_in(&setup.root).or(named) {
            Some(path) => RenameScript::read(&path, &setup.root.files.bytes(&path)?),
            None => RenameScript::parse(&place_for_script(&setup.root), ""),
        };
        let models = KnownModels::load(&setup, &script, chosen.as_ref());
        let old_script = setup.from.as_ref().and_then(RenameScript::of);
        if let Some((old_script, old)) = old_script.as_ref().zip(models.old.as_ref()) {
            let loaded = old.model.elements.iter().filter(|element| !element.details.is_left_out);
            let stored = loaded.filter(|element| element.holds_data() || element.kind == NameKind::Table);
            let names: HashSet<_> = stored.map(|element| element.name.as_str()).collect();
            script.forget_old_comments(old_script, |name| names.contains(name));
        }
        script.released = models.old.as_ref().and_then(|old| old.model.version.clone());
        Ok(Self { root: setup.root, old_script, script, models, chosen, policy, excerpt: OnceCell::new() })
    }

    fn gap<'a>(&'a self, migration: &'a ModelMigration<'a>) -> Gap<'a> {
        let new = self.models.new.as_ref();
        Gap::between(migration, new, Policy::of(self.policy, migration.model, new))
    }

    /// What stands for the old version as a document, where either version was read and not written.
    pub fn excerpt(&self) -> Option<&Excerpt> {
        let excerpt = self.excerpt.get_or_init(|| {
            let is_read = |model: &Model| !model.is_from(Source::Written);
            let old =
                &self.old().filter(|old| is_read(&old.model) || self.models.new.as_ref().is_some_and(is_read))?.model;
            // A conflict is reported when its block runs, and the names of the script alone show it.
            Some(Excerpt::of(&self.gap(&self.begin(old).ok()?.finish().ok()?)))
        });
        excerpt.as_ref()
    }

    /// The version of a model that has none of its own.
    pub fn start(&self) -> Option<DbVersion> {
        self.chosen.clone().or_else(|| self.models.old.as_ref()?.model.version.clone())
    }

    /// The old model, unless it is only the version of an old script.
    pub fn old(&self) -> Option<Known> {
        let old = self
            .models
            .old
            .as_ref()
            .filter(|old| !old.model.elements.is_empty() || old.model.is_from(Source::Modules))?;
        Some(self.dated(old.clone()))
    }

    fn dated(&self, mut known: Known) -> Known {
        known.model.version = known.model.version.or_else(|| self.start());
        known
    }

    pub fn begin<'a>(&'a self, model: &'a Model) -> Result<ModelMigration<'a>, Finding> {
        let Some(start) = model.version.clone().or_else(|| self.start()) else {
            let message = "The model has no version, so the blocks to apply are not known. \
                           It needs a \"version\", or a starting version; a database that never had a block is at 0.0.";
            return Err(codes::UNREADABLE_INPUT.finding(message).with_remedies(&[Remedy::NameStartingVersion]));
        };
        Ok(ModelMigration::new(&self.script, model, start))
    }

    /// Applies all blocks, for SQL or a draft. Any error in the bundle fails it, since neither may rest on half a script.
    fn complete<'a>(&'a self, model: &'a Model) -> Result<ModelMigration<'a>, Finding> {
        let mut errors = syntax_error::check(&self.script).into_iter().chain(self.models.findings.iter().cloned());
        errors.find(Finding::is_error).map_or(Ok(()), Err)?;
        let migration = self.begin(model)?;
        let databases = format!("at {}", migration.start);
        migration.finish().map_err(|conflict| renamed_twice::finding(&self.script, &conflict, &databases))
    }

    fn sql(&self, document: &Value) -> Result<String, Finding> {
        let model = Model::read(document)?;
        let migration = self.complete(&model)?;
        script_behind::check(&self.script, &migration.start).map_or(Ok(()), Err)?;
        sql::print(&self.gap(&migration))
    }
}

impl Bundle for LsFusionBundle {
    fn about(&self) -> About {
        about::about(self)
    }

    fn check(&mut self, scope: Scope) -> Vec<Finding> {
        let blocks = match self.start().filter(|_| scope == Scope::Run) {
            Some(start) => self.script.above(&start),
            None => &self.script.blocks,
        };
        let mut findings = runner::of_script(&self.script, blocks);
        findings.extend(self.old_script.iter().flat_map(|old| released_block::check(old, &self.script)));
        if scope == Scope::Everything {
            let samples = KnownModels::samples(&self.root).into_iter().map(|sample| self.dated(sample));
            let models: Vec<_> = self.old().into_iter().chain(samples).collect();
            findings.extend(runner::of_every_start(&self.script, &models, self.models.new.as_ref(), self.policy));
            let unmodelled =
                self.start().filter(|start| models.iter().all(|known| known.model.version.as_ref() != Some(start)));
            findings.extend(unmodelled.and_then(|start| script_behind::check(&self.script, &start)));
        }
        runner::sort(&mut findings);
        [self.models.findings.clone(), findings].concat()
    }

    fn read(&self, name: &str, text: &str) -> Result<Value, ReadError> {
        match name {
            _ if csv::is_named(name) => csv::read(text),
            _ if modules::is_module(name) => Ok(self.module_as_model(name, text).to_value()),
            _ => parse(text),
        }
    }

    fn write(&self, name: &str, text: &str, old: &Value, new: &Value) -> Result<String, Finding> {
        // A preview shows what could be read of a broken script. The server would apply none of it.
        if let Some(fault) = self.script.faults.first() {
            let message = "The script has a syntax error, so nothing is migrated. Mend it first.";
            return Err(codes::SCRIPT_ERROR.finding(message).at(self.script.place(fault.position)));
        }
        if modules::is_module(name) || (csv::is_named(name) && old["readFrom"].as_str().is_some()) {
            let message = "A module or a database's export is only read. The server itself migrates the database.";
            return Err(codes::UNREADABLE_INPUT.finding(message));
        }
        match csv::is_named(name) {
            true => csv::write(text, old, new).map_err(|error| Finding::unreadable(name, &error)),
            false => Ok(rewrite(text, old, new)),
        }
    }

    fn identify(&self, document: &Value) -> Identity {
        Identity { id: LsFusion.id_of(document), title: document["name"].as_str().map(str::to_owned) }
    }

    fn holdings(&self, document: &Value) -> Vec<crate::Holding> {
        let version = Model::read(document).map(|model| model.version.as_ref().map(DbVersion::to_string));
        version.map_or_else(|_| Vec::new(), |version| crate::Holding::whole(&self.root.name, version))
    }

    fn migrate(&mut self, document: &Value, run: &mut Run) -> Result<Value, Finding> {
        let model = Model::read(document)?;
        let mut migration = self.begin(&model)?;
        script_behind::check(&self.script, &migration.start).map_or(Ok(()), Err)?;
        runner::of_start(&migration.start, self.chosen.as_ref()).into_iter().for_each(|note| run.report(note));
        steps::run(&mut migration, run);
        if !run.has_failed() {
            let findings = match model.is_from(Source::Excerpt).then(|| self.excerpt()).flatten() {
                Some(excerpt) => excerpt.findings_in(&model),
                None => runner::of_migration(&self.gap(&migration)),
            };
            findings.into_iter().for_each(|finding| run.report(finding));
        }
        Ok(migration.result(document))
    }

    fn command(&mut self, name: &str, documents: &[Value]) -> Result<String, Finding> {
        if name == MODEL_COMMAND.name {
            return self.printed_model();
        }
        let section = |(at, document): (usize, &Value)| {
            let name = document["name"].as_str().map_or(String::new(), |name| format!(", {name:?}"));
            let head = format!("-- Model {} of {}{name}. Each is a database of its own.\n", at + 1, documents.len());
            Ok([if documents.len() > 1 { &head } else { "" }, &self.sql(document)?].concat())
        };
        documents.iter().enumerate().map(section).collect::<Result<Vec<_>, _>>().map(|sections| sections.join("\n"))
    }

    fn schemas<'a>(&'a self, _samples: &'a [Value]) -> Result<Box<dyn Schemas + 'a>, Finding> {
        Ok(Box::new(ModelSchemas::new(self)?))
    }

    fn released_scripts(&self) -> ReleasedScripts {
        let old = self.old_script.as_ref();
        ReleasedScripts {
            edits: old.map(|old| released::edits(old, &self.script)).unwrap_or_default(),
            ..Default::default()
        }
    }

    fn draft(&self) -> Result<TextFile, Finding> {
        let (Some(old), Some(_)) = (self.old(), &self.models.new) else {
            let message = "A draft compares two versions. Each needs its .lsf modules, or a model.json.";
            let missing = codes::UNREADABLE_BUNDLE.finding(message).with_remedies(&[Remedy::NameOldBundle]);
            let unreadable = self.models.findings.iter().find(|finding| finding.is_error());
            return Err(unreadable.cloned().unwrap_or(missing));
        };
        Ok(TextFile::new(&self.script.path, draft::script(&self.gap(&self.complete(&old.model)?))))
    }
}
