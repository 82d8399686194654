//! What a realm's callbacks share: the limits, the reason to stop, and what a call has printed.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
    time::{Duration, Instant},
};

use serde::Deserialize;

use crate::{
    Entry, Failure, FailureKind, FileError, Level, Location, Log, Notice, Scripts,
    modules::{ModuleFormat, Proof, Unresolved, paths},
    process::watchdog,
    raw::Budget,
};

/// What a script may allocate, beyond room for the documents that it was given.
pub const MEMORY_BYTES: usize = 128 << 20;
/// Console output of one call. The rest is dropped, with a notice.
pub const LOG_LINES: usize = 1000;
pub const LOG_BYTES: usize = 256 << 10;
pub(crate) const SCRIPT_STACK_BYTES: usize = 8 << 20;

/// The code of the notice that a script used a preview's clock or random numbers.
pub const VARIES: &str = "varies";
const ENGINE_DIFFERENCE: &str = "engine-difference";
const PENDING_WORK: &str = "pending-work";

/// The script that has called into the sandbox.
pub(crate) trait Running {
    /// As [`crate::script_error::ScriptError::stack`]. Making it takes time.
    fn stack(&self) -> Option<String>;
}

/// What a preview fixes, and a migration does not.
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum ChanceSource {
    Clock,
    RandomNumbers,
}

/// How far the check of inert scripts has come. See [`crate::Realm::is_as_loaded`].
#[derive(Clone, Default)]
pub(crate) enum StateWatch {
    /// The realm may hold anything.
    #[default]
    Off,
    /// No document has come in yet.
    Loading(Rc<Proof>),
    Started,
}

pub(crate) struct RealmState {
    pub watch: RefCell<StateWatch>,
    pub scripts: Rc<Scripts>,
    pub budget: Rc<Budget>,
    deadline: Cell<Option<Instant>>,
    /// Set once and never cleared, since a script can catch or outlive the error that comes with it.
    stop: RefCell<Option<Failure>>,
    logs: RefCell<Vec<Log>>,
    log_bytes: Cell<usize>,
    notices: RefCell<Vec<Notice>>,
    /// What [`Self::notice_chance`] has reported in this call.
    noticed_chance: RefCell<Vec<ChanceSource>>,
    /// Notices from loading modules. Every call repeats them, since one realm may serve many documents.
    lasting: RefCell<Vec<Notice>>,
    pub is_loading: Cell<bool>,
    /// How many modules of packages are being required.
    loading_packages: Cell<u32>,
    /// See [`crate::Realm::is_self_contained`].
    pub has_looked_around: Cell<bool>,
    /// The notice to raise if the script catches the error for the latest thing that it was denied.
    pub denial: Cell<Option<Notice>>,
    /// The path of the ES module that the sandbox itself is about to import.
    pub importing: Cell<Option<String>>,
    /// See [`crate::Realm::missing_dependency`].
    pub missing_dependency: RefCell<Option<String>>,
}

impl RealmState {
    pub fn new(scripts: Rc<Scripts>) -> Self {
        Self {
            watch: RefCell::default(),
            scripts,
            budget: Rc::new(Budget { limit: MEMORY_BYTES.into(), ..Budget::default() }),
            deadline: Cell::default(),
            stop: RefCell::default(),
            logs: RefCell::default(),
            log_bytes: Cell::default(),
            notices: RefCell::default(),
            noticed_chance: RefCell::default(),
            lasting: RefCell::default(),
            is_loading: Cell::default(),
            loading_packages: Cell::default(),
            has_looked_around: Cell::default(),
            denial: Cell::default(),
            importing: Cell::default(),
            missing_dependency: RefCell::default(),
        }
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.deadline.get()
    }

    pub fn set_deadline(&self, deadline: Option<Instant>) {
        self.deadline.set(deadline);
        watchdog::set_deadline(deadline);
    }

    /// Does the studio's own work, such as fetching and compiling a module, off the script's clock.
    pub fn off_the_clock<T>(&self, work: impl FnOnce() -> T) -> T {
        let (deadline, start) = (self.deadline(), Instant::now());
        self.set_deadline(None);
        let result = work();
        self.set_deadline(deadline.map(|deadline| deadline + start.elapsed()));
        result
    }

    pub fn stop(&self, failure: Failure) {
        self.stop.borrow_mut().get_or_insert(failure);
    }

    /// Gives the reason to stop a location. Inside a promise's constructor the interrupt becomes a rejection, and only
    /// that has the script's line.
    pub fn place_stop(&self, rejection: &Failure) {
        self.stop.replace_with(|stop| Some(stop.take()?.or_thrown_as(rejection.clone())));
    }

    pub fn is_stopped(&self) -> bool {
        self.budget.exceeded.get() || self.stop.borrow().is_some()
    }

    pub fn has_timed_out(&self) -> bool {
        self.stop.borrow().as_ref().is_some_and(|stop| stop.kind == FailureKind::Timeout)
    }

    /// Why the script must not go on, if there is a reason.
    pub fn reason_to_stop(&self) -> Option<Failure> {
        if self.budget.exceeded.get() {
            self.stop(Failure::out_of_memory());
        } else if self.deadline().is_some_and(|deadline| Instant::now() > deadline) {
            self.stop(Failure::timeout(self.scripts.rules.time_limit));
        }
        self.stop.borrow().clone()
    }

    /// The line of the bundle's own code that is running.
    pub fn caller(&self, running: &impl Running) -> Option<Location> {
        self.scripts.locate(&running.stack()?)
    }

    pub fn log(&self, running: &impl Running, level: Level, mut text: String) {
        let room = LOG_BYTES - self.log_bytes.get();
        let is_full = room == 0 || self.logs.borrow().len() >= LOG_LINES;
        if is_full || text.len() > room {
            let message = format!(
                "The console output passed the limit of {LOG_LINES} lines or {} KB for one step, and the rest is not shown.",
                LOG_BYTES >> 10
            );
            self.notice(running, "limit".to_owned(), message);
            text.truncate(text.floor_char_boundary(room));
            self.log_bytes.set(LOG_BYTES);
        } else {
            self.log_bytes.set(self.log_bytes.get() + text.len());
        }
        if !is_full {
            let log = Log { level, text, location: self.caller(running) };
            self.logs.borrow_mut().push(log);
        }
    }

    /// Whether this call has raised that notice, or as many as it may.
    fn has_noticed(&self, message: &str) -> bool {
        let notices = self.notices.borrow();
        notices.len() >= LOG_LINES || notices.iter().any(|notice| notice.message == message)
    }

    fn notice(&self, running: &impl Running, code: String, message: String) {
        if !self.has_noticed(&message) {
            self.add_notice(Notice { code, message, location: self.caller(running) });
        }
    }

    pub fn add_notice(&self, notice: Notice) {
        self.notices.borrow_mut().push(notice);
    }

    /// Gives the failure to throw for something that a script may not use.
    pub fn deny(&self, running: &impl Running, message: String, needs_node: bool) -> Failure {
        if !self.is_loading_package(running) {
            let message = format!("{message} It caught that error, which the host may not raise.");
            let location = self.caller(running);
            self.denial.set(Some(Notice { code: ENGINE_DIFFERENCE.to_owned(), message, location }));
        }
        Failure { needs_node, ..Failure::new(FailureKind::ImportDenied, message) }
    }

    /// Says that the script relies on something that the host's engine may do otherwise. What a package computes as it
    /// loads is mostly tables that the script never uses.
    pub fn notice_difference(&self, running: &impl Running, message: String) {
        if !self.has_noticed(&message) && !self.is_loading_package(running) {
            self.notice(running, ENGINE_DIFFERENCE.to_owned(), message);
        }
    }

    pub fn notice_pending_work(&self) {
        let message = "The script returned while a timer or a promise was pending, as after forEach(async …). Whether the host stores what that work writes is a matter of timing. Await the work, or clear the timer.";
        if !self.has_noticed(message) {
            self.add_notice(Notice { code: PENDING_WORK.to_owned(), message: message.to_owned(), location: None });
        }
    }

    pub fn count_loading_packages(&self, more: i32) {
        self.loading_packages.update(|count| count.saturating_add_signed(more));
    }

    fn is_loading_package(&self, running: &impl Running) -> bool {
        (self.is_loading.get() || self.loading_packages.get() > 0)
            && running.stack().is_some_and(|stack| self.scripts.is_in_package(&stack))
    }

    /// Says that the script used the preview's clock or random numbers.
    pub fn notice_chance(&self, running: &impl Running, source: ChanceSource) {
        if !self.scripts.mode.repeatable {
            return;
        }
        // Packages make private keys from the clock and from random numbers as they load, which changes no result.
        if self.noticed_chance.borrow().contains(&source) || self.is_loading_package(running) {
            return;
        }
        self.noticed_chance.borrow_mut().push(source);
        let what = match source {
            ChanceSource::Clock => "The script reads the clock, which a preview holds at 2026-01-01 12:00 UTC.",
            ChanceSource::RandomNumbers => "The script uses random numbers, which a preview repeats.",
        };
        self.notice(running, VARIES.to_owned(), format!("{what} What it makes of that will differ in the migration."));
    }

    pub fn take_output(&self) -> (Vec<Log>, Vec<Notice>) {
        self.log_bytes.set(0);
        self.noticed_chance.take();
        let (mut notices, mut lasting) = (self.notices.take(), self.lasting.borrow_mut());
        notices.retain(|notice| lasting.iter().all(|known| known.message != notice.message));
        if self.is_loading.get() {
            lasting.extend(notices.extract_if(.., |notice| notice.code != FailureKind::Limit.code()));
        } else {
            notices.extend(lasting.iter().cloned());
        }
        (self.logs.take(), notices)
    }

    /// Sleeps until the next timer is due, in `millis`. Where there is none, or none in time, it stops the script.
    pub fn wait_for_timer(&self, millis: Option<f64>) -> bool {
        let delay = millis.map(|millis| Duration::try_from_secs_f64(millis / 1000.0).unwrap_or_default());
        let message = match delay {
            None => "The script waits for a promise that can never settle, so the host would time out. Check that every path resolves or rejects it.".to_owned(),
            Some(delay) if self.deadline().is_some_and(|deadline| Instant::now() + delay > deadline) => {
                let limit = self.scripts.rules.time_limit.as_millis();
                format!("The script waits for a timer that ends after the limit of {limit} ms. Wait less, or not at all.")
            }
            Some(delay) => {
                std::thread::sleep(delay);
                return true;
            }
        };
        self.stop(Failure::new(FailureKind::Timeout, message));
        false
    }

    /// For `node:fs`. The error is for the script to catch.
    pub fn read(&self, running: &impl Running, path: &str) -> Result<Entry, Failure> {
        let from = self.caller(running).map(|caller| caller.file).unwrap_or_default();
        match self.off_the_clock(|| self.scripts.read(path, &from))? {
            Entry::Unreadable(cause) => Err(Failure::script(format!("{path} cannot be read: {cause}"))),
            Entry::PastLimit(limit) => Err(FileError::PastLimit { path: path.to_owned(), limit }.into()),
            entry => Ok(entry),
        }
    }

    /// A path of the bundle as a script sees it, with its links followed.
    pub fn filename(&self, path: &str) -> String {
        paths::absolute(&self.off_the_clock(|| self.scripts.real_path(path)))
    }

    pub fn resolve(&self, specifier: &str, from: &str, by: ModuleFormat) -> Result<String, Unresolved> {
        if !from.starts_with("studio:") && !from.starts_with("node:") {
            self.has_looked_around.set(true);
        }
        self.off_the_clock(|| {
            self.scripts.resolve(specifier, from, by).map_err(|mut unresolved| {
                let importer = (by == ModuleFormat::Module).then(|| self.scripts.unit(from).ok()).flatten();
                let position = importer.and_then(|unit| unit.import_position(specifier));
                unresolved.failure = unresolved.failure.or_at(position.map(|position| Location::new(from, position)));
                unresolved
            })
        })
    }
}
