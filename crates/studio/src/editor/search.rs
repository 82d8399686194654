//! Finds a text in the bundle's files.

use mstudio_engine::{Location, OpenBundle};
use serde::Serialize;
use ts_rs::TS;

use super::{FileEntry, FileKind};

const MOST_MATCHES: usize = 5000;
/// In characters, on each side of a match.
const CONTEXT: (usize, usize) = (40, 120);

#[derive(Clone, Debug, Serialize, TS)]
#[ts(rename = "SearchMatch")]
pub struct Match {
    at: Location,
    before: String,
    found: String,
    after: String,
}

/// Case counts only if `wanted` has a capital. Samples are left out, since they may hold credentials.
pub fn search(bundle: &OpenBundle, files: &[FileEntry], wanted: &str) -> Vec<Match> {
    let (mut matches, ignores_case) = (Vec::new(), !wanted.contains(char::is_uppercase));
    // A letter whose small form has another length is left as it is, so that offsets hold for the real line.
    let small = |letter: char| letter.to_lowercase().next().filter(|small| small.len_utf8() == letter.len_utf8());
    for FileEntry { path, .. } in files.iter().filter(|file| file.kind != FileKind::Sample && !wanted.is_empty()) {
        for (line, number) in bundle.text(path).unwrap_or_default().lines().zip(1..) {
            let folded =
                ignores_case.then(|| String::from_iter(line.chars().map(|letter| small(letter).unwrap_or(letter))));
            let starts = folded.as_deref().unwrap_or(line).match_indices(wanted).take(MOST_MATCHES - matches.len());
            matches.extend(starts.map(|(start, _)| {
                let (head, (found, tail)) = (&line[..start], line[start..].split_at(wanted.len()));
                let cut_at = head.char_indices().rev().nth(CONTEXT.0).map(|(at, _)| at);
                Match {
                    at: Location { file: path.clone(), line: number, column: head.chars().count() as u32 + 1 },
                    before: cut_at.map_or_else(|| head.trim_start().to_owned(), |at| format!("…{}", &head[at..])),
                    found: found.to_owned(),
                    after: tail.chars().take(CONTEXT.1).collect(),
                }
            }));
        }
    }
    matches
}
