//! A loaded Livingdocs bundle.

use std::rc::Rc;

use mstudio_document::{Value, parse, pointer};
use mstudio_sandbox::{Packages, Scripts, file_name};

use super::{
    APPLIED_SEQUENCE, CONTEXT, VERSION_BUMP,
    chain::MigrationUse,
    checks::{self, MigratedDocument, ScriptsAndDesign},
    design::Design,
    document::{self, DocumentForm, METADATA, SYSTEM},
    draft,
    filter::Filter,
    layout::{self, DESIGN},
    loaded::LoadedScripts,
    released::edited_entries,
    schemas::DesignSchemas,
    skeleton, variants,
};
use crate::{
    About, Bundle, Finding, Identity, JournaledScript, Remedy, Run, Scope, Setup, Step, StepHead, TextFile, Unchecked,
    UncheckedKind, Variant, codes,
    schemas::{ReleasedScripts, Schemas},
    shared::{near_names, released, syntax},
};

const DESIGN_FORMS: &str =
    "A design is design.json, config.json beside a folder of HTML components, or a module that exports one.";

pub struct LivingdocsBundle {
    setup: Setup,
    scripts: Rc<Scripts>,
    paths: Vec<String>,
    /// The path of the one script that is to run alone.
    pub only: Option<String>,
    pub design: Option<Design>,
    pub old_design: Option<Design>,
    /// Why a design could not be read.
    faults: Vec<Finding>,
    filter: Filter,
    pub context: Option<Value>,
    /// The last on-read migration that documents without a record have had.
    pub applied_sequence: Option<f64>,
    /// Whether documents get only a version bump: it was asked for, or the bundle has no script.
    is_bump: bool,
    loaded: Option<LoadedScripts>,
}

impl LivingdocsBundle {
    fn name(&self) -> &str {
        self.design.as_ref().and_then(Design::name).unwrap_or(&self.setup.root.name)
    }

    pub fn load(setup: Setup) -> Result<Self, Finding> {
        let refused = |message: String| codes::UNREADABLE_BUNDLE.finding(message);
        let paths = layout::scripts(&setup.root);
        if paths.is_empty() && layout::design_path(&setup.root).is_none() {
            let message =
                format!("This is no Livingdocs bundle: it has no migration script, and no design. {DESIGN_FORMS}");
            return Err(refused(message));
        }
        if let Some(from) = setup.from.as_ref().filter(|from| layout::design_path(from).is_none()) {
            let message = format!(
                "The old version, {}, has no design. It must be the earlier design, or the folder that holds it. {DESIGN_FORMS}",
                from.name
            );
            return Err(refused(message).with_remedies(&[Remedy::NameOldBundle]));
        }
        let find = |only: &String| {
            let found = paths.iter().find(|path| *path == only || file_name(path) == only);
            let missing = || refused(format!("The bundle has no script '{only}'. It has: {}.", paths.join(", ")));
            found.cloned().ok_or_else(missing)
        };
        let mut faults = Vec::new();
        let design = Design::read(&setup.root, setup.time_limit).map_err(|fault| faults.push(fault)).ok().flatten();
        let old_design = setup.from.as_ref().map_or(Ok(None), |from| Design::read(from, setup.time_limit));
        let old_design = old_design.map_err(|fault| {
            faults.push(refused(format!("In the old version, {}", fault.message)).with_remedies(&fault.remedies))
        });
        let context = setup.option(CONTEXT).map(parse).transpose().map_err(|error| {
            refused(format!("The context for on-read functions is no JSON: {error}."))
                .with_remedies(&[Remedy::set_option(CONTEXT)])
        });
        let applied_sequence = setup.option(APPLIED_SEQUENCE).map(|given| {
            given.parse::<f64>().ok().filter(|number| number.is_finite()).ok_or_else(|| {
                refused(format!("The last applied sequence is a number, such as 0 or 3, and not '{given}'."))
                    .with_remedies(&[Remedy::set_option(APPLIED_SEQUENCE)])
            })
        });
        let asks_for_bump = setup.option(VERSION_BUMP) == Some("true");
        if asks_for_bump && faults.is_empty() && design.as_ref().is_none_or(|design| design.version().is_none()) {
            return Err(no_version());
        }
        Ok(Self {
            scripts: setup.scripts(&[""], Packages::NodeModules),
            only: setup.only_script.as_ref().map(find).transpose()?,
            filter: Filter::of(&setup)?,
            context: context?,
            applied_sequence: applied_sequence.transpose()?,
            is_bump: asks_for_bump || paths.is_empty(),
            old_design: old_design.ok().flatten(),
            loaded: None,
            setup,
            paths,
            design,
            faults,
        })
    }

    fn bump(&self, document: &Value, form: DocumentForm, step: &mut Step) -> Result<Value, Finding> {
        let design = self.design.as_ref().ok_or_else(|| self.faults.first().cloned().unwrap_or_else(no_version))?;
        let version = design.version().ok_or_else(no_version)?;
        let (mut bumped, at) = (document.clone(), format!("{}/version", form.design()));
        document::put(&mut bumped, &at, version.into());
        step.caused(at, design.version_cause());
        Ok(bumped)
    }

    /// False where the user opened one script, which says nothing about the others.
    pub fn is_whole(&self) -> bool {
        self.setup.root.file.as_ref().is_none_or(|file| !self.paths.contains(file))
    }

    fn unchecked(&self) -> Vec<Unchecked> {
        let why = match &self.design {
            None if self.faults.is_empty() => Some(format!("the bundle has none. Add it, as {DESIGN}")),
            None => Some("it cannot be read. Mend it".to_owned()),
            Some(_) if self.only.is_some() && self.paths.len() > 1 => {
                Some("one script of several runs. Run them all".to_owned())
            }
            Some(_) => None,
        };
        let design = why
            .map(|why| Unchecked::new(UncheckedKind::Schema, format!("whether results fit the design, since {why}.")));
        let old = || {
            Unchecked::without_old_version(UncheckedKind::Comparison, "which changes of the design need a migration")
        };
        design.into_iter().chain(self.setup.from.is_none().then(old)).collect()
    }

    /// Where the next script goes, numbered after the last.
    fn next_path(&self, topic: &str) -> String {
        let last = self.paths.last().filter(|path| !path.starts_with("migrate-functions/"));
        let (folder, name) = last.map_or((layout::FOLDER, ""), |path| path.rsplit_once('/').unwrap_or(("", path)));
        let digits = &name[..name.find(|character: char| !character.is_ascii_digit()).unwrap_or(0)];
        let (number, width) = (digits.parse::<u64>().unwrap_or(0).saturating_add(1), digits.len().max(2));
        let is_module =
            self.setup.root.files.json("package.json").is_ok_and(|package| package["type"].as_str() == Some("module"));
        let path = format!("{folder}/{number:0width$}-{topic}.{}", if is_module { "cjs" } else { "js" });
        path.trim_start_matches('/').to_owned()
    }
}

fn no_version() -> Finding {
    codes::UNREADABLE_BUNDLE.finding(format!(
        "A version bump sets the design's version, and the bundle has no {DESIGN} with a \"version\". Add one."
    ))
}

impl Bundle for LivingdocsBundle {
    fn about(&self) -> About {
        let root = &self.setup.root;
        let version = |design: &Option<Design>| Some(design.as_ref()?.version()?.to_owned());
        About {
            name: self.name().to_owned(),
            version: version(&self.design),
            from_version: self.setup.from_version.clone().or_else(|| version(&self.old_design)),
            scripts: self.paths.clone(),
            is_chain: true,
            files: layout::design_path(root)
                .into_iter()
                .chain(self.design.iter().flat_map(Design::parts).cloned())
                .collect(),
            unchecked: self.unchecked(),
            new_script: Some(TextFile::new(self.next_path("migration"), skeleton::NEW_SCRIPT)),
            completions: skeleton::completions(self.design.iter().chain(&self.old_design)),
            keeps_state: !self.is_bump && !self.scripts.are_inert(&self.paths),
            ..About::default()
        }
    }

    fn check(&mut self, scope: Scope) -> Vec<Finding> {
        let mut findings = self.faults.clone();
        findings.extend(self.setup.root.package_fault());
        if !self.is_bump || scope == Scope::Everything {
            // The bundle's checksum covers the files that were read, so read the lazy imports too.
            syntax::with_imports(&self.setup.root.files, &self.paths);
            let loaded = LoadedScripts::new(&self.scripts, &self.paths);
            findings.extend(loaded.failures.iter().cloned());
            findings.extend(checks::runner::of_scripts(&loaded));
            if let Some(design) = &self.design {
                let scripts = (loaded.failures.is_empty() && self.is_whole()).then_some(&loaded);
                let bundle = ScriptsAndDesign { design, old_design: self.old_design.as_ref(), scripts };
                findings.extend(checks::runner::of_bundle(&bundle));
            }
        }
        if let Some((old, new)) = self.old_design.as_ref().zip(self.design.as_ref()) {
            findings.extend(checks::runner::of_designs(old, new, scope, self.is_bump));
        }
        findings
    }

    fn identify(&self, document: &Value) -> Identity {
        let title = [METADATA, SYSTEM].into_iter().find_map(|part| document[part]["title"].as_str());
        Identity { id: document::id(document), title: title.map(str::to_owned) }
    }

    fn holdings(&self, document: &Value) -> Vec<crate::Holding> {
        let design = DocumentForm::of(document).ok().and_then(|form| document.at(form.design()));
        let version = design.and_then(|design| design["version"].as_str());
        version.map_or_else(Vec::new, |version| crate::Holding::whole(self.name(), Some(version.to_owned())))
    }

    fn migrate(&mut self, document: &Value, run: &mut Run) -> Result<Value, Finding> {
        let form = DocumentForm::of(document)?;
        let bump = StepHead { name: "Version bump", ..StepHead::default() };
        let other_design = self.design.as_ref().and_then(|design| design.other_name(document.at(form.design())?));
        let skip = match (self.filter.excluding(document), other_design) {
            (Some(filter), _) => {
                Some((StepHead { name: "Filter", ..bump }, format!("left out by the filter for {filter}")))
            }
            (_, Some(name)) if self.is_bump => Some((bump, format!("has another design, {name}"))),
            _ => None,
        };
        if let Some((head, note)) = skip {
            run.step(head, document, |step| {
                step.note(note);
                Ok(document.clone())
            });
            return Ok(document.clone());
        }
        let is_checked = other_design.is_none() && (self.only.is_none() || self.paths.len() == 1);
        let result = if self.is_bump {
            run.step(bump, document, |step| self.bump(document, form, step)).unwrap_or_default()
        } else {
            let kept = self.loaded.take().filter(|loaded| !loaded.is_spent());
            let loaded = kept.unwrap_or_else(|| LoadedScripts::new(&self.scripts, &self.paths));
            let result = self.run_scripts(&loaded, document, form, run);
            self.loaded = Some(loaded);
            result?
        };
        if !run.has_failed() {
            let design = self.design.as_ref().filter(|_| is_checked);
            let migrated = MigratedDocument { before: document, after: &result, form, design };
            run.findings.extend(checks::runner::of_result(&migrated, run.is_thorough()));
        }
        Ok(result)
    }

    fn journaled_scripts(&mut self) -> Vec<JournaledScript> {
        if self.is_bump {
            return Vec::new();
        }
        let loaded = LoadedScripts::new(&self.scripts, &self.paths);
        let script = |usage: MigrationUse<'_>| JournaledScript {
            options: usage.options(),
            ..JournaledScript::new(&usage.migration.name, &usage.migration.path, &self.setup.root.files, &self.scripts)
        };
        self.all_uses(&loaded).into_iter().map(script).collect()
    }

    fn loaded_paths(&self, known: usize) -> Vec<String> {
        self.scripts.loaded_paths(known)
    }

    /// A data migration is run again for the documents that it missed. An on-read migration runs once, by its sequence.
    fn runs_again(&self) -> bool {
        self.loaded.as_ref().is_some_and(|loaded| loaded.on_read.is_empty())
    }

    fn is_users(&self, _document: &Value, at: &str) -> bool {
        !["/id", "/identifier", "/component"].iter().any(|key| at.ends_with(key))
    }

    fn has_retired(&self, document: &Value, at: &str) -> bool {
        let Some(design) = &self.design else { return false };
        let is_gone = |name: &str, declared: Vec<&str>, is_known: &dyn Fn(&str) -> bool| {
            !declared.contains(&name)
                && !near_names::has_successor(name, declared.into_iter().filter(|name| !is_known(name)))
        };
        let segments: Vec<_> = pointer::segments(at).collect();
        if let [part, handle, ..] = &segments[..]
            && [METADATA, document::SOURCE].contains(&&**part)
        {
            let content_type = document::content_type(document).and_then(|handle| design.content_type(handle));
            return content_type.filter(|declared| declared.json[METADATA].as_array().is_some()).is_some_and(
                |declared| {
                    is_gone(handle, declared.metadata().map(|(handle, _)| handle).collect(), &|name| {
                        document[METADATA].get(name).is_some()
                    })
                },
            );
        }
        // The innermost component around the value, and the two keys below that.
        let mut holders = at.rmatch_indices('/').filter_map(|(end, _)| Some((document.at(&at[..end])?, &at[end..])));
        let Some((component, name, below)) =
            holders.find_map(|(holder, below)| Some((holder, document::name(holder)?, below)))
        else {
            return false;
        };
        match (design.component(name), &Vec::from_iter(pointer::segments(below).take(2))[..]) {
            (None, _) => {
                let is_old = |name: &str| self.old_design.as_ref().is_some_and(|old| old.component(name).is_some());
                is_gone(name, design.components.iter().map(|known| known.name.as_str()).collect(), &is_old)
            }
            (Some(declared), [section, directive]) if section == document::CONTENT => {
                let names = declared.directives().iter().map(|known| known.name.as_str()).collect();
                is_gone(directive, names, &|name| component[section].get(name).is_some())
            }
            _ => false,
        }
    }

    fn reset(&mut self) {
        self.loaded = None;
    }

    fn holds_state(&self) -> bool {
        self.loaded.as_ref().is_some_and(LoadedScripts::holds_state)
    }

    fn has_lost_state(&self) -> bool {
        self.loaded.as_ref().is_some_and(LoadedScripts::is_spent)
    }

    fn draft(&self) -> Result<TextFile, Finding> {
        let Some((old, new)) = self.old_design.as_ref().zip(self.design.as_ref()) else {
            let message = format!("A draft compares two designs, so it needs the old version, and a {DESIGN} in both.");
            let missing = || codes::UNREADABLE_BUNDLE.finding(message).with_remedies(&[Remedy::NameOldBundle]);
            return Err(self.faults.first().cloned().unwrap_or_else(missing));
        };
        let is_unsafe = |character: char| !character.is_ascii_alphanumeric() && character != '.';
        let version = new.version().unwrap_or("change").replace(is_unsafe, "");
        Ok(TextFile::new(self.next_path(&format!("design-{version}")), draft::script(old, new)))
    }

    fn modules(&self) -> Option<Rc<Scripts>> {
        Some(self.scripts.clone())
    }

    fn schemas<'a>(&'a self, samples: &'a [Value]) -> Result<Box<dyn Schemas + 'a>, Finding> {
        self.faults.first().cloned().map_or(Ok(()), Err)?;
        let missing = || codes::UNREADABLE_BUNDLE.finding(format!("The bundle has no design. {DESIGN_FORMS}"));
        let new = self.design.as_ref().ok_or_else(missing)?;
        Ok(Box::new(DesignSchemas { old: self.old_design.as_ref().unwrap_or(new), new, samples }))
    }

    /// An operator runs only the data migrations that a release adds.
    fn released_scripts(&self) -> ReleasedScripts {
        let Some(from) = &self.setup.from else { return ReleasedScripts::default() };
        let (old, loaded) = (layout::scripts(from), LoadedScripts::new(&self.scripts, &self.paths));
        let mut edits = released::of_chain(&from.files, &old, &self.setup.root.files, &self.paths, true);
        edits.extend(self.old_design.iter().zip(&self.design).flat_map(|(old, new)| edited_entries(old, new)));
        let was_run = |usage: &MigrationUse<'_>| {
            let stem = syntax::module_stem(&usage.migration.path);
            !usage.migration.is_on_read() && old.iter().any(|path| syntax::module_stem(path) == stem)
        };
        let had = self.all_uses(&loaded).into_iter().zip(0..).filter(|(usage, _)| was_run(usage));
        ReleasedScripts { edits, had: Some(had.map(|(_, index)| index).collect()), checksum: None }
    }

    fn variants(&self, sample: &Value) -> Vec<Variant> {
        DocumentForm::of(sample).map(|form| variants::of(sample, form, self.old_design.as_ref())).unwrap_or_default()
    }
}
