//! Starts the database server, and looks into its databases without the studio's help.

use std::{
    collections::BTreeMap,
    io::{BufRead, BufReader},
    process::{Child, Command, Stdio},
    sync::{
        LazyLock,
        atomic::{AtomicUsize, Ordering},
    },
};

use serde_json::{Value, json};

use crate::harness::with_packages;

/// The status and the body.
pub fn http(method: &str, url: &str, headers: &[(&str, &str)], body: &str) -> (u16, String) {
    let agent =
        ureq::Agent::config_builder().http_status_as_error(false).max_redirects(0).proxy(None).build().new_agent();
    let request = ureq::http::Request::builder().method(method).uri(url).header("content-type", "application/json");
    let request = headers.iter().fold(request, |request, (name, value)| request.header(*name, *value));
    let sent =
        if body.is_empty() { agent.run(request.body(()).unwrap()) } else { agent.run(request.body(body).unwrap()) };
    let mut response = sent.unwrap_or_else(|error| panic!("{method} {url}: {error}"));
    (response.status().as_u16(), response.body_mut().read_to_string().unwrap())
}

/// Runs a script of `tests/couchdb` that prints a port, and ends when its input closes.
pub fn listen(script: &str, arguments: &[&str]) -> (Child, u16) {
    let mut node = Command::new("node");
    node.arg(with_packages("tests/couchdb").join(script)).args(arguments);
    let mut process = node.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let line = BufReader::new(process.stdout.as_mut().unwrap()).lines().next().expect("the server ended");
    (process, line.unwrap().parse().unwrap())
}

/// The server also exits when the tests end, since that closes its standard input.
pub struct Server {
    process: Child,
    port: u16,
}

impl Server {
    pub fn start() -> Self {
        let (process, port) = listen("start.cjs", &[]);
        Self { process, port }
    }

    pub fn stop(mut self) {
        self.process.wait().unwrap();
    }

    pub fn database(&self, documents: Vec<Value>) -> Database {
        self.create("", documents)
    }

    /// Only Apache CouchDB has settings. The value is JSON text.
    pub fn set(&self, section: &str, key: &str, value: &str) {
        let url = format!("http://127.0.0.1:{}/_node/_local/_config/{section}/{key}", self.port);
        assert_eq!(http("PUT", &url, &[], value).0, 200);
    }

    fn create(&self, query: &str, documents: Vec<Value>) -> Database {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let name = format!("items{}", COUNT.fetch_add(1, Ordering::Relaxed));
        let database = Database { url: format!("http://127.0.0.1:{}/{name}", self.port), name };
        assert_eq!(http("PUT", &format!("{}{query}", database.url), &[], "{}").0, 201);
        database.put_all(documents);
        database
    }
}

static SHARED: LazyLock<Server> = LazyLock::new(Server::start);

pub struct Database {
    pub url: String,
    pub name: String,
}

/// The view, as Q's manual gives it.
pub fn view() -> Value {
    let map = "function (doc) {\n if (doc.tool) {\n emit(doc.tool, 1);\n }\n}";
    json!({ "_id": "_design/items", "views": { "byTool": { "map": map, "reduce": "_count" } } })
}

impl Database {
    /// In a server that the tests share.
    pub fn of(documents: Vec<Value>) -> Self {
        SHARED.database(documents)
    }

    pub fn partitioned(documents: Vec<Value>) -> Self {
        SHARED.create("?partitioned=true", documents)
    }

    pub fn with_view(mut documents: Vec<Value>) -> Self {
        documents.push(view());
        Self::of(documents)
    }

    pub fn put_all(&self, documents: Vec<Value>) {
        let (status, body) =
            http("POST", &format!("{}/_bulk_docs", self.url), &[], &json!({ "docs": documents }).to_string());
        assert!(status == 201 && !body.contains("\"error\""), "{body}");
    }

    pub fn get(&self, id: &str) -> Value {
        serde_json::from_str(&http("GET", &format!("{}/{id}", self.url), &[], "").1).unwrap()
    }

    /// As an editor does: it reads again after a conflict.
    pub fn edit(&self, id: &str, key: &str, value: impl Into<Value>) {
        let value = value.into();
        loop {
            let mut document = self.get(id);
            document[key] = value.clone();
            match http("PUT", &format!("{}/{id}", self.url), &[], &document.to_string()) {
                (200 | 201, _) => return,
                (status, body) => assert_eq!(status, 409, "{body}"),
            }
        }
    }

    /// By id, with no design documents.
    pub fn all(&self) -> BTreeMap<String, Value> {
        let rows = self.get("_all_docs?include_docs=true");
        let documents = rows["rows"]
            .as_array()
            .unwrap()
            .iter()
            .map(|row| (row["id"].as_str().unwrap().to_owned(), row["doc"].clone()));
        documents.filter(|(id, _)| !id.starts_with("_design/")).collect()
    }

    /// Each document's text, without its revision.
    pub fn texts(&self) -> Vec<String> {
        let text = |mut document: Value| {
            document.as_object_mut().unwrap().shift_remove("_rev");
            // The server spells these itself.
            document.get_mut("_attachments").into_iter().for_each(Value::sort_all_objects);
            document.to_string()
        };
        self.all().into_values().map(text).collect()
    }

    /// How often each item was migrated.
    pub fn applied(&self) -> Vec<u64> {
        self.all().values().map(|item| item["n"].as_u64().unwrap()).collect()
    }
}
