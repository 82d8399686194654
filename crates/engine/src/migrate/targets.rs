//! Where each input is written, and the plans that are refused before anything is.

use std::{
    borrow::Cow,
    collections::{HashMap, HashSet},
    path::{Path, PathBuf},
};

use super::Destination;
use crate::{
    Error, Remedy, ShownPath,
    journal::Claim,
    journal::format::{Blake3, StoredPath},
    store::{Input, Inputs, Listed, Origin, RealPaths, archive::Packing, is_url, stem_of},
};

#[derive(Clone)]
pub(super) struct Route<'a> {
    pub input: Cow<'a, Input>,
    /// The input's real path, where it is an ordinary file.
    pub real: Option<PathBuf>,
    /// `None` for a stream. For an archive, the folder of its files. With a returned zip, it lies below that zip's path.
    pub output: Option<PathBuf>,
}

impl Route<'_> {
    /// The route of one of this archive's files.
    pub fn of_member(&self, member: Input) -> Self {
        let output = self.output.as_ref().map(|folder| folder.join(&member.relative));
        Self { input: Cow::Owned(member), real: None, output }
    }

    /// For a file of an archive, that archive.
    pub fn archive_source(&self) -> Option<(StoredPath, Blake3)> {
        let contents = self.input.member()?.archive.contents();
        Some((StoredPath(contents.real.clone()), contents.digest))
    }
}

pub(super) struct Targets<'a> {
    pub list: Vec<Route<'a>>,
    pub out: Option<PathBuf>,
    /// Whether `out` is a zip.
    pub is_zip: bool,
}

impl<'a> Targets<'a> {
    /// For a run that writes nothing.
    pub fn read_only(inputs: &'a Inputs) -> Self {
        let mut real_paths = RealPaths::default();
        let route = |input: &'a Input| {
            let real = match &input.origin {
                Origin::File(path) if path.is_file() || !path.exists() => real_paths.of(path).ok(),
                Origin::Archive(archive) => Some(archive.contents().real.clone()),
                _ => None,
            };
            Route { input: Cow::Borrowed(input), real, output: None }
        };
        Self { list: inputs.list.iter().map(route).collect(), out: None, is_zip: false }
    }

    pub fn of(inputs: &'a Inputs, destination: &Destination) -> Result<Self, Error> {
        let mut targets = Self::read_only(inputs);
        match destination {
            Destination::Stream(_) => {}
            Destination::Folder(out) | Destination::Zip(out) if out.to_str().is_some_and(is_url) => {
                let message = "Results go into a folder, not a database. Replicate the database, and migrate the copy.";
                return Err(Error::remediable(message, [Remedy::WriteInPlace, Remedy::WriteToFolder]));
            }
            Destination::Folder(out) | Destination::Zip(out) => {
                targets.is_zip = matches!(destination, Destination::Zip(_));
                targets.send_to(out, &inputs.named)?;
            }
            Destination::InPlace => {
                for route in &mut targets.list {
                    if route.input.archive().is_some() {
                        let message =
                            format!("{} is an archive, so it cannot be migrated in place.", route.input.source);
                        return Err(Error::remediable(message, [Remedy::WriteToZip, Remedy::WriteToFolder]));
                    }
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

    fn send_to(&mut self, named_out: &Path, named: &[PathBuf]) -> Result<(), Error> {
        let mut real_paths = RealPaths::default();
        let out = real_paths.folder(named_out).map_err(Error::at(named_out))?;
        if self.is_zip && named.contains(&out) {
            return Err(Error::remediable(
                format!("{} would replace the input.", named_out.shown()),
                [Remedy::WriteToZip],
            ));
        } else if !self.is_zip && out.exists() && !out.is_dir() {
            return Err(Error::remediable(format!("{} is a file.", named_out.shown()), [Remedy::WriteToFolder]));
        }
        // An earlier run's results are no inputs, unless the user named them.
        let named_inside: HashSet<_> =
            named.iter().filter(|path| path.starts_with(&out)).map(PathBuf::as_path).collect();
        let is_result =
            |real: &Path| real.starts_with(&out) && !real.ancestors().any(|folder| named_inside.contains(folder));
        self.list.retain(|route| !route.real.as_deref().is_some_and(is_result));

        let originals: HashMap<_, _> = self
            .list
            .iter()
            .filter_map(|route| Some((key(route.real.as_ref()?), route.input.source.clone())))
            .collect();
        let (mut taken, is_lone, is_zip) = (HashMap::new(), self.list.len() == 1, self.is_zip);
        let mut archive_folders = Vec::new();
        for Route { input, output, .. } in &mut self.list {
            if let Some(why) =
                input.archive().and_then(|archive| archive.contents().unfit_for_folder.as_ref()).filter(|_| !is_zip)
            {
                let message = format!("The files of {} cannot be written into a folder: {why}.", input.source);
                return Err(Error::remediable(message, [Remedy::WriteToZip]));
            }
            // Beside other inputs, an archive's files go into a folder of its name.
            let packing = input.archive().map(|archive| archive.contents().packing);
            let relative = match packing {
                Some(packing) if is_lone && packing != Packing::Gzip => {
                    *output = Some(out.clone());
                    continue;
                }
                Some(_) => stem_of(&input.relative).into(),
                None => input.relative.clone(),
            };
            let (mut path, shown) = (out.join(&relative), named_out.join(&relative));
            if !is_zip {
                let folder = real_paths.folder(path.parent().unwrap_or(&out)).map_err(Error::at(&shown))?;
                path = folder.join(path.file_name().unwrap_or_default());
            }
            archive_folders.extend(packing.map(|_| (key(&path), input.source.clone())));
            let (source, shown) = (&input.source, shown.shown());
            if let Some(original) = originals.get(&key(&path)) {
                let message = format!("{shown} would replace the input {original}.");
                return Err(Error::remediable(message, [Remedy::WriteToFolder, Remedy::WriteInPlace]));
            }
            let refusal = if let Some(other) = taken.insert(key(&path), source.clone()) {
                format!("{other} and {source} would both be written to {shown}. Name the folder above them instead.")
            } else if !path.starts_with(&out) {
                format!("{shown} leads out of the folder, through a link. Remove the link, or choose another folder.")
            } else {
                // A gzipped file's own name is added as its one file's.
                *output = Some(if packing == Some(Packing::Gzip) { out.clone() } else { path });
                continue;
            };
            return Err(Error::Refused(refusal));
        }
        for (folder, archive) in archive_folders {
            let is_inside = |(path, _): &(&PathBuf, _)| path.starts_with(&folder) && **path != folder;
            if let Some((_, other)) = taken.iter().chain(&originals).find(is_inside) {
                let folder = folder.shown();
                return Err(Error::Refused(format!(
                    "{archive} and {other} would share the folder {folder}. Migrate them one at a time."
                )));
            }
        }
        self.out = Some(out);
        Ok(())
    }

    /// An archive's names are known only as it is read, so its files are checked as their turn comes.
    pub fn check_member(&self, route: &Route<'_>, real_paths: &mut RealPaths) -> Result<(), Error> {
        let (Some(path), Some(out), Some((archive, _))) = (&route.output, &self.out, route.archive_source()) else {
            return Ok(());
        };
        let folder = real_paths.folder(path.parent().unwrap_or(out)).map_err(Error::at(path))?;
        let why = match folder.starts_with(out) {
            true if folder.join(path.file_name().unwrap_or_default()) == archive.0 => "would replace its own archive",
            true => return Ok(()),
            false => "leads out of the folder, through a link",
        };
        Err(Error::Refused(format!("{} {why}. Choose another folder.", path.shown())))
    }

    /// Each database once, for the routes that are `chosen`.
    fn databases(&self, chosen: impl Fn(&Route<'_>) -> bool) -> impl Iterator<Item = &Listed> {
        let mut seen = HashSet::new();
        let listed = self.list.iter().filter(move |route| chosen(route)).filter_map(|route| route.input.listed());
        listed.filter(move |listed| seen.insert(&listed.database().home.identity))
    }

    /// The URLs, with their passwords, of the databases that are written in place.
    pub fn database_urls(&self) -> Vec<String> {
        self.databases(|route| route.output.is_none()).map(|listed| listed.database().address().with_secret()).collect()
    }

    pub fn claim(&self) -> Claim {
        let name = |path: &PathBuf| path.shown().into_owned();
        let databases = |is_written| {
            self.databases(move |route| route.output.is_none() == is_written)
                .map(|listed| listed.database().home.identity.clone())
        };
        let files = self.list.iter().filter(|_| !self.is_zip).filter_map(|route| route.output.as_ref());
        let written = files.chain(self.out.as_ref().filter(|_| self.is_zip));
        let read = self.list.iter().filter(|route| route.real != route.output).filter_map(|route| route.real.as_ref());
        Claim {
            writes: written.map(name).chain(databases(true)).collect(),
            reads: read.map(name).chain(databases(false)).collect(),
        }
    }
}

/// Two paths with the same key are one file.
fn key(path: &Path) -> PathBuf {
    if crate::paths::IGNORES_CASE { path.to_string_lossy().to_lowercase().into() } else { path.to_owned() }
}
