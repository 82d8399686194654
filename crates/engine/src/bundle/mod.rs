//! Opens a bundle: finds its files, its settings and its dialect, and has a worker load and check it.

mod archive;
mod authoring;
mod config;
mod config_edit;
mod detect;
mod folder;
mod history;
mod old_version;
mod revision;
mod several;
mod snapshot;
mod tree;

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
    sync::Arc,
    time::Duration,
};

pub use config::Config;
pub(crate) use config::must_exist;
pub use detect::{bundles_in, is_bundle};
pub use history::Release;
use mstudio_dialects::{About, Dialect, Finding, Scope, TextFile, checks::SecondOpinion};
use mstudio_document::CodePage;
use mstudio_sandbox::{
    Failure, FileError,
    process::{Cancel, Pool},
};
pub(crate) use snapshot::Snapshot;
pub(crate) use tree::Tree;

use crate::{
    Document, Engine, Error, Runtime,
    link::{Link, LoadedSnapshot, out_of_turn},
    runtime::NodeWorkers,
    store::{self, Input, Inputs},
    worker::protocol::{Load, Reply, Request},
};

/// Where a bundle's samples are, unless it says otherwise.
const SAMPLES: &str = "samples";

/// What is left unset comes from the bundle's `studio.toml`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct BundleRequest {
    pub path: PathBuf,
    /// A path, or `git:REF` for the bundle's own folder at that reference.
    pub from: Option<PathBuf>,
    pub from_version: Option<String>,
    /// Open it also where the old version or a dependency that `studio.toml` names is not there.
    pub may_be_incomplete: bool,
    pub with: Vec<PathBuf>,
    /// Further bundles to migrate with, or folders of them.
    pub also: Vec<PathBuf>,
    /// By the name of one of those, its `from_version`.
    pub also_from_versions: BTreeMap<String, String>,
    /// Of the documents that are not UTF-8.
    pub code_page: Option<CodePage>,
    pub dialect: Option<String>,
    pub options: BTreeMap<String, String>,
    pub time_limit: Option<Duration>,
    /// Text that stands in for files of the bundle, by their paths within it.
    pub unsaved: BTreeMap<String, String>,
    pub only_script: Option<String>,
    /// Report credentials as they are.
    pub reveal: bool,
    /// Fix the clock, random numbers and generated ids. For previews and tests, never for writing.
    pub repeatable: bool,
    pub runtime: Option<Runtime>,
    /// The user's consent to Node on a system that cannot confine it fully. No file of a bundle can give it.
    pub allows_weak_confinement: bool,
}

impl BundleRequest {
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), ..Self::default() }
    }
}

/// Each file is read once, so all runs of one `OpenBundle` see the same scripts.
#[derive(Clone)]
pub struct OpenBundle {
    pub dialect: &'static dyn Dialect,
    pub about: About,
    pub config: Config,
    /// The bundle's own findings that bear on a run.
    pub findings: Vec<Finding>,
    /// Set where merely loading a script hangs a worker. This finding then fails each document, with no further try.
    pub(crate) hangs: Option<Finding>,
    /// The files that loading read: the scripts with all that they import, the schema, and the other versions.
    pub(crate) files_loaded: Vec<Arc<[u8]>>,
    /// Whether `studio.toml` names an old version that is not at hand.
    pub lacks_old_version: bool,
    pub(crate) code_page: Option<CodePage>,
    /// With further bundles, this one and then each of those, as it opens alone.
    parts: Arc<[OpenBundle]>,
    snapshot: Arc<Snapshot>,
    load: Load,
    /// `None` for QuickJS alone.
    node: Option<Arc<NodeWorkers>>,
    pub(crate) allows_weak_confinement: bool,
}

impl Engine {
    pub fn open(&self, request: &BundleRequest, cancel: &Cancel) -> Result<OpenBundle, Error> {
        let bundle = Tree::open(&request.path, &request.unsaved)?;
        let opened = match request.also.is_empty() && request.also_from_versions.is_empty() {
            true => self.open_alone(bundle, request, cancel)?,
            false => self.open_together(bundle, request, cancel)?,
        };
        Ok(OpenBundle {
            allows_weak_confinement: request.allows_weak_confinement,
            code_page: request.code_page,
            ..opened
        })
    }

    fn open_alone(&self, bundle: Arc<Tree>, request: &BundleRequest, cancel: &Cancel) -> Result<OpenBundle, Error> {
        let mut config = Config::of(&bundle)?;
        let dialect = detect::dialect_of(&bundle, request.dialect.as_deref().or(config.dialect.as_deref()))?;
        config.with.retain(|path| !(request.may_be_incomplete && config::may_be_left_behind(path)) || path.exists());
        config::must_exist("with", &config.with, &[])?;
        let open = |path: &PathBuf| Tree::open(path, &BTreeMap::new());
        let with: Vec<_> = request.with.iter().chain(&config.with).map(open).collect::<Result<_, _>>()?;
        let mut options = config.options.clone();
        options.extend(request.options.clone());
        detect::check_options(dialect, &options)?;
        let time_limit = request.time_limit.or(config.time_limit.map(Duration::from_millis));
        let runtime = request.runtime.or(config.runtime).unwrap_or_default();
        let node = self.node_workers(runtime, dialect, request.allows_weak_confinement)?;
        let load = Load {
            runtime,
            dialect: dialect.name().to_owned(),
            root: bundle.name.clone(),
            from: None,
            from_version: None,
            lacks_old_version: false,
            also: Vec::new(),
            dependencies: with.iter().map(|tree| dialect.name_of(&tree.root())).collect(),
            only_script: request.only_script.clone(),
            options,
            time_limit: time_limit.unwrap_or(dialect.time_limit()),
            repeatable: request.repeatable,
            reveal: request.reveal,
            silence: config.silence.clone(),
        };
        old_version::open(&bundle, request, &config, |start| {
            let old_version::Start { from, from_version, lacks_old_version } = start;
            let load = Load {
                from: from.as_ref().map(|from| from.name.clone()),
                from_version,
                lacks_old_version,
                ..load.clone()
            };
            self.load(
                Snapshot::new(dialect, bundle.clone(), from, with.clone()),
                load,
                config.clone(),
                node.clone(),
                cancel,
            )
        })
    }

    /// With the settings of `like`, the upgrade from one version of its bundle to another.
    pub(crate) fn open_upgrade(
        &self,
        like: &OpenBundle,
        from: Option<&Arc<Tree>>,
        to: &Arc<Tree>,
        runtime: Runtime,
        cancel: &Cancel,
    ) -> Result<OpenBundle, Error> {
        let node = self.node_workers(runtime, like.dialect, like.allows_weak_confinement)?;
        let mut load = Load { root: to.name.clone(), from: from.map(|from| from.name.clone()), ..like.load.clone() };
        (load.from_version, load.only_script, load.runtime, load.repeatable) = (None, None, runtime, true);
        (load.lacks_old_version, load.also) = (false, Vec::new());
        load.options.retain(|name, _| !like.dialect.options_of_one_run().contains(&name.as_str()));
        let snapshot = Snapshot::new(like.dialect, to.clone(), from.cloned(), like.snapshot.with.clone());
        let opened = self.load(snapshot, load, like.config.clone(), node, cancel)?;
        Ok(OpenBundle { allows_weak_confinement: like.allows_weak_confinement, ..opened })
    }

    fn load(
        &self,
        snapshot: Snapshot,
        load: Load,
        config: Config,
        node: Option<Arc<NodeWorkers>>,
        cancel: &Cancel,
    ) -> Result<OpenBundle, Error> {
        let (dialect, snapshot) = (snapshot.dialect, Arc::new(snapshot));
        let mut link = Link::new(self.pool_of(load.runtime, node.as_deref()), &snapshot, &load, cancel);
        let about = link.load()?;
        let (findings, hangs) = check(&mut link, Scope::Run, load.time_limit)?;
        drop(link);
        let files_loaded = snapshot.trees().iter().flat_map(|tree| tree.files_read()).collect();
        Ok(OpenBundle {
            files_loaded,
            lacks_old_version: load.lacks_old_version,
            code_page: None,
            parts: Arc::new([]),
            dialect,
            about,
            config,
            findings,
            hangs,
            snapshot,
            load,
            node,
            allows_weak_confinement: false,
        })
    }

    /// The workers whose results count.
    fn pool_of<'a>(&'a self, runtime: Runtime, node: Option<&'a NodeWorkers>) -> &'a Pool<LoadedSnapshot> {
        node.filter(|_| runtime == Runtime::Node).map_or(&self.pool, |node| &node.pool)
    }

    /// All the findings that need no document.
    pub fn check(&self, bundle: &OpenBundle, cancel: &Cancel) -> Result<Vec<Finding>, Error> {
        if bundle.hangs.is_some() {
            return Ok(bundle.findings.clone());
        }
        let mut findings = check(&mut bundle.link(self, cancel), Scope::Everything, bundle.time_limit())?.0;
        if let Some((mut link, node)) = bundle.second_link(cancel).zip(bundle.node_title()) {
            let in_node = check(&mut link, Scope::Run, bundle.time_limit())?.0;
            findings.extend(SecondOpinion::of_loading(&node, &findings, in_node));
        }
        Ok(findings)
    }

    /// Runs one of the dialect's own commands, and gives its text.
    pub fn command(
        &self,
        bundle: &OpenBundle,
        name: &str,
        documents: Vec<Document>,
        cancel: &Cancel,
    ) -> Result<Result<String, Finding>, Error> {
        match bundle.link(self, cancel).ask(&Request::Command { name: name.to_owned(), documents })? {
            Reply::Text(text) => Ok(text),
            _ => Err(out_of_turn()),
        }
    }

    /// A first script, from the `from` version to this one.
    pub fn draft(&self, bundle: &OpenBundle, cancel: &Cancel) -> Result<TextFile, Error> {
        self.ask_for_draft(bundle, &Request::Draft, cancel)
    }

    /// The bundle's files that the draft adds to, such as a route. It is among them itself where it continues a script.
    pub fn files_continued(&self, bundle: &OpenBundle, cancel: &Cancel) -> Result<Vec<TextFile>, Error> {
        match bundle.link(self, cancel).ask(&Request::FilesContinued)? {
            Reply::Files(files) => Ok(files),
            _ => Err(out_of_turn()),
        }
    }

    /// The part of a document that one step works on, as a document of its own.
    pub fn isolate(
        &self,
        bundle: &OpenBundle,
        document: &Document,
        pointer: &str,
        cancel: &Cancel,
    ) -> Result<Document, Error> {
        match bundle.link(self, cancel).ask(&Request::Isolate(document.clone(), pointer.to_owned()))? {
            Reply::Text(Ok(text)) => Ok(Document { text: Ok(text.into()), ..document.clone() }),
            Reply::Text(Err(finding)) => Err(Error::Refused(finding.message)),
            _ => Err(out_of_turn()),
        }
    }

    pub(crate) fn ask_for_draft(
        &self,
        bundle: &OpenBundle,
        request: &Request,
        cancel: &Cancel,
    ) -> Result<TextFile, Error> {
        match bundle.link(self, cancel).ask(request)? {
            Reply::Drafted(draft) => draft.map_err(|finding| Error::bundle(bundle.path(), finding)),
            _ => Err(out_of_turn()),
        }
    }
}

/// The bundle's findings, and the timeout among them if loading a script hung the worker.
fn check(link: &mut Link<'_>, scope: Scope, limit: Duration) -> Result<(Vec<Finding>, Option<Finding>), Error> {
    match link.ask(&Request::Check(scope))? {
        Reply::Checked(findings) => Ok((findings, None)),
        Reply::Stuck { .. } => {
            let finding = Finding::from(Failure::timeout(limit));
            Ok((vec![finding.clone()], Some(finding)))
        }
        _ => Err(out_of_turn()),
    }
}

impl OpenBundle {
    pub(crate) fn tree(&self) -> &Arc<Tree> {
        &self.snapshot.bundle
    }

    /// Whether the old version itself is at hand, and not only its number.
    pub fn has_old_version(&self) -> bool {
        self.old_tree().is_some()
    }

    pub(crate) fn old_tree(&self) -> Option<&Arc<Tree>> {
        self.snapshot.from.as_ref()
    }

    pub(crate) fn link<'a>(&'a self, engine: &'a Engine, cancel: &'a Cancel) -> Link<'a> {
        Link::new(engine.pool_of(self.runtime(), self.node.as_deref()), &self.snapshot, &self.load, cancel)
    }

    /// To Node, where its results are compared with those of [`Self::link`].
    pub(crate) fn second_link<'a>(&'a self, cancel: &'a Cancel) -> Option<Link<'a>> {
        let node = self.node.as_ref().filter(|_| self.runtime() == Runtime::Both)?;
        Some(Link::new(&node.pool, &self.snapshot, &self.load, cancel))
    }

    pub fn runtime(&self) -> Runtime {
        self.load.runtime
    }

    /// "Node 20", where Node runs the scripts.
    pub fn node_title(&self) -> Option<String> {
        self.node.as_ref().map(|node| node.program.title())
    }

    /// "20.11.1".
    pub fn node_version(&self) -> Option<&str> {
        self.node.as_ref().map(|node| node.program.version.as_str())
    }

    /// Whether two runtimes must be given the same real clock and random numbers.
    pub(crate) fn shares_chance(&self) -> bool {
        self.load.shares_chance()
    }

    /// The same scripts that a review ran, with the real clock and random numbers that writing needs.
    pub fn with_real_clock(&self) -> Self {
        Self { load: Load { repeatable: false, ..self.load.clone() }, ..self.clone() }
    }

    /// The bundle's path, as the user named it.
    pub fn path(&self) -> &Path {
        &self.snapshot.bundle.path
    }

    /// The folder that paths within the bundle are relative to. An archive has none, and cannot be edited.
    pub fn folder(&self) -> Option<&Path> {
        self.snapshot.bundle.folder()
    }

    pub fn time_limit(&self) -> Duration {
        self.load.time_limit
    }

    /// The one script of a chain that runs, where only one does.
    pub(crate) fn only_script(&self) -> Option<&str> {
        self.load.only_script.as_deref()
    }

    /// The dialect's options that are in force.
    pub fn options(&self) -> &BTreeMap<String, String> {
        &self.load.options
    }

    /// A file as the scripts saw it, by the path that a `Location` gives.
    pub fn text(&self, path: &str) -> Result<String, FileError> {
        self.files().text(path)
    }

    /// The folders and archives that were read: the bundle, the `from` version, and dependencies.
    pub fn roots(&self) -> Vec<PathBuf> {
        let on_disk = self.snapshot.trees().into_iter().filter(|tree| tree.content_id().is_none());
        on_disk.map(|tree| tree.place().to_owned()).collect()
    }

    /// Whether something that was read has changed on disk since.
    pub fn is_stale(&self) -> bool {
        self.snapshot.trees().iter().any(|tree| tree.is_stale())
    }

    /// The samples that `studio.toml` names, or else the host's and the `samples` folder, or else the implied document.
    pub fn samples(&self) -> Result<Inputs, Error> {
        config::must_exist("samples", &self.config.samples, &[])?;
        let is_listed = !self.config.samples.is_empty();
        let mut inputs =
            if is_listed { store::discover(&self.config.samples, self.dialect)? } else { self.usual_samples()? };
        inputs.choices = self.reading().choices;
        let is_wanted = inputs.list.is_empty() || self.about.always_implied;
        if let Some(implied) = self.about.implied_document.as_ref().filter(|_| is_wanted) {
            inputs.list.push(Input::held(&implied.path, implied.text.as_bytes().into()));
        }
        Ok(inputs)
    }

    /// Those where the host keeps them, and in the `samples` folder.
    pub(crate) fn usual_samples(&self) -> Result<Inputs, Error> {
        let files = self.tree().root().files;
        let usual = self.about.samples.iter().map(String::as_str).filter(|path| *path != SAMPLES).chain([SAMPLES]);
        let usual = usual.filter(|path| files.is_file(path) || files.is_folder(path));
        if let Some(folder) = self.folder() {
            return store::discover(&usual.map(|path| folder.join(path)).collect::<Vec<_>>(), self.dialect);
        }
        let paths = usual.flat_map(|path| if files.is_file(path) { vec![path.to_owned()] } else { files.walk(path) });
        let paths = paths.filter(|path| store::is_document_file(path.as_ref(), self.dialect));
        let list = paths.filter_map(|path| Some(Input::held(&path, files.bytes(&path).ok()?))).collect();
        Ok(Inputs { list, ..Inputs::default() })
    }
}
