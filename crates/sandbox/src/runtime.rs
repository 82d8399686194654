//! What a JavaScript engine must do for a [`crate::Realm`], and which of the two engines this thread uses.

use std::{cell::RefCell, rc::Rc, sync::Arc};

use mstudio_document::Value;

use crate::{
    Asked, Exported, Failure, Location, Scripts, Wait,
    modules::Proof,
    node::{NodeLauncher, NodeRealm, NodeValue, ProcessPool},
    quickjs::QuickJsRealm,
    state::RealmState,
    values::EarlierDocuments,
};

thread_local! {
    static NODE: RefCell<Option<Rc<ProcessPool>>> = const { RefCell::new(None) };
}

/// From now on, this thread's realms are in Node. Call it before the thread reads its first script.
pub fn run_scripts_in_node(launcher: NodeLauncher) {
    NODE.set(Some(Rc::new(ProcessPool::new(launcher))));
}

pub fn runs_scripts_in_node() -> bool {
    NODE.with_borrow(Option::is_some)
}

pub(crate) fn start(scripts: &Rc<Scripts>) -> Result<Rc<dyn Runtime>, Failure> {
    Ok(match NODE.with_borrow(Clone::clone) {
        Some(pool) => Rc::new(NodeRealm::new(scripts, pool)?),
        None => Rc::new(QuickJsRealm::new(scripts)?),
    })
}

/// A script's value, in the runtime that made it.
#[derive(Clone)]
pub(crate) enum RuntimeValue {
    QuickJs(rquickjs::Persistent<rquickjs::Value<'static>>),
    Node(Rc<NodeValue>),
}

/// What can be known of a value without running a script's code.
#[derive(Clone, Copy)]
pub(crate) enum ValueTest {
    Nothing,
    Truthy,
    Object,
    Function,
    Promise,
}

pub(crate) type HostFunction = Box<dyn Fn(&[Value]) -> Result<Value, Failure>>;

/// One realm of an engine. [`crate::Realm`] has each method's contract, and sets the deadline around it.
pub(crate) trait Runtime {
    fn state(&self) -> &RealmState;

    fn load(&self, path: &str) -> Result<RuntimeValue, Failure>;

    fn call(
        &self,
        function: &RuntimeValue,
        this: Option<&RuntimeValue>,
        arguments: &[&RuntimeValue],
        wait: Wait,
    ) -> Result<RuntimeValue, Failure>;

    /// Whether a call that was not awaited has left promise jobs, which [`Self::run_jobs`] runs.
    fn has_jobs(&self) -> bool;

    fn run_jobs(&self) -> Result<(), Failure>;

    fn import(&self, value: &Value) -> Result<RuntimeValue, Failure>;

    fn export(
        &self,
        value: &RuntimeValue,
        like: Option<&Value>,
        earlier: EarlierDocuments,
    ) -> Result<Exported, Failure>;

    fn global(&self) -> RuntimeValue;

    fn define(&self, name: &str, function: HostFunction) -> Result<(), Failure>;

    fn is(&self, value: &RuntimeValue, test: ValueTest) -> bool;

    fn as_string(&self, value: &RuntimeValue) -> Option<String>;

    fn get(&self, object: &RuntimeValue, key: &str) -> Result<RuntimeValue, Failure>;

    fn set(&self, object: &RuntimeValue, key: &str, value: &RuntimeValue) -> Result<(), Failure>;

    fn keys(&self, object: &RuntimeValue) -> Result<Vec<String>, Failure>;

    /// `None` where the runtime does not know which keys are new.
    fn added_keys(&self, _object: &RuntimeValue) -> Option<Vec<String>> {
        None
    }

    /// A function's file, line and column in bytes, in the code that the engine compiled.
    fn place_of(&self, function: &RuntimeValue) -> Option<(String, u32, u32)>;

    /// Called before the proved modules load. Says whether they can be watched.
    fn prepare_watch(&self) -> bool;

    /// Records all that the scripts can reach. Says whether it could.
    fn take_snapshot(&self, proof: &Proof) -> bool;

    fn matches_snapshot(&self) -> bool;

    /// Only QuickJS traces.
    fn writer(&self, _value: &RuntimeValue, _pointer: &str, _asked: Asked<'_>) -> Option<Arc<Location>> {
        None
    }
}
