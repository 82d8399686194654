//! Q's server side: the `byTool` view, a tool's `POST /migration`, and Q-server's admin route.

use std::collections::{BTreeMap, HashMap};

use mstudio_document::{Value, decode, parse};
use serde_json::value::RawValue;

use super::checks::false_change_flag;
use crate::{
    Finding, OptionSpec, Status, codes,
    server::{Answer, Call, Endpoints, View, Wish},
};

pub const TOOL: OptionSpec = OptionSpec {
    name: "tool",
    value_name: Some("NAME"),
    choices: &[],
    help: "The tool's name in stored items [default: from the package's name; q-election-votes is election_votes]",
};

pub fn view(package: &str, options: &BTreeMap<String, String>) -> View {
    let package = package.rsplit('/').next().unwrap_or(package).to_lowercase().replace('-', "_");
    let usual = package.strip_prefix("q_").unwrap_or(&package);
    View {
        design: "items",
        name: "byTool",
        map: "function (doc) {\n  if (doc.tool) {\n    emit(doc.tool, 1);\n  }\n}",
        reduce: "_count",
        key: options.get(TOOL.name).map_or(usual, String::as_str).to_owned(),
        option: TOOL.name,
    }
}

pub struct QEndpoints;

impl QEndpoints {
    /// `tool` is from the path, which lets one server stand in for several tools.
    fn item(&self, tool: Option<&str>, body: &[u8]) -> Result<Wish, Answer> {
        let unreadable = |error| self.refusal(400, &format!("The body is not JSON: {error}."));
        let (text, _) = decode(body).map_err(unreadable)?;
        let payload = parse(&text).map_err(unreadable)?;
        // The item's own text, so that what the scripts leave alone comes back byte for byte.
        let members: HashMap<String, &RawValue> = serde_json::from_str(&text).unwrap_or_default();
        match members.get("item") {
            None => Err(self.refusal(400, "\"item\" is required")),
            Some(_) if payload["item"].as_object().is_none() => Err(self.refusal(400, "\"item\" must be an object")),
            Some(item) => Ok(Wish::Result {
                key: tool.or(payload["item"]["tool"].as_str()).map(str::to_owned),
                is_guess: tool.is_none(),
                document: item.get().to_owned(),
            }),
        }
    }
}

fn word(status: Status) -> &'static str {
    match status {
        Status::Changed => "updated",
        Status::Unchanged => "not updated",
        Status::Failed | Status::Conflict => "failed",
    }
}

impl Endpoints for QEndpoints {
    fn routes(&self) -> &'static [&'static str] {
        &["POST /migration", "POST /{tool}/migration", "GET /admin/migration/{tool}/{id?}"]
    }

    fn wish(&self, call: &Call<'_>) -> Result<Wish, Answer> {
        match (call.method, call.path) {
            ("POST", ["migration"]) => self.item(None, call.body),
            ("POST", [tool, "migration"]) => self.item(Some(tool), call.body),
            ("GET", ["admin", "migration", tool, rest @ ..]) if rest.len() <= 1 => {
                let id = rest.first().filter(|id| !id.is_empty()).map(|id| (*id).to_owned());
                Ok(Wish::Migration { key: (*tool).to_owned(), id })
            }
            _ => Err(self.refusal(404, "Not Found")),
        }
    }

    fn result(&self, status: Status, document: &str, findings: &[Finding]) -> Answer {
        // The studio refuses an object that is plainly no item of the tool. The route does not look.
        let is_fault = |finding: &&Finding| finding.is_error() && !finding.is(&codes::UNREADABLE_INPUT);
        match findings.iter().find(is_fault) {
            Some(fault) => {
                let place = fault.location.as_ref().map(|at| format!("{}, line {}: ", at.file, at.line));
                self.refusal(500, &format!("{}{}", place.unwrap_or_default(), fault.message))
            }
            None if status == Status::Changed || findings.iter().any(false_change_flag::is_empty_claim) => {
                Answer { status: 200, body: format!("{{\"item\":{document}}}") }
            }
            None => Answer { status: 304, body: String::new() },
        }
    }

    fn migration(&self, is_of_one: bool, documents: &[(&str, Status)]) -> Answer {
        if let (true, [(_, status)]) = (is_of_one, documents) {
            return Answer::json(200, &Value::object([("status", word(*status).into())]));
        }
        let groups = [Status::Changed, Status::Unchanged, Status::Failed].map(word).into_iter().filter_map(|name| {
            let ids: Vec<Value> =
                documents.iter().filter(|(_, status)| word(*status) == name).map(|(id, _)| (*id).into()).collect();
            (!ids.is_empty()).then(|| (name, ids.into()))
        });
        Answer::json(200, &Value::object(groups))
    }

    /// In the form of hapi's errors.
    fn refusal(&self, status: u16, message: &str) -> Answer {
        let error = match status {
            400 => "Bad Request",
            401 => "Unauthorized",
            404 => "Not Found",
            408 => "Request Time-out",
            409 => "Conflict",
            413 => "Request Entity Too Large",
            431 => "Request Header Fields Too Large",
            501 => "Not Implemented",
            503 => "Service Unavailable",
            _ => "Internal Server Error",
        };
        let members = [("statusCode", i64::from(status).into()), ("error", error.into()), ("message", message.into())];
        Answer::json(status, &Value::object(members))
    }
}
