//! The open bundle's scripts, with their checksums.

use std::collections::HashSet;

use mstudio_dialects::JournaledScript;
use mstudio_sandbox::{Entry, process::Cancel};

use crate::{
    Engine, Error, OpenBundle,
    journal::{
        applied::AppliedScript,
        format::{Blake3, BundleDigests, StoredPath},
        run::RunFolder,
    },
    link::out_of_turn,
    worker::protocol::{Reply, Request},
};

pub(in crate::migrate) struct ScriptSet<'a> {
    pub bundle: &'a OpenBundle,
    /// Never empty: where documents carry their own record, each whole bundle stands here as one.
    pub list: Vec<AppliedScript>,
    pub is_whole_bundle: bool,
    journaled: Vec<JournaledScript>,
    sources: HashSet<String>,
}

impl<'a> ScriptSet<'a> {
    pub fn of(engine: &Engine, bundle: &'a OpenBundle, cancel: &Cancel) -> Result<Self, Error> {
        let reply = bundle.hangs.is_none().then(|| bundle.link(engine, cancel).ask(&Request::Scripts));
        let journaled = match reply.transpose()? {
            None => Vec::new(),
            Some(Reply::Scripts(scripts)) => scripts,
            Some(_) => return Err(out_of_turn()),
        };
        let sources = journaled.iter().flat_map(|script| script.sources.iter().cloned()).collect();
        let mut scripts = Self { bundle, list: Vec::new(), is_whole_bundle: journaled.is_empty(), journaled, sources };
        let script = |bundle: &OpenBundle, name: &str, path: &str, checksum| {
            let (about, home) = (&bundle.about, bundle.folder().unwrap_or(bundle.path()));
            AppliedScript {
                name: name.to_owned(),
                path: path.to_owned(),
                checksum,
                reads: Vec::new(),
                bundle: about.name.clone(),
                version: about.version.clone(),
                home: Some(StoredPath(home.canonicalize().unwrap_or_else(|_| home.to_owned()))),
            }
        };
        let checksum = |script: &JournaledScript| {
            let sources: Vec<_> = script.sources.iter().map(|path| scripts.digest_of(path)).collect();
            Blake3::of_parts(sources.iter().map(Blake3::as_bytes).chain([script.options.as_bytes()]))
        };
        let mut list: Vec<_> = scripts
            .journaled
            .iter()
            .map(|found| script(bundle, &found.name, &found.sources[0], checksum(found)))
            .collect();
        for bundle in bundle.bundles().iter().filter(|_| scripts.is_whole_bundle) {
            let (BundleDigests { content, edition, .. }, about) = (BundleDigests::of(bundle), &bundle.about);
            let name = format!("{} {}", about.name, about.version.as_deref().unwrap_or_default());
            let checksum = Blake3::of_parts([content, edition.unwrap_or_default()].iter().map(Blake3::as_bytes));
            list.push(script(bundle, name.trim_end(), "", checksum));
        }
        scripts.list = list;
        Ok(scripts)
    }

    /// The checksum of a file or a folder of the bundle. Line ends do not count, since a checkout on Windows has
    /// others.
    pub fn digest_of(&self, path: &str) -> Blake3 {
        let files = self.bundle.files();
        match (files.text(path), files.entry(path)) {
            (Ok(text), _) => Blake3::of_parts(text.lines()),
            (_, Entry::File(bytes)) => Blake3::of_parts([&b"bytes"[..], &bytes]),
            (_, Entry::Folder(names)) => {
                Blake3::of_parts(["folder"].into_iter().chain(names.iter().map(|entry| &*entry.name)))
            }
            _ => Blake3::default(),
        }
    }

    /// Whether what a script read while it ran is still the same.
    pub fn has_same_reads(&self, script: &AppliedScript) -> bool {
        script.reads.iter().all(|(path, digest)| self.digest_of(path) == *digest)
    }

    /// Whether a checksum covers this path already.
    pub fn imports(&self, path: &str) -> bool {
        self.sources.contains(path)
    }

    pub fn has_imports(&self) -> bool {
        self.journaled.iter().any(|script| script.sources.len() > 1 || script.loads_more)
    }

    /// Whether a file that was read while the scripts ran may have been read by this one.
    pub fn may_read(&self, index: usize) -> bool {
        let is_reader = |script: &JournaledScript| script.loads_more;
        self.journaled.get(index).is_some_and(is_reader) || !self.journaled.iter().any(is_reader)
    }

    /// Whether a run had these very scripts, under whatever name and version.
    pub fn are_those_of(&self, run: &RunFolder) -> bool {
        if run.header.scripts.is_empty() {
            let had = self.in_format_1(&run.header.bundle);
            return had.is_some_and(|had| had.is_exact && had.scripts.len() == self.list.len());
        }
        run.header.scripts.iter().map(|script| script.checksum).eq(self.list.iter().map(|script| script.checksum))
    }

    /// Whether a run had these scripts with these options.
    pub fn do_the_work_of(&self, run: &RunFolder) -> bool {
        run.header.bundle.content == BundleDigests::of(self.bundle).content && !self.have_changed_since(run)
    }

    /// Whether the scripts differ from those of `run`. It also checks the files that they read, which takes reading the
    /// whole log.
    pub fn have_changed_since(&self, run: &RunFolder) -> bool {
        let has_other_reads = || {
            let pasts = run.log().pasts;
            let applied = pasts.values().flat_map(|past| past.iter()).filter(|applied| applied.run == run.id);
            applied.filter_map(|applied| applied.script()).any(|script| !self.has_same_reads(script))
        };
        !self.are_those_of(run) || has_other_reads()
    }
}
