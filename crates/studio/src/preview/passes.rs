//! The order of a run's work: a quick pass that gives each diff, and then a thorough one that explains it.

use std::{
    path::Path,
    sync::Arc,
    thread,
    time::{Duration, Instant},
};

use mstudio_engine::{
    Coverage, DocumentReport, OpenBundle, Runtime,
    report::{Occasion, Scrutiny},
};

use super::{
    PassDepth, Phase,
    run::LiveRun,
    sample_report::{SampleReport, hit_limit},
};
use crate::{background::Publish, files, samples::Samples};

/// The longest that a run waits for its first diff to be painted. A window that is hidden paints nothing.
const LONGEST_PAINT: Duration = Duration::from_millis(250);
/// A long run waits this long before the other documents, since it would take every core from the next keystroke.
const LONG_RUN_DEBOUNCE: Duration = Duration::from_millis(600);
const REPORT_INTERVAL: Duration = Duration::from_millis(250);

impl LiveRun {
    /// `rest` holds `first` again where scripts keep state, and only that later run of it counts.
    pub(super) fn run_passes(
        &self,
        bundle: &Arc<OpenBundle>,
        samples: &Samples,
        first: Option<usize>,
        rest: &[usize],
        start: Instant,
    ) -> Option<()> {
        let (mut coverage, mut scrutiny) = (Coverage::default(), Scrutiny::default());
        let mut pass = |depth, places: &[usize], counts: bool| {
            self.run_pass(bundle, samples, places, depth, |report| match depth {
                PassDepth::Quick if counts => scrutiny.count(report),
                PassDepth::Thorough if counts && !report.steps.is_empty() => coverage.add(report),
                _ => {}
            })
        };
        let first_runs_once = first.is_some_and(|first| !rest.contains(&first));
        let mut unchecked = pass(PassDepth::Quick, first.as_slice(), first_runs_once)?;
        let latency = start.elapsed();
        let is_long = self.commit(Publish::DiffFirst, |preview| {
            (preview.latency, preview.is_stale) = (latency, false);
            preview.results.is_long()
        })?;
        _ = self.painted.recv_timeout(LONGEST_PAINT);
        self.is_newest().then(|| self.list_imports(bundle))?;
        let mut checked = 0;
        if is_long {
            checked = pass(PassDepth::Thorough, &std::mem::take(&mut unchecked), first_runs_once)?.len();
            self.commit(Publish::Now, |_| ())?;
            thread::sleep(LONG_RUN_DEBOUNCE);
        }
        if !first_runs_once {
            (checked, unchecked) = Default::default();
        }
        let resumed = Instant::now();
        unchecked.extend(pass(PassDepth::Quick, rest, true)?);
        self.commit(Publish::Now, |preview| {
            preview.phase = Phase::Checking;
            preview.results_mut().time = latency + resumed.elapsed();
        })?;
        checked += pass(PassDepth::Thorough, &unchecked, true)?.len();
        self.commit(Publish::Now, |preview| {
            preview.phase = Phase::Done;
            let results = preview.results_mut();
            results.findings = scrutiny.effect.finding().cloned().into_iter().collect();
            results.unchecked = scrutiny.unchecked(bundle, Occasion::Preview);
            results.is_covered = checked == results.total && checked > 0 && coverage.untraced == 0;
            results.coverage = Some(coverage.into());
        })
    }

    /// Gives the places of the documents that stayed within the limits. The caller publishes its last reports.
    fn run_pass(
        &self,
        bundle: &Arc<OpenBundle>,
        samples: &Samples,
        places: &[usize],
        depth: PassDepth,
        mut on_report: impl FnMut(&DocumentReport),
    ) -> Option<Vec<usize>> {
        let (mut arrived, mut within) = (Vec::new(), Vec::new());
        if places.is_empty() {
            return Some(within);
        }
        let commit_reports = |arrived: &mut Vec<(usize, DocumentReport)>, publish| {
            self.commit(publish, |preview| {
                let results = preview.results_mut();
                for (at, report) in arrived.drain(..) {
                    let report = SampleReport::new(report, results.reports[at].as_ref(), self.pass, depth, bundle);
                    results.set_report(at, Some(report.into()));
                }
            })
        };
        self.is_newest().then_some(())?;
        let documents = places.iter().map(|at| samples.list[*at].document.clone());
        let (mut places, mut last) = (places.iter().copied(), Instant::now());
        let mut options = depth.options();
        // "Run now" is how a user gets fresh times.
        options.reuses_steps = !self.input.is_forced;
        let ran = self.context.engine.run(bundle, documents, &options, &self.cancel, |mut outcome| {
            let in_input = outcome.report.findings.iter_mut().filter(|finding| finding.in_input);
            for location in in_input.filter_map(|finding| finding.location.as_mut()) {
                location.file = files::name_of(Path::new(&location.file), bundle.folder());
            }
            on_report(&outcome.report);
            outcome.report.trace.iter_mut().for_each(|trace| trace.files = Vec::new());
            if let Some(at) = places.next() {
                // Node may stay within a limit that QuickJS passes.
                within.extend((!hit_limit(&outcome.report) || bundle.runtime() == Runtime::Both).then_some(at));
                arrived.push((at, outcome.report));
            }
            if last.elapsed() > REPORT_INTERVAL {
                commit_reports(&mut arrived, Publish::Now);
                last = Instant::now();
            }
            if self.is_newest() { Ok(()) } else { Err(mstudio_engine::Error::Cancelled) }
        });
        commit_reports(&mut arrived, Publish::Later)?;
        ran.map_err(|error| self.block(error)).ok().map(|()| within)
    }
}
