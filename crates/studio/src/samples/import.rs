//! Turns what the user offers as samples into paths: files and folders, pasted text, and a database's documents.

use std::path::{Path, PathBuf};

use mstudio_engine::{Cancel, Detail, Document, Engine, OpenBundle, RunOptions, codes, store};

use crate::{Error, Result, files};

const MOST_FROM_A_DATABASE: usize = 200;

/// Resolves typed paths, and refuses them if they hold no document.
pub fn checked_paths(bundle: &OpenBundle, typed: &[String]) -> Result<Vec<PathBuf>> {
    let paths = files::all_existing(typed)?;
    if store::discover(&paths, bundle.dialect)?.list.is_empty() {
        let (documents, endings) = (bundle.dialect.nouns().documents, bundle.dialect.extensions().join(" or ."));
        return Err(Error::new(format!("There are no {documents} in that folder. Their names end in .{endings}.")));
    }
    Ok(paths)
}

/// The ending under which the dialect reads `text`.
fn ending_for(engine: &Engine, bundle: &OpenBundle, text: &str) -> Result<&'static str> {
    let (usual, others) = bundle.dialect.extensions().split_first().unwrap_or((&"json", &[]));
    let Err(not_json) = mstudio_document::parse(text) else { return Ok(usual) };
    let mut refusal = format!("This is not JSON: {not_json}");
    for ending in others.iter().filter(|ending| **ending != "json" && !text.trim_start().starts_with(['{', '['])) {
        let (document, mut fault) = (Document::new(format!("pasted.{ending}"), text), None);
        engine.run(bundle, [document], &RunOptions::new(Detail::Outcome), &Cancel::default(), |outcome| {
            fault = outcome.report.findings.into_iter().find(|finding| finding.is(&codes::UNREADABLE_INPUT));
            Ok(())
        })?;
        let Some(fault) = fault else { return Ok(ending) };
        refusal = fault.location.map_or(fault.message.clone(), |at| format!("Line {}: {}", at.line, fault.message));
    }
    Err(Error::new(refusal))
}

/// Gives the new file in `folder`.
pub fn save_pasted(engine: &Engine, bundle: &OpenBundle, folder: &Path, name: &str, text: &str) -> Result<PathBuf> {
    let ending = ending_for(engine, bundle, text)?;
    let file = files::vacant(folder, &files::unused_name(folder, name, &format!(".{ending}")))?;
    files::write(&file, text.as_bytes())?;
    files::resolved(&file)
}

/// Copies a database's first documents to a file in `folder`, replacing an earlier copy. No keystroke then waits for
/// the network, and no password need be stored.
pub fn copy_from_database(bundle: &OpenBundle, folder: &Path, url: &str) -> Result<PathBuf> {
    let mut inputs = bundle.inputs(&[url.trim().into()])?;
    inputs.list.truncate(MOST_FROM_A_DATABASE);
    let address = store::without_password(url.trim());
    let mut lines = String::new();
    for document in inputs.documents(bundle.dialect) {
        let text = document.text.map_err(|error| Error::new(format!("{}: {}", document.source, error.message)))?;
        lines.extend([text.replace(['\r', '\n'], " ").as_str(), "\n"]);
    }
    if lines.is_empty() {
        return Err(Error::new(format!("{address} has no {} for this bundle.", bundle.dialect.nouns().documents)));
    }
    let name = address.rsplit('@').next().unwrap_or_default().rsplit("://").next().unwrap_or_default();
    let name = name.chars().take(100).collect::<String>().replace(|letter: char| !letter.is_alphanumeric(), "-");
    let file = folder.join(name.trim_matches('-')).with_extension("jsonl");
    files::write(&file, lines.as_bytes())?;
    files::resolved(&file)
}
