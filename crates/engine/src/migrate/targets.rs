//! Where each input is written, and the plans that are refused before anything is.

use std::{
    collections::{HashMap, HashSet},
    path::{Path, PathBuf},
};

use super::Destination;
use crate::{
    Error, Remedy,
    journal::Claim,
    store::{Input, Inputs, Listed, Origin, RealPaths, is_url},
};

pub(super) struct Route<'a> {
    pub input: &'a Input,
    /// The input's real path, where it is an ordinary file.
    pub real: Option<PathBuf>,
    /// `None` for a stream.
    pub output: Option<PathBuf>,
}

pub(super) struct Targets<'a> {
    pub list: Vec<Route<'a>>,
    pub out: Option<PathBuf>,
}

impl<'a> Targets<'a> {
    /// For a run that writes nothing.
    pub fn read_only(inputs: &'a Inputs) -> Self {
        let mut real_paths = RealPaths::default();
        let route = |input: &'a Input| {
            let real = match &input.origin {
                Origin::File(path) if path.is_file() || !path.exists() => real_paths.of(path).ok(),
                _ => None,
            };
            Route { input, real, output: None }
        };
        Self { list: inputs.list.iter().map(route).collect(), out: None }
    }

    pub fn of(inputs: &'a Inputs, destination: &Destination) -> Result<Self, Error> {
        let mut targets = Self::read_only(inputs);
        match destination {
            Destination::Stream(_) => {}
            Destination::Folder(out) if out.to_str().is_some_and(is_url) => {
                let message = "Results go into a folder, not a database. Replicate the database, and migrate the copy.";
                return Err(Error::remediable(message, [Remedy::WriteInPlace, Remedy::WriteToFolder]));
            }
            Destination::Folder(out) => targets.send_to_folder(out, &inputs.named)?,
            Destination::InPlace => {
                for route in &mut targets.list {
                    route.output.clone_from(&route.real);
                    if route.output.is_none() && route.input.listed().is_none() {
                        let message =
                            format!("'{}' is not a file, so it cannot be migrated in place.", route.input.source);
                        return Err(Error::remediable(message, [Remedy::WriteToFolder]));
                    }
                }
            }
        }
        Ok(targets)
    }

    fn send_to_folder(&mut self, named_out: &Path, named: &[PathBuf]) -> Result<(), Error> {
        let mut real_paths = RealPaths::default();
        let out = real_paths.folder(named_out).map_err(Error::at(named_out))?;
        if out.exists() && !out.is_dir() {
            return Err(Error::remediable(format!("{} is a file.", named_out.display()), [Remedy::WriteToFolder]));
        }
        // An earlier run's results are no inputs, unless the user named them.
        let named_inside: HashSet<_> =
            named.iter().filter(|path| path.starts_with(&out)).map(PathBuf::as_path).collect();
        let is_result =
            |real: &Path| real.starts_with(&out) && !real.ancestors().any(|folder| named_inside.contains(folder));
        self.list.retain(|route| !route.real.as_deref().is_some_and(is_result));

        let originals: HashMap<_, _> =
            self.list.iter().filter_map(|route| Some((key(route.real.as_ref()?), route.input))).collect();
        let mut taken = HashMap::new();
        for Route { input, output, .. } in &mut self.list {
            let (path, shown) = (out.join(&input.relative), named_out.join(&input.relative));
            let folder = real_paths.folder(path.parent().unwrap_or(&out)).map_err(Error::at(&shown))?;
            let path = folder.join(path.file_name().unwrap_or_default());
            let (source, shown) = (&input.source, shown.display());
            if let Some(original) = originals.get(&key(&path)) {
                let message = format!("{shown} would replace the input {}.", original.source);
                return Err(Error::remediable(message, [Remedy::WriteToFolder, Remedy::WriteInPlace]));
            }
            let refusal = if let Some(other) = taken.insert(key(&path), source) {
                format!("{other} and {source} would both be written to {shown}. Name the folder above them instead.")
            } else if !path.starts_with(&out) {
                format!("{shown} leads out of the folder, through a link. Remove the link, or choose another folder.")
            } else {
                *output = Some(path);
                continue;
            };
            return Err(Error::Refused(refusal));
        }
        self.out = Some(out);
        Ok(())
    }

    /// Each database once, for the routes that are `chosen`.
    fn databases(&self, chosen: impl Fn(&Route<'_>) -> bool) -> impl Iterator<Item = &'a Listed> {
        let mut seen = HashSet::new();
        let listed = self.list.iter().filter(move |route| chosen(route)).filter_map(|route| route.input.listed());
        listed.filter(move |listed| seen.insert(&listed.database().home.identity))
    }

    /// The URLs, with their passwords, of the databases that are written in place.
    pub fn database_urls(&self) -> Vec<String> {
        self.databases(|route| route.output.is_none()).map(|listed| listed.database().address().with_secret()).collect()
    }

    pub fn claim(&self) -> Claim {
        let name = |path: &PathBuf| path.to_string_lossy().into_owned();
        let databases = |is_written| {
            self.databases(move |route| route.output.is_none() == is_written)
                .map(|listed| listed.database().home.identity.clone())
        };
        let written = self.list.iter().filter_map(|route| route.output.as_ref());
        let read = self.list.iter().filter(|route| route.real != route.output).filter_map(|route| route.real.as_ref());
        Claim {
            writes: written.map(name).chain(databases(true)).collect(),
            reads: read.map(name).chain(databases(false)).collect(),
        }
    }
}

/// Two paths with the same key are one file.
fn key(path: &Path) -> PathBuf {
    if cfg!(any(windows, target_os = "macos")) { path.to_string_lossy().to_lowercase().into() } else { path.to_owned() }
}
