//! What the worker does for a script that runs in Node: the counterpart of `quickjs/host/`.

use std::{io, rc::Rc, sync::Arc};

use mstudio_document::Value;
use serde_json::json;

use super::{
    NodeRealm,
    process::NodeProcess,
    protocol::{Answer, Question, Remark, Stack},
};
use crate::{
    Entry, Failure, chance,
    modules::{self, ModuleFormat, paths},
    script_error::ScriptError,
};

/// A value for the frame's head, and its body.
type Reply = (serde_json::Value, Arc<[u8]>);

fn plain(value: impl serde::Serialize) -> Reply {
    (json!(value), Arc::default())
}

impl NodeRealm {
    pub(super) fn note(&self, remark: Remark) {
        match remark {
            Remark::Log { level, text, stack } => self.state.log(&stack, level, text),
            Remark::UsedChance { source, stack } => self.state.notice_chance(&stack, source),
            Remark::Drew(count) => (0..count.min(u16::MAX.into())).for_each(|_| _ = chance::fraction()),
            Remark::Waited(millis) => chance::wait(millis),
            Remark::LeftJobs => self.has_jobs.set(true),
            Remark::PendingWork => self.state.notice_pending_work(),
            Remark::LoadingPackages(more) => self.state.count_loading_packages(more),
        }
    }

    /// A script that must stop gets no answer.
    pub(super) fn answer(&self, process: &mut NodeProcess, question: Question, body: &[u8]) -> io::Result<()> {
        match self.reply(process, question, body) {
            _ if self.state.is_stopped() => Ok(()),
            Ok((value, body)) => process.send(&Answer::Value(value), &body),
            Err(error) => process.send(&Answer::Error(*error), &[]),
        }
    }

    fn reply(&self, process: &mut NodeProcess, question: Question, body: &[u8]) -> Result<Reply, Box<ScriptError>> {
        let state = &self.state;
        let thrown = |failure: Failure| Box::new(ScriptError::from(&failure));
        Ok(match question {
            Question::Resolve { specifier, from, is_import } => {
                let by = if is_import { ModuleFormat::Module } else { ModuleFormat::CommonJs };
                plain(state.resolve(&specifier, &from, by).map_err(ScriptError::from)?)
            }
            Question::Unit(path) => state.off_the_clock(|| self.unit(process, &path)).map_err(thrown)?,
            Question::Absence(path) => plain(modules::absence(&path).map(|absence| absence.why)),
            Question::Filename(path) => plain(state.filename(&path)),
            Question::RealPath(absolute) => plain(paths::from_absolute(&absolute).map(|path| state.filename(&path))),
            Question::Read { path, stack } => {
                state.has_looked_around.set(true);
                match state.read(&stack, &path).map_err(thrown)? {
                    Entry::File(bytes) => (true.into(), bytes),
                    Entry::Folder(names) => plain(Vec::from_iter(names.iter().map(|it| (&it.name, it.is_folder)))),
                    _ => plain(()),
                }
            }
            Question::Deny { message, stack } => return Err(thrown(state.deny(&stack, message, false))),
            Question::Host { function, stack } => self.call_host(function, body, stack),
            Question::Now(reads) => self.of_chance(|| plain(chance::now(reads))),
            Question::Fractions(count) => self.of_chance(|| plain(chance::next_fractions(count.into()))),
            Question::Bytes(count) => {
                let mut bytes = vec![0; count.into()];
                let filled = chance::fill(&mut bytes, state.scripts.mode.repeatable);
                filled.map_err(|error| thrown(Failure::script(error.to_string())))?;
                self.of_chance(|| (true.into(), bytes.into()))
            }
            Question::Timer(millis) => plain(state.wait_for_timer(millis)),
        })
    }

    fn of_chance(&self, reply: impl FnOnce() -> Reply) -> Reply {
        self.state.has_looked_around.set(true);
        reply()
    }

    /// A module's code, unless the process has it.
    fn unit(&self, process: &mut NodeProcess, path: &str) -> Result<Reply, Failure> {
        let unit = self.state.scripts.unit(path)?;
        let real_path = self.state.scripts.real_path(path);
        let known = process.units.insert(path.to_owned(), unit.clone());
        let is_known = known.is_some_and(|known| Rc::ptr_eq(&known, &unit));
        let import = |import: &modules::Import| {
            let place = crate::Location::new(path, import.position);
            json!({ "specifier": import.specifier, "name": import.name, "isWhole": import.is_whole, "place": place })
        };
        let head = json!({
            "isKnown": is_known,
            "isModule": unit.format == ModuleFormat::Module,
            "isJson": unit.format == ModuleFormat::Json,
            "isTypeScript": paths::is_typescript(path),
            "filename": paths::absolute(&real_path),
            "url": paths::url(&real_path),
            "imports": unit.imports.iter().map(import).collect::<Vec<_>>(),
        });
        Ok((head, if is_known { Arc::default() } else { unit.code.as_bytes().into() }))
    }

    fn call_host(&self, function: usize, arguments: &[u8], Stack(stack): Stack) -> Reply {
        let arguments = mstudio_document::parse(&String::from_utf8_lossy(arguments)).unwrap_or_default();
        let result = self.functions.borrow().get(function).map_or(Ok(Value::Null), |call| call(arguments.items()));
        let value = result.unwrap_or_else(|failure| {
            let error = ScriptError { stack: Some(stack), ..ScriptError::from(&failure) };
            self.state.stop(failure.or_thrown_as(self.state.failure_from(error)));
            Value::Null
        });
        (true.into(), value.to_json().as_bytes().into())
    }
}
