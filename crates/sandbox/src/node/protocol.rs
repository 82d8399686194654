//! What a worker and its Node process say to each other. `js/in-node/driver/main.js` answers the requests.

use serde::{Deserialize, Serialize};

use crate::{
    Level,
    script_error::ScriptError,
    state::{ChanceSource, Running},
    values::Unstorable,
};

/// Values are named by numbers.
#[derive(Serialize)]
#[serde(tag = "name", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub(super) enum Request<'a> {
    Open { holds_chance: bool },
    Close,
    Load { path: &'a str },
    Call { function: u32, this: Option<u32>, values: Vec<u32>, waits: bool },
    RunJobs,
    Describe { value: u32 },
    Export { value: u32 },
    Define { key: &'a str, function: usize },
    Get { object: u32, key: &'a str },
    Set { object: u32, key: &'a str, value: u32 },
    Keys { object: u32 },
    Watch,
    StartWatch { globals: Vec<&'a str>, most: usize },
    IsAsLoaded,
}

/// A request, with what has happened since the last one. Each exchange costs two switches between processes.
#[derive(Serialize)]
pub(super) struct Envelope<'a> {
    #[serde(flatten)]
    pub request: &'a Request<'a>,
    /// The worker's own numbers for new values. The body lists what [`super::values::Crossing::import`] gave for each.
    pub imported: Vec<u32>,
    pub dropped: Vec<u32>,
}

/// Each request ends with one of the first four. Before that, Node may tell and ask.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Message {
    Done(serde_json::Value),
    Threw(ScriptError),
    /// The JSON or the text of something that was thrown, and is no error.
    ThrewValue(String),
    Unstorable(Unstorable),
    Tell(Remark),
    Ask(Question),
}

/// These get no answer.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Remark {
    Log {
        level: Level,
        text: String,
        stack: Stack,
    },
    UsedChance {
        source: ChanceSource,
        stack: Stack,
    },
    /// How many of the fractions that were lent a script has taken.
    Drew(u32),
    Waited(f64),
    LeftJobs,
    PendingWork,
    LoadingPackages(i32),
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
pub(super) enum Question {
    Resolve {
        specifier: String,
        from: String,
        is_import: bool,
    },
    Unit(String),
    Absence(String),
    Filename(String),
    RealPath(String),
    Read {
        path: String,
        stack: Stack,
    },
    Deny {
        message: String,
        stack: Stack,
    },
    /// The body holds its arguments, as a JSON list.
    Host {
        function: usize,
        stack: Stack,
    },
    /// With the count of reads since the last time.
    Now(u32),
    Fractions(u16),
    Bytes(u16),
    /// In how many milliseconds the next timer is due, if there is one.
    Timer(Option<f64>),
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Answer {
    Value(serde_json::Value),
    Error(ScriptError),
}

#[derive(Deserialize)]
pub(super) struct Stack(pub String);

impl Running for Stack {
    fn stack(&self) -> Option<String> {
        Some(self.0.clone())
    }
}

/// All that the worker can learn of a value without asking again.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Description {
    pub id: u32,
    pub is_nothing: bool,
    pub is_truthy: bool,
    pub is_object: bool,
    pub is_function: bool,
    pub is_promise: bool,
    pub text: Option<String>,
    pub place: Option<(String, u32, u32)>,
    /// Of a call's result, where that is a small and plain object.
    pub members: Option<Vec<(String, Description)>>,
}
