//! Finds the inputs that the user's arguments name.

use std::{
    collections::{HashMap, HashSet},
    io,
    path::{Path, PathBuf},
};

use mstudio_dialects::Dialect;
use walkdir::{DirEntry, WalkDir};

use super::{
    Input, Inputs, Listed, Origin,
    database::{self, DatabaseAddress, encoded},
    is_url,
    open::has_lines_ending,
};
use crate::{Error, OpenBundle, journal};

/// Of the files that are skipped.
const MOST_NAMED: usize = 5;

/// Whether a file that was found in a folder is taken for documents of the dialect.
pub fn is_document_file(path: &Path, dialect: &dyn Dialect) -> bool {
    let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
    has_lines_ending(path) || dialect.extensions().iter().any(|extension| ending == *extension)
}

/// Finds the files that `paths` name, in that order, and by name within a folder. A file that is named
/// twice is taken once. For a user's arguments, call [`OpenBundle::inputs`].
pub fn discover(paths: &[PathBuf], dialect: &dyn Dialect) -> Result<Inputs, Error> {
    let mut search = InputSearch::new(dialect, HashSet::new());
    paths.iter().try_for_each(|path| search.add(path))?;
    Ok(search.inputs)
}

impl OpenBundle {
    /// Like [`discover`], with `-` for standard input and URLs for databases. A folder that holds this bundle does not
    /// give its manifest and schema as documents.
    pub fn inputs(&self, arguments: &[PathBuf]) -> Result<Inputs, Error> {
        let bundle_files = self.about.files.iter().filter_map(|file| self.folder()?.join(file).canonicalize().ok());
        let mut search = InputSearch::new(self.dialect, bundle_files.collect());
        let stdin = Input { source: "-".into(), relative: "stdin.jsonl".into(), origin: Origin::Stdin };
        for argument in arguments {
            match argument.to_str() {
                Some("-") if search.inputs.list.contains(&stdin) => {}
                Some("-") => search.inputs.list.push(stdin.clone()),
                Some(url) if is_url(url) => search.add_database(DatabaseAddress::parse(url)?, self)?,
                _ => search.add(argument)?,
            }
        }
        Ok(search.inputs)
    }
}

struct InputSearch<'a> {
    dialect: &'a dyn Dialect,
    inputs: Inputs,
    seen: HashSet<PathBuf>,
    not_documents: HashSet<PathBuf>,
    real_paths: RealPaths,
}

impl<'a> InputSearch<'a> {
    fn new(dialect: &'a dyn Dialect, not_documents: HashSet<PathBuf>) -> Self {
        Self {
            dialect,
            inputs: Inputs::default(),
            seen: HashSet::new(),
            not_documents,
            real_paths: RealPaths::default(),
        }
    }

    fn add_database(&mut self, address: DatabaseAddress, bundle: &OpenBundle) -> Result<(), Error> {
        self.inputs.named.push(address.named().into());
        for input in database::inputs(address, bundle.view().as_ref(), false)? {
            let key = |listed: &Listed| format!("{}/{}", listed.database().home.identity, encoded(listed.id()));
            if input.listed().is_some_and(|listed| self.seen.insert(key(listed).into())) {
                self.inputs.list.push(input);
            }
        }
        Ok(())
    }

    fn add_file(&mut self, path: &Path, relative: &Path, real: PathBuf) {
        if self.seen.insert(real) {
            let (source, origin) = (path.to_string_lossy().into(), Origin::File(path.to_owned()));
            self.inputs.list.push(Input { source, relative: relative.to_owned(), origin });
        }
    }

    fn add(&mut self, path: &Path) -> Result<(), Error> {
        let is_folder = path.metadata().map_err(Error::at(path))?.is_dir();
        // A pipe has no real path.
        let real = self.real_paths.of(path).unwrap_or_else(|_| path.to_owned());
        self.inputs.named.push(real.clone());
        if !is_folder {
            self.add_file(path, path.file_name().unwrap_or_default().as_ref(), real);
            return Ok(());
        }
        let journals = journal::folder().ok().and_then(|folder| folder.canonicalize().ok());
        let mut walk = WalkDir::new(path).min_depth(1).sort_by_file_name().into_iter();
        while let Some(entry) = walk.next() {
            let entry = entry.map_err(|error| Error::File {
                path: error.path().unwrap_or(path).to_owned(),
                source: error.into_io_error().unwrap_or_else(|| io::ErrorKind::Other.into()),
            })?;
            let relative = entry.path().strip_prefix(path).unwrap_or(entry.path());
            let real = real.join(relative);
            if entry.file_type().is_dir() {
                if is_hidden(&entry) || entry.file_name() == "node_modules" || Some(&real) == journals.as_ref() {
                    walk.skip_current_dir();
                }
            } else if self.is_document(&entry) && !self.not_documents.contains(&real) {
                self.add_file(entry.path(), relative, real);
            } else if !journal::is_temporary(entry.file_name()) {
                self.inputs.skipped += 1;
                self.inputs.links += usize::from(entry.file_type().is_symlink());
                if !entry.file_type().is_symlink() && self.inputs.skipped_names.len() < MOST_NAMED {
                    self.inputs.skipped_names.push(entry.path().to_owned());
                }
            }
        }
        Ok(())
    }

    /// A symbolic link is no document, since writing through it would change a file outside the folder.
    fn is_document(&self, entry: &DirEntry) -> bool {
        entry.file_type().is_file() && !is_hidden(entry) && is_document_file(entry.path(), self.dialect)
    }
}

fn is_hidden(entry: &DirEntry) -> bool {
    entry.file_name().as_encoded_bytes().starts_with(b".")
}

/// Resolves links, asking about each folder only once.
#[derive(Default)]
pub(crate) struct RealPaths(HashMap<PathBuf, PathBuf>);

impl RealPaths {
    pub fn of(&mut self, path: &Path) -> io::Result<PathBuf> {
        match (path.parent(), path.file_name()) {
            (Some(folder), Some(name)) if !path.is_symlink() => Ok(self.folder(folder)?.join(name)),
            _ => path.canonicalize(),
        }
    }

    /// The folder need not exist yet.
    pub fn folder(&mut self, folder: &Path) -> io::Result<PathBuf> {
        if let Some(real) = self.0.get(folder) {
            return Ok(real.clone());
        }
        let real = match (Path::new(".").join(folder).canonicalize(), folder.parent(), folder.file_name()) {
            (Err(error), Some(parent), Some(name)) if error.kind() == io::ErrorKind::NotFound => {
                self.folder(parent)?.join(name)
            }
            (real, ..) => real?,
        };
        self.0.insert(folder.to_owned(), real.clone());
        Ok(real)
    }
}
