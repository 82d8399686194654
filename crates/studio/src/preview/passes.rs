//! The order of a run's work: a quick pass that gives each diff, and then a thorough one that explains it.

use std::{
    path::Path,
    thread,
    time::{Duration, Instant},
};

use mstudio_engine::{Coverage, DocumentReport, Effect, OpenBundle};

use super::run::{Run, finding_of};
use crate::{
    files,
    preview::results::Phase,
    preview::sample_report::{PassDepth, Reported, ran_out},
    samples::Samples,
};

/// A long run waits this long after the selected document, for that to be painted and for the next keystroke.
const BREATH: Duration = Duration::from_millis(200);
/// A short run waits this long before its thorough pass, for the diff to be painted.
const BLINK: Duration = Duration::from_millis(50);
const REPORT_EVERY: Duration = Duration::from_millis(250);

impl Run {
    /// `rest` holds `first` again where scripts keep state, and only that later run of it counts.
    pub(super) fn passes(
        &self,
        bundle: &OpenBundle,
        samples: &Samples,
        first: Option<usize>,
        rest: &[usize],
        start: Instant,
    ) -> Option<()> {
        let (mut coverage, mut effect) = (Coverage::default(), Effect::default());
        let mut pass = |depth, places: &[usize], counts: bool| {
            self.migrate(bundle, samples, places, depth, |report| match depth {
                PassDepth::Quick if counts => effect.add(&report.effect),
                PassDepth::Thorough if counts && !report.steps.is_empty() => coverage.add(report),
                _ => {}
            })
        };
        let is_apart = first.is_some_and(|first| !rest.contains(&first));
        let mut unchecked = pass(PassDepth::Quick, first.as_slice(), is_apart)?;
        let latency = start.elapsed();
        self.own(&mut self.studio.state().project)?.latency = latency;
        let is_long = self.own(&mut self.studio.state().project)?.results.is_long();
        thread::sleep(BLINK);
        let mut checked = 0;
        if is_long {
            checked = pass(PassDepth::Thorough, &std::mem::take(&mut unchecked), is_apart)?.len();
            thread::sleep(BREATH);
        }
        if !is_apart {
            (checked, unchecked) = Default::default();
        }
        let resumed = Instant::now();
        unchecked.extend(pass(PassDepth::Quick, rest, true)?);
        self.commit(|project| {
            project.phase = Phase::Checking;
            project.results_mut().time = latency + resumed.elapsed();
        })?;
        checked += pass(PassDepth::Thorough, &unchecked, true)?.len();
        self.commit(|project| {
            project.phase = Phase::Done;
            let results = project.results_mut();
            results.findings = effect.finding().cloned().into_iter().collect();
            results.is_covered = checked == results.total && checked > 0 && coverage.untraced == 0;
            results.coverage = Some(coverage.into());
        })
    }

    /// Gives the places of those that stayed within the limits.
    fn migrate(
        &self,
        bundle: &OpenBundle,
        samples: &Samples,
        places: &[usize],
        depth: PassDepth,
        mut see: impl FnMut(&DocumentReport),
    ) -> Option<Vec<usize>> {
        let (mut arrived, mut within) = (Vec::new(), Vec::new());
        if places.is_empty() {
            return Some(within);
        }
        let hand_over = |arrived: &mut Vec<(usize, DocumentReport)>| {
            self.commit(|project| {
                let reports = &mut project.results_mut().reports;
                for (at, report) in arrived.drain(..) {
                    let own = Reported::new(report, reports[at].as_deref(), self.pass, depth, bundle.time_limit());
                    reports[at] = Some(own.into());
                }
            })
        };
        self.is_newest().then_some(())?;
        let documents = places.iter().map(|at| samples.list[*at].document.clone());
        let (mut places, mut last) = (places.iter().copied(), Instant::now());
        let ran = self.studio.0.engine.run(bundle, documents, &depth.options(), &self.cancel, |mut outcome| {
            let in_input = outcome.report.findings.iter_mut().filter(|finding| finding.in_input);
            for location in in_input.filter_map(|finding| finding.location.as_mut()) {
                location.file = files::name_of(Path::new(&location.file), bundle.folder());
            }
            see(&outcome.report);
            outcome.report.trace.iter_mut().for_each(|trace| trace.files = Vec::new());
            if let Some(at) = places.next() {
                within.extend((!ran_out(&outcome.report)).then_some(at));
                arrived.push((at, outcome.report));
            }
            if last.elapsed() > REPORT_EVERY {
                hand_over(&mut arrived);
                last = Instant::now();
            }
            if self.is_newest() { Ok(()) } else { Err(mstudio_engine::Error::Cancelled) }
        });
        hand_over(&mut arrived)?;
        ran.map_err(|error| self.block(finding_of(error))).ok().map(|()| within)
    }
}
