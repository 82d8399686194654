//! Carries out what a request asks for: one document's result, or a migration in the database.

use std::sync::PoisonError;

use axum::{
    body::Body,
    http::{Request, header},
    response::Response,
};
use mstudio_dialects::{
    Detail, Status,
    server::{Answer, Call, Wish},
};
use mstudio_sandbox::process::Cancel;
use percent_encoding::percent_decode_str;

use super::{Served, Server, connection::Received};
use crate::{
    Document, Error, OpenBundle, Outcome, RunOptions,
    migrate::{Destination, Event, Plan},
    report::message_with_flags,
    store::{
        Input, Inputs, Listed,
        database::{self, DatabaseAddress},
    },
};

/// What the server's log says beside the answer.
#[derive(Default)]
struct LogDetails {
    run: Option<String>,
    failures: Vec<String>,
}

impl Server<'_> {
    /// Blocks until the work is done and logged.
    pub(super) fn respond(&self, request: Received, log: impl Fn(Served<'_>)) -> Response {
        let mut details = LogDetails::default();
        let (call, answer) = match request {
            Ok(request) => {
                let answer = self.answer(&request, &mut details).unwrap_or_else(|refusal| refusal);
                (format!("{} {}", request.method(), request.uri().path()), answer)
            }
            Err((status, why)) => ("A request".to_owned(), self.endpoints.refusal(status, &why)),
        };
        log(Served { call: &call, answer: &answer, run: details.run.as_deref(), failures: &details.failures });
        let mut response = Response::builder().status(answer.status).header(header::CACHE_CONTROL, "no-cache");
        if let Some(run) = details.run {
            response = response.header("x-migration-run", run);
        }
        if answer.status == 401 {
            response = response.header(header::WWW_AUTHENTICATE, "Bearer");
        }
        if !answer.body.is_empty() {
            response = response.header(header::CONTENT_TYPE, "application/json; charset=utf-8");
        }
        response.body(Body::from(answer.body)).expect("a dialect's status and a run's id are valid in HTTP")
    }

    /// A refusal is the `Err`, so that `?` can return it.
    fn answer(&self, request: &Request<Vec<u8>>, details: &mut LogDetails) -> Result<Answer, Answer> {
        let parts = request.uri().path().split('/').skip(1);
        let parts: Vec<_> = parts.map(|part| percent_decode_str(part).decode_utf8_lossy()).collect();
        let path: Vec<&str> = parts.iter().map(|part| &**part).collect();
        match self.endpoints.wish(&Call { method: request.method().as_str(), path: &path, body: request.body() })? {
            Wish::Result { key, is_guess, document } => {
                let bundle = match &self.bundles[..] {
                    [(_, only)] if is_guess => only,
                    _ => self.bundle(key.as_deref().unwrap_or_default())?,
                };
                self.result(bundle, &document).map_err(|error| self.failure(&error))
            }
            Wish::Migration { key, id } => {
                let address = DatabaseAddress { ids: Vec::from_iter(id), ..self.admit(request)?.clone() };
                self.migration(self.bundle(&key)?, address, details).map_err(|error| self.failure(&error))
            }
        }
    }

    fn bundle(&self, key: &str) -> Result<&OpenBundle, Answer> {
        self.bundles.iter().find(|(served, _)| served == key).map(|(_, bundle)| *bundle).ok_or_else(|| {
            let keys: Vec<_> = self.keys().collect();
            self.endpoints.refusal(501, &format!("This server has no '{key}'. It has: {}.", keys.join(", ")))
        })
    }

    fn admit(&self, request: &Request<Vec<u8>>) -> Result<&DatabaseAddress, Answer> {
        let refuse = |why| self.endpoints.refusal(401, why);
        let no_database = || refuse("This server was started with no --database, so it admits nobody.");
        let (address, token) = self.admin.as_ref().ok_or_else(no_database)?;
        let shown = request.headers().get("authorization").and_then(|value| value.to_str().ok()?.split_once(' '));
        // Tokens are compared by their hashes, since that comparison takes constant time.
        let is_admitted = shown.is_some_and(|(scheme, secret)| {
            scheme.eq_ignore_ascii_case("bearer") && blake3::hash(secret.trim().as_bytes()) == *token
        });
        is_admitted
            .then_some(address)
            .ok_or_else(|| refuse("This route needs the header 'Authorization: Bearer TOKEN'."))
    }

    fn failure(&self, error: &Error) -> Answer {
        let status = if matches!(error, Error::Database(_)) { 503 } else { 500 };
        self.endpoints.refusal(status, &error.to_string())
    }

    fn result(&self, bundle: &OpenBundle, text: &str) -> Result<Answer, Error> {
        let (options, mut outcomes) = (RunOptions { output: true, ..RunOptions::new(Detail::Outcome) }, Vec::new());
        _ = self.worker_permits.1.lock().unwrap_or_else(PoisonError::into_inner).recv();
        let ran =
            self.engine.run(bundle, [Document::new("request.json", text)], &options, &Cancel::default(), |outcome| {
                outcomes.push(outcome);
                Ok(())
            });
        _ = self.worker_permits.0.send(());
        let Outcome { report, output, .. } = ran.and_then(|()| outcomes.pop().ok_or(Error::Cancelled))?;
        Ok(self.endpoints.result(report.status, output.as_deref().unwrap_or(text), &report.findings))
    }

    fn migration(
        &self,
        bundle: &OpenBundle,
        address: DatabaseAddress,
        details: &mut LogDetails,
    ) -> Result<Answer, Error> {
        let _turn = self.migrating.lock().unwrap_or_else(PoisonError::into_inner);
        let (id, named) = (address.ids.first().cloned(), vec![address.named().into()]);
        let list = database::inputs(address, bundle.view().as_ref(), true)?;
        if let Some(id) = id.as_ref().filter(|_| list.is_empty()) {
            return Ok(self.endpoints.refusal(404, &format!("The database has no '{id}' for {}.", bundle.about.name)));
        }
        let inputs = Inputs { list, named, ..Inputs::default() };
        let mut ids = inputs.list.iter().filter_map(Input::listed).map(Listed::id);
        let mut documents = Vec::new();
        let ending =
            self.engine.prepare(bundle, &inputs, Plan::new(Destination::InPlace))?.run(&Cancel::default(), |event| {
                if let Event::Document(report) = event
                    && let Some(id) = ids.next()
                {
                    documents.push((id, report.status));
                    let has_failed = matches!(report.status, Status::Failed | Status::Conflict);
                    let cause = report.findings.iter().find(|finding| has_failed && finding.is_error());
                    details.failures.extend(cause.map(|finding| format!("{id}: {}", message_with_flags(finding))));
                }
                Ok(())
            });
        details.run = ending.run;
        Ok(match ending.stopped {
            None => self.endpoints.migration(id.is_some(), &documents),
            Some(error) => {
                let (changed, total) = (ending.summary.changed, inputs.list.len());
                let message = format!(
                    "The run broke off after changing {changed} of {total}, and the same request goes on with it. {error}"
                );
                self.endpoints.refusal(503, &message)
            }
        })
    }
}
