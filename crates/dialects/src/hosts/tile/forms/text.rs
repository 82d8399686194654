//! A document's text. `om` refuses keys that it does not know, so in YAML the record is a comment.

use std::ops::Range;

use mstudio_document::{Position, ReadError, Value, parse, pointer, rewrite};

use super::{ExportForm, SET_ASIDE, VARIABLES};
use crate::shared::yaml::{self, Duplicates};
use crate::{
    Finding, codes,
    hosts::tile::{
        layout::is_yaml,
        record::{APPLIED, FORMAT, FORMAT_KEY, VERSION},
    },
};

const RECORD_KEYS: [&str; 5] = [FORMAT_KEY, VERSION, APPLIED, VARIABLES, SET_ASIDE];

pub fn read(name: &str, text: &str) -> Result<Value, ReadError> {
    if !is_yaml(name) {
        let document = parse(text)?;
        let Err(refusal) = ExportForm::of(&document) else { return Ok(document) };
        let at = refusal.pointer.unwrap_or_default();
        let key = pointer::segments(&at).next_back().map(|key| Value::from(&*key).to_json());
        return Err(ReadError::at(text, key.and_then(|key| text.find(&key)).unwrap_or(0), refusal.message));
    }
    let root = yaml::read(text, Duplicates::Refuse)?;
    let (mut document, comment) = (root.value.clone(), find_record(text));
    if let Some(comment) = &comment {
        for (key, value) in read_record(text, comment)?.members() {
            if key.as_str() != FORMAT_KEY || *value != FORMAT.into() {
                document.set(key.clone(), value.clone());
            }
        }
    }
    let Err(refusal) = ExportForm::of(&document) else { return Ok(document) };
    let at = refusal.pointer.unwrap_or_default();
    let comment = comment.filter(|_| root.value.at(&at).is_none());
    Err(ReadError::at(text, comment.map_or_else(|| root.offset_of(&at), |comment| comment.start), refusal.message))
}

pub fn write(name: &str, text: &str, old: &Value, new: &Value) -> Result<String, Finding> {
    if !is_yaml(name) {
        return Ok(rewrite(text, old, new));
    }
    if new.extent().depth > yaml::MAX_DEPTH {
        let message = format!("The result nests deeper than the limit of {} levels for YAML.", yaml::MAX_DEPTH);
        return Err(codes::LIMIT.finding(message));
    }
    let written = write_yaml(text, new).filter(|written| read(name, written).is_ok_and(|again| again == *new));
    written.ok_or_else(|| {
        codes::UNREADABLE_INPUT.finding(
            "The result cannot be written into this YAML so that it reads back the same, and the file is left as it was. Check that each key of the result is a property's reference, and that the file has no '?' keys.",
        )
    })
}

fn write_yaml(text: &str, new: &Value) -> Option<String> {
    let root = yaml::read(text, Duplicates::Refuse).ok()?;
    let (mut body, mut record) = (new.clone(), Value::object([(FORMAT_KEY, FORMAT.into())]));
    for key in RECORD_KEYS.into_iter().filter(|key| root.value.get(key).is_none()) {
        if let Some(value) = body.as_object_mut()?.remove(key) {
            record.set(key, value);
        }
    }
    let mut written = yaml::rewrite(text, &root, &body)?;
    if record.members().len() > 1 {
        let newline = if text.contains("\r\n") { "\r\n" } else { "\n" };
        let comment: String = yaml::emit(&record).lines().map(|line| format!("# {line}{newline}")).collect();
        match find_record(&written) {
            Some(old) => written.replace_range(old, &comment),
            // The blank line keeps the user's own first comment apart from the record.
            None => written.insert_str(0, &(comment + newline)),
        }
    }
    Some(written)
}

/// The run of comment lines that hold the record's keys, and what is listed below them.
fn find_record(text: &str) -> Option<Range<usize>> {
    let (mut run, mut is_record, mut offset): (Option<usize>, _, _) = (None, false, 0);
    for line in text.split_inclusive('\n') {
        let content = line.strip_prefix("# ").unwrap_or_default();
        let key = content.split_once(':').map(|(key, _)| key).filter(|key| RECORD_KEYS.contains(key));
        if key.is_some() || (run.is_some() && content.starts_with([' ', '-'])) {
            run.get_or_insert(offset);
            is_record |= key == Some(APPLIED) || key == Some(FORMAT_KEY);
        } else if is_record {
            break;
        } else {
            run = None;
        }
        offset += line.len();
    }
    Some(run.filter(|_| is_record)?..offset)
}

fn read_record(text: &str, comment: &Range<usize>) -> Result<Value, ReadError> {
    let lines: String = text[comment.clone()].split_inclusive('\n').map(|line| &line["# ".len()..]).collect();
    yaml::read(&lines, Duplicates::Refuse).map(|root| root.value).map_err(|error| {
        let Position { line, column } = error.position;
        let position = Position { line, column: column + 2 }.after(Position::of(text, comment.start));
        let message = format!("The record of applied migrations is damaged. {}", error.message);
        ReadError { position, message, ..error }
    })
}
