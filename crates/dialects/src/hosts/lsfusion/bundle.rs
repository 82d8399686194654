//! A loaded script, with the models around it.

use mstudio_document::{ReadError, Value, parse, rewrite};

use super::{
    LsFusion, SCRIPT, about,
    checks::{renamed_twice, runner, script_behind, syntax_error},
    draft,
    migration::ModelMigration,
    model::{Known, KnownModels, Model, csv},
    released,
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
    from: Option<Root>,
    pub script: RenameScript,
    pub models: KnownModels,
    /// The starting version that the user chose.
    pub chosen: Option<DbVersion>,
    policy: Policy,
}

impl LsFusionBundle {
    pub fn new(setup: Setup) -> Result<Self, Finding> {
        let refuse = |message: String| codes::UNREADABLE_BUNDLE.finding(message);
        let chosen = setup.from_version.as_deref().map(|text| text.trim().parse()).transpose().map_err(|message| {
            let message = format!("The starting version cannot be read: {message}.");
            refuse(message).with_remedies(&[Remedy::NameStartingVersion])
        })?;
        let policy = setup.option(Policy::OPTION.name).map_or(Ok(Policy::Full), |word| {
            let choices = Policy::OPTION.choices.join(", ");
            Policy::named(word).ok_or_else(|| refuse(format!("'{word}' is no naming policy. Use one of: {choices}.")))
        })?;
        // The server starts without a script, and a draft can write the first.
        let script = match script_in(&setup.root).or_else(|| setup.root.file.clone()) {
            Some(path) => RenameScript::read(&path, &setup.root.files.bytes(&path)?),
            None => RenameScript::parse(SCRIPT, ""),
        };
        let models = KnownModels::load(&setup.root, &script, setup.from.as_ref());
        Ok(Self { root: setup.root, from: setup.from, script, models, chosen, policy })
    }

    /// The version of a model that has none of its own.
    pub fn start(&self) -> Option<DbVersion> {
        self.chosen.clone().or_else(|| self.models.old.as_ref()?.model.version.clone())
    }

    /// The old model, unless it is only the version of an old script.
    pub fn old(&self) -> Option<Known> {
        let old = self.models.old.as_ref().filter(|old| !old.model.elements.is_empty())?;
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
        sql::print(&migration, self.models.new.as_ref(), self.policy)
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
        if csv::is_named(name) { csv::read(text) } else { parse(text) }
    }

    fn write(&self, name: &str, text: &str, old: &Value, new: &Value) -> Result<String, Finding> {
        // A preview shows what could be read of a broken script. The server would apply none of it.
        if let Some(fault) = self.script.faults.first() {
            let message = "The script has a syntax error, so nothing is migrated. Mend it first.";
            return Err(codes::SCRIPT_ERROR.finding(message).at(self.script.place(fault.position)));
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
            let findings = runner::of_migration(&migration, self.models.new.as_ref(), self.policy);
            findings.into_iter().for_each(|finding| run.report(finding));
        }
        Ok(migration.result(document))
    }

    fn command(&mut self, _name: &str, documents: &[Value]) -> Result<String, Finding> {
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
        let old = self.from.as_ref().and_then(RenameScript::of);
        ReleasedScripts {
            edits: old.map(|old| released::edits(&old, &self.script)).unwrap_or_default(),
            ..Default::default()
        }
    }

    fn draft(&self) -> Result<TextFile, Finding> {
        let (Some(old), Some(new)) = (self.old(), &self.models.new) else {
            let message = "A draft compares two models. Put the new one in the bundle as model.json.";
            let missing = codes::UNREADABLE_BUNDLE.finding(message).with_remedies(&[Remedy::NameOldBundle]);
            let unreadable = self.models.findings.iter().find(|finding| finding.is_error());
            return Err(unreadable.cloned().unwrap_or(missing));
        };
        Ok(TextFile::new(&self.script.path, draft::script(&self.complete(&old.model)?, new, self.policy)))
    }
}
