//! The JSON report, a contract with other programs: keys are added, and never changed or removed.
//! Documents are written as they come, so the summary stands after them.

use std::io::{self, Write};

use mstudio_dialects::{Finding, StepReport};
use mstudio_document::{Cause, Change};
use mstudio_sandbox::{Assignment, Location};
use serde_json::{Value, json};

use crate::{DocumentReport, OpenBundle, Summary};

const FORMAT: u32 = 1;

pub struct JsonReport<W> {
    out: W,
    is_empty: bool,
}

impl<W: Write> JsonReport<W> {
    pub fn begin(mut out: W, bundle: &OpenBundle) -> io::Result<Self> {
        let about = json!({ "name": bundle.about.name, "version": bundle.about.version });
        let dialect = json!(bundle.dialect.name());
        write!(out, r#"{{"format":{FORMAT},"dialect":{dialect},"bundle":{about},"documents":["#)?;
        Ok(Self { out, is_empty: true })
    }

    pub fn document(&mut self, report: &DocumentReport) -> io::Result<()> {
        let head = without_nulls(json!({
            "source": report.source,
            "index": report.index,
            "title": report.title,
            "status": report.status,
            "micros": report.micros,
            "scriptMicros": report.script_micros,
            "varying": Some(&report.varying).filter(|places| !places.is_empty()),
            "steps": report.steps.iter().map(step).collect::<Value>(),
            "findings": report.findings.iter().map(finding).collect::<Value>(),
            "assignments": report.trace.as_ref().map(|trace| trace.assignments.iter().map(assignment).collect::<Value>()),
        }))
        .to_string();
        let comma = if std::mem::take(&mut self.is_empty) { "" } else { "," };
        // The patch is JSON text already, with digits and escapes that `serde_json` would not keep.
        let patch = report.patch.iter().map(|operation| operation.0.as_str()).collect::<Vec<_>>().join(",");
        write!(self.out, "{comma}\n{},\"id\":{},\"patch\":[{patch}]}}", &head[..head.len() - 1], json!(report.id))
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

fn step(step: &StepReport) -> Value {
    let logs =
        step.logs.iter().map(|log| placed(json!({ "level": log.level, "text": log.text }), log.location.as_ref()));
    without_nulls(json!({
        "name": step.name,
        "kind": Some(&step.kind).filter(|kind| !kind.is_empty()),
        "pointer": step.pointer,
        "status": step.status,
        "note": step.note,
        "micros": step.micros,
        "logs": logs.collect::<Value>(),
        "changes": step.changes.iter().map(change).collect::<Value>(),
    }))
}

fn change(change: &Change) -> Value {
    let from = change.old_pointer.as_ref().filter(|old| **old != change.pointer);
    let mut fields = json!({ "kind": change.kind, "pointer": change.pointer, "from": from });
    match &change.cause {
        Some(Cause::Line { file, line }) => (fields["file"], fields["line"]) = (json!(file), json!(line)),
        Some(Cause::Rule(rule)) => fields["rule"] = json!(rule),
        None => {}
    }
    without_nulls(fields)
}

fn assignment(Assignment { step, location, before, after, count }: &Assignment) -> Value {
    placed(without_nulls(json!({ "step": step, "before": before, "after": after, "count": count })), Some(location))
}

fn finding(finding: &Finding) -> Value {
    let fields = json!({
        "code": finding.code,
        "severity": finding.severity,
        "message": super::message_with_flags(finding),
        "pointer": finding.pointer,
        "step": finding.step,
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
