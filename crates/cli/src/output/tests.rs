//! The report of `mstudio test`.

use std::io;

use mstudio_engine::{
    DocumentReport, Error, OpenBundle, Status, Summary,
    report::{Agreement, JsonReport, labels},
    testing::{TestRun, Tested, Verdict},
};
use serde_json::{Value, json};

use super::{
    changes, findings, print, print_styled,
    style::{BAD, CHANGED, GOOD, QUIET, STRONG, counted, paint, plain},
    text, unprintable,
};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum TestFormat {
    Text,
    Json,
    Junit,
}

/// `accepted` holds the files that `--accept` wrote or removed.
pub fn run(bundle: &OpenBundle, run: &TestRun, accepted: Option<&[String]>, format: TestFormat) -> Result<(), Error> {
    match format {
        TestFormat::Text => print_styled(&as_text(bundle, run, accepted)).map(drop),
        TestFormat::Junit if accepted.is_some() => print(&run.as_accepted().to_junit(bundle)).map(drop),
        TestFormat::Junit => print(&run.to_junit(bundle)).map(drop),
        TestFormat::Json => {
            let test = |test: &Tested| {
                let changes = test.changes.iter().map(|change| {
                    json!({ "kind": change.kind, "pointer": change.pointer, "accepted": change.before, "now": change.after })
                });
                let changes: Value = changes.collect();
                json!({ "source": test.report.source, "file": test.file, "verdict": test.verdict, "notes": test.notes, "changes": changes })
            };
            let tests = run.tests.iter().map(test).collect();
            let more =
                [("tests", tests), ("orphans", json!(run.orphans)), ("accepted", json!(accepted.unwrap_or_default()))];
            as_json(bundle, run.tests.iter().map(|test| &test.report), &more)
        }
    }
}

/// The object that every command prints, with further top-level keys.
pub(super) fn as_json<'a>(
    bundle: &OpenBundle,
    reports: impl Iterator<Item = &'a DocumentReport>,
    more: &[(&str, Value)],
) -> Result<(), Error> {
    let mut json = JsonReport::begin(io::BufWriter::new(super::verbatim(io::stdout())), bundle).map_err(unprintable)?;
    let (mut summary, mut effect) = (Summary::default(), mstudio_engine::Effect::default());
    for report in reports {
        summary.count(report.status);
        effect.add(&report.effect);
        json.document(report).map_err(unprintable)?;
    }
    let findings: Vec<_> = bundle.findings.iter().chain(effect.finding()).cloned().collect();
    json.end(&summary, &findings, more).map_err(unprintable)
}

/// The bundle's name, and the findings about it.
pub(super) fn opening(bundle: &OpenBundle) -> String {
    let findings = bundle.findings.iter().map(|finding| findings::annotated(bundle, finding, None) + "\n\n");
    text::heading(bundle) + &findings.collect::<String>()
}

fn as_text(bundle: &OpenBundle, run: &TestRun, accepted: Option<&[String]>) -> String {
    let mut text = opening(bundle);
    for test in &run.tests {
        let failure = if test.report.status == Status::Failed { ", as a failure" } else { "" };
        let verdict = labels::verdict(test.verdict, &test.file);
        let (style, mark, word) = match test.verdict {
            Verdict::Same => (GOOD, "✓", format!("{verdict}{failure}")),
            _ if accepted.is_some() => (CHANGED, "●", format!("accepted now{failure}")),
            Verdict::Differs => (BAD, "✗", verdict),
            Verdict::New => (CHANGED, "?", verdict),
        };
        text += &format!("{} {}  {}\n", paint(style, mark), plain(&test.report.place()), paint(style, &word));
        let notes = test.notes.iter().map(|note| plain(note).into_owned());
        text.extend(notes.chain(changes::lines(&test.changes, "", |_| false)).map(|line| format!("    {line}\n")));
        for finding in test.report.findings.iter().filter(|_| test.verdict != Verdict::Same) {
            text += &format!("\n{}\n\n", findings::annotated(bundle, finding, Some(&test.report)));
        }
    }
    for orphan in &run.orphans {
        let word = if accepted.is_some() { "removed, since its sample is gone" } else { labels::ORPHAN };
        text += &format!("{} {}  {}\n", paint(CHANGED, "-"), plain(orphan), paint(CHANGED, word));
    }
    text.extend(run.effect.finding().map(|finding| format!("\n{}\n", findings::annotated(bundle, finding, None))));
    let mut parts = vec![paint(STRONG, &counted(run.tests.len(), "sample", "samples"))];
    let mut part = |count, style, singular, plural| {
        parts.extend((count > 0).then(|| paint(style, &counted(count, singular, plural))))
    };
    part(run.count(Verdict::Same), GOOD, "as accepted", "as accepted");
    if accepted.is_some() {
        part(run.tests.len() - run.count(Verdict::Same), CHANGED, "accepted now", "accepted now");
    } else {
        part(run.count(Verdict::Differs), BAD, "differs", "differ");
        part(run.count(Verdict::New), CHANGED, "new", "new");
        part(run.orphans.len(), CHANGED, "result with no sample", "results with no sample");
        parts.extend(
            (!run.has_passed() && run.faults.is_empty()).then(|| paint(QUIET, "--accept records the present results")),
        );
    }
    let mut agreement = Agreement::default();
    run.tests.iter().for_each(|test| agreement.count(&test.report));
    format!("{text}\n{}{}\n", text::of_node(bundle, agreement, false), parts.join(" · "))
}
