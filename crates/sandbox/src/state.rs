//! What a realm's callbacks share: the limits, the reason to stop, and what a call has printed.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
    time::Instant,
};

use rquickjs::{Coerced, Ctx, Error, Exception, Value, convert::List};

use crate::{
    Failure, FailureKind, Level, Location, Log, Notice, Scripts, Thrown,
    modules::{self, Unresolved},
    process::watchdog,
    raw::{Budget, Context},
};

/// What a script may allocate, beyond room for the documents that it was given.
pub const MEMORY_BYTES: usize = 128 << 20;
/// Console output of one call. The rest is dropped, with a notice.
pub const LOG_LINES: usize = 1000;
pub const LOG_BYTES: usize = 256 << 10;
pub(crate) const SCRIPT_STACK_BYTES: usize = 8 << 20;

/// The code of the notice that a script used a preview's clock or random numbers.
pub const VARIES: &str = "varies";
pub(crate) const ENGINE_DIFFERENCE: &str = "engine-difference";

/// The `code` of the error for a result past a limit.
pub(crate) const RESULT_PAST_LIMIT: &str = "ERR_RESULT_PAST_LIMIT";

/// The property of an error that names the dependency which an import did not find.
const MISSING_DEPENDENCY: &str = "missingDependency";

/// These codes mark the errors that the sandbox threw for a reach outside the bundle, or for a file or a result past a limit.
const KINDS_BY_CODE: [(&str, FailureKind); 3] = [
    ("ERR_ACCESS_DENIED", FailureKind::ImportDenied),
    ("ERR_FS_FILE_TOO_LARGE", FailureKind::Limit),
    (RESULT_PAST_LIMIT, FailureKind::Limit),
];

/// What a preview fixes, and a migration does not.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ChanceSource {
    Clock,
    RandomNumbers,
}

pub(crate) struct RealmState {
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
    /// See [`crate::Realm::is_self_contained`].
    pub has_looked_around: Cell<bool>,
    /// The notice to raise if the script catches the error for the latest thing that it was denied.
    pub denial: Cell<Option<Notice>>,
    /// The path of the ES module that the sandbox itself is about to import.
    pub importing: Cell<Option<String>>,
    /// See [`crate::Realm::missing_dependency`].
    pub missing_dependency: RefCell<Option<String>>,
    /// Rejected promises that have no handler yet, by address.
    pub rejections: RefCell<Vec<(usize, Failure)>>,
}

impl RealmState {
    pub fn new(scripts: Rc<Scripts>) -> Self {
        Self {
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
            has_looked_around: Cell::default(),
            denial: Cell::default(),
            importing: Cell::default(),
            missing_dependency: RefCell::default(),
            rejections: RefCell::default(),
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

    /// Why the script must not go on, if there is a reason.
    pub fn reason_to_stop(&self) -> Option<Failure> {
        if self.budget.exceeded.get() {
            let message = format!(
                "The script used more than {} MB of memory and was stopped. Look for a list or a string that grows without end.",
                MEMORY_BYTES >> 20
            );
            self.stop(Failure::new(FailureKind::OutOfMemory, message));
        } else if self.deadline().is_some_and(|deadline| Instant::now() > deadline) {
            self.stop(Failure::timeout(self.scripts.rules.time_limit));
        }
        self.stop.borrow().clone()
    }

    /// The line of the bundle's own code that is running.
    pub fn caller(&self, ctx: &Ctx<'_>) -> Option<Location> {
        self.scripts.locate(&stack(ctx)?)
    }

    pub fn log(&self, ctx: &Ctx<'_>, level: Level, mut text: String) {
        let room = LOG_BYTES - self.log_bytes.get();
        let is_full = room == 0 || self.logs.borrow().len() >= LOG_LINES;
        if is_full || text.len() > room {
            let message = format!(
                "The console output passed the limit of {LOG_LINES} lines or {} KB for one step, and the rest is not shown.",
                LOG_BYTES >> 10
            );
            self.notice(ctx, "limit".to_owned(), message);
            text.truncate(text.floor_char_boundary(room));
            self.log_bytes.set(LOG_BYTES);
        } else {
            self.log_bytes.set(self.log_bytes.get() + text.len());
        }
        if !is_full {
            let log = Log { level, text, location: self.caller(ctx) };
            self.logs.borrow_mut().push(log);
        }
    }

    /// Adds a notice, unless this call has raised the same one.
    pub fn notice(&self, ctx: &Ctx<'_>, code: String, message: String) {
        let notices = self.notices.borrow();
        if notices.len() < LOG_LINES && notices.iter().all(|notice| notice.message != message) {
            drop(notices);
            let notice = Notice { code, message, location: self.caller(ctx) };
            self.notices.borrow_mut().push(notice);
        }
    }

    pub fn add_notice(&self, notice: Notice) {
        self.notices.borrow_mut().push(notice);
    }

    pub fn deny(&self, ctx: &Ctx<'_>, message: String) -> Error {
        if !self.is_loading_package(ctx) {
            let message = format!("{message} It caught that error, which the host may not raise.");
            self.denial.set(Some(Notice { code: ENGINE_DIFFERENCE.to_owned(), message, location: self.caller(ctx) }));
        }
        self.throw(ctx, &Failure::new(FailureKind::ImportDenied, message))
    }

    fn is_loading_package(&self, ctx: &Ctx<'_>) -> bool {
        self.is_loading.get() && stack(ctx).is_some_and(|stack| self.scripts.is_in_package(&stack))
    }

    /// Says that the script used the preview's clock or random numbers.
    pub fn notice_chance(&self, ctx: &Ctx<'_>, source: ChanceSource) {
        // Packages make private keys from the clock and from random numbers as they load, which changes no result.
        if self.noticed_chance.borrow().contains(&source) || self.is_loading_package(ctx) {
            return;
        }
        self.noticed_chance.borrow_mut().push(source);
        let what = match source {
            ChanceSource::Clock => "The script reads the clock, which a preview holds at 2026-01-01 12:00 UTC.",
            ChanceSource::RandomNumbers => "The script uses random numbers, which a preview repeats.",
        };
        self.notice(ctx, VARIES.to_owned(), format!("{what} What it makes of that will differ in the migration."));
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

    /// Throws a failure into the script, as an error that [`Self::failure_of`] reads back.
    pub fn throw(&self, ctx: &Ctx<'_>, failure: &Failure) -> Error {
        Self::error_for(ctx, failure).map_or_else(|error| error, Exception::throw)
    }

    pub fn throw_unresolved(&self, ctx: &Ctx<'_>, unresolved: &Unresolved) -> Error {
        let error = Self::error_for(ctx, &unresolved.failure).and_then(|error| {
            unresolved.missing_dependency.iter().try_for_each(|name| error.set(MISSING_DEPENDENCY, name))?;
            Ok(error)
        });
        error.map_or_else(|error| error, Exception::throw)
    }

    fn error_for<'js>(ctx: &Ctx<'js>, failure: &Failure) -> rquickjs::Result<Exception<'js>> {
        let error = Exception::from_message(ctx.clone(), &failure.message)?;
        error.set("name", "")?;
        if let Some((code, _)) = KINDS_BY_CODE.into_iter().find(|(_, kind)| *kind == failure.kind) {
            error.set("code", code)?;
        }
        if let Some(Location { file, line, column }) = &failure.location {
            error.set("place", List((file.as_str(), *line, *column)))?;
        }
        Ok(error)
    }

    /// Takes the pending exception, if `error` stands for one.
    pub fn catch(&self, ctx: &Ctx<'_>, error: Error) -> Failure {
        if error.is_exception() { self.failure_of(ctx, &ctx.catch()) } else { Failure::script(error.to_string()) }
    }

    pub fn failure_of<'js>(&self, ctx: &Ctx<'js>, thrown: &Value<'js>) -> Failure {
        let failure = self.undiagnosed(ctx, thrown);
        match &self.scripts.mode.tracer {
            Some(tracer) => tracer.diagnose(ctx, &self.scripts, thrown, failure),
            None => failure,
        }
    }

    fn undiagnosed<'js>(&self, ctx: &Ctx<'js>, thrown: &Value<'js>) -> Failure {
        let Some(error) = thrown.as_object().filter(|_| thrown.is_error()) else {
            let json = ctx.json_stringify(thrown).ok().flatten().and_then(|json| json.to_string().ok());
            let shown = json.or_else(|| thrown.get::<Coerced<String>>().ok().map(|text| text.0));
            ctx.catch();
            return Failure::script(format!("The script threw {}", brief(shown.unwrap_or_default())));
        };
        let field = |name: &str| {
            let value = error.get::<_, Value>(name).ok().filter(Value::is_string)?;
            Some(crate::bridge::text(&Context::of(ctx).share(&value)).ok()?.to_string())
        };
        let place = error.get::<_, Option<List<(String, u32, u32)>>>("place").ok().flatten();
        let (place, stack) = (place.map(|List((file, line, column))| Location { file, line, column }), field("stack"));
        let frames = self.off_the_clock(|| self.scripts.frames(stack.as_deref().unwrap_or_default(), place.as_ref()));
        let location = place.or_else(|| self.locate(&stack?));
        let parts =
            [field("name"), field("message").map(spelled_out)].into_iter().flatten().filter(|part| !part.is_empty());
        let message = brief(modules::plain(parts.collect::<Vec<_>>().join(": ")));
        let location = location.or_else(|| self.off_the_clock(|| self.scripts.locate_import(&message)));
        let known = field("code").and_then(|code| KINDS_BY_CODE.into_iter().find(|(known, _)| *known == code));
        let kind = known.map_or(FailureKind::ScriptError, |(_, kind)| kind);
        self.missing_dependency.replace(field(MISSING_DEPENDENCY));
        // Reading a field may have run a getter that threw.
        ctx.catch();
        let thrown = (!frames.is_empty()).then(|| Thrown { stack: frames, ..Thrown::default() }.into());
        Failure { kind, message, location, thrown }
    }

    fn locate(&self, stack: &str) -> Option<Location> {
        let is_timeout = self.stop.borrow().as_ref().is_some_and(|stop| stop.kind == FailureKind::Timeout);
        let looping = is_timeout.then(|| self.off_the_clock(|| self.scripts.locate_loop(stack)));
        looping.flatten().or_else(|| self.scripts.locate(stack))
    }
}

fn stack(ctx: &Ctx<'_>) -> Option<String> {
    Exception::from_message(ctx.clone(), "").ok()?.stack()
}

fn brief(mut message: String) -> String {
    if let Some((cut, _)) = message.char_indices().nth(2000) {
        message.replace_range(cut.., "…");
    }
    message
}

pub(crate) const UNCHANGEABLE: &str = "cannot change a property of undefined or null";
pub(crate) const NOT_A_FUNCTION: &str = "what is called here is not a function";

/// The interpreter's messages that do not say what went wrong.
fn spelled_out(message: String) -> String {
    match message.as_str() {
        "value has no property" => UNCHANGEABLE.to_owned(),
        "not a function" => NOT_A_FUNCTION.to_owned(),
        _ => message,
    }
}
