//! Runs a bundle of a few small sources in the test's own process, so that a check's tests can stand beside it.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
    time::Duration,
};

use mstudio_document::Position;
use mstudio_sandbox::{Entry, Files, Location, Mount, Name, Source, chance, path_in, process};
use serde::Deserialize;

use crate::{
    Check, Code, DIALECTS, Detail, Effect, Example, Finding, Root, Run, Scope, Setup, TextFile,
    checks::{Checks, Migration, Q_SCRIPT},
    dialect_named,
    markers::CONFIG,
};

/// Stands in a source just before the place that a finding must name.
const MARK: char = '»';

pub struct Trial {
    code: &'static Code,
    files: BTreeMap<String, String>,
}

impl Trial {
    pub fn new(code: &'static Code) -> Self {
        Self { code, files: BTreeMap::new() }
    }

    /// Begins with the files that the check's wrong and right examples have in common.
    pub fn of(check: &Check) -> Self {
        let Example::Bundle { given, .. } = check.example else { panic!("{} has no files", check.code.name) };
        Self::new(check.code).with_all(given)
    }

    /// Documents go in `samples/`. `studio.toml` may give `dialect`, `from`, `from-version`, `options` and `silence`.
    pub fn with(self, path: &str, text: &str) -> Self {
        self.with_all(&[(path, text)])
    }

    pub fn with_all(mut self, files: &[(&str, &str)]) -> Self {
        self.files.extend(Example::texts(files).into_iter().map(|file| (file.path, file.text)));
        self
    }

    /// A Q script with this body, whose claim of a change is true.
    pub fn with_q_body(self, body: &str) -> Self {
        let end = "return { item, isChanged: JSON.stringify(item) !== old }";
        self.with(
            Q_SCRIPT,
            &format!("exports.migrate = (item) => {{ const old = JSON.stringify(item)\n{body}\n{end} }}"),
        )
    }

    /// Asserts that the code is raised, and where the sources have marks, that it is raised at exactly those.
    #[track_caller]
    pub fn finds(self) -> Vec<Finding> {
        let (marks, all) = (self.marks(), self.findings());
        let found: Vec<_> = all.iter().filter(|finding| finding.is(self.code)).cloned().collect();
        assert!(!found.is_empty(), "no {} in {all:#?}\nof {:#?}", self.code.name, self.files);
        if !marks.is_empty() {
            let places = found.iter().filter_map(|finding| finding.location.as_deref());
            assert_eq!(places.map(shown).collect::<BTreeSet<_>>(), marks, "{found:#?}");
        }
        found
    }

    /// As [`Self::finds`], and asserts the places in the document too.
    #[track_caller]
    pub fn finds_on(self, pointers: &[&str]) {
        let found = self.finds();
        assert_eq!(found.iter().filter_map(|finding| finding.pointer.as_deref()).collect::<Vec<_>>(), pointers);
    }

    /// Asserts that the code is not raised, and that no error kept the check from running.
    #[track_caller]
    pub fn finds_none(self) {
        let all = self.findings();
        assert!(
            !all.iter().any(|finding| finding.is(self.code) || finding.is_error()),
            "{all:#?}\nof {:#?}",
            self.files
        );
    }

    fn marks(&self) -> BTreeSet<String> {
        let mut marks = BTreeSet::new();
        for (path, text) in &self.files {
            for (offset, _) in text.match_indices(MARK) {
                let before = text[..offset].replace(MARK, "");
                marks.insert(shown(&Location::new(path, Position::of(&before, before.len()))));
            }
        }
        marks
    }

    fn findings(&self) -> Vec<Finding> {
        let files = self.files.iter().map(|(path, text)| (path.clone(), text.replace(MARK, ""))).collect();
        let thread = std::thread::Builder::new().stack_size(process::STACK_BYTES).spawn(|| preview(files));
        let findings = thread.unwrap().join().unwrap().unwrap_or_else(|refusal| vec![refusal]);
        for Finding { message, .. } in &findings {
            assert!(
                !message.contains(" --") && !message.contains("`mstudio "),
                "a flag belongs in a remedy: {message}"
            );
        }
        findings
    }
}

fn shown(Location { file, line, column }: &Location) -> String {
    format!("{file}:{line}:{column}")
}

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct TrialConfig {
    dialect: Option<String>,
    from: Option<String>,
    from_version: Option<String>,
    /// Stands for `--also`, which `studio.toml` does not have.
    also: Vec<String>,
    time_limit: Option<u64>,
    options: BTreeMap<String, String>,
    silence: Vec<String>,
}

struct TrialFiles {
    texts: BTreeMap<String, String>,
    config: TrialConfig,
}

impl Source for TrialFiles {
    fn entry(&self, mount: &Mount, path: &str) -> Entry {
        let folder = match mount {
            Mount::Own => String::new(),
            Mount::From => self.config.from.clone().unwrap_or_default(),
            Mount::Dependency(name) | Mount::FromOf(name) => format!("../{name}"),
        };
        let path = path_in(&folder, path).trim_end_matches('/').to_owned();
        if let Some(text) = self.texts.get(&path) {
            return Entry::File(text.as_bytes().into());
        }
        let prefix = path_in(&path, "");
        let below =
            self.texts.keys().filter_map(|file| file.strip_prefix(&prefix)).filter(|rest| !rest.starts_with(".."));
        let name =
            |rest: &str| Name { name: rest.split('/').next().unwrap().to_owned(), is_folder: rest.contains('/') };
        let names: BTreeSet<_> = below.map(name).collect();
        if names.is_empty() { Entry::Missing } else { Entry::Folder(names.into_iter().collect()) }
    }
}

/// What a worker does for `check` and `preview`, but for the traced run: so a finding with no line of its own stands at
/// the function that the host called.
fn preview(texts: BTreeMap<String, String>) -> Result<Vec<Finding>, Finding> {
    let config: TrialConfig = toml::from_str(texts.get(CONFIG).map_or("", String::as_str)).unwrap();
    let source = Arc::new(TrialFiles { texts, config: config.clone() });
    let root = |mount, name: &str| Root { files: Files::new(source.clone(), mount), name: name.to_owned(), file: None };
    let (bundle_root, from) = (root(Mount::Own, "bundle"), config.from.as_ref().map(|_| root(Mount::From, "old")));
    let detected = || DIALECTS.iter().copied().max_by_key(|dialect| dialect.detect(&bundle_root));
    let dialect = config.dialect.as_deref().map_or_else(detected, dialect_named).unwrap();
    let files = bundle_root.files.clone();
    let other_source = source.clone();
    let load = move || {
        let other = |name: &str| {
            let files = Files::new(other_source.clone(), Mount::Dependency(name.to_owned()));
            crate::OtherBundle {
                root: Root { files, name: name.to_owned(), file: None },
                from: None,
                from_version: None,
            }
        };
        dialect.load(Setup {
            root: bundle_root.clone(),
            from: from.clone(),
            from_version: config.from_version.clone(),
            lacks_old_version: false,
            also: config.also.iter().map(|name| other(name)).collect(),
            dependencies: Vec::new(),
            only_script: None,
            options: config.options.clone(),
            // Long enough for a loaded machine.
            time_limit: Duration::from_millis(config.time_limit.unwrap_or(120_000)),
            repeatable: true,
            tracer: None,
        })
    };
    let mut bundle = load()?;
    let about = bundle.about();
    let mut checks = Checks::new(files.clone(), &about, config.silence, true, Box::new(load));
    let mut all = checks.of_bundle(bundle.check(Scope::Everything));
    let read = |path: String| TextFile::new(&path, files.text(&path).unwrap());
    let mut samples: Vec<_> = files.walk("samples").into_iter().map(read).collect();
    samples.extend(about.implied_document.filter(|_| samples.is_empty() || about.always_implied));
    let mut effects = Effect::default();
    for TextFile { path, text } in samples {
        let before = bundle.read(&path, &text).map_err(|error| Finding::unreadable(&path, &error))?;
        chance::begin_document(&before, false);
        let mut run = Run::new(Detail::Changes, &[], false);
        let after = bundle.migrate(&before, &mut run).map_err(|finding| run.report(finding)).ok();
        let after = after.filter(|_| !run.has_failed());
        checks.of_document(
            after.as_ref().map(|after| Migration { bundle: &*bundle, before: &before, after }),
            &mut run,
            true,
        );
        let (mut effect, functions) = (run.effect(), std::mem::take(&mut run.functions));
        let (_, mut findings) = run.finish();
        checks.settle(&mut findings, &mut effect, &functions);
        all.extend(findings);
        effects.add(&effect);
    }
    all.extend(effects.finding().cloned());
    Ok(all)
}
