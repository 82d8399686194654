//! The files of accepted results: one for each sample, as indented JSON that reads well in a review.

use std::{collections::BTreeSet, io::ErrorKind};

use mstudio_dialects::{Dialect, Finding, Severity, Status, codes};
use mstudio_document::{Change, Value, decode, parse};

use super::known_codes::{self, LaterCodes};
use crate::{DocumentReport, Error, OpenBundle, error::cause_of, store::Input};

pub const FOLDER: &str = "accepted";
const FORMAT: i64 = 1;
/// Marks a result in which scripts moved keys. Without it, the order of keys is not compared: release 0.1 did not
/// keep a script's order, and what it accepted must still pass.
pub(super) const REORDERED: &str = "reordered";

pub(super) enum StoredResult {
    Missing,
    /// The file is not JSON, for this cause.
    Unreadable(String),
    Documents(Vec<Value>, LaterCodes),
}

/// Scripts that are bundles of their own may share a folder, so each gets a subfolder for its results.
fn folder(bundle: &OpenBundle) -> String {
    match bundle.single_file() {
        Some(file) => format!("{FOLDER}/{}", file.replace('/', "-")),
        None => FOLDER.to_owned(),
    }
}

/// A sample's name, and the file of its result. `taken` is in lower case, as some file systems compare names.
pub(super) fn place(bundle: &OpenBundle, sample: &Input, taken: &mut BTreeSet<String>) -> (String, String) {
    let name = sample.relative.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/");
    let stem = format!("{}/{}", folder(bundle), name.strip_suffix(".json").unwrap_or(&name));
    let mut files = (1..).map(|count| if count == 1 { format!("{stem}.json") } else { format!("{stem}-{count}.json") });
    let file = files.find(|file| taken.insert(file.to_lowercase())).unwrap_or_default();
    (name, file)
}

pub(super) fn text(sample: &str, dialect: &dyn Dialect, reports: &[DocumentReport]) -> String {
    let documents = reports.iter().map(|report| entry(report, &LaterCodes::default())).collect();
    let members = [
        ("format", (FORMAT as f64).into()),
        (known_codes::KEY, known_codes::to_record(dialect).into()),
        ("sample", sample.into()),
        ("documents", documents),
    ];
    Value::object(members).to_pretty_json() + "\n"
}

/// One document's result as the file holds it, without the warnings that `later` excuses.
pub(super) fn entry(report: &DocumentReport, later: &LaterCodes) -> Value {
    let status = match report.status {
        Status::Changed => "changed",
        Status::Unchanged => "unchanged",
        Status::Failed | Status::Conflict => "failed",
    };
    let is_compared = |finding: &&Finding| finding.severity != Severity::Note && !later.excuses(finding);
    let findings = report.findings.iter().filter(is_compared).map(finding).collect();
    let result = report.values.as_ref().filter(|_| report.status != Status::Failed);
    let result = result.and_then(|values| parse(&values.after).ok()).map(|result| ("result", result));
    let has_moved_keys =
        result.is_some() && report.steps.iter().flat_map(|step| &step.changes).any(Change::is_moved_key);
    let reordered = has_moved_keys.then(|| (REORDERED, true.into()));
    Value::object([("status", status.into()), ("findings", findings)].into_iter().chain(reordered).chain(result))
}

/// A finding is stored without its line, which edits move, and without the studio's message, which releases change.
pub(super) fn finding(finding: &Finding) -> Value {
    let pointer =
        finding.pointer.as_deref().filter(|pointer| !pointer.is_empty()).map(|pointer| ("pointer", pointer.into()));
    let message = (finding.is(&codes::ABORTED)).then(|| ("message", finding.message.as_str().into()));
    Value::object([("code", (*finding.code).into())].into_iter().chain(pointer).chain(message))
}

/// Reads from the disk, since accepting changes the files while the bundle stays open.
fn bytes(bundle: &OpenBundle, file: &str) -> Result<Option<Vec<u8>>, String> {
    match bundle.folder().map(|folder| std::fs::read(folder.join(file))) {
        Some(Ok(bytes)) => Ok(Some(bytes)),
        Some(Err(error)) if error.kind() == ErrorKind::NotFound => Ok(None),
        Some(Err(error)) => Err(cause_of(&error)),
        None => Ok(bundle.files().bytes(file).ok().map(|bytes| bytes.to_vec())),
    }
}

/// Fails for a file that must not be overwritten: a newer format, or JSON that is something else.
pub(super) fn read(bundle: &OpenBundle, file: &str) -> Result<StoredResult, Error> {
    let json = match bytes(bundle, file) {
        Ok(None) => return Ok(StoredResult::Missing),
        Ok(Some(bytes)) => decode(&bytes).and_then(|(text, _)| parse(&text)),
        Err(cause) => return Err(Error::Refused(format!("{file} cannot be read: {cause}."))),
    };
    let json = match json {
        Ok(json) => json,
        Err(error) => return Ok(StoredResult::Unreadable(error.to_string())),
    };
    match (json["format"].as_i64(), json["documents"].as_array()) {
        (Some(format), _) if format > FORMAT => Err(Error::Refused(format!(
            "{file} has format {format}, from a newer Migration Studio. Update the studio to test this bundle."
        ))),
        (Some(FORMAT), Some(documents)) if json["sample"].as_str().is_some() => {
            Ok(StoredResult::Documents(documents.to_vec(), LaterCodes::of(&json, bundle.dialect)))
        }
        _ => Err(Error::Refused(format!("{file} is not an accepted result. Move it out of the way, or delete it."))),
    }
}

/// Every accepted result in the bundle. Other files in the folder are not the studio's.
pub(super) fn all(bundle: &OpenBundle) -> Vec<String> {
    let accepted = folder(bundle);
    let mut files = match bundle.folder() {
        None => bundle.files().walk(&accepted),
        Some(root) => (walkdir::WalkDir::new(root.join(&accepted)).sort_by_file_name().into_iter().flatten())
            .filter(|entry| entry.file_type().is_file())
            .filter_map(|entry| Some(entry.path().strip_prefix(root).ok()?.to_str()?.replace('\\', "/")))
            .collect(),
    };
    let scripts: Vec<_> =
        bundle.about.scripts.iter().map(|path| format!("{accepted}/{}/", path.replace('/', "-"))).collect();
    files.retain(|file| {
        !scripts.iter().any(|folder| file.starts_with(folder))
            && matches!(read(bundle, file), Ok(StoredResult::Documents(..)))
    });
    files
}
