//! Adds samples: files and folders, pasted text, and documents from a database.

use mstudio_engine::{Cancel, store};

use crate::{Error, Result, Studio, app::opening::all_existing, files, persistence::settings::SampleSet};

const MOST_FROM_A_DATABASE: usize = 200;

impl Studio {
    pub(crate) fn change_samples(&self, change: impl FnOnce(&mut SampleSet)) -> Result<()> {
        self.update_project(|project| {
            change(&mut project.sample_set);
            project.reread_samples();
            self.rerun(project);
            Ok(())
        })
    }

    pub(crate) fn add_samples(&self, paths: &[String]) -> Result<()> {
        if let [url] = paths
            && store::is_url(url)
        {
            return self.sample_database(url);
        }
        let (paths, bundle) = (all_existing(paths)?, self.bundle()?);
        if store::discover(&paths, bundle.dialect)?.list.is_empty() {
            let (documents, endings) = (bundle.dialect.nouns().documents, bundle.dialect.extensions().join(" or ."));
            return Err(Error::new(format!("There are no {documents} in that folder. Their names end in .{endings}.")));
        }
        self.state().project()?.arriving = paths.first().map(|path| files::shown(path));
        self.change_samples(|set| {
            set.removed.retain(|key| !paths.iter().any(|path| key.starts_with(&files::shown(path))));
            set.added.retain(|known| !paths.contains(known));
            set.added.extend(paths);
        })
    }

    /// Pasted text is kept in the studio's own folder, since it may be a customer's and the bundle may be shared.
    pub(crate) fn paste_sample(&self, name: &str, text: &str) -> Result<()> {
        mstudio_document::parse(text).map_err(|error| Error::new(format!("This is not JSON: {error}")))?;
        let bundle = self.bundle()?;
        let (folder, ending) =
            (self.0.shelf.pasted(bundle.path()), bundle.dialect.extensions().first().unwrap_or(&"json"));
        let file = files::vacant(&folder, &files::numbered(&folder, name, ending))?;
        files::write(&file, text.as_bytes())?;
        let file = files::shown(&files::existing(&files::shown(&file))?);
        self.add_samples(std::slice::from_ref(&file))
    }

    /// Copies a database's first documents to where pasted ones are. No keystroke then waits for the network,
    /// and no password need be stored. Taking them again replaces the copy.
    pub(crate) fn sample_database(&self, url: &str) -> Result<()> {
        let (opening, request) = self.state().project().map(|project| (project.opening, project.request()))?;
        let bundle = self.0.engine.open(&request, &Cancel::default())?;
        let mut inputs = bundle.inputs(&[url.trim().into()])?;
        inputs.list.truncate(MOST_FROM_A_DATABASE);
        let address = store::without_password(url.trim());
        let mut lines = String::new();
        for document in inputs.documents(bundle.dialect) {
            let text = document.text.map_err(|error| Error::new(format!("{}: {}", document.source, error.message)))?;
            lines.extend([text.replace(['\r', '\n'], " ").as_str(), "\n"]);
        }
        if lines.is_empty() {
            return Err(Error::new(format!("{address} has no {} for this bundle.", bundle.dialect.nouns().documents)));
        }
        let name = address.rsplit('@').next().unwrap_or_default().rsplit("://").next().unwrap_or_default();
        let name: String = name.chars().take(100).map(|own| if own.is_alphanumeric() { own } else { '-' }).collect();
        let file = self.0.shelf.pasted(bundle.path()).join(name.trim_matches('-')).with_extension("jsonl");
        files::write(&file, lines.as_bytes())?;
        let is_still_open = self.state().project()?.opening == opening;
        if is_still_open { self.add_samples(&[files::shown(&file)]) } else { Ok(()) }
    }
}
