//! A test run as JUnit XML, which CI servers read.

use mstudio_dialects::Finding;
use mstudio_document::pointer;

use super::{Explored, TestRun, Tested, Verdict};
use crate::OpenBundle;

struct Case {
    name: String,
    micros: u64,
    /// Its type, its message, and the details.
    failure: Option<[String; 3]>,
}

impl Case {
    fn failed(name: &str, finding: &Finding) -> Self {
        let place = finding.location.as_ref().map(|at| format!("{}:{}:{}", at.file, at.line, at.column));
        let failure = [finding.code.to_string(), finding.message.clone(), place.unwrap_or_default()];
        Self { name: name.to_owned(), micros: 0, failure: Some(failure) }
    }
}

impl TestRun {
    /// One test case a document. A fault of the bundle and an orphaned result each count as a case that failed.
    pub fn to_junit(&self, bundle: &OpenBundle) -> String {
        let errors = self.faults.iter().map(|own| Case::failed("bundle", own));
        let tests = self.tests.iter().map(|test| {
            let failure = match test.verdict {
                Verdict::Same => None,
                Verdict::Differs => Some(("differs", "The result differs from the accepted one.")),
                Verdict::New => Some(("new", "There is no accepted result. Run mstudio test --accept.")),
            };
            let failure = failure.map(|(kind, message)| [kind.to_owned(), message.to_owned(), details(test)]);
            Case { name: test.report.place(), micros: test.report.micros, failure }
        });
        let orphans = self.orphans.iter().map(|file| {
            let failure = ["orphaned", "Its sample is gone. Run mstudio test --accept.", ""].map(str::to_owned);
            Case { name: file.clone(), micros: 0, failure: Some(failure) }
        });
        suite(bundle, &errors.chain(tests).chain(orphans).collect::<Vec<_>>())
    }
}

impl Explored {
    /// One failed test case a fault, or else one that passed for all the variants.
    pub fn to_junit(&self, bundle: &OpenBundle) -> String {
        let errors = bundle.findings.iter().filter(|own| own.is_error()).map(|own| Case::failed("bundle", own));
        let mut cases: Vec<_> =
            errors.chain(self.cases.iter().map(|own| Case::failed(&own.label, &own.finding))).collect();
        if cases.is_empty() {
            cases.push(Case { name: "variants of the samples".to_owned(), micros: 0, failure: None });
        }
        suite(bundle, &cases)
    }
}

fn suite(bundle: &OpenBundle, cases: &[Case]) -> String {
    let class = escaped(&bundle.about.name);
    let element = |Case { name, micros, failure }: &Case| {
        let head = format!(r#"<testcase classname="{class}" name="{}" time="{}""#, escaped(name), seconds(*micros));
        let Some(failure) = failure else { return format!("    {head}/>\n") };
        let [kind, message, details] = failure.each_ref().map(|text| escaped(text));
        let failure = format!(r#"<failure type="{kind}" message="{message}">{details}</failure>"#);
        format!("    {head}>\n      {failure}\n    </testcase>\n")
    };
    let failures = cases.iter().filter(|case| case.failure.is_some()).count();
    let time = seconds(cases.iter().map(|case| case.micros).sum());
    let counts = format!(r#"name="{class}" tests="{}" failures="{failures}" errors="0" time="{time}""#, cases.len());
    let cases: String = cases.iter().map(element).collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {counts}>\n  <testsuite {counts}>\n{cases}  </testsuite>\n</testsuites>\n"
    )
}

fn details(test: &Tested) -> String {
    let changes = test.changes.iter().map(|change| {
        let [before, after] = [&change.before, &change.after].map(|side| side.as_deref().unwrap_or("nothing"));
        match change.old_pointer.as_ref().filter(|_| before == after) {
            _ if change.is_moved_key() => format!("{}: moved among the keys", pointer::readable(&change.pointer)),
            Some(old) => format!("{}: is now at {}", pointer::readable(old), pointer::readable(&change.pointer)),
            None => format!("{}: accepted {before}, now {after}", pointer::readable(&change.pointer)),
        }
    });
    let findings = test.report.findings.iter().map(|own| format!("{}: {}", own.code, own.message));
    test.notes.iter().cloned().chain(changes).chain(findings).collect::<Vec<_>>().join("\n")
}

fn seconds(micros: u64) -> String {
    format!("{:.6}", micros as f64 / 1e6)
}

/// XML 1.0 has no way to write most control characters.
fn escaped(text: &str) -> String {
    let escape = |character: char| match character {
        '&' | '<' | '>' | '"' | '\n' | '\r' | '\t' => format!("&#{};", character as u32),
        '\0'..='\u{1F}' | '\u{FFFE}' | '\u{FFFF}' => character.escape_unicode().to_string(),
        _ => character.to_string(),
    };
    text.chars().map(escape).collect()
}
