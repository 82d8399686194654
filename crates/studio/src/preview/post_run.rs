//! The work that follows a whole run, and that no keystroke waits for: accepted results, and exploring.

use std::{sync::Arc, thread, time::Duration};

use mstudio_engine::{
    Cancel, OpenBundle,
    testing::{self, Explored, TestRun},
};

use crate::{
    Error, Result, Studio,
    app::project::Project,
    files,
    persistence::settings::{BottomTab, Preferences},
    preview::results::Phase,
};

/// While the user types, none of this begins.
const LULL: Duration = Duration::from_millis(250);
/// Each sample has hundreds of variants, and further samples seldom show a new fault.
const MOST_EXPLORED: usize = 50;

#[derive(Clone, Copy, PartialEq)]
pub enum Followup {
    Test,
    Explore,
}

/// What a follow-up gave, and the run that it followed.
pub struct PostRunResult<T> {
    pub pass: u32,
    pub bundle: Arc<OpenBundle>,
    pub outcome: Result<T>,
}

impl Project {
    /// A bundle with accepted results is always compared with them. The rest waits until its pane is on show.
    fn wants(&self, followup: Followup, preferences: &Preferences) -> bool {
        let shows = |tab| preferences.bottom_open && preferences.bottom_tab == tab;
        match followup {
            Followup::Test => {
                shows(BottomTab::Tests)
                    || self.results.tests.is_some()
                    || self.folder().is_some_and(|folder| folder.join(testing::FOLDER).is_dir())
            }
            Followup::Explore => shows(BottomTab::Explore),
        }
    }

    pub fn test_again(&mut self) {
        self.job.iter_mut().for_each(|job| job.followups.retain(|begun| *begun != Followup::Test));
    }
}

impl Studio {
    /// Begins whatever is wanted of the finished run, and has not begun yet.
    pub(crate) fn follow_up(&self, project: &mut Project, preferences: &Preferences) {
        for followup in [Followup::Test, Followup::Explore] {
            let is_due = project.phase == Phase::Done && project.is_current() && project.wants(followup, preferences);
            if let Some(job) = project.job.as_mut().filter(|job| is_due && !job.followups.contains(&followup)) {
                job.followups.push(followup);
                let (studio, pass, cancel) = (self.clone(), job.pass, job.cancel.clone());
                thread::spawn(move || {
                    thread::sleep(LULL);
                    studio.follow(followup, pass, &cancel)
                });
            }
        }
    }

    fn follow(&self, followup: Followup, pass: u32, cancel: &Cancel) -> Option<()> {
        let is_own = |project: &&mut Project| project.is_current() && project.results.pass == pass;
        let (results, mut request) =
            self.state().project.as_mut().filter(is_own).map(|own| (own.results.clone(), own.request()))?;
        let (engine, mut bundle) = (&self.0.engine, results.bundle.clone()?);
        match followup {
            Followup::Test => {
                // An accepted result is that of the whole chain.
                let whole = match request.only_script.take() {
                    Some(_) => engine.open(&request, cancel).map(|whole| bundle = whole.into()),
                    None => Ok(()),
                };
                let outcome = whole.and_then(|()| engine.test(&bundle, false, cancel)).map_err(Error::from);
                let tests = Some(PostRunResult { pass, bundle, outcome }.into());
                self.update(|state| state.project.as_mut().filter(is_own).map(|own| own.results_mut().tests = tests))
            }
            Followup::Explore => {
                let ran = results.reported().take(MOST_EXPLORED);
                let documents = ran.map(|(at, _)| results.samples.list[at].document.clone()).collect();
                let outcome = engine.explore(&bundle, documents, cancel).map_err(Error::from);
                let found = Some(PostRunResult { pass, bundle, outcome }.into());
                self.update(|state| state.project.as_mut().filter(is_own).map(|own| own.results_mut().explored = found))
            }
        }
    }

    /// `pass` is that of the comparison on show, so that nothing is accepted unseen.
    pub(crate) fn accept(&self, source: Option<&str>, pass: u32) -> Result<()> {
        self.update_project(|project| {
            let is_current = project.is_current() && project.results.pass == pass;
            let tests: Arc<PostRunResult<TestRun>> =
                project.results.tests.clone().filter(|own| is_current && own.pass == pass).ok_or_else(|| {
                    Error::new("Nothing was accepted, since these are not the latest results. Look at those first.")
                })?;
            project.test_again();
            tests.outcome.as_ref().map_err(Clone::clone)?.accept(&tests.bundle, source)?;
            Ok(())
        })
    }

    pub(crate) fn keep_case(&self, source: &str, label: &str) -> Result<()> {
        let explored: Option<Arc<PostRunResult<Explored>>> = self.state().project()?.results.explored.clone();
        let cases = explored.iter().flat_map(|own| &own.outcome).flat_map(|own| &own.cases);
        let case = cases.into_iter().find(|case| *case.sample == *source && case.label == label);
        let case = case.ok_or_else(|| Error::new("That variant no longer breaks the script."))?;
        let file = files::existing(&files::shown(&case.keep(&*self.bundle()?)?))?;
        self.state().project()?.arriving = Some(files::shown(&file));
        self.change_samples(|set| set.added.extend(set.only_added.then_some(file)))
    }
}
