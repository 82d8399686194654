//! Changes the open bundle's samples, and runs them again.

use mstudio_engine::{Cancel, store};

use super::Studio;
use crate::{
    Result,
    samples::{self, SampleSources},
};

impl Studio {
    /// Does nothing once `opening` has closed, which it may while a database answers.
    pub(super) fn change_samples(&self, opening: u32, change: impl FnOnce(&mut SampleSources)) -> Result<()> {
        self.change(|state| {
            if let Some(project) = state.project_of(opening) {
                change(&mut project.samples);
                self.rerun(project);
            }
        })
    }

    pub(super) fn add_samples(&self, typed: &[String]) -> Result<()> {
        let opening = self.state().project()?.opening;
        if let [url] = typed
            && store::is_url(url)
        {
            return self.add_database_samples(opening, url);
        }
        let paths = samples::checked_paths(&*self.bundle()?, typed)?;
        self.change_samples(opening, |samples| samples.add(paths))
    }

    /// Opens the bundle anew, since the preview may not have opened it yet.
    pub(super) fn add_database_samples(&self, opening: u32, url: &str) -> Result<()> {
        let Some(input) = self.state().project_of(opening).map(|project| project.run_input(false)) else {
            return Ok(());
        };
        let bundle = self.0.engine.open(&input.request, &Cancel::default())?;
        let file = samples::copy_from_database(&bundle, &self.0.storage.pasted_folder(bundle.path()), url)?;
        self.change_samples(opening, |samples| samples.add(vec![file]))
    }
}
