//! One set of globals and module state, in either runtime, under the dialect's limits.

use std::{
    rc::Rc,
    time::{Duration, Instant},
};

use mstudio_document::Value;

use crate::{
    Exported, Failure, FailureKind, Handle, Log, Loss, Notice, Scripts, chance,
    runtime::{self, Runtime, RuntimeValue},
    state::StateWatch,
    values::EarlierDocuments,
};

/// What to do with a function's result.
#[derive(Clone, Copy, PartialEq)]
pub enum Wait {
    /// Take it as it is, like a synchronous host.
    No,
    /// Await it.
    Promise,
}

/// A finished call. The output is there whether or not it failed.
pub struct Call {
    pub result: Result<Handle, Failure>,
    /// The script's own time.
    pub time: Duration,
    pub logs: Vec<Log>,
    pub notices: Vec<Notice>,
}

/// Cheap to clone. A realm that [`Self::is_spent`] fails every call: make a new one.
#[derive(Clone)]
pub struct Realm(pub(crate) Rc<dyn Runtime>);

impl Realm {
    pub fn new(scripts: &Rc<Scripts>) -> Result<Self, Failure> {
        runtime::start(scripts).map(Self)
    }

    /// A realm for loading `paths`, and for serving many documents. See [`Self::is_as_loaded`].
    pub fn watched(scripts: &Rc<Scripts>, paths: &[String]) -> Result<Self, Failure> {
        let realm = Self::new(scripts)?;
        if let Some(proof) = scripts.proof(paths).filter(|_| realm.0.prepare_watch()) {
            realm.0.state().watch.replace(StateWatch::Loading(proof));
        }
        Ok(realm)
    }

    /// Whether it is certain that the documents so far have left nothing behind. It never is for scripts that are not
    /// [inert](Scripts::are_inert). Asking compares some hundreds of objects.
    pub fn is_as_loaded(&self) -> bool {
        match *self.0.state().watch.borrow() {
            StateWatch::Off => false,
            StateWatch::Loading(_) => true,
            StateWatch::Started => !self.0.has_jobs() && self.0.matches_snapshot(),
        }
    }

    /// Called before each document comes in, and before each call. Only the first time does anything.
    fn start_watch(&self) {
        let watch = &self.0.state().watch;
        let StateWatch::Loading(proof) = watch.borrow().clone() else { return };
        watch.replace(if self.0.take_snapshot(&proof) { StateWatch::Started } else { StateWatch::Off });
    }

    /// Whether a limit or an abort has ended this realm.
    pub fn is_spent(&self) -> bool {
        self.0.state().is_stopped()
    }

    /// Whether its scripts have so far had nothing but their own text and what the host gave them: no import, no file,
    /// no clock and no random number. The same calls would then give the same again.
    pub fn is_self_contained(&self) -> bool {
        !self.0.state().has_looked_around.get()
    }

    pub fn time_limit(&self) -> Duration {
        self.0.state().scripts.rules.time_limit
    }

    /// Runs a module of the bundle, and gives an ES module's namespace or CommonJS's `module.exports`.
    pub fn load(&self, path: &str) -> Call {
        let state = self.0.state();
        state.is_loading.set(true);
        let load = || self.0.load(&state.off_the_clock(|| state.scripts.module_name(path)));
        let call = chance::aside(path, || self.timed(load));
        state.is_loading.set(false);
        call
    }

    pub fn call(&self, function: &Handle, this: Option<&Handle>, arguments: &[&Handle], wait: Wait) -> Call {
        self.start_watch();
        let arguments: Vec<_> = arguments.iter().map(|argument| &argument.value).collect();
        let mut call = self.timed(|| self.0.call(&function.value, this.map(|this| &this.value), &arguments, wait));
        call.result = call.result.map_err(|failure| failure.or_at(function.location()));
        call
    }

    /// If the latest load or call failed because a declared dependency was not found, that dependency's name.
    pub fn missing_dependency(&self) -> Option<String> {
        self.0.state().missing_dependency.borrow().clone()
    }

    /// What `JSON.parse` would give, as far as a script can tell.
    pub fn import(&self, value: &Value) -> Result<Handle, Failure> {
        // As in the host, what an earlier call left pending runs before the next document comes.
        if self.0.has_jobs() {
            self.limited(|| self.0.run_jobs())?;
            self.0.state().take_output();
        }
        self.start_watch();
        self.0.import(value).map(|value| self.keep(value))
    }

    /// What `JSON.stringify` would write. Parts that equal those of `like` are shared with it.
    pub fn export(&self, handle: &Handle, like: Option<&Value>) -> Result<Exported, Failure> {
        // Getters may run, so there is a limit; it is a wide one, since the time is mostly ours.
        let deadline = Instant::now() + self.time_limit() * 5;
        let export = |earlier| self.guarded(deadline, || self.0.export(&handle.value, like, earlier));
        let exported = export(EarlierDocuments::MayBeKept)?;
        // Scripts that keep nothing get whichever documents their worker does, so those must not bear on a result.
        match exported.losses.iter().any(Loss::is_uncertain_integer) && self.is_as_loaded() {
            true => export(EarlierDocuments::Gone),
            false => Ok(exported),
        }
    }

    pub fn global(&self) -> Handle {
        self.keep(self.0.global())
    }

    /// Gives scripts a global function of the host. A failure that it returns cannot be caught.
    pub fn define(
        &self,
        name: &str,
        function: impl Fn(&[Value]) -> Result<Value, Failure> + 'static,
    ) -> Result<(), Failure> {
        self.limited(|| self.0.define(name, Box::new(function)))
    }

    pub(crate) fn keep(&self, value: RuntimeValue) -> Handle {
        Handle::new(self.clone(), value)
    }

    fn timed(&self, work: impl FnOnce() -> Result<RuntimeValue, Failure>) -> Call {
        let state = self.0.state();
        state.missing_dependency.take();
        chance::begin_call();
        let start = Instant::now();
        let result = self.limited(work).map(|value| self.keep(value));
        let time = start.elapsed();
        if let Some(denial) = state.denial.take().filter(|_| result.is_ok()) {
            state.add_notice(denial);
        }
        if !result.as_ref().is_err_and(|failure| failure.kind == FailureKind::ScriptError) {
            state.missing_dependency.take();
        }
        let (logs, notices) = state.take_output();
        Call { result, time, logs, notices }
    }

    /// Runs anything that may reach a script's code, under the dialect's time limit.
    pub(crate) fn limited<T>(&self, work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
        self.guarded(Instant::now() + self.time_limit(), work)
    }

    fn guarded<T>(&self, deadline: Instant, work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
        let state = self.0.state();
        if let Some(failure) = state.reason_to_stop() {
            return Err(failure);
        }
        state.set_deadline(Some(deadline));
        let result = work();
        let stop = state.reason_to_stop();
        state.set_deadline(None);
        match (stop, result) {
            (Some(stop), Ok(_)) => Err(stop),
            (Some(stop), Err(failure)) => Err(stop.or_thrown_as(failure)),
            (None, result) => result,
        }
    }
}
