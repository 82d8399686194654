//! Paths as users type them, and writing a file so that a crash leaves the old one or the new.

use std::{
    fs, io,
    path::{Component, Path, PathBuf},
};

use mstudio_engine::{ShownPath, replace_file, store};

use crate::{Error, Result};

/// A path that was typed or pasted, perhaps in quotes or starting with `~`.
pub fn typed(text: &str) -> Result<PathBuf> {
    typed_in(Path::new(""), text)
}

/// As [`typed`], where a relative path counts from `folder`.
pub fn typed_in(folder: &Path, text: &str) -> Result<PathBuf> {
    let text = text.trim().trim_matches(['"', '\'']);
    if store::is_url(text) {
        return Err(Error::new(format!("{} is an address. Give a path here.", store::without_password(text))));
    }
    store::refuse_password(text)?;
    let path = match (Path::new(text).strip_prefix("~"), dirs::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ if text.is_empty() => PathBuf::new(),
        _ => folder.join(text),
    };
    std::path::absolute(path).map_err(|_| Error::new("The path is empty. Type the path of a file or folder."))
}

/// Like [`typed`], for something that must be there.
pub fn existing(text: &str) -> Result<PathBuf> {
    resolved(&typed(text)?)
}

pub fn all_existing(texts: &[String]) -> Result<Vec<PathBuf>> {
    texts.iter().map(|text| existing(text)).collect()
}

/// With its links resolved, which is how the watcher reports a path.
pub fn resolved(path: &Path) -> Result<PathBuf> {
    fs::canonicalize(path).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => Error::new(format!("There is nothing at {}. Check the path.", path.shown())),
        _ => Error::cannot("opened", path)(error),
    })
}

/// Whether a path stays below the folder that it counts from.
pub fn is_plain(path: &Path) -> bool {
    path.components().all(|part| matches!(part, Component::Normal(_)))
}

/// Where a new file or folder named `name` goes below `folder`. It may not leave it, nor replace anything.
pub fn vacant(folder: &Path, name: &str) -> Result<PathBuf> {
    store::refuse_password(name)?;
    if name.is_empty() || name.ends_with('/') || !is_plain(name.as_ref()) {
        return Err(Error::new(format!("\"{name}\" is not a name inside {}. Choose another.", folder.shown())));
    }
    let path = folder.join(name);
    match path.symlink_metadata() {
        Ok(_) => Err(Error::new(format!("{} exists already. Choose another name.", path.shown()))),
        Err(_) => Ok(path),
    }
}

/// The first of `name(1)`, `name(2)`, … that is not yet in `folder`.
pub fn first_free(folder: &Path, name: impl Fn(u32) -> String) -> String {
    (1..).map(name).find(|name| !folder.join(name).exists()).unwrap_or_default()
}

/// `stem` and `ending`, with `-2` and so on between them where `folder` has that name already.
pub fn unused_name(folder: &Path, stem: &str, ending: &str) -> String {
    first_free(folder, |number| if number == 1 { [stem, ending].concat() } else { format!("{stem}-{number}{ending}") })
}

pub fn documents_folder() -> PathBuf {
    dirs::document_dir().or_else(dirs::home_dir).unwrap_or_default()
}

pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    // Through a link, the file that it points to is replaced, and the link stays.
    let real = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    replace_file(&real, bytes).map_err(Error::cannot("written", path))
}

pub fn shown(path: &Path) -> String {
    path.shown().into_owned()
}

/// What the window calls a file: its path inside the bundle's `folder`, or else its whole path.
pub fn name_of(file: &Path, folder: Option<&Path>) -> String {
    match folder.and_then(|folder| file.strip_prefix(folder).ok()).filter(|rest| is_plain(rest)) {
        Some(rest) => rest.iter().map(|name| name.to_string_lossy()).collect::<Vec<_>>().join("/"),
        None => shown(file),
    }
}
