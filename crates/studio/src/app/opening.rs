//! Opens, creates and closes bundles.

use std::thread;

use mstudio_engine::{dialect_named, starters, store};

use super::{Project, Studio, project::StoredSession};
use crate::{Error, Result, files, samples::SampleSet};

impl Studio {
    /// Opens what the program's arguments name, or else what was open last.
    pub fn start(&self, arguments: &[String]) {
        let last = self.state().settings.open.as_deref().map(files::shown);
        let opened = match (arguments, last) {
            ([bundle, inputs @ ..], _) => self.open(bundle, Some(inputs), None),
            ([], Some(last)) => self.open(&last, None, None),
            ([], None) => Ok(()),
        };
        if let Err(error) = opened {
            self.update(|state| (state.notice, state.settings.open) = (Some(error.message), None));
        }
    }

    fn refuse_while_writing(&self) -> Result<()> {
        self.state().project.as_ref().map_or(Ok(()), |project| project.migration.refuse_while_writing())
    }

    /// `inputs` stand in place of the bundle's samples. With `None`, those of the last time come back, and so do the
    /// further bundles without `also`.
    pub(super) fn open(&self, path: &str, inputs: Option<&[String]>, also: Option<Vec<String>>) -> Result<()> {
        self.refuse_while_writing()?;
        let (urls, paths): (Vec<_>, Vec<_>) =
            inputs.into_iter().flatten().cloned().partition(|input| store::is_url(input));
        let (path, paths) = (files::existing(path)?, files::all_existing(&paths)?);
        let (mut session, notice): (StoredSession, _) = self.0.storage.load_session(&path);
        match inputs {
            Some([_, ..]) => session.samples = SampleSet::only(paths),
            Some([]) if session.samples.only_added => session.samples = SampleSet::default(),
            _ => {}
        }
        if let Some(also) = also {
            (session.choices.also, session.choices.also_from_versions) = (also, Default::default());
        }
        let project = Project::new(path, session, inputs.unwrap_or_default());
        let opening = project.opening;
        self.update(|state| {
            // A notice about the settings has yet to be seen if this is the first update.
            state.notice = notice.or(state.notice.take().filter(|_| state.revision == 0));
            self.rerun(state.project.insert(project));
        });
        for url in urls {
            let studio = self.clone();
            thread::spawn(move || {
                let added = studio.add_database_samples(opening, &url);
                added.map_err(|error| studio.update(|state| state.notice = Some(error.message)))
            });
        }
        Ok(())
    }

    /// As [`Self::open`], where no inputs mean those of the last time.
    pub(super) fn open_with(&self, path: &str, inputs: &[String]) -> Result<()> {
        self.open(path, Some(inputs).filter(|inputs| !inputs.is_empty()), None)
    }

    pub(super) fn create(&self, dialect: &str, sample: bool, parent: &str, name: &str) -> Result<()> {
        self.refuse_while_writing()?;
        let dialect = dialect_named(dialect).ok_or_else(|| Error::new(format!("There is no dialect '{dialect}'.")))?;
        let folder = files::vacant(&files::typed(parent)?, name)?;
        let bundle = match sample {
            true => starters::copy_sample(dialect, &folder)?,
            false => starters::new_bundle(dialect, &folder).map(|()| folder)?,
        };
        self.open(&files::shown(&bundle), None, None)
    }

    pub(super) fn close(&self) -> Result<()> {
        self.refuse_while_writing()?;
        self.change(|state| (state.project, state.notice, state.settings.open) = (None, None, None))
    }
}
