//! A realm in a Node process.

use std::{
    cell::{Cell, RefCell},
    io,
    rc::Rc,
};

use mstudio_document::Value;
use serde::de::DeserializeOwned;

use super::{
    launcher::Ending,
    process::{NodeProcess, ProcessPool},
    protocol::{Description, Envelope, Message, Request},
    values::Crossing,
};
use crate::{
    Exported, Failure, FailureKind, Scripts, Wait, chance,
    modules::{MOST_WATCHED_PROPERTIES, Proof},
    runtime::{HostFunction, Runtime, RuntimeValue, ValueTest},
    script_error,
    state::RealmState,
    values::EarlierDocuments,
};

/// The text that V8 may have written of a result before it turned out too large.
const REFUSED_TEXT_BYTES: usize = 32 << 20;
/// The driver keeps `globalThis` under this number.
const GLOBAL: u32 = 0;
/// The driver's own numbers are below this.
const FIRST_IMPORT: u32 = 1 << 30;
/// Reading more than this would count as the next script's time.
const MOST_WAITING_BYTES: usize = 16 << 10;

/// The head and the body of Node's answer, or what the script threw.
type Answered<T> = Result<(T, Vec<u8>), Failure>;

type DroppedValues = Rc<RefCell<Vec<u32>>>;

pub(crate) struct NodeValue {
    description: Description,
    /// The exchange that told of it. `members` and `json` hold until the next one, which may run a script.
    exchange: u64,
    members: Option<Vec<(String, RuntimeValue)>>,
    /// Empty unless Node sent it unasked.
    json: String,
    dropped: DroppedValues,
}

/// Imports that go to Node with the next request.
#[derive(Default)]
struct WaitingImports {
    ids: Vec<u32>,
    /// Each after a comma.
    texts: String,
    count: u32,
}

impl Drop for NodeValue {
    fn drop(&mut self) {
        self.dropped.borrow_mut().extend(Some(self.description.id).filter(|id| *id != GLOBAL));
    }
}

pub(crate) struct NodeRealm {
    pub(super) state: RealmState,
    pub(super) functions: RefCell<Vec<HostFunction>>,
    pub(super) has_jobs: Cell<bool>,
    /// `None` once it has been killed.
    process: RefCell<Option<NodeProcess>>,
    pool: Rc<ProcessPool>,
    crossing: RefCell<Crossing>,
    imports: RefCell<WaitingImports>,
    exchanges: Cell<u64>,
    dropped: DroppedValues,
}

impl Drop for NodeRealm {
    fn drop(&mut self) {
        // Jobs that are left would run in the next realm.
        self.process
            .take()
            .filter(|_| !self.has_jobs.get())
            .into_iter()
            .for_each(|process| self.pool.give_back(process));
    }
}

fn description(value: &RuntimeValue) -> &Description {
    &in_node(value).description
}

fn in_node(value: &RuntimeValue) -> &NodeValue {
    match value {
        RuntimeValue::Node(value) => value,
        RuntimeValue::QuickJs(_) => unreachable!("a thread has one runtime"),
    }
}

fn id(value: &RuntimeValue) -> u32 {
    description(value).id
}

impl NodeRealm {
    pub fn new(scripts: &Rc<Scripts>, pool: Rc<ProcessPool>) -> Result<Self, Failure> {
        let (state, process) = (RealmState::new(scripts.clone()), RefCell::new(Some(pool.take()?)));
        let (functions, has_jobs, crossing, imports, exchanges, dropped) = Default::default();
        let realm = Self { state, functions, has_jobs, process, pool, crossing, imports, exchanges, dropped };
        realm.ask::<()>(&Request::Open { holds_chance: chance::is_held(scripts.mode.repeatable) })?;
        Ok(realm)
    }

    fn keep(&self, description: Description) -> RuntimeValue {
        self.keep_with(description, "")
    }

    /// `json` is the value's own, or else has a line for each of its members.
    fn keep_with(&self, mut description: Description, json: &str) -> RuntimeValue {
        let kept = |((key, member), json)| (key, self.keep_with(member, json));
        let members = description.members.take().map(|all| all.into_iter().zip(json.split('\n')).map(kept).collect());
        let json = if members.is_some() { String::new() } else { json.to_owned() };
        let (exchange, dropped) = (self.exchanges.get(), self.dropped.clone());
        RuntimeValue::Node(Rc::new(NodeValue { description, exchange, members, json, dropped }))
    }

    fn still_known<'v>(&self, value: &'v RuntimeValue) -> Option<&'v NodeValue> {
        Some(in_node(value)).filter(|value| value.exchange == self.exchanges.get())
    }

    fn known_members<'v>(&self, object: &'v RuntimeValue) -> Option<&'v [(String, RuntimeValue)]> {
        self.still_known(object)?.members.as_deref()
    }

    fn ask<T: DeserializeOwned>(&self, request: &Request<'_>) -> Result<T, Failure> {
        Ok(self.exchange(request)?.0)
    }

    fn ask_for_value(&self, request: &Request<'_>) -> Result<RuntimeValue, Failure> {
        self.exchange(request).map(|(description, json)| self.keep_with(description, &String::from_utf8_lossy(&json)))
    }

    /// A reason to stop kills the process, so no script can catch it.
    fn exchange<T: DeserializeOwned>(&self, request: &Request<'_>) -> Answered<T> {
        self.exchanges.update(|count| count + 1);
        let mut slot = self.process.borrow_mut();
        let Some(process) = slot.as_mut() else { return Err(self.reason_for_ending()) };
        // Writing a result takes memory that is not the script's, and the driver limits the result's size.
        let answered = match request {
            Request::Export { .. } => process.unlimited(|process| self.converse(process, request)),
            _ => self.converse(process, request),
        };
        let Ok(answered) = answered else {
            if !self.state.is_stopped() {
                self.state.stop(self.failure_of(process.end()));
            }
            *slot = None;
            return Err(self.reason_for_ending());
        };
        match &answered {
            Ok((_, text)) => process.make_room(text.len()),
            Err(failure) if failure.kind == FailureKind::Limit => process.make_room(REFUSED_TEXT_BYTES),
            Err(_) => {}
        }
        answered
    }

    fn failure_of(&self, ending: &Ending) -> Failure {
        match ending {
            Ending::Timeout => Failure::timeout(self.state.scripts.rules.time_limit),
            Ending::OutOfMemory => Failure::out_of_memory(),
            Ending::Crashed(how) => Failure::script(format!("Node ended while it ran the script ({how}).")),
        }
    }

    fn reason_for_ending(&self) -> Failure {
        self.state.reason_to_stop().unwrap_or_else(|| Failure::script("Node has ended."))
    }

    /// Fails where the process has ended, or the script must stop.
    fn converse<T: DeserializeOwned>(
        &self,
        process: &mut NodeProcess,
        request: &Request<'_>,
    ) -> io::Result<Answered<T>> {
        let mut imports = self.imports.borrow_mut();
        let (imported, texts) = (std::mem::take(&mut imports.ids), std::mem::take(&mut imports.texts));
        drop(imports);
        process.make_room(texts.len());
        let body = texts.strip_prefix(',').map(|list| format!("[{list}]")).unwrap_or_default();
        process.send(&Envelope { request, imported, dropped: self.dropped.take() }, body.as_bytes())?;
        while self.state.reason_to_stop().is_none() {
            let (message, body) = process.receive(self.state.deadline())?;
            match message {
                Message::Done(answer) => return Ok(Ok((serde_json::from_value(answer)?, body))),
                Message::Threw(error) => return Ok(Err(self.state.failure_from(error))),
                Message::ThrewValue(shown) => return Ok(Err(script_error::of_value(shown))),
                Message::Unstorable(cause) => return Ok(Err(self.state.failure_from(cause.into()))),
                Message::Tell(remark) => self.note(remark),
                Message::Ask(question) => self.answer(process, question, &body)?,
            }
        }
        Err(io::ErrorKind::Interrupted.into())
    }
}

impl Runtime for NodeRealm {
    fn state(&self) -> &RealmState {
        &self.state
    }

    fn load(&self, path: &str) -> Result<RuntimeValue, Failure> {
        self.ask_for_value(&Request::Load { path })
    }

    fn call(
        &self,
        function: &RuntimeValue,
        this: Option<&RuntimeValue>,
        arguments: &[&RuntimeValue],
        wait: Wait,
    ) -> Result<RuntimeValue, Failure> {
        let (function, this, values) = (id(function), this.map(id), arguments.iter().copied().map(id).collect());
        self.ask_for_value(&Request::Call { function, this, values, waits: wait == Wait::Promise })
    }

    fn has_jobs(&self) -> bool {
        self.has_jobs.get()
    }

    fn run_jobs(&self) -> Result<(), Failure> {
        self.has_jobs.set(false);
        self.ask(&Request::RunJobs)
    }

    fn import(&self, value: &Value) -> Result<RuntimeValue, Failure> {
        let mut imports = self.imports.borrow_mut();
        imports.count = imports.count.wrapping_add(1) % FIRST_IMPORT;
        let id = FIRST_IMPORT + imports.count;
        imports.ids.push(id);
        imports.texts.extend([",", &self.crossing.borrow_mut().import(value)]);
        let is_object = matches!(value, Value::Array(_) | Value::Object(_));
        let can_wait = is_object && imports.texts.len() <= MOST_WAITING_BYTES;
        drop(imports);
        let imported = self.keep(Description { id, is_object, is_truthy: true, ..Description::default() });
        if can_wait { Ok(imported) } else { self.ask_for_value(&Request::Describe { value: id }) }
    }

    fn export(
        &self,
        value: &RuntimeValue,
        like: Option<&Value>,
        earlier: EarlierDocuments,
    ) -> Result<Exported, Failure> {
        let (notes, text) = match self.still_known(value).filter(|known| !known.json.is_empty()) {
            Some(known) => (Vec::new(), known.json.clone().into()),
            None => self.exchange(&Request::Export { value: id(value) })?,
        };
        let exported = self.crossing.borrow_mut().export(&String::from_utf8_lossy(&text), notes, like, earlier);
        exported.map_err(|cause| self.state.failure_from(cause.into()))
    }

    fn global(&self) -> RuntimeValue {
        self.keep(Description { id: GLOBAL, is_truthy: true, is_object: true, ..Description::default() })
    }

    fn define(&self, key: &str, function: HostFunction) -> Result<(), Failure> {
        let index = self.functions.borrow().len();
        self.functions.borrow_mut().push(function);
        self.ask(&Request::Define { key, function: index })
    }

    fn is(&self, value: &RuntimeValue, test: ValueTest) -> bool {
        let value = description(value);
        match test {
            ValueTest::Nothing => value.is_nothing,
            ValueTest::Truthy => value.is_truthy,
            ValueTest::Object => value.is_object,
            ValueTest::Function => value.is_function,
            ValueTest::Promise => value.is_promise,
        }
    }

    fn as_string(&self, value: &RuntimeValue) -> Option<String> {
        description(value).text.clone()
    }

    fn get(&self, object: &RuntimeValue, key: &str) -> Result<RuntimeValue, Failure> {
        let known = self.known_members(object).and_then(|members| members.iter().find(|(known, _)| known == key));
        known.map_or_else(|| self.ask_for_value(&Request::Get { object: id(object), key }), |(_, it)| Ok(it.clone()))
    }

    fn set(&self, object: &RuntimeValue, key: &str, value: &RuntimeValue) -> Result<(), Failure> {
        self.ask(&Request::Set { object: id(object), key, value: id(value) })
    }

    fn keys(&self, object: &RuntimeValue) -> Result<Vec<String>, Failure> {
        let known = self.known_members(object).map(|members| members.iter().map(|(key, _)| key.clone()).collect());
        known.map_or_else(|| self.ask(&Request::Keys { object: id(object) }), Ok)
    }

    fn place_of(&self, function: &RuntimeValue) -> Option<(String, u32, u32)> {
        description(function).place.clone()
    }

    fn prepare_watch(&self) -> bool {
        self.ask::<()>(&Request::Watch).is_ok()
    }

    fn take_snapshot(&self, proof: &Proof) -> bool {
        let globals = proof.globals.iter().copied().collect();
        self.ask(&Request::StartWatch { globals, most: MOST_WATCHED_PROPERTIES }).unwrap_or(false)
    }

    fn matches_snapshot(&self) -> bool {
        self.ask(&Request::IsAsLoaded).unwrap_or(false)
    }
}
