//! Findings as text. Those of one cause are listed up to a few, and beyond that are one row with a count.

use std::collections::{HashMap, HashSet};

use mstudio_engine::{
    DocumentReport, Finding, Location, OpenBundle, Severity,
    report::{
        causes::{CauseCounts, FindingCause, group_findings},
        labels,
        wording::grouped,
    },
};

use super::{
    findings,
    style::{QUIET, STRONG, counted, lines, of_tone, paint},
};

/// Of one cause, in a whole run.
const MOST_LISTED: usize = 5;

pub struct FindingList<'a> {
    bundle: &'a OpenBundle,
    unfolds: bool,
    counts: CauseCounts,
    /// How many of each cause have been printed.
    listed: HashMap<FindingCause, usize>,
    /// The places whose source line has been printed. Each is printed once for a code, however many documents meet it.
    quoted: HashSet<(Box<str>, Box<Location>)>,
}

impl<'a> FindingList<'a> {
    /// With `unfolds`, every finding is listed.
    pub fn new(bundle: &'a OpenBundle, unfolds: bool) -> Self {
        Self { bundle, unfolds, counts: CauseCounts::default(), listed: HashMap::new(), quoted: HashSet::new() }
    }

    pub fn count(&self, severity: Severity) -> usize {
        self.counts.all().iter().filter(|count| count.first.severity == severity).map(|count| count.findings).sum()
    }

    /// The findings of one document, or with no `report` of the bundle.
    pub fn text<'f>(&mut self, all: impl IntoIterator<Item = &'f Finding>, report: Option<&DocumentReport>) -> String {
        let mut text = String::new();
        for group in group_findings(all.into_iter().zip(0..)) {
            let count = self.counts.add(&group, report.is_some());
            // A failed document must say why, unless that was said in the same words.
            let is_new_error = group.first().is_error() && group.first().message != count.first.message;
            let listed = match self.unfolds || count.findings <= MOST_LISTED {
                true => group.members.len(),
                false => usize::from(count.findings == group.members.len() || is_new_error),
            };
            for (finding, _) in &group.members[..listed] {
                text.push_str(&self.one(finding, &group.cause, report));
            }
            if listed == 0 {
                let times = Some(group.members.len())
                    .filter(|count| *count > 1)
                    .map(|count| format!(" {} times", grouped(count)));
                let line = format!("{}{}, as above.", heading(group.first()), times.unwrap_or_default());
                text.push_str(&format!("  {}\n\n", paint(QUIET, &line)));
            }
        }
        text
    }

    fn one(&mut self, finding: &Finding, cause: &FindingCause, report: Option<&DocumentReport>) -> String {
        *self.listed.entry(cause.clone()).or_default() += 1;
        let place = finding.location.clone().filter(|_| !finding.in_input);
        let is_new = place.is_none_or(|place| self.quoted.insert((finding.code.clone(), place)));
        let render = if is_new { findings::annotated } else { findings::brief };
        render(self.bundle, finding, report) + "\n\n"
    }

    /// One row for each cause whose findings were not all listed.
    pub fn folded(&self) -> String {
        let (nouns, mut rows) = (self.bundle.dialect.nouns(), String::new());
        for count in self.counts.all().into_iter().filter(|count| self.listed.get(&count.cause) < Some(&count.findings))
        {
            let label = paint(of_tone(labels::severity(count.first.severity).tone), &heading(&count.first));
            let documents = (count.documents > 1)
                .then(|| format!("  in {}", counted(count.documents, nouns.document, nouns.documents)));
            let (times, title) = (paint(STRONG, &format!("{:>6}×", grouped(count.findings))), lines(count.title()));
            rows.push_str(&format!("{times} {label}: {title}{}\n", paint(QUIET, &documents.unwrap_or_default())));
        }
        match rows.is_empty() {
            true => rows,
            false => format!(
                "{rows}{}\n\n",
                paint(QUIET, "Only the first of each are listed above. To list them all, add --unfold.")
            ),
        }
    }
}

fn heading(finding: &Finding) -> String {
    let severity = match finding.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Note => "note",
    };
    format!("{severity}[{}]", finding.code)
}
