//! Carries out what a request asks for: one document's result, or a migration in the database.

use std::sync::PoisonError;

use mstudio_dialects::{
    Detail, Status,
    server::{Answer, Call, Wish},
};
use mstudio_sandbox::process::Cancel;
use percent_encoding::percent_decode_str;
use ureq_proto::http::Request;

use super::Server;
use crate::{
    Document, Error, OpenBundle, RunOptions,
    migrate::{Destination, Event, Plan},
    store::{
        Inputs, Origin,
        database::{self, Address},
    },
};

/// What the server's log says beside the answer.
#[derive(Default)]
pub(super) struct Notes {
    pub run: Option<String>,
    pub failures: Vec<String>,
}

impl Server<'_> {
    /// The error is an answer too.
    pub(super) fn answer(
        &self,
        request: &Request<Vec<u8>>,
        cancel: &Cancel,
        notes: &mut Notes,
    ) -> Result<Answer, Answer> {
        let parts = request.uri().path().split('/').skip(1);
        let parts: Vec<_> = parts.map(|part| percent_decode_str(part).decode_utf8_lossy()).collect();
        let path: Vec<&str> = parts.iter().map(|part| &**part).collect();
        match self.endpoints.wish(&Call { method: request.method().as_str(), path: &path, body: request.body() })? {
            Wish::Result { key, is_guess, document } => {
                let bundle = match &self.bundles[..] {
                    [(_, only)] if is_guess => only,
                    _ => self.bundle(key.as_deref().unwrap_or_default())?,
                };
                self.result(bundle, &document, cancel).map_err(|error| self.failure(&error))
            }
            Wish::Migration { key, id } => {
                let address = Address { ids: Vec::from_iter(id), ..self.admit(request)?.clone() };
                self.migration(self.bundle(&key)?, address, cancel, notes).map_err(|error| self.failure(&error))
            }
        }
    }

    fn bundle(&self, key: &str) -> Result<&OpenBundle, Answer> {
        self.bundles.iter().find(|(own, _)| own == key).map(|(_, bundle)| *bundle).ok_or_else(|| {
            let keys: Vec<_> = self.keys().collect();
            self.endpoints.refusal(501, &format!("This server has no '{key}'. It has: {}.", keys.join(", ")))
        })
    }

    fn admit(&self, request: &Request<Vec<u8>>) -> Result<&Address, Answer> {
        let Some((address, token)) = &self.admin else {
            return Err(self
                .endpoints
                .refusal(401, "This server was started with no --database, so it admits nobody."));
        };
        let shown = request.headers().get("authorization").and_then(|own| own.to_str().ok()?.split_once(' '));
        match shown {
            // These hashes compare in constant time.
            Some((kind, own))
                if kind.eq_ignore_ascii_case("bearer") && blake3::hash(own.trim().as_bytes()) == *token =>
            {
                Ok(address)
            }
            _ => Err(self.endpoints.refusal(401, "This route needs the header 'Authorization: Bearer TOKEN'.")),
        }
    }

    fn failure(&self, error: &Error) -> Answer {
        match error {
            Error::Cancelled => self.endpoints.refusal(503, "The server is stopping."),
            Error::Database(_) => self.endpoints.refusal(503, &error.to_string()),
            _ => self.endpoints.refusal(500, &error.to_string()),
        }
    }

    fn result(&self, bundle: &OpenBundle, text: &str, cancel: &Cancel) -> Result<Answer, Error> {
        let (options, mut outcomes) = (RunOptions { output: true, ..RunOptions::new(Detail::Outcome) }, Vec::new());
        _ = self.tickets.1.lock().unwrap_or_else(PoisonError::into_inner).recv();
        let ran = self.engine.run(bundle, [Document::new("request.json", text)], &options, cancel, |outcome| {
            outcomes.push(outcome);
            Ok(())
        });
        _ = self.tickets.0.send(());
        let outcome = ran.and_then(|()| outcomes.pop().ok_or(Error::Cancelled))?;
        Ok(self.endpoints.result(
            outcome.report.status,
            outcome.output.as_deref().unwrap_or(text),
            &outcome.report.findings,
        ))
    }

    fn migration(
        &self,
        bundle: &OpenBundle,
        address: Address,
        cancel: &Cancel,
        notes: &mut Notes,
    ) -> Result<Answer, Error> {
        let _turn = self.migrating.lock().unwrap_or_else(PoisonError::into_inner);
        let (id, named) = (address.ids.first().cloned(), vec![address.named().into()]);
        let list = database::inputs(address, bundle.view().as_ref(), true)?;
        if let Some(id) = id.as_ref().filter(|_| list.is_empty()) {
            return Ok(self.endpoints.refusal(404, &format!("The database has no '{id}' for {}.", bundle.about.name)));
        }
        let inputs = Inputs { list, named, ..Inputs::default() };
        let mut ids = inputs.list.iter().filter_map(|input| match &input.origin {
            Origin::Database(listed) => Some(listed.id()),
            _ => None,
        });
        let mut documents = Vec::new();
        let ending = self.engine.prepare(bundle, &inputs, Plan::new(Destination::InPlace))?.run(cancel, |event| {
            if let Event::Document(report) = event
                && let Some(id) = ids.next()
            {
                documents.push((id, report.status));
                let has_failed = matches!(report.status, Status::Failed | Status::Conflict);
                let cause = report.findings.iter().find(|finding| has_failed && finding.is_error());
                notes.failures.extend(cause.map(|finding| format!("{id}: {}", finding.message)));
            }
            Ok(())
        });
        notes.run = ending.run;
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
