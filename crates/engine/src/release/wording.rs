//! The words for a release's report, which both programs lay out.

use mstudio_dialects::Nouns;

use super::report::{Handling, Mark, ReleaseReport, VersionRow};
use crate::report::wording::{counted, grouped};

impl ReleaseReport {
    pub fn headline(&self) -> String {
        let rows = |status| self.versions.iter().filter(|row| row.status == status).count();
        let (all, problems) = (self.versions.len(), counted(self.problems.len(), "problem", "problems"));
        match (rows(Mark::Failed), rows(Mark::Passed)) {
            (0, _) if !self.has_passed() => format!("Not safe to ship: {problems}"),
            (1.., _) if all == 1 => {
                format!("Not safe to ship: {problems} in the upgrade from {}", self.versions[0].name)
            }
            (failed @ 1.., _) => format!("Not safe to ship: {problems}, in {failed} of {all} old versions"),
            (_, passed) if self.is_proved() => {
                format!("Safe to ship: {}", counted(passed, "old version comes through", "old versions come through"))
            }
            _ => "Nothing failed, but not all could be tested".to_owned(),
        }
    }

    /// "1.0 to 2.3", where these names are three or more rows in a run.
    pub fn span(&self, names: &[String]) -> String {
        const MOST_NAMED: usize = 4;
        let index = |name: &String| self.versions.iter().position(|row| row.name == *name);
        let runs = names.chunk_by(|left, right| index(left).map(|at| at + 1) == index(right));
        let words = runs.map(|run| match run {
            [first, _, .., last] => format!("{first} to {last}"),
            few => few.join(", "),
        });
        mstudio_dialects::first_few(&words.collect::<Vec<_>>(), MOST_NAMED)
    }

    /// The rows of the matrix, each with its title. Releases with one schema and the same scripts share a row.
    pub fn folded_rows(&self) -> Vec<(String, &VersionRow)> {
        let groups = self.versions.chunk_by(|_, next| next.like.is_some());
        groups.map(|rows| (self.span(&Vec::from_iter(rows.iter().map(|row| row.name.clone()))), &rows[0])).collect()
    }

    /// "from 1.0", where there are several rows.
    pub fn origin(&self, versions: &[String]) -> Option<String> {
        (!versions.is_empty() && self.versions.len() > 1).then(|| match versions.len() == self.versions.len() {
            true => "from every version".to_owned(),
            false => format!("from {}", self.span(versions)),
        })
    }

    /// The counts that follow the headline.
    pub fn facts(&self, nouns: Nouns) -> Vec<String> {
        let tried = self.versions.iter().filter(|row| row.like.is_none()).map(|row| row.documents).sum();
        let handled = format!(
            "{} of {} handled",
            grouped(self.count(Handling::Handled)),
            counted(self.differences.len(), "difference", "differences")
        );
        let tests = self.tests.map(|tests| {
            format!("{} of {} as accepted", tests.same, counted(tests.same + tests.different, "test", "tests"))
        });
        let runtimes = self.runtimes.zip(self.node.as_ref()).filter(|(tally, _)| tally.same + tally.different > 0);
        let runtimes = runtimes
            .map(|(tally, node)| format!("{} of {} the same in {node}", tally.same, tally.same + tally.different));
        [Some(handled), Some(counted(tried, nouns.document, nouns.documents) + " tried"), tests, runtimes]
            .into_iter()
            .flatten()
            .collect()
    }
}
