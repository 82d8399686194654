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
}

pub struct Rerun {
    load: Loader,
    pub keeps_state: bool,
    /// A bundle for each clock, since a module may read it while it loads.
    bundles: [Option<Box<dyn Bundle>>; 2],
    document: Value,
    reveal: bool,
    had: Option<Vec<u32>>,
}

impl Rerun {
    pub fn new(load: Loader, keeps_state: bool) -> Self {
        Self { load, keeps_state, bundles: [None, None], document: Value::Null, reveal: false, had: None }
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
    }

    /// Gives the result, unless it failed. Scripts that keep state begin with none.
    pub fn run(&mut self, document: &Value, when: When, detail: Detail) -> (Option<Value>, Run<'static>) {
        let (is_shifted, mut run) = (when != When::Now, Run::new(detail, &[], self.reveal).repeating());
        run.is_next_upgrade = when == When::NextUpgrade;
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

    pub fn result(&mut self, document: &Value, when: When) -> Option<Value> {
        self.run(document, when, Detail::Outcome).0
    }
}
