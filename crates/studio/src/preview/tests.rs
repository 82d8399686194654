//! The threads' sides of runs are called here directly, in the order of each race.

use std::{collections::BTreeMap, sync::Mutex};

use mstudio_engine::BundleRequest;

use super::{run::LiveRun, *};
use crate::{
    background::{Publish, TaskContext, lock},
    samples::{SampleSet, SampleSources},
};

type SharedPreview = Arc<Mutex<LivePreview>>;

fn start(preview: &SharedPreview) -> LiveRun {
    let samples = SampleSources::new(SampleSet::default()).request(BTreeMap::new());
    let input = RunInput { request: BundleRequest::new("bundle"), samples, selected: None, is_forced: false };
    lock(preview).start_run(input, TaskContext::of(preview))
}

/// Says whether the preview took it.
fn reach(run: &LiveRun, phase: Phase) -> bool {
    run.commit(Publish::Now, |preview| (preview.phase, preview.results_mut().pass) = (phase, run.pass)).is_some()
}

#[test]
fn only_the_newest_run_changes_the_preview() {
    let preview = SharedPreview::default();
    let (older, newer) = (start(&preview), start(&preview));
    assert!(!reach(&older, Phase::Done) && reach(&newer, Phase::Checking) && !reach(&older, Phase::Done));
    assert!(older.block(mstudio_engine::Error::Cancelled).is_none() && !older.is_newest());
    let preview = lock(&preview);
    assert_eq!((preview.phase(), preview.results().pass, preview.failure()), (Phase::Checking, newer.pass, None));
}

#[test]
fn results_stop_being_current_as_soon_as_another_run_starts() {
    let preview = SharedPreview::default();
    reach(&start(&preview), Phase::Done);
    assert!(lock(&preview).is_current());
    start(&preview);
    assert!(!lock(&preview).is_current());
    assert_eq!(lock(&preview).phase(), Phase::Running);
}

#[test]
fn a_stop_cancels_the_run_and_refuses_its_results() {
    let preview = SharedPreview::default();
    let run = start(&preview);
    reach(&run, Phase::Running);
    lock(&preview).stop();
    assert!(run.cancel.is_cancelled() && !reach(&run, Phase::Done));
    assert_eq!(lock(&preview).phase(), Phase::Stopped);
}

#[test]
fn a_stop_that_comes_after_the_end_changes_nothing() {
    let preview = SharedPreview::default();
    let run = start(&preview);
    reach(&run, Phase::Done);
    lock(&preview).stop();
    assert!(!run.cancel.is_cancelled() && lock(&preview).is_current());
    assert_eq!(lock(&preview).phase(), Phase::Done);
}

#[test]
fn a_post_run_task_starts_once_and_only_after_the_run() {
    let preview = SharedPreview::default();
    let (run, started) = (start(&preview), |on_show| lock(&preview).start_post_runs(on_show).len());
    reach(&run, Phase::Checking);
    assert_eq!(started(Some(PostRunTask::Explore)), 0);
    reach(&run, Phase::Done);
    assert_eq!([None, Some(PostRunTask::Explore), Some(PostRunTask::Explore)].map(started), [0, 1, 0]);
}

#[test]
fn a_comparison_with_older_accepted_results_does_not_replace_a_newer_one() {
    let preview = SharedPreview::default();
    reach(&start(&preview), Phase::Done);
    let (context, compare) = (TaskContext::of(&preview), || lock(&preview).start_post_runs(Some(PostRunTask::Test)));
    let older = compare().remove(0);
    lock(&preview).test_again();
    let newer = compare().remove(0);
    assert_eq!((newer.commit(&context, |_| ()), older.commit(&context, |_| ())), (Some(()), None));
    start(&preview);
    assert_eq!(newer.commit(&context, |_| ()), None);
}
