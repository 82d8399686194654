//! What the journal knows of a document's past. Where the evidence leaves room for two answers, it gives a doubt.

use std::{
    iter::Peekable,
    path::{Path, PathBuf},
    sync::Arc,
};

use mstudio_dialects::Dialect;

use super::{
    applied::{self, Applications, Doubt},
    content::{self, Content},
    disk,
    format::Blake3,
    ledger::{Earlier, Fact, Ledger},
    marks::{self, Mark, MarkLayout},
};
use crate::{
    Error, OpenBundle,
    store::{Input, Reading},
};

/// So many of a file's documents are searched for the traces of results that have no id and were moved.
const MOST_TRACED_DOCUMENTS: u64 = 100;

/// One document, as the journal looks it up.
pub(crate) struct DocumentHashes {
    pub content: Content,
    pub id: Option<u64>,
    /// For marks of format 1.
    pub text: u64,
}

impl DocumentHashes {
    pub fn new(text: &str, dialect: &dyn Dialect) -> Self {
        let (content, value) = Content::read(text);
        let id = value.and_then(|value| dialect.id_of(&value)).map(|id| marks::id_hash(&id));
        Self { content, id, text: content::of_text(text) }
    }

    pub fn is_result_of(&self, mark: &Mark) -> bool {
        self.has_hash(mark.after) && !(mark.before == mark.after && self.content.has_order_before(&mark.traces))
    }

    fn is_original_of(&self, mark: &Mark) -> bool {
        self.has_hash(mark.before) && !(mark.before == mark.after && self.content.has_order_after(&mark.traces))
    }

    fn has_hash(&self, hash: u64) -> bool {
        hash == self.content.hash || hash == self.text
    }
}

#[derive(Clone, Default)]
pub(crate) struct Past {
    pub applied: Applications,
    /// The hashes of its content and its id. A document with no past may have none.
    pub hashes: (u64, Option<u64>),
}

impl Past {
    pub(super) fn of(seen: &DocumentHashes, applied: Applications) -> Self {
        Self { applied, hashes: (seen.content.hash, seen.id) }
    }
}

/// What the marks with a document's very content say, newest first.
#[derive(Default)]
struct Matches {
    results: Vec<Fact>,
    originals: Vec<Fact>,
}

impl Matches {
    fn of(ledger: &Ledger, seen: &DocumentHashes) -> Result<Self, Error> {
        let mut facts = ledger.with_content(seen.content.hash, MarkLayout::Format2)?.list;
        if ledger.has_format_1_marks() {
            facts.extend(ledger.with_content(seen.text, MarkLayout::Format1)?.list);
        }
        // Undoing a run takes back what its user decided, but a copy of its result is still a result.
        facts.retain(|fact| {
            fact.is_standing() || !fact.mark.is_decided || (fact.mark.is_changed && seen.is_result_of(&fact.mark))
        });
        let decided = facts.iter().position(|fact| fact.mark.is_decided && fact.is_standing());
        facts.truncate(decided.map_or(facts.len(), |at| at + 1));
        let (mut results, mut originals): (Vec<_>, Vec<_>) =
            facts.into_iter().partition(|fact| seen.is_result_of(&fact.mark));
        // A script that only reorders keys leaves the same content, so in a third order it may be either.
        let may_be_original = |fact: &&Fact| fact.mark.is_changed && seen.is_original_of(&fact.mark);
        originals.extend(results.iter().filter(may_be_original).cloned());
        if results.iter().any(Fact::is_standing) {
            results.retain(Fact::is_standing);
        }
        Ok(Self { results, originals })
    }

    fn pasts(&self) -> impl Iterator<Item = &Applications> {
        self.results.iter().map(|fact| &fact.after).chain(self.originals.iter().map(|fact| &fact.before))
    }
}

/// The past of a document with an id, by its content. `None` where the journal does not know that. `changed` is when
/// the document's file last changed.
pub(super) fn by_content(
    ledger: &Ledger,
    seen: &DocumentHashes,
    path: Option<&Path>,
    changed: u64,
) -> Result<Option<Past>, Error> {
    let matches = Matches::of(ledger, seen)?;
    let is_too_late = |fact: &Fact| fact.earlier.as_ref().is_some_and(|earlier| !earlier.is_older_than(changed));
    let applied = match matches.results.iter().find(|fact| fact.stands_at(path)) {
        Some(fact) => fact.after.clone(),
        None if matches.pasts().next().is_none() => return Ok(None),
        // The file is older than every such result, so it is no copy of one, unless two clocks differ.
        None if matches.originals.is_empty() && matches.results.iter().all(is_too_late) => {
            applied::perhaps(matches.pasts(), Doubt::Ambiguous)
        }
        None => applied::one_of(matches.pasts(), Doubt::Ambiguous),
    };
    Ok(Some(Past::of(seen, applied)))
}

/// The pasts that a document of unknown content may have. Ids recur among customers, so the same id is not enough:
/// the result must have lain here, have left its place, or still show in the document.
pub(super) fn by_id(
    ledger: &Ledger,
    seen: &DocumentHashes,
    path: Option<&Path>,
    changed: u64,
) -> Result<Vec<Applications>, Error> {
    let facts = seen.id.map(|id| ledger.with_id(id)).transpose()?.unwrap_or_default();
    let last_here = facts.list.iter().find(|fact| fact.stands_at(path)).map(Fact::order);
    let is_evidence = |fact: &&Fact| {
        let Some(earlier) = &fact.earlier else { return true };
        // A copy in `--out` is made to be taken away.
        let has_moved = || earlier.has_left() && earlier.record.before.is_some();
        let shows = fact.mark.is_changed && !earlier.is_format_1() && seen.content.may_show(&fact.mark.traces);
        // With `--out` the original stays in use, and its later exports are no copies of a result.
        let is_later_export = || path.is_some_and(|path| earlier.has_only_read(path));
        let is_written_over =
            earlier.is_standing() && seen.content.has_written_over(&fact.mark.traces) && !is_later_export();
        let is_suspect = facts.is_partial || shows || is_written_over || (last_here.is_none() && has_moved());
        last_here == Some(fact.order()) || (is_suspect && earlier.is_older_than(changed))
    };
    Ok(facts.list.iter().filter(is_evidence).map(|fact| fact.after.clone()).collect())
}

/// How a file relates to the record whose marks are read along with its documents.
#[derive(Clone, Copy, PartialEq)]
enum FileMatch {
    /// The file has the very bytes that the record wrote, or read.
    Result,
    Original,
    /// The file lies where the record wrote.
    Edited,
}

/// A record's marks, asked for in the order of their documents.
struct MarkReader {
    earlier: Arc<Earlier>,
    file_match: FileMatch,
    marks: Peekable<Box<dyn Iterator<Item = Option<Mark>> + Send>>,
    has_lost_mark: bool,
}

impl MarkReader {
    fn new(earlier: &Arc<Earlier>, file_match: FileMatch) -> Self {
        let (layout, extent) = earlier.record.marks();
        let marks: Box<dyn Iterator<Item = _> + Send> = Box::new(earlier.run.marks(layout, extent));
        Self { earlier: earlier.clone(), file_match, marks: marks.peekable(), has_lost_mark: false }
    }

    fn at(&mut self, index: u64) -> Option<Mark> {
        while let Some(passed) = self.marks.next_if(|mark| mark.is_none_or(|mark| mark.index < index)) {
            self.has_lost_mark |= passed.is_none();
        }
        self.marks.next_if(|mark| mark.is_some_and(|mark| mark.index == index)).flatten()
    }

    fn lost_past(&self) -> Option<Applications> {
        self.earlier.lost_past().or_else(|| self.has_lost_mark.then(|| applied::unknown(&self.earlier.run.id)))
    }
}

/// Gives the past of each document of one input. They must be asked for in order.
pub(crate) struct Recall<'a> {
    ledger: &'a Ledger,
    dialect: &'static dyn Dialect,
    /// For a file that can be read again.
    input: Option<(Input, Reading<'static>)>,
    path: Option<PathBuf>,
    /// The file's digest, where an answer rests on it.
    pub digest: Option<Blake3>,
    /// When the file last changed.
    changed: u64,
    reader: Option<MarkReader>,
    /// What an unknown document with no id may have had, once that has been looked into.
    shifted: Option<Applications>,
}

impl<'a> Recall<'a> {
    /// `path` is the real path of an ordinary file.
    pub fn new(ledger: &'a Ledger, bundle: &OpenBundle, input: &Input, path: Option<&Path>) -> Result<Self, Error> {
        let (dialect, path) = (bundle.dialect, path.filter(|_| !ledger.is_empty()).map(Path::to_owned));
        let input = (path.is_some() && ledger.has_marks_without_id).then(|| (input.clone(), bundle.reading()));
        let mut recall =
            Self { ledger, dialect, input, path, digest: None, changed: u64::MAX, reader: None, shifted: None };
        let Some((path, Ok(Some(digest)))) = recall.path.as_deref().map(|path| (path, disk::digest_of(path))) else {
            return Ok(recall);
        };
        recall.changed = disk::last_change(path).unwrap_or(u64::MAX);
        let (here, same_bytes) = (ledger.written_to(path)?, ledger.with_bytes(digest)?);
        let has_read = |earlier: &&Arc<Earlier>| earlier.record.input().is_some_and(|(_, read)| read == digest);
        let read_here = |earlier: &&Arc<Earlier>| earlier.record.input().is_some_and(|(from, _)| from == path);
        let mut copied =
            same_bytes.iter().filter(|earlier| earlier.record.after == digest && earlier.is_older_than(recall.changed));
        let copied = copied.clone().find(|earlier| earlier.is_standing()).or(copied.next());
        let mut read = same_bytes.iter().filter(has_read);
        let found = match (here.iter().find(|earlier| earlier.record.after == digest), copied) {
            (Some(earlier), _) => Some((earlier, FileMatch::Result)),
            // The same bytes are one file's result and another's original, so only the path can tell.
            (None, Some(_)) if read.clone().any(|earlier| earlier.record.is_first) => {
                read.find(read_here).map(|earlier| (earlier, FileMatch::Original))
            }
            (None, Some(earlier)) => Some((earlier, FileMatch::Result)),
            (None, None) => read.next().map(|earlier| (earlier, FileMatch::Original)),
        };
        recall.digest = found.map(|_| digest);
        let found = found.or(here.first().map(|earlier| (earlier, FileMatch::Edited)));
        recall.reader = found.map(|(earlier, file_match)| MarkReader::new(earlier, file_match));
        Ok(recall)
    }

    pub fn past_of(&mut self, index: u64, text: &str) -> Result<Past, Error> {
        if self.ledger.is_empty() {
            return Ok(Past::default());
        }
        let seen = std::cell::LazyCell::new({
            let dialect = self.dialect;
            move || DocumentHashes::new(text, dialect)
        });
        let mut displaced = None;
        if let Some(reader) = &mut self.reader {
            let fact = reader.at(index).map(|mark| self.ledger.fact(&reader.earlier, mark)).transpose()?;
            let is_format_1 = reader.earlier.is_format_1();
            match (reader.file_match, fact) {
                (FileMatch::Original, Some(fact)) if fact.mark.is_decided && !fact.is_standing() => {}
                (FileMatch::Original, Some(fact)) if fact.before.is_empty() => return Ok(Past::default()),
                // What it had before may have been settled since.
                (FileMatch::Original, Some(_)) => {}
                (FileMatch::Edited, Some(fact)) if !seen.is_result_of(&fact.mark) => displaced = Some(fact),
                (_, Some(fact)) if is_format_1 => return Ok(Past::of(&seen, fact.after)),
                (_, Some(Fact { mark, after, .. })) => {
                    return Ok(Past { applied: after, hashes: (mark.after, mark.id) });
                }
                (FileMatch::Result, None) if !is_format_1 && reader.lost_past().is_none() => return Ok(Past::default()),
                (_, None) => {}
            }
        }
        let (path, mut perhaps) = (self.path.as_deref(), Vec::new());
        if seen.id.is_some() {
            if let Some(past) = by_content(self.ledger, &seen, path, self.changed)? {
                return Ok(past);
            }
            perhaps = by_id(self.ledger, &seen, path, self.changed)?;
        } else if let Some(applied) = self.without_id(&seen)? {
            return Ok(Past::of(&seen, applied));
        }
        // An edit may have given the result in this place another id, or its first.
        if let Some(Fact { mark, after, .. }) = displaced.filter(|fact| fact.mark.id != seen.id) {
            let namesakes = mark.id.map(|id| self.ledger.with_id(id)).transpose()?.unwrap_or_default().list;
            let mut marks = namesakes.iter().map(|fact| fact.mark).chain([mark]);
            let has_no_traces = mark.id.is_none() && !mark.is_changed;
            perhaps.extend((has_no_traces || marks.any(|mark| seen.content.may_show(&mark.traces))).then_some(after));
        }
        perhaps.extend(self.reader.as_ref().and_then(MarkReader::lost_past));
        Ok(Past::of(&seen, applied::perhaps(&perhaps, Doubt::Edited)))
    }

    fn matches(&self, seen: &DocumentHashes) -> Result<Matches, Error> {
        let mut matches = Matches::of(self.ledger, seen)?;
        matches.results.retain(|fact| fact.earlier.as_ref().is_none_or(|earlier| earlier.is_older_than(self.changed)));
        Ok(matches)
    }

    /// With no id, equal content may be chance, and an edited result looks like a new document.
    fn without_id(&mut self, seen: &DocumentHashes) -> Result<Option<Applications>, Error> {
        let matches = self.matches(seen)?;
        if !matches.results.is_empty() {
            let past = applied::perhaps(matches.pasts(), Doubt::Shifted);
            if self.path.is_none() {
                // A stream cannot be read ahead, so its doubt begins here.
                self.shifted = Some(applied::perhaps(self.shifted.iter().chain([&past]), Doubt::Shifted));
            }
            return Ok(Some(past));
        } else if !matches.originals.is_empty() {
            return Ok(Some(applied::one_of(matches.pasts(), Doubt::Ambiguous)));
        }
        if self.shifted.is_none() && self.path.is_some() && self.ledger.has_marks_without_id {
            self.shifted = Some(self.survey()?);
        }
        Ok(self.shifted.clone().filter(|past| !past.is_empty()))
    }

    /// Reads the file for results with no id that have left their place in it, or have come to it.
    fn survey(&self) -> Result<Applications, Error> {
        let here = self.reader.as_ref().filter(|reader| reader.file_match == FileMatch::Edited);
        let mut reader = here.map(|reader| MarkReader::new(&reader.earlier, FileMatch::Edited));
        let (mut pasts, mut count) = (Vec::<Applications>::new(), 0);
        let mut add = |past: &Applications| {
            if !pasts.iter().any(|known| Arc::ptr_eq(known, past) || known == past) {
                pasts.push(past.clone());
            }
        };
        let may_have_moved_here = |fact: &&Fact| {
            fact.earlier.as_ref().is_some_and(|earlier| earlier.has_left() && earlier.is_older_than(self.changed))
        };
        for document in self.input.iter().flat_map(|(input, reading)| input.documents_by(reading)) {
            let seen = DocumentHashes::new(document.text.as_deref().unwrap_or_default(), self.dialect);
            let mark = reader.as_mut().and_then(|reader| reader.at(count)).filter(|mark| mark.id.is_none());
            count += 1;
            if mark.is_some_and(|mark| seen.is_result_of(&mark)) {
                continue;
            }
            if let Some((reader, mark)) = reader.as_ref().zip(mark).filter(|(_, mark)| !seen.is_original_of(mark)) {
                add(&self.ledger.fact(&reader.earlier, mark)?.after);
            }
            let Some(matches) = seen.id.is_none().then(|| self.matches(&seen)).transpose()? else { continue };
            matches.results.iter().for_each(|fact| add(&fact.after));
            if count <= MOST_TRACED_DOCUMENTS && matches.pasts().next().is_none() {
                for value in &seen.content.values {
                    let facts = self.ledger.with_trace(*value)?.list;
                    facts.iter().filter(may_have_moved_here).for_each(|fact| add(&fact.after));
                }
            }
        }
        if let Some(MarkReader { earlier, marks, .. }) = reader {
            for mark in marks.flatten().filter(|mark| mark.id.is_none()) {
                add(&self.ledger.fact(&earlier, mark)?.after);
            }
        }
        Ok(applied::perhaps(&pasts, if count > 1 { Doubt::Shifted } else { Doubt::Edited }))
    }
}
