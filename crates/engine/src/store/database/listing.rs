//! A database's documents as inputs. They are fetched in batches, as they are opened in turn.

use std::{
    collections::{HashSet, VecDeque},
    fmt,
    path::PathBuf,
    sync::{Arc, Mutex, PoisonError},
};

use mstudio_dialects::server::View;
use mstudio_document::{Position, ReadError};
use mstudio_sandbox::process::Cancel;

use super::{Current, Database, DatabaseAddress, encoded};
use crate::{
    Document, Error,
    store::{DOCUMENT_BYTES, FileForm, Gap, Input, Origin, Piece, open::Opened, split::too_large},
};

/// A batch grows from the first size to the last, for as long as it stays within these bytes.
const BATCH_SIZES: (usize, usize) = (16, 512);
const BATCH_BYTES: usize = 4 << 20;
/// File systems allow 255 bytes.
const LONGEST_FILE_STEM: usize = 180;

struct DatabaseListing {
    database: Arc<Database>,
    ids: Vec<String>,
    ahead: Mutex<Prefetched>,
}

/// What was fetched and not yet opened. Each is handed out once, so a second run reads the database anew.
#[derive(Default)]
struct Prefetched {
    next: usize,
    documents: VecDeque<Option<Current>>,
    size: usize,
    /// After a failed fetch, the later documents of the same run fail at once, without retries.
    failure: Option<String>,
}

/// One document of a database.
#[derive(Clone)]
pub struct Listed {
    listing: Arc<DatabaseListing>,
    at: usize,
}

impl fmt::Debug for Listed {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.database().home.source(self.id()))
    }
}

impl PartialEq for Listed {
    fn eq(&self, other: &Self) -> bool {
        self.id() == other.id() && self.database().home == other.database().home
    }
}

/// Unless `is_key_sure`, it is an error when the view has only other keys, or lacks an id that the URL names.
pub(crate) fn inputs(address: DatabaseAddress, view: Option<&View>, is_key_sure: bool) -> Result<Vec<Input>, Error> {
    let cancel = Cancel::default();
    let database = Database::open(address, &cancel)?;
    let (mut ids, address) = (database.ids(view, &cancel)?, database.address());
    if let Some(error) =
        view.filter(|_| ids.is_empty() && !is_key_sure).and_then(|view| database.other_keys(view, &cancel))
    {
        return Err(error);
    }
    if !address.ids.is_empty() {
        let mut wanted: HashSet<_> = address.ids.iter().collect();
        ids.retain(|id| wanted.remove(id));
        if let Some(id) = wanted.into_iter().min().filter(|_| !is_key_sure) {
            return Err(database.client.error(&format!("has no document '{id}' for this bundle")));
        }
    }
    let (url, folder) = (address.url.clone(), PathBuf::from(address.split().1));
    let listing = Arc::new(DatabaseListing { database: Arc::new(database), ids, ahead: Mutex::default() });
    let input = |(at, id): (usize, &String)| Input {
        source: format!("{url}/{}", encoded(id)).into(),
        relative: folder.join(file_name(id)),
        origin: Origin::Database(Listed { listing: listing.clone(), at }),
    };
    Ok(listing.ids.iter().enumerate().map(input).collect())
}

fn file_name(id: &str) -> String {
    match encoded(id) {
        name if name.len() <= LONGEST_FILE_STEM => format!("{name}.json"),
        name => format!("{}.{}.json", &name[..LONGEST_FILE_STEM], &blake3::hash(id.as_bytes()).to_hex()[..16]),
    }
}

impl Listed {
    pub fn id(&self) -> &str {
        &self.listing.ids[self.at]
    }

    pub(crate) fn database(&self) -> &Arc<Database> {
        &self.listing.database
    }

    pub(in crate::store) fn open(&self, source: &Arc<str>, cancel: &Cancel) -> Opened {
        let pieces = match self.take(cancel) {
            Err(cause) => vec![Piece::Broken(cause)],
            Ok(current) => {
                let mut lead = Gap::of(&[]);
                let text = match current {
                    None => Err(ReadError::at("", 0, "it was deleted while the run was going")),
                    Some(current) if current.text.len() > DOCUMENT_BYTES => {
                        lead = Gap::before_undecoded(&[], std::io::Cursor::new(current.text));
                        Err(too_large(Position::START))
                    }
                    Some(current) => Ok(current.text.into()),
                };
                vec![Piece::Document(lead, Document::read(source.clone(), text)), Piece::End(Gap::of(&[]))]
            }
        };
        Opened { form: FileForm::Single, left_aside: 0, pieces: Box::new(pieces.into_iter()) }
    }

    fn take(&self, cancel: &Cancel) -> Result<Option<Current>, String> {
        let DatabaseListing { database, ids, ahead } = &*self.listing;
        let mut ahead = ahead.lock().unwrap_or_else(PoisonError::into_inner);
        if std::mem::replace(&mut ahead.next, self.at + 1) != self.at {
            (ahead.documents, ahead.failure) = Default::default();
        }
        if ahead.documents.is_empty() && ahead.failure.is_none() {
            let size = ahead.size.max(BATCH_SIZES.0);
            let batch: Vec<_> = ids[self.at..].iter().take(size).map(String::as_str).collect();
            match database.fetch(&batch, true, cancel) {
                Ok(documents) => ahead.documents = documents.into(),
                Err(error) => ahead.failure = Some(error.to_string()),
            }
            let bytes: usize = ahead.documents.iter().flatten().map(|document| document.text.len()).sum();
            ahead.size = if bytes < BATCH_BYTES / 2 { size * 2 } else { size / 2 }.min(BATCH_SIZES.1);
        }
        ahead.documents.pop_front().ok_or_else(|| ahead.failure.clone().unwrap_or_default())
    }
}
