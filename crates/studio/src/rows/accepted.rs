//! The samples against their accepted results, and the variants of them that break the script.

use std::path::Path;

use mstudio_document::pointer;
use mstudio_engine::{
    Finding, UncheckedKind,
    report::{ShownChange, labels, wording::cut},
    testing::{Case, Explored, TestRun, Tested, Verdict},
};
use serde::Serialize;
use ts_rs::TS;

use super::{
    Page, Selection, Viewport,
    limits::{CHANGE_LIMITS, LONGEST_MESSAGE, LONGEST_NAME, shown_finding},
};
use crate::preview::{PostRunResult, Results};

#[derive(Clone, Debug, Default, PartialEq, Serialize, TS)]
pub struct TestCounts {
    /// The run that was compared.
    pass: u32,
    same: usize,
    /// Also counts faults, and accepted results whose sample is gone.
    differs: usize,
    new: usize,
    /// Why nothing can be accepted, where that is so.
    obstacle: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, TS)]
pub struct CaseCounts {
    pass: u32,
    samples: usize,
    variants: usize,
    cases: usize,
    failure: Option<String>,
    /// Why finding no case proves nothing, where that is so.
    doubt: Option<String>,
}

/// A sample that is not in the list of samples has no `selection`.
#[derive(Debug, Serialize, TS)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum TestRow {
    Sample {
        selection: Option<Selection>,
        source: String,
        name: String,
        file: String,
        verdict: Verdict,
        /// The verdict in words.
        text: String,
    },
    /// From the accepted result to the present one.
    Change {
        selection: Option<Selection>,
        step: Option<String>,
        change: Box<ShownChange>,
    },
    Note {
        selection: Option<Selection>,
        text: String,
    },
    Orphan {
        file: String,
    },
    Fault {
        message: String,
    },
}

#[derive(Debug, Serialize, TS)]
pub struct CaseRow {
    label: String,
    source: String,
    /// What the sample that it was made from is called, or "the schema".
    sample: String,
    count: usize,
    finding: Finding,
}

enum TestItem<'a> {
    Fault(&'a str),
    Sample(&'a Tested),
    Note(&'a Tested, usize),
    Change(&'a Tested, usize),
    Orphan(&'a str),
}

impl PostRunResult<TestRun> {
    pub fn counts(&self) -> TestCounts {
        let (pass, run) = match &self.outcome {
            Ok(run) => (self.pass, run),
            Err(error) => {
                return TestCounts {
                    pass: self.pass,
                    differs: 1,
                    same: 0,
                    new: 0,
                    obstacle: Some(error.message.clone()),
                };
            }
        };
        let obstacle = run.obstacle().map(|finding| cut(&finding.message, LONGEST_MESSAGE));
        let differs = run.count(Verdict::Differs) + run.orphans.len() + run.faults.len();
        TestCounts { pass, same: run.count(Verdict::Same), differs, new: run.count(Verdict::New), obstacle }
    }

    /// What needs a decision comes first.
    fn items(&self) -> Vec<TestItem<'_>> {
        let run = match &self.outcome {
            Ok(run) => run,
            Err(error) => return vec![TestItem::Fault(&error.message)],
        };
        let mut items: Vec<_> = run.faults.iter().map(|fault| TestItem::Fault(&fault.message)).collect();
        items.extend(run.orphans.iter().map(|file| TestItem::Orphan(file)));
        for verdict in [Verdict::Differs, Verdict::New, Verdict::Same] {
            for test in run.tests.iter().filter(|test| test.verdict == verdict) {
                items.push(TestItem::Sample(test));
                items.extend((0..test.notes.len()).map(|at| TestItem::Note(test, at)));
                items.extend((0..test.changes.len()).map(|at| TestItem::Change(test, at)));
            }
        }
        items
    }
}

impl PostRunResult<Explored> {
    fn doubt(&self, explored: &Explored) -> Option<String> {
        match explored.variants {
            0 => Some(format!("The reason: {}.", self.bundle.dialect.without_variants())),
            _ => explored.effect.finding().map(|finding| finding.message.clone()).or_else(|| {
                let kind = if explored.is_blocked() { UncheckedKind::FailedDocuments } else { UncheckedKind::Scripts };
                let mut all = explored.unchecked(&self.bundle).into_iter();
                all.find(|unchecked| unchecked.kind == kind)
                    .map(|unchecked| format!("Not checked: {}", unchecked.message))
            }),
        }
    }

    pub fn counts(&self) -> CaseCounts {
        let none = CaseCounts { pass: self.pass, ..CaseCounts::default() };
        match &self.outcome {
            Ok(explored) => CaseCounts {
                samples: explored.samples,
                variants: explored.variants,
                cases: explored.cases.len(),
                doubt: self.doubt(explored),
                ..none
            },
            Err(error) => CaseCounts { failure: Some(error.message.clone()), ..none },
        }
    }
}

/// The innermost step that `path` lies in, of those that work on a part of the document.
fn step_around(test: &Tested, path: &str) -> Option<usize> {
    let holds = |part: &str| !part.is_empty() && pointer::below(path, part).is_some();
    test.report.steps.iter().rposition(|step| holds(&step.pointer))
}

impl Results {
    /// The source of a sample that differs from its accepted result.
    pub fn unaccepted(&self, at: usize) -> Option<String> {
        let runs = self.tests.iter().flat_map(|tests| &tests.outcome).filter(|run| run.obstacle().is_none());
        let mut differing = runs.flat_map(|run| &run.tests).filter(|test| test.verdict == Verdict::Differs);
        Some(differing.find(|test| test.report.place() == *self.samples.list[at].key)?.report.source.to_string())
    }

    fn selection_of(&self, test: &Tested, pointer: &str) -> Option<Selection> {
        Some(self.selection(self.samples.place_of(&test.report.place())?, step_around(test, pointer)))
    }

    pub fn test_rows(&self, selected: Option<&Selection>, view: Viewport) -> Page<TestRow> {
        let items = self.tests.as_deref().map(PostRunResult::items).unwrap_or_default();
        let row = |item: &TestItem| match *item {
            TestItem::Fault(message) => TestRow::Fault { message: cut(message, LONGEST_MESSAGE) },
            TestItem::Orphan(file) => TestRow::Orphan { file: file.to_owned() },
            TestItem::Sample(test) => TestRow::Sample {
                selection: self.selection_of(test, ""),
                source: test.report.source.to_string(),
                name: match self.samples.place_of(&test.report.place()) {
                    Some(at) => self.names(at, None).document,
                    None => test.report.name(),
                },
                file: test.file.clone(),
                verdict: test.verdict,
                text: labels::verdict(test.verdict, "its accepted result"),
            },
            TestItem::Note(test, at) => {
                TestRow::Note { selection: self.selection_of(test, ""), text: cut(&test.notes[at], LONGEST_MESSAGE) }
            }
            TestItem::Change(test, at) => {
                let change = &test.changes[at];
                let step = step_around(test, &change.pointer).map(|step| &test.report.steps[step]);
                TestRow::Change {
                    selection: self.selection_of(test, &change.pointer),
                    step: step.map(|step| cut(&step.name, LONGEST_NAME)),
                    change: ShownChange::new(change, step.map_or("", |step| &step.pointer), CHANGE_LIMITS).into(),
                }
            }
        };
        let document = selected.map_or("", |selection| &selection.document);
        let is_selected = |item: &TestItem| matches!(item, TestItem::Sample(test) if test.report.place() == document);
        view.page(&items, row).anchored(items.iter().position(is_selected))
    }

    pub fn case_rows(&self, view: Viewport) -> Page<CaseRow> {
        let explored = self.explored.as_ref().and_then(|task| task.outcome.as_ref().ok());
        let cases = explored.map_or(&[][..], |explored| &explored.cases);
        view.page(cases, |case: &Case| CaseRow {
            label: case.label.clone(),
            source: case.sample.to_string(),
            sample: match case.is_generated {
                true => "the schema".to_owned(),
                false => cut(&Path::new(&*case.sample).file_name().unwrap_or_default().to_string_lossy(), LONGEST_NAME),
            },
            count: case.count,
            finding: shown_finding(&case.finding),
        })
    }
}
