//! The JSON report, a contract with other programs: keys are added, and never changed or removed.
//! Documents are written as they come, so the summary stands after them.

use std::io::{self, Write};

use mstudio_dialects::{Finding, StepReport};
use mstudio_document::{Cause, Change, ChangeKind, Rule};
use mstudio_sandbox::{Assignment, Frame, Location, ValueTree};
use serde::Serialize;
use serde_json::{Value, json};

use crate::{DocumentReport, OpenBundle, Summary};

const FORMAT: u32 = 1;

pub struct JsonReport<W> {
    out: W,
    is_empty: bool,
}

impl<W: Write> JsonReport<W> {
    pub fn begin(mut out: W, bundle: &OpenBundle) -> io::Result<Self> {
        let about = |bundle: &OpenBundle| json!({ "name": bundle.about.name, "version": bundle.about.version });
        let dialect = json!(bundle.dialect.name());
        write!(out, r#"{{"format":{FORMAT},"dialect":{dialect},"bundle":{},"#, about(bundle))?;
        if let [_, others @ ..] = bundle.bundles()
            && !others.is_empty()
        {
            write!(out, r#""also":{},"#, others.iter().map(about).collect::<Value>())?;
        }
        if let Some(node) = bundle.node_version() {
            write!(out, r#""runtime":{},"node":{},"#, json!(bundle.runtime().name()), json!(node))?;
        }
        out.write_all(br#""documents":["#)?;
        Ok(Self { out, is_empty: true })
    }

    pub fn document(&mut self, report: &DocumentReport) -> io::Result<()> {
        let head = without_nulls(json!({
            "source": report.source,
            "index": report.index,
            "title": report.title,
            "status": report.status,
            "sameInNode": report.same_in_node,
            "micros": report.micros,
            "scriptMicros": report.script_micros,
            "varying": Some(&report.varying).filter(|places| !places.is_empty()),
            "findings": report.findings.iter().map(finding).collect::<Value>(),
            "assignments": report.trace.as_ref().map(|trace| trace.assignments.iter().map(assignment).collect::<Value>()),
        }))
        .to_string();
        let comma = if std::mem::take(&mut self.is_empty) { "" } else { "," };
        write!(self.out, "{comma}\n{},\"steps\":", unclosed(&head))?;
        list(&mut self.out, &report.steps, step)?;
        write!(self.out, ",\"id\":{},\"patch\":", json!(report.id))?;
        // The patch is JSON text already, with digits and escapes that `serde_json` would not keep.
        list(&mut self.out, &report.patch, |out, operation| out.write_all(operation.0.as_bytes()))?;
        self.out.write_all(b"}")
    }

    /// `findings` are the bundle's own, and `more` holds further top-level keys.
    pub fn end(mut self, summary: &Summary, findings: &[Finding], more: &[(&str, Value)]) -> io::Result<()> {
        let findings: Value = findings.iter().map(finding).collect();
        write!(self.out, "\n],\"findings\":{findings},\"summary\":{}", json!(summary))?;
        for (key, value) in more {
            write!(self.out, ",{}:{value}", json!(key))?;
        }
        writeln!(self.out, "}}")?;
        self.out.flush()
    }
}

/// An object's text without its last brace, so that more members can follow.
fn unclosed(object: &str) -> &str {
    &object[..object.len() - 1]
}

/// Writes each item as it comes, since one document may have hundreds of thousands of changes.
fn list<W: Write, T>(out: &mut W, items: &[T], write: impl Fn(&mut W, &T) -> io::Result<()>) -> io::Result<()> {
    out.write_all(b"[")?;
    for (index, item) in items.iter().enumerate() {
        out.write_all(if index == 0 { b"" } else { b"," })?;
        write(out, item)?;
    }
    out.write_all(b"]")
}

fn step(out: &mut impl Write, step: &StepReport) -> io::Result<()> {
    let logs =
        step.logs.iter().map(|log| placed(json!({ "level": log.level, "text": log.text }), log.location.as_ref()));
    let head = without_nulls(json!({
        "name": step.name,
        "kind": Some(&step.kind).filter(|kind| !kind.is_empty()),
        "pointer": step.pointer,
        "status": step.status,
        "note": step.note,
        "micros": step.micros,
        "logs": logs.collect::<Value>(),
    }));
    write!(out, "{},\"changes\":", unclosed(&head.to_string()))?;
    list(out, &step.changes, |out, change| Ok(serde_json::to_writer(out, &JsonChange::of(change))?))?;
    out.write_all(b"}")
}

#[derive(Serialize)]
struct JsonChange<'a> {
    kind: ChangeKind,
    pointer: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    from: Option<&'a str>,
    #[serde(flatten)]
    cause: Option<JsonCause<'a>>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum JsonCause<'a> {
    Line { file: &'a str, line: u32 },
    Rule { rule: Rule },
}

impl<'a> JsonChange<'a> {
    fn of(change: &'a Change) -> Self {
        let from = change.old_pointer.as_deref().filter(|old| *old != change.pointer);
        let cause = change.cause.as_ref().map(|cause| match cause {
            Cause::Line { file, line } => JsonCause::Line { file, line: *line },
            Cause::Rule(rule) => JsonCause::Rule { rule: *rule },
        });
        Self { kind: change.kind, pointer: &change.pointer, from, cause }
    }
}

fn assignment(Assignment { step, location, before, after, count }: &Assignment) -> Value {
    placed(without_nulls(json!({ "step": step, "before": before, "after": after, "count": count })), Some(location))
}

fn frame(Frame { location: Location { file, line, column }, function }: &Frame) -> Value {
    json!({ "file": file, "line": line, "column": column, "function": function })
}

fn local(variable: &ValueTree) -> Value {
    json!({ "name": variable.name, "value": variable.text })
}

fn finding(finding: &Finding) -> Value {
    let thrown = finding.thrown.as_deref();
    let locals = thrown.map(|thrown| &thrown.locals).filter(|locals| !locals.is_empty());
    let fields = json!({
        "code": finding.code,
        "severity": finding.severity,
        "message": super::message_with_flags(finding),
        "pointer": finding.pointer,
        "step": finding.step,
        "reason": finding.reason,
        "stack": thrown.map(|thrown| thrown.stack.iter().map(frame).collect::<Value>()),
        "locals": locals.map(|locals| locals.iter().map(local).collect::<Value>()),
    });
    placed(without_nulls(fields), finding.location.as_deref())
}

fn placed(mut fields: Value, location: Option<&Location>) -> Value {
    if let Some(Location { file, line, column }) = location {
        (fields["file"], fields["line"], fields["column"]) = (json!(file), json!(line), json!(column));
    }
    fields
}

fn without_nulls(mut fields: Value) -> Value {
    if let Some(fields) = fields.as_object_mut() {
        fields.retain(|_, value| !value.is_null());
    }
    fields
}
