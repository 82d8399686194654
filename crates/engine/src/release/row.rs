//! Fills one row of the matrix.

use mstudio_dialects::{Reason, Unchecked, UncheckedKind, codes};

use super::{
    differences, direct, edits,
    report::{Difference, Mark, Problem, ProblemKind, Tally, VersionRow},
    runtimes,
    stepwise::{self, Hop},
};
use crate::{
    Document, Error, Finding, Tracing,
    generated::{Made, Survey, Trial},
};

/// What is known of a row before it is tried.
pub struct RowInput<'r, 'a> {
    pub name: &'r str,
    pub direct: &'r Trial<'a>,
    /// The same upgrade in both runtimes, where they are compared.
    pub both: Option<Trial<'a>>,
    pub samples: Vec<Document>,
    /// From this version through each later release to the bundle. The last release has only the one.
    pub hops: &'r [Hop<'a>],
    /// Whether the version comes from a tag, and was not named.
    pub is_found: bool,
    /// See [`edits::judge`].
    pub shows_in_older_rows: Option<bool>,
}

pub struct RowResult {
    pub row: VersionRow,
    pub problems: Vec<Problem>,
    pub differences: Vec<Difference>,
    pub notes: Vec<String>,
    pub unchecked: Vec<Unchecked>,
    pub runtimes: Tally,
}

pub fn judge(input: RowInput<'_, '_>) -> Result<RowResult, Error> {
    let RowInput { name, direct: trial, both, samples, hops, is_found, shows_in_older_rows } = input;
    let (none, nouns) = (Mark::None, trial.bundle.dialect.nouns());
    let row = VersionRow {
        name: name.to_owned(),
        from: String::new(),
        status: none,
        direct: none,
        values: none,
        stepwise: none,
        scripts: none,
        documents: 0,
        like: None,
    };
    let (problems, differences, notes, unchecked, runtimes) = Default::default();
    let mut result = RowResult { row, problems, differences, notes, unchecked, runtimes };

    let is_refusal = |finding: &&Finding| finding.is_error() && finding.reason == Some(Reason::Refused);
    let bare = trial.try_choices(vec![Vec::new()], Tracing::Off)?.remove(0);
    if let Some(refusal) =
        trial.bundle.findings.iter().chain(bare.iter().flat_map(|bare| &bare.report.findings)).find(is_refusal)
    {
        // The bundle itself says that this version must go through another release first.
        if is_found {
            result.notes.push(format!("{name} was not tried. {}", refusal.message));
        } else {
            result.problems.push(Problem::of_finding(ProblemKind::Fails, refusal));
            (result.row.status, result.row.direct) = (Mark::Failed, Mark::Failed);
        }
        return Ok(result);
    }

    let survey = Survey::of(trial)?;
    let samples = trial.run(samples.into_iter().map(Made::of_sample).collect(), Tracing::Off)?;
    let all: Vec<_> = survey.documents().chain(&samples).collect();
    let judgement = direct::judge(name, trial, &survey, &samples, &hops[..hops.len() - 1])?;
    result.differences = differences::between(name, trial, &survey, &judgement);
    result.problems = judgement.problems;
    let aborted = all.iter().filter(|tried| tried.is_aborted()).min_by_key(|tried| tried.made.rank());
    if let Some((tried, abort)) = aborted
        .and_then(|tried| Some((tried, tried.report.findings.iter().find(|finding| finding.is(&codes::ABORTED))?)))
    {
        if all.iter().all(|tried| tried.result.is_none()) {
            let witness = Some(direct::witness(name, trial, &tried.made)?);
            result.problems.push(Problem { witness, ..Problem::of_finding(ProblemKind::Fails, abort) });
        } else {
            result.notes.push(format!("A script refuses some {} by design: {}", nouns.documents, abort.message));
        }
    }

    let mut stepwise = none;
    if hops.len() > 1 {
        let comparison = stepwise::compare(name, trial, &all, hops)?;
        stepwise = if comparison.compared > 0 { Mark::Passed } else { Mark::Untested };
        result.problems.extend(comparison.problems);
        result.notes.extend(comparison.note);
    }
    if let Some(both) = &both {
        result.problems.extend(runtimes::compare(name, both, &survey.rounds, &samples, &mut result.runtimes)?);
    }
    let (edited, notes) = edits::judge(trial, shows_in_older_rows);
    result.problems.extend(edited);
    result.notes.extend(notes);

    let unmade = || format!("No {} that the studio can make fits its schema.", nouns.document);
    let obstacle =
        trial.obstacle.as_ref().map(|finding| finding.message.clone()).or(survey.rounds.is_empty().then(unmade));
    let gaps = obstacle
        .iter()
        .map(|why| format!("the differences from {name}. {why}"))
        .chain(trial.outline.gaps.iter().cloned());
    result.unchecked = gaps.map(|message| Unchecked::new(UncheckedKind::Schema, message)).collect();
    let has_untested = !result.unchecked.is_empty()
        || result.differences.iter().any(|found| found.status == super::Handling::Untested);

    let mark = |kinds: &[ProblemKind], otherwise| {
        if result.problems.iter().any(|problem| kinds.contains(&problem.kind)) { Mark::Failed } else { otherwise }
    };
    let tested = |is_tested| if is_tested { Mark::Passed } else { Mark::Untested };
    let row = &mut result.row;
    row.direct = mark(&[ProblemKind::Fails, ProblemKind::Misfit, ProblemKind::Runtimes], tested(!all.is_empty()));
    row.values =
        mark(&[ProblemKind::Lost, ProblemKind::UnsetBecameValue, ProblemKind::Unconverted], tested(!has_untested));
    row.stepwise = mark(&[ProblemKind::Differs], stepwise);
    row.scripts = mark(&[ProblemKind::Edited], Mark::Passed);
    (row.status, row.documents) = (row.marks().into_iter().max().unwrap_or(none), all.len());
    Ok(result)
}
