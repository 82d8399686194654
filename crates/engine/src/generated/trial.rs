//! Makes documents with chosen settings, runs the scripts on them, and reads the results as the new version would.

use std::cell::Cell;

use mstudio_dialects::{
    Detail, Finding, Status, codes,
    schemas::{Claim, Outline, Pick, ReleasedScripts, Role, Setting},
};
use mstudio_document::{Value, parse};
use mstudio_sandbox::process::Cancel;

use super::{parts, views};
use crate::{
    Document, DocumentReport, Engine, Error, OpenBundle, RunOptions, Tracing,
    link::out_of_turn,
    run::TaskOutcome,
    worker::protocol::{GeneratedText, Orders, Reading, Reply, Request, SchemaReply, SchemaRequest, Task},
};

/// A field, by its index in [`Outline::old`], with one of its settings.
pub type Choice = (usize, Setting);

/// A generated document, or a sample with no choices.
#[derive(Clone)]
pub struct Made {
    pub document: Document,
    pub choices: Vec<Choice>,
    /// The pointer of each choice.
    pub places: Vec<String>,
    pub is_sample: bool,
}

impl Made {
    pub fn of_sample(document: Document) -> Self {
        Self { document, choices: Vec::new(), places: Vec::new(), is_sample: true }
    }

    /// Lower for a document that shows a thing more plainly. A generated one holds nothing of a customer's, and an
    /// element that is merely there says best that none of its values is to blame.
    pub fn rank(&self) -> impl Ord + use<> {
        let has_only = |role| self.choices.iter().all(|(_, setting)| setting.role == role);
        (self.is_sample, self.choices.len(), !has_only(Role::Presence), !has_only(Role::Value), self.document.size())
    }
}

#[derive(Clone)]
pub struct Tried {
    pub made: Made,
    pub report: DocumentReport,
    /// For each finding, the field at its pointer: as the input has it, and as the result has it.
    pub names: Vec<[Option<String>; 2]>,
    /// `None` after an error.
    pub result: Option<Document>,
    /// What the new version reads of the result, [`views::pruned`], and without what comes from the clock or chance.
    pub kept: Option<Value>,
    pub given: Vec<String>,
}

impl Tried {
    /// The choices whose values are not in the result as they were.
    pub fn changed_choices(&self) -> impl Iterator<Item = &Choice> {
        let input = self.made.document.text.as_ref().ok().and_then(|text| parse(text).ok()).unwrap_or_default();
        let is_same = move |(_, setting): &Choice, at: &str, kept: &Value| {
            let [before, after] = [&input, kept].map(|value| value.at(at).map(views::pruned).unwrap_or_default());
            before == after || setting.role == Role::Shape && setting.json.is_none()
        };
        let all = self.made.choices.iter().zip(self.made.places.iter().map(String::as_str));
        all.filter(move |(choice, at)| !self.kept.as_ref().is_some_and(|kept| is_same(choice, at, kept)))
            .map(|(choice, _)| choice)
    }

    pub fn is_aborted(&self) -> bool {
        self.report.findings.iter().any(|finding| finding.is(&codes::ABORTED))
    }
}

/// One upgrade, from the bundle's old version to the bundle.
pub struct Trial<'a> {
    pub engine: &'a Engine,
    pub bundle: OpenBundle,
    pub cancel: &'a Cancel,
    /// Empty where a schema is not known.
    pub outline: Outline,
    /// Why it is not.
    pub obstacle: Option<Finding>,
    /// One for each sample that was given.
    pub claims: Vec<Claim>,
    pub released: ReleasedScripts,
    /// The samples that stand in for a missing old version.
    lent: Vec<Document>,
    runs: Cell<usize>,
}

impl<'a> Trial<'a> {
    pub fn new(
        engine: &'a Engine,
        bundle: OpenBundle,
        samples: &[Document],
        cancel: &'a Cancel,
    ) -> Result<Self, Error> {
        let mut link = bundle.link(engine, cancel);
        let (mut outline, claims, obstacle) =
            match link.ask(&Request::Schemas(SchemaRequest::Outline(samples.to_vec())))? {
                Reply::Schemas(Ok(SchemaReply::Outline(outline, claims))) => (*outline, claims, None),
                Reply::Schemas(Err(finding)) => (Outline::default(), vec![Claim::Maybe; samples.len()], Some(finding)),
                _ => return Err(out_of_turn()),
            };
        let released = match bundle.hangs.is_none().then(|| link.ask(&Request::ReleasedScripts)).transpose()? {
            Some(Reply::ReleasedScripts(released)) => released,
            _ => ReleasedScripts::default(),
        };
        drop(link);
        parts::add_to(&mut outline.old);
        let lent = if bundle.old_tree().is_some() { Vec::new() } else { samples.to_vec() };
        Ok(Self { engine, bundle, cancel, outline, obstacle, claims, released, lent, runs: Cell::new(0) })
    }

    /// How many documents it has run.
    pub fn runs(&self) -> usize {
        self.runs.get()
    }

    pub fn name(&self, field: usize) -> &str {
        &self.outline.old[field].declared.name
    }

    /// "grasp.force has no value".
    pub fn label(&self, made: &Made) -> String {
        const MOST_NAMED: usize = 3;
        let each: Vec<_> =
            made.choices.iter().map(|(field, setting)| format!("{} {}", self.name(*field), setting.label)).collect();
        match each.is_empty() {
            true if made.is_sample => format!("the sample {}", mstudio_sandbox::file_name(&made.document.source)),
            true => "nothing optional is set".to_owned(),
            false => mstudio_dialects::first_few(&each, MOST_NAMED),
        }
    }

    /// `None` where a schema is not known.
    fn ask(&self, request: SchemaRequest) -> Result<Option<SchemaReply>, Error> {
        match self.bundle.link(self.engine, self.cancel).ask(&Request::Schemas(request))? {
            Reply::Schemas(reply) => Ok(reply.ok()),
            _ => Err(out_of_turn()),
        }
    }

    /// A document for each list of choices, with those of them that can stand together.
    pub fn make(&self, all: Vec<Vec<Choice>>) -> Result<Vec<Option<Made>>, Error> {
        let pick =
            |(field, setting): &Choice| Pick { key: self.outline.old[*field].key.clone(), setting: setting.clone() };
        let picks = all.iter().map(|choices| choices.iter().map(pick).collect()).collect();
        let Some(SchemaReply::Generated(generated)) = self.ask(SchemaRequest::Generate(self.lent.clone(), picks))?
        else {
            return Ok(vec![None; all.len()]);
        };
        let source = format!("generated.{}", self.bundle.dialect.extensions()[0]);
        let made = |(choices, generated): (Vec<Choice>, Option<GeneratedText>)| {
            let GeneratedText { text, places } = generated?;
            let (choices, places) =
                choices.into_iter().zip(places).filter_map(|(choice, at)| Some((choice, at?))).unzip();
            Some(Made { document: Document::new(source.as_str(), text), choices, places, is_sample: false })
        };
        Ok(all.into_iter().zip(generated).map(made).collect())
    }

    /// Makes and runs each document whose choices can all stand together.
    pub fn try_choices(&self, all: Vec<Vec<Choice>>, tracing: Tracing) -> Result<Vec<Option<Tried>>, Error> {
        let counts: Vec<_> = all.iter().map(Vec::len).collect();
        let whole = self
            .make(all)?
            .into_iter()
            .zip(counts)
            .map(|(made, count)| made.filter(|made| made.choices.len() == count));
        let made: Vec<_> = whole.collect();
        let mut tried = self.run(made.iter().flatten().cloned().collect(), tracing)?.into_iter();
        Ok(made.iter().map(|made| made.as_ref().and_then(|_| tried.next())).collect())
    }

    fn outcomes(&self, documents: Vec<Document>, options: &RunOptions) -> Result<Vec<TaskOutcome>, Error> {
        self.runs.set(self.runs.get() + documents.len());
        let orders = Orders { had: self.released.had.clone(), wants_output: true, ..Orders::default() };
        let tasks = documents.into_iter().map(|document| Task { document, orders: orders.clone() });
        let mut outcomes = Vec::new();
        self.engine.run_tasks(&self.bundle, tasks, options, self.cancel, |outcome| {
            outcomes.push(outcome);
            Ok(())
        })?;
        Ok(outcomes)
    }

    /// Each document's result, or its first error. Nothing is checked that costs time.
    pub fn upgrade(&self, documents: Vec<Document>) -> Result<Vec<Result<Document, Finding>>, Error> {
        let options = RunOptions { rerun: Some(false), conceal: true, ..RunOptions::new(Detail::Outcome) };
        Ok(self.outcomes(documents, &options)?.iter().map(result_of).collect())
    }

    pub fn run(&self, made: Vec<Made>, tracing: Tracing) -> Result<Vec<Tried>, Error> {
        let detail = if tracing == Tracing::Lines { Detail::Values } else { Detail::Changes };
        let options =
            RunOptions { rerun: Some(true), conceal: true, skips_patch: true, tracing, ..RunOptions::new(detail) };
        let outcomes = self.outcomes(made.iter().map(|made| made.document.clone()).collect(), &options)?;
        let mut asked = Vec::new();
        for done in &outcomes {
            let (document, findings) = (&done.outcome.document, &done.outcome.report.findings);
            let pointers: Vec<_> = findings.iter().map(|finding| finding.pointer.clone().unwrap_or_default()).collect();
            asked.extend((!pointers.is_empty()).then(|| (document.clone(), pointers.clone())));
            asked.push((result_of(done).unwrap_or_else(|_| document.clone()), pointers));
        }
        let mut readings = self.read(asked)?.into_iter();
        let tried = |(made, done): (Made, TaskOutcome)| {
            let (result, report) = (result_of(&done).ok(), done.outcome.report);
            let before = if report.findings.is_empty() { None } else { readings.next() };
            let Reading { kept, given, names } = readings.next().unwrap_or_default();
            let names = before.unwrap_or_default().names.into_iter().zip(names).map(<[_; 2]>::from).collect();
            let kept =
                result.as_ref().and_then(|_| parse(&kept).ok()).map(|kept| views::without(kept, &report.varying));
            Tried { made, report, names, result, kept, given }
        };
        Ok(made.into_iter().zip(outcomes).map(tried).collect())
    }

    /// With no schema, nothing is kept and nothing has a name.
    pub fn read(&self, documents: Vec<(Document, Vec<String>)>) -> Result<Vec<Reading>, Error> {
        let unread = |(_, pointers): &(Document, Vec<String>)| Reading {
            names: vec![None; pointers.len()],
            ..Reading::default()
        };
        let fallback = documents.iter().map(unread).collect();
        match self.ask(SchemaRequest::Read(documents))? {
            Some(SchemaReply::Read(readings)) => Ok(readings),
            _ => Ok(fallback),
        }
    }
}

fn result_of(TaskOutcome { outcome, .. }: &TaskOutcome) -> Result<Document, Finding> {
    if outcome.report.status == Status::Failed {
        let findings = &outcome.report.findings;
        let cause = findings.iter().find(|finding| finding.is_error()).or(findings.first());
        return Err(cause.cloned().unwrap_or_else(|| codes::SCRIPT_ERROR.finding("It failed.")));
    }
    let changed = |text: &String| Document { text: Ok(text.as_str().into()), ..outcome.document.clone() };
    Ok(outcome.output.as_ref().map_or_else(|| outcome.document.clone(), changed))
}
