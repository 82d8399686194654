//! A zip for the bundle's author: the documents that fail, the versions, and the command that shows the failure.

use std::{
    collections::{HashMap, HashSet},
    fmt::Write,
    path::Path,
    sync::Arc,
    time::UNIX_EPOCH,
};

use mstudio_dialects::Status;
use mstudio_sandbox::process::Cancel;

use crate::{
    Document, DocumentReport, Engine, Error, OpenBundle, Runtime, git,
    report::{Advice, causes::FindingCause, quoted, wording::counted},
    store::{
        Inputs, Piece,
        archive::{EntryName, ZipWriter, dos_time},
    },
};

/// An author needs a few of each cause, and a ticket takes only so much.
const MOST_OF_A_CAUSE: usize = 20;
const MOST_DOCUMENTS: usize = 200;
const MOST_BYTES: usize = 128 << 20;
const DOCUMENTS: &str = "documents";
const README: &str = "HAND-OVER.txt";

#[derive(Default)]
pub struct HandOver {
    /// Each with only the finding that failed it.
    chosen: Vec<DocumentReport>,
    by_cause: HashMap<FindingCause, usize>,
    failed: usize,
    /// Whether warnings failed their documents.
    is_strict: bool,
}

impl HandOver {
    pub fn new(is_strict: bool) -> Self {
        Self { is_strict, ..Self::default() }
    }

    pub fn add(&mut self, report: &DocumentReport) {
        let cause = report.findings.iter().min_by_key(|finding| finding.severity);
        let Some(cause) = cause.filter(|_| report.status == Status::Failed) else { return };
        self.failed += 1;
        if self.chosen.len() < MOST_DOCUMENTS {
            let count = self.by_cause.entry(FindingCause::of(cause)).or_default();
            *count += 1;
            self.chosen.extend(
                (*count <= MOST_OF_A_CAUSE).then(|| DocumentReport { findings: vec![cause.clone()], ..report.clone() }),
            );
        }
    }

    /// Whether a file with these first bytes is a hand-over.
    pub fn begins(start: &[u8]) -> bool {
        const FIRST_NAME_AT: usize = 30;
        start.get(FIRST_NAME_AT..).is_some_and(|name| start.starts_with(b"PK") && name.starts_with(README.as_bytes()))
    }

    pub fn is_empty(&self) -> bool {
        self.failed == 0
    }

    /// The zip's bytes. The documents are read again, since a failed one stays as it was.
    pub fn zip(
        &self,
        engine: &Engine,
        bundle: &OpenBundle,
        inputs: &Inputs,
        cancel: &Cancel,
    ) -> Result<Vec<u8>, Error> {
        let mut originals = self.originals(bundle, inputs, cancel)?;
        let (mut failures, mut files, mut has_masked) = (String::new(), Vec::new(), false);
        for (report, number) in self.chosen.iter().zip(1..) {
            let (file, place) =
                (inputs.names.of(&report.source).rsplit(['/', '\\']).next(), report.place_by(&inputs.names));
            let original = originals.remove(&(report.source.clone(), report.index));
            let is_secret = |(_, bytes): &(Document, Vec<u8>)| {
                report.masked || bundle.dialect.may_hold_credentials(&String::from_utf8_lossy(bytes).replace('\0', ""))
            };
            let (content, is_masked) = match original {
                Some(original) if is_secret(&original) => {
                    (engine.masked_json(bundle, original.0, cancel)?.map(String::into_bytes), true)
                }
                original => (original.map(|(_, bytes)| bytes), false),
            };
            let file = file.filter(|file| {
                report.index.is_none() && !is_masked && crate::store::is_document_file(file.as_ref(), bundle.dialect)
            });
            let name = format!("{DOCUMENTS}/{number:03}{}", file.map_or(".json".to_owned(), |file| format!("-{file}")));
            let (finding, advice) = (&report.findings[0], Advice::new(bundle, &report.findings[0], Some(report)));
            let line = finding
                .location
                .as_ref()
                .filter(|_| !finding.in_input)
                .map(|at| format!("{}, line {}", at.file, at.line));
            let facts = [Some(finding.code.to_string()), line, Some(advice.within).filter(|within| !within.is_empty())];
            let facts = facts.into_iter().flatten().collect::<Vec<_>>().join(" · ");
            let heading = if content.is_some() { &name } else { "Not included" };
            _ = writeln!(failures, "\n{heading} ({place})\n  {facts}\n  {}", inputs.names.within(&finding.message));
            has_masked |= is_masked;
            files.extend(content.map(|content| (name, content)));
        }
        files.insert(0, (README.to_owned(), (self.readme(bundle, has_masked) + &failures).into_bytes()));
        let (mut zip, now) = (ZipWriter::new(Vec::new()), dos_time(UNIX_EPOCH.elapsed().unwrap_or_default().as_secs()));
        let added = files.iter().try_for_each(|(name, content)| zip.add(&EntryName::of(name), now, &content[..]));
        added.and_then(|()| zip.finish()).map_err(Error::at(&std::env::temp_dir()))
    }

    fn originals(
        &self,
        bundle: &OpenBundle,
        inputs: &Inputs,
        cancel: &Cancel,
    ) -> Result<HashMap<Place, (Document, Vec<u8>)>, Error> {
        let wanted: HashSet<_> = self.chosen.iter().map(|report| (report.source.clone(), report.index)).collect();
        let sources: HashSet<_> = wanted.iter().map(|(source, _)| source).collect();
        let (mut found, mut bytes, reading) = (HashMap::new(), 0, bundle.reading());
        let can_be_read_again =
            |input: &&crate::store::Input| input.listed().is_some() || input.path().is_some_and(Path::is_file);
        for file in inputs.list.iter().filter(can_be_read_again).flat_map(|input| input.files()) {
            let Some(file) = Some(file?).filter(|file| sources.contains(&file.source)) else { continue };
            for piece in file.open(&reading, cancel).pieces {
                let Piece::Document(mut lead, document) = piece else { continue };
                let place = (document.source.clone(), document.part.map(|part| part.index));
                let mut stored = crate::store::Prefix::new(MOST_BYTES - bytes);
                let is_read = wanted.contains(&place) && document.write_stored(&mut lead, &mut stored).is_ok();
                if is_read && bytes + stored.bytes.len() < MOST_BYTES {
                    bytes += stored.bytes.len();
                    found.insert(place, (document, stored.bytes));
                }
            }
        }
        Ok(found)
    }

    fn readme(&self, bundle: &OpenBundle, has_masked: bool) -> String {
        let nouns = bundle.dialect.nouns();
        let mut text = format!("{} failed to migrate.", counted(self.failed, nouns.document, nouns.documents));
        if self.chosen.len() < self.failed {
            _ = write!(text, " Here are the first {MOST_OF_A_CAUSE} of each cause.");
        }
        if has_masked {
            text += "\nCredentials are masked. A file is left out where that was not possible.";
        }
        _ = write!(
            text,
            "\n\nVersions\n  Migration Studio {}, for {}\n",
            env!("CARGO_PKG_VERSION"),
            bundle.dialect.title()
        );
        bundle.bundles().iter().for_each(|bundle| _ = writeln!(text, "  {}", crate::report::title_of(bundle)));
        bundle.node_title().into_iter().for_each(|node| _ = writeln!(text, "  {node}"));
        let command = command(bundle) + if self.is_strict { " --strict" } else { "" };
        _ = write!(text, "\nTo see the failures, unpack this beside the bundle, and run:\n  {command}\n");
        text
    }
}

/// A document's source, and its index there.
type Place = (Arc<str>, Option<u64>);

/// Each bundle goes by the name of its folder or archive.
fn command(bundle: &OpenBundle) -> String {
    let name = |path: &Path| match git::reference_in(path) {
        Some(_) => path.to_string_lossy().into_owned(),
        None => path
            .canonicalize()
            .unwrap_or_else(|_| path.to_owned())
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned(),
    };
    let mut words =
        vec!["mstudio".to_owned(), "preview".to_owned(), quoted(&name(bundle.path())), DOCUMENTS.to_owned()];
    let mut flag = |flag: &str, value: &str| words.extend([format!("--{flag}"), quoted(value)]);
    match bundle.old_tree().filter(|old| Some(&old.path) != bundle.config.from.as_ref()) {
        Some(old) => flag("from", &name(&old.path)),
        None if bundle.has_old_version() => {}
        None => bundle.about.from_version.iter().for_each(|version| flag("from-version", version)),
    }
    for other in &bundle.bundles()[1..] {
        flag("also", &name(other.path()));
        other
            .about
            .from_version
            .iter()
            .for_each(|version| flag("also-from-version", &format!("{}={version}", other.about.name)));
    }
    bundle.code_page.into_iter().for_each(|page| flag("encoding", page.name()));
    (bundle.runtime() != Runtime::default()).then(|| flag("runtime", bundle.runtime().name()));
    (bundle.time_limit() != bundle.dialect.time_limit())
        .then(|| flag("time-limit", &bundle.time_limit().as_millis().to_string()));
    for spec in bundle.dialect.options() {
        let Some(value) = bundle.options().get(spec.name) else { continue };
        words.extend([format!("--{}", spec.name)].into_iter().chain(spec.value_name.map(|_| quoted(value))));
    }
    words.join(" ")
}
