//! A test run as JUnit XML, which CI servers read.

use mstudio_dialects::Finding;
use mstudio_document::pointer;

use super::{Explored, TestRun, Tested, Verdict};
use crate::{OpenBundle, report::message_with_flags};

#[derive(Default)]
struct JunitCase {
    name: String,
    micros: u64,
    /// The failure's type, message and details.
    failure: Option<[String; 3]>,
    /// What a case that passed has to say.
    output: String,
}

impl JunitCase {
    fn failed(name: &str, finding: &Finding) -> Self {
        let place = finding.location.as_ref().map(|at| format!("{}:{}:{}", at.file, at.line, at.column));
        let failure = [finding.code.to_string(), message_with_flags(finding), place.unwrap_or_default()];
        Self { name: name.to_owned(), failure: Some(failure), ..JunitCase::default() }
    }
}

impl TestRun {
    /// Each document is a test case. Each fault of the bundle and each orphaned result is a case that failed.
    pub fn to_junit(&self, bundle: &OpenBundle) -> String {
        let errors = self.faults.iter().map(|fault| JunitCase::failed("bundle", fault));
        let tests = self.tests.iter().map(|test| {
            let failure = match test.verdict {
                Verdict::Same => None,
                Verdict::Differs => Some(("differs", "The result differs from the accepted one.")),
                Verdict::New => Some(("new", "There is no accepted result. Run mstudio test --accept.")),
            };
            let failure = failure.map(|(kind, message)| [kind.to_owned(), message.to_owned(), details(test)]);
            JunitCase { name: test.report.place(), micros: test.report.micros, failure, output: test.notes.join("\n") }
        });
        let orphans = self.orphans.iter().map(|file| {
            let failure = ["orphaned", "Its sample is gone. Run mstudio test --accept.", ""].map(str::to_owned);
            JunitCase { name: file.clone(), failure: Some(failure), ..JunitCase::default() }
        });
        suite(bundle, &errors.chain(tests).chain(orphans).collect::<Vec<_>>())
    }
}

impl Explored {
    /// Each fault is a test case that failed. With no fault, a single case passes for all the variants.
    pub fn to_junit(&self, bundle: &OpenBundle) -> String {
        let errors = bundle.findings.iter().filter(|finding| finding.is_error());
        let errors = errors.map(|finding| JunitCase::failed("bundle", finding));
        let mut cases: Vec<_> = errors
            .chain(
                self.cases
                    .iter()
                    .filter(|case| case.is_fault())
                    .map(|case| JunitCase::failed(&case.label, &case.finding)),
            )
            .collect();
        if cases.is_empty() {
            cases.push(JunitCase { name: "variants of the samples".to_owned(), ..JunitCase::default() });
        }
        suite(bundle, &cases)
    }
}

fn suite(bundle: &OpenBundle, cases: &[JunitCase]) -> String {
    let class = escaped(&bundle.about.name);
    let element = |JunitCase { name, micros, failure, output }: &JunitCase| {
        let head = format!(r#"<testcase classname="{class}" name="{}" time="{}""#, escaped(name), seconds(*micros));
        let body = match failure.as_ref().map(|parts| parts.each_ref().map(|text| escaped(text))) {
            Some([kind, message, details]) => {
                format!(r#"<failure type="{kind}" message="{message}">{details}</failure>"#)
            }
            None if output.is_empty() => return format!("    {head}/>\n"),
            None => format!("<system-out>{}</system-out>", escaped(output)),
        };
        format!("    {head}>\n      {body}\n    </testcase>\n")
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
    let findings =
        test.report.findings.iter().map(|finding| format!("{}: {}", finding.code, message_with_flags(finding)));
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
