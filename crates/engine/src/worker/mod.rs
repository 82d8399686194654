//! The worker process: it loads a bundle and answers the parent, until its standard input closes.

mod debugging;
mod document;
mod parent;
pub(crate) mod protocol;
mod result;
mod schemas;
pub(crate) mod tracing;

use std::{
    io,
    rc::Rc,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use mstudio_dialects::{
    About, Bundle, Finding, OtherBundle, Root, Setup, checks::Checks, codes, dialect_named, navigation,
};
pub use mstudio_sandbox::process::Allocator;
use mstudio_sandbox::{
    Files, Mount, Tracer, chance,
    node::NodeLauncher,
    process::{self, watchdog},
};
use parent::ParentFiles;
use protocol::{Batch, Load, Migrated, OtherLoad, Reply, Request, RootName, ScriptState};

/// In a process that was started as a worker, this never returns. Call it first in `main`.
pub fn serve_if_asked() {
    if !process::is_worker() {
        return;
    }
    let launcher = process::node_of_worker().map(NodeLauncher::new);
    process::confinement::confine();
    process::memory::exit_when_refused();
    watchdog::start(|step| {
        let migrated = std::mem::take(&mut *finished());
        _ = parent::send(&Reply::Stuck { migrated, step: step.map(|step| step as u32) });
    });
    let thread = std::thread::Builder::new().stack_size(process::STACK_BYTES).spawn(|| {
        launcher.into_iter().for_each(mstudio_sandbox::run_scripts_in_node);
        serve()
    });
    let has_ended_well = thread.is_ok_and(|thread| thread.join().is_ok());
    std::process::exit(if has_ended_well { 0 } else { 101 });
}

/// The documents of the present batch that are done, where the watchdog can reach them.
fn finished() -> MutexGuard<'static, Vec<Migrated>> {
    static FINISHED: Mutex<Vec<Migrated>> = Mutex::new(Vec::new());
    FINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

fn serve() -> io::Result<()> {
    let mut loaded: Option<WorkerBundle> = None;
    loop {
        let reply = match (parent::receive()?, &mut loaded) {
            (Request::Load(load), _) => {
                loaded = None;
                Reply::Loaded(WorkerBundle::load(load).map(|(bundle, about)| {
                    loaded = Some(bundle);
                    about.into()
                }))
            }
            (_, None) => return Err(io::ErrorKind::InvalidInput.into()),
            (Request::Check(scope), Some(loaded)) => {
                let mut findings = loaded.checks.of_bundle(loaded.bundle.check(scope));
                loaded.diagnose_loading(&mut findings, scope);
                Reply::Checked(findings)
            }
            (Request::Scripts, Some(loaded)) => Reply::Scripts(loaded.bundle.journaled_scripts()),
            (Request::Migrate(batch), Some(loaded)) => loaded.migrate(&batch),
            (Request::Draft, Some(loaded)) => Reply::Drafted(loaded.bundle.draft()),
            (Request::ContinuedDraft, Some(loaded)) => Reply::Drafted(loaded.bundle.continued_draft()),
            (Request::Inspect { documents, left_out, inspection }, Some(loaded)) => {
                Reply::Inspected(loaded.inspect(&documents, &left_out, inspection))
            }
            (Request::Imports, Some(loaded)) => {
                let (modules, scripts) = (loaded.bundle.modules(), loaded.bundle.about().scripts);
                Reply::Imports(modules.map(|modules| navigation::imports(&modules, &scripts)).unwrap_or_default())
            }
            (Request::Definition(at), Some(loaded)) => {
                Reply::Definition(loaded.bundle.modules().and_then(|modules| navigation::definition(&modules, &at)))
            }
            (Request::Variants(sample), Some(loaded)) => Reply::Variants(loaded.variants(&sample)),
            (Request::FilesContinued, Some(loaded)) => Reply::Files(loaded.bundle.files_continued()),
            (Request::Schemas(request), Some(loaded)) => Reply::Schemas(loaded.answer_from_schemas(&request)),
            (Request::ReleasedScripts, Some(loaded)) => Reply::ReleasedScripts(loaded.bundle.released_scripts()),
            (Request::Isolate(document, pointer), Some(loaded)) => Reply::Text(loaded.isolate(&document, &pointer)),
            (Request::Command { name, documents }, Some(loaded)) => {
                let values: Result<Vec<_>, _> = documents.iter().map(|document| Ok(loaded.read(document)?.1)).collect();
                Reply::Text(values.and_then(|values| loaded.bundle.command(&name, &values)))
            }
        };
        parent::send(&reply)?;
    }
}

/// The bundle that this worker has loaded, with its checks and the state of the present run.
struct WorkerBundle {
    bundle: Box<dyn Bundle>,
    checks: Checks,
    load: Load,
    files: Arc<ParentFiles>,
    /// The bundle could not prove that its scripts keep no state between documents.
    is_unproved: bool,
    /// Like `is_unproved`, and also set for the rest of a run once proved scripts are seen to hold state.
    keeps_state: bool,
    /// The copy for tracing, loaded when a run first asks for it.
    instrumented: Option<tracing::Instrumented>,
    diagnosing: debugging::Diagnosing,
    run: Option<u64>,
}

/// Each call gives a bundle with scripts and module state of its own.
fn load_bundle(load: &Load, files: &Arc<ParentFiles>, tracer: Option<Rc<Tracer>>) -> Result<Box<dyn Bundle>, Finding> {
    let root = |RootName { name, file }, mount| Root { files: Files::new(files.clone(), mount), name, file };
    let load = load.clone();
    let other = |OtherLoad { name, from, from_version }| OtherBundle {
        from: from.map(|from| root(from, Mount::FromOf(name.clone()))),
        root: root(RootName { name: name.clone(), file: None }, Mount::Dependency(name)),
        from_version,
    };
    let setup = Setup {
        also: load.also.into_iter().map(other).collect(),
        lacks_old_version: load.lacks_old_version,
        root: root(load.root, Mount::Own),
        from: load.from.map(|from| root(from, Mount::From)),
        from_version: load.from_version,
        dependencies: load.dependencies,
        only_script: load.only_script,
        options: load.options,
        time_limit: load.time_limit,
        repeatable: load.repeatable,
        tracer,
    };
    let unknown = || codes::UNREADABLE_BUNDLE.finding(format!("There is no dialect '{}'.", load.dialect));
    dialect_named(&load.dialect).ok_or_else(unknown)?.load(setup)
}

impl WorkerBundle {
    fn load(load: Load) -> Result<(Self, About), Finding> {
        let files = Arc::<ParentFiles>::default();
        chance::share(load.shares_chance());
        let bundle = load_bundle(&load, &files, None)?;
        let (about, bundle_files) = (bundle.about(), Files::new(files.clone(), Mount::Own));
        let (again, source) = (Load { repeatable: true, ..load.clone() }, files.clone());
        let again = Box::new(move || load_bundle(&again, &source, None));
        let checks = Checks::new(bundle_files, &about, load.silence.clone(), load.repeatable, again);
        let (is_unproved, keeps_state) = (about.keeps_state, about.keeps_state);
        let (instrumented, diagnosing, run) = Default::default();
        Ok((Self { bundle, checks, load, files, is_unproved, keeps_state, instrumented, diagnosing, run }, about))
    }

    fn migrate(&mut self, batch: &Batch) -> Reply {
        // What a check has loaded had no document's clock, which both runtimes must share.
        if self.run.replace(batch.run).map_or(self.load.shares_chance(), |run| run != batch.run) {
            self.reset(self.is_unproved);
        }
        let mut left = self.migrate_each(batch);
        // The checks assumed that the scripts keep no state, and they do. The batch began with none, so it can run
        // again.
        if left == ScriptState::Nothing && (self.bundle.holds_state() || self.checks.holds_state()) {
            finished().clear();
            self.reset(true);
            left = self.migrate_each(batch);
        }
        Reply::Migrated(std::mem::take(&mut *finished()), left)
    }

    fn reset(&mut self, keeps_state: bool) {
        self.keeps_state = keeps_state;
        self.bundle.reset();
        self.checks.reset();
        self.checks.set_keeps_state(keeps_state);
        self.instrumented.iter_mut().for_each(|instrumented| instrumented.bundle.reset());
        self.diagnosing.reset();
    }

    fn migrate_each(&mut self, batch: &Batch) -> ScriptState {
        let mut known = 0;
        for (index, task) in batch.documents.iter().enumerate() {
            let mut migrated = self.migrate_one(task, &batch.options, if index == 0 { &batch.stuck } else { &[] });
            if migrated.output.is_some() {
                migrated.worked.loaded = self.bundle.loaded_paths(known);
                known += migrated.worked.loaded.len();
            }
            finished().push(migrated);
            // A document that hung an earlier worker also counts as having lost the state, however it was stopped.
            if self.bundle.has_lost_state() || !batch.stuck.is_empty() {
                self.reset(self.keeps_state);
                return ScriptState::Lost;
            }
        }
        if self.keeps_state { ScriptState::State } else { ScriptState::Nothing }
    }
}
