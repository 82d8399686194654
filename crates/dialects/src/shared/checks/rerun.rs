//! Runs the scripts again for a check, on a bundle of its own, so that the run that counts keeps its state.

use mstudio_document::Value;
use mstudio_sandbox::{chance, process::watchdog};

use crate::{Bundle, Detail, Finding, Run};

/// Loads the bundle once more, with a fixed clock.
pub type Loader = Box<dyn Fn() -> Result<Box<dyn Bundle>, Finding>>;

#[derive(Clone, Copy, PartialEq)]
pub enum When {
    /// With the clock and the random numbers of the preview.
    Now,
    /// With another clock and other random numbers.
    Later,
    /// As `Later`, and as the host's next upgrade would run them on the result.
    NextUpgrade,
    /// As `NextUpgrade`, where a host that tells scripts the installed version tells them the first run's again.
    SameUpgrade,
}

pub struct Rerun {
    load: Loader,
    pub keeps_state: bool,
    /// A bundle for each clock, since a module may read it while it loads.
    bundles: [Option<Box<dyn Bundle>>; 2],
    document: Value,
    reveal: bool,
    had: Option<Vec<u32>>,
    /// See [`Self::second_run`].
    second: Option<SecondRun>,
}

/// What the host's next upgrade makes of a result.
pub struct SecondRun {
    pub is_same: bool,
    pub findings: Vec<Finding>,
}

impl Rerun {
    pub fn new(load: Loader, keeps_state: bool) -> Self {
        Self { load, keeps_state, bundles: [None, None], document: Value::Null, reveal: false, had: None, second: None }
    }

    pub fn holds_state(&self) -> bool {
        self.bundles.iter().flatten().any(|bundle| bundle.holds_state())
    }

    pub fn set_keeps_state(&mut self, keeps_state: bool) {
        if std::mem::replace(&mut self.keeps_state, keeps_state) {
            self.bundles.iter_mut().flatten().for_each(|bundle| bundle.reset());
        }
    }

    /// The runs that follow are about this document.
    pub fn begin(&mut self, document: &Value, run: &Run) {
        (self.document, self.reveal) = (document.clone(), run.reveal);
        self.had.clone_from(&run.had);
        self.second = None;
    }

    /// Gives the result, unless it failed. Scripts that keep state begin with none.
    pub fn run(&mut self, document: &Value, when: When, detail: Detail) -> (Option<Value>, Run<'static>) {
        let (is_shifted, mut run) = (when != When::Now, Run::new(detail, &[], self.reveal).repeating());
        run.is_next_upgrade = matches!(when, When::NextUpgrade | When::SameUpgrade);
        run.version_source = (when == When::SameUpgrade).then(|| self.document.clone());
        run.had = self.had.clone().filter(|_| !run.is_next_upgrade);
        let slot = &mut self.bundles[usize::from(is_shifted)];
        if slot.is_none() {
            *slot = (self.load)().ok();
        }
        let Some(bundle) = slot else { return (None, run) };
        if self.keeps_state {
            bundle.reset();
        }
        watchdog::begin_document();
        chance::begin_document(&self.document, is_shifted);
        let result = bundle.migrate(document, &mut run).map_err(|finding| run.report(finding)).ok();
        (result.filter(|_| !run.has_failed()), run)
    }

    /// Runs once for a document, however many checks ask.
    pub fn second_run(&mut self, result: &Value) -> &SecondRun {
        let second = self.second.take().unwrap_or_else(|| {
            let (again, run) = self.run(result, When::NextUpgrade, Detail::Outcome);
            SecondRun { is_same: again.as_ref() == Some(result), findings: run.finish().1 }
        });
        self.second.insert(second)
    }

    pub fn result(&mut self, document: &Value, when: When) -> Option<Value> {
        self.run(document, when, Detail::Outcome).0
    }
}
