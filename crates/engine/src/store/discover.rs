//! Finds the inputs that the user's arguments name.

use std::{
    collections::{HashMap, HashSet},
    io,
    path::{Path, PathBuf},
};

use mstudio_dialects::Dialect;
use walkdir::{DirEntry, WalkDir};

use super::{
    Archive, Input, Inputs, Listed, Origin,
    database::{self, DatabaseAddress, encoded},
    is_url,
    open::has_lines_ending,
};
use crate::{Error, OpenBundle, ShownPath, journal};

/// Whether a file that was found in a folder is taken for documents of the dialect.
pub fn is_document_file(path: &Path, dialect: &dyn Dialect) -> bool {
    has_ending(path, dialect.extensions())
}

pub(super) fn has_ending(path: &Path, endings: &[&str]) -> bool {
    let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
    has_lines_ending(path) || endings.iter().any(|extension| ending == *extension)
}

/// Finds the files that `paths` name, in that order, and by name within a folder. A file that is named
/// twice is taken once. For a user's arguments, call [`OpenBundle::inputs`].
pub fn discover(paths: &[PathBuf], dialect: &dyn Dialect) -> Result<Inputs, Error> {
    let mut search = InputSearch::new(dialect, HashSet::new(), paths);
    paths.iter().try_for_each(|path| search.add(path))?;
    Ok(search.inputs)
}

impl OpenBundle {
    /// Like [`discover`], with `-` for standard input and URLs for databases. A folder that holds this bundle does not
    /// give its manifest and schema as documents.
    pub fn inputs(&self, arguments: &[PathBuf]) -> Result<Inputs, Error> {
        self.search(arguments, true)
    }

    /// As [`Self::inputs`], but quick: an archive is listed as a plain file, and is not looked into.
    pub fn unopened_inputs(&self, arguments: &[PathBuf]) -> Result<Inputs, Error> {
        self.search(arguments, false)
    }

    fn search(&self, arguments: &[PathBuf], looks_inside: bool) -> Result<Inputs, Error> {
        let files_of = |bundle: &'_ Self| {
            Vec::from_iter(bundle.about.files.iter().filter_map(|file| bundle.folder()?.join(file).canonicalize().ok()))
        };
        let mut search = InputSearch::new(self.dialect, self.bundles().iter().flat_map(files_of).collect(), arguments);
        (search.inputs.choices, search.looks_inside) = (self.reading().choices, looks_inside);
        let stdin = Input { source: "-".into(), relative: "stdin.jsonl".into(), origin: Origin::Stdin };
        for argument in arguments {
            match argument.to_str() {
                Some("-") if search.inputs.list.contains(&stdin) => {}
                Some("-") => search.inputs.list.push(stdin.clone()),
                Some(url) if is_url(url) => search.add_database(DatabaseAddress::parse(url)?, self)?,
                _ if looks_inside => self.refuse_as_input(argument).and_then(|()| search.add(argument))?,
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
    is_lone: bool,
    looks_inside: bool,
}

impl<'a> InputSearch<'a> {
    fn new(dialect: &'a dyn Dialect, not_documents: HashSet<PathBuf>, arguments: &[PathBuf]) -> Self {
        Self {
            dialect,
            inputs: Inputs::default(),
            seen: HashSet::new(),
            not_documents,
            real_paths: RealPaths::default(),
            is_lone: arguments.len() == 1,
            looks_inside: true,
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
            let (source, origin) = (path.shown().into(), Origin::File(path.to_owned()));
            self.inputs.list.push(Input { source, relative: relative.to_owned(), origin });
        }
    }

    /// Only a file that is named may be an archive. One in a folder may as well be a backup.
    fn add_named_file(&mut self, path: &Path, real: PathBuf) -> Result<(), Error> {
        let (name, code_page) = (path.file_name().unwrap_or_default(), self.inputs.choices.code_page);
        let is_new = self.looks_inside && !self.seen.contains(&real);
        let archive =
            is_new.then(|| Archive::open((path, &real), self.dialect.extensions(), code_page, &mut self.inputs));
        match archive.transpose()?.flatten() {
            Some(archive) => {
                self.seen.insert(real);
                let source = archive.contents().source.clone();
                self.inputs.list.push(Input { source, relative: name.into(), origin: Origin::Archive(archive) });
            }
            None => self.add_file(path, name.as_ref(), real),
        }
        Ok(())
    }

    fn add(&mut self, path: &Path) -> Result<(), Error> {
        let is_folder = path.metadata().map_err(Error::at(path))?.is_dir();
        // A pipe has no real path.
        let real = self.real_paths.of(path).unwrap_or_else(|_| path.to_owned());
        self.inputs.named.push(real.clone());
        self.inputs.names.add_input(path, &real, self.is_lone);
        if !is_folder {
            return self.add_named_file(path, real);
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
                self.inputs.skip(entry.path(), entry.file_type().is_symlink());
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
            // Windows finds a file under any case of its letters, and gives the one that it has.
            _ if cfg!(windows) && path.exists() => path.canonicalize(),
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
