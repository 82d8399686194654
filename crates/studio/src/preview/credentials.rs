//! Which files hold credentials that the user has not asked to see. Their text is not sent to the window.

use std::path::Path;

use mstudio_engine::{DIALECTS, Status};

use super::{LivePreview, Phase, Results};

impl Results {
    /// `None` until the samples of `file` have run. A sample that no script got to see is judged by its text.
    pub fn hides_credentials_of(&self, file: &str, phase: Phase, reveal: bool) -> Option<bool> {
        let path = self.bundle.as_ref().and_then(|bundle| bundle.folder()).unwrap_or(Path::new("")).join(file);
        let samples = self.samples.list.iter().enumerate().filter(|_| self.samples.files.contains(&path));
        let mut places = samples.filter(|(_, sample)| sample.file.as_ref() == Some(&path)).map(|(at, _)| at);
        let is_unknown =
            phase == Phase::Reading || phase == Phase::Running && places.clone().any(|at| self.report(at).is_none());
        let is_masked = |at: usize| match self.report(at) {
            Some(report) if report.masked || report.status != Status::Failed || !report.steps.is_empty() => {
                report.masked
            }
            _ => {
                let known = self.bundle.as_ref().zip(self.samples.list[at].document.text.as_ref().ok());
                !reveal && known.is_some_and(|(bundle, text)| bundle.dialect.may_hold_credentials(text))
            }
        };
        (!is_unknown).then(|| places.any(is_masked))
    }
}

impl LivePreview {
    /// Until a run tells, any file that may be a sample is judged by its `text`.
    pub fn withholds(&self, name: &str, text: &str) -> bool {
        let Some(bundle) = self.bundle.as_ref().filter(|_| !self.choices.reveal) else {
            // With no bundle open, only the file at fault and scripts are known to be no samples.
            let is_at_fault = self.failure.iter().flat_map(|failure| &failure.location).any(|at| at.file == name);
            let is_known = is_at_fault || name.ends_with("js") || name.ends_with("ts");
            return !self.choices.reveal
                && !is_known
                && DIALECTS.iter().any(|dialect| dialect.may_hold_credentials(text));
        };
        self.results.hides_credentials_of(name, self.phase, false).unwrap_or_else(|| {
            let belongs_to_bundle = self.is_script(name) || bundle.about.files.iter().any(|file| file == name);
            !belongs_to_bundle && bundle.dialect.may_hold_credentials(text)
        })
    }
}
