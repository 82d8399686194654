//! Which findings have one cause, and in which order causes are shown. Every front end gives a cause one row.

use std::collections::HashMap;

use mstudio_dialects::{Finding, Reason, Severity, codes};
use mstudio_sandbox::Location;

/// What two findings of one cause have in common.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FindingCause {
    severity: Severity,
    code: Box<str>,
    reason: Option<Reason>,
    /// Of an error in a script, since two lines that throw are two things to mend.
    line: Option<(String, u32)>,
}

impl FindingCause {
    pub fn of(finding: &Finding) -> Self {
        let in_script = finding.location.as_deref().filter(|_| finding.is_error() && !finding.in_input);
        let line = in_script.map(|Location { file, line, .. }| (file.clone(), *line));
        Self { severity: finding.severity, code: finding.code.clone(), reason: finding.reason, line }
    }

    /// Errors come first, and then the warnings that block an upgrade.
    pub fn rank(&self) -> (Severity, bool) {
        (self.severity, !self.reason.is_some_and(Reason::blocks))
    }

    /// Names it among the causes of a run, also of a later run.
    pub fn id(&self) -> String {
        format!("{self:?}")
    }

    /// One sentence for all of its findings. `shared` is their message, where they all have the same.
    pub fn title<'m>(&self, shared: Option<&'m str>) -> &'m str {
        let general = self.reason.and_then(Reason::summary).or(codes::named(&self.code).map(|code| code.summary));
        shared.or(general).unwrap_or_default()
    }
}

/// The findings of one cause, in their order. `Id` is the caller's way to find each again.
pub struct CauseGroup<'f, Id> {
    pub cause: FindingCause,
    pub members: Vec<(&'f Finding, Id)>,
}

impl<'f, Id> CauseGroup<'f, Id> {
    pub fn first(&self) -> &'f Finding {
        self.members[0].0
    }

    pub fn title(&self) -> &'f str {
        let message = self.first().message.as_str();
        self.cause.title(self.members.iter().all(|(finding, _)| finding.message == message).then_some(message))
    }
}

/// By [`FindingCause::rank`], and then in the order of their first findings.
pub fn group_findings<'f, Id>(findings: impl IntoIterator<Item = (&'f Finding, Id)>) -> Vec<CauseGroup<'f, Id>> {
    let (mut groups, mut places) = (Vec::<CauseGroup<Id>>::new(), HashMap::new());
    for (finding, id) in findings {
        let place = *places.entry(FindingCause::of(finding)).or_insert_with_key(|cause: &FindingCause| {
            groups.push(CauseGroup { cause: cause.clone(), members: Vec::new() });
            groups.len() - 1
        });
        groups[place].members.push((finding, id));
    }
    groups.sort_by_key(|group| group.cause.rank());
    groups
}

/// One cause's findings over a whole run, of which only the first is kept.
pub struct CauseCount {
    pub cause: FindingCause,
    pub first: Finding,
    pub findings: usize,
    pub documents: usize,
    pub has_one_message: bool,
}

impl CauseCount {
    pub fn title(&self) -> &str {
        self.cause.title(self.has_one_message.then_some(&self.first.message))
    }
}

/// Counts causes in bounded memory, for a report that takes one document at a time.
#[derive(Default)]
pub struct CauseCounts {
    counts: Vec<CauseCount>,
    places: HashMap<FindingCause, usize>,
}

impl CauseCounts {
    /// Gives the cause's count with this group in it.
    pub fn add<Id>(&mut self, group: &CauseGroup<'_, Id>, is_of_document: bool) -> &CauseCount {
        let place = *self.places.entry(group.cause.clone()).or_insert_with_key(|cause| {
            let (cause, first) = (cause.clone(), group.first().clone());
            self.counts.push(CauseCount { cause, first, findings: 0, documents: 0, has_one_message: true });
            self.counts.len() - 1
        });
        let count = &mut self.counts[place];
        count.findings += group.members.len();
        count.documents += usize::from(is_of_document);
        count.has_one_message &= group.members.iter().all(|(finding, _)| finding.message == count.first.message);
        count
    }

    /// In the order of [`group_findings`].
    pub fn all(&self) -> Vec<&CauseCount> {
        let mut all = Vec::from_iter(&self.counts);
        all.sort_by_key(|count| count.cause.rank());
        all
    }
}

#[cfg(test)]
mod tests {
    use mstudio_document::Position;

    use super::*;

    #[test]
    fn a_cause_is_a_code_with_its_reason_and_for_an_error_its_line() {
        let mismatch = |reason, message| codes::SCHEMA_MISMATCH.finding(message).because(reason);
        let thrown =
            |line| codes::SCRIPT_ERROR.finding("TypeError").at(Location::new("a.js", Position { line, column: 1 }));
        let findings = [
            mismatch(Reason::Undeclared, "a"),
            thrown(3),
            mismatch(Reason::RequiredUnset, "b"),
            mismatch(Reason::Undeclared, "c"),
            thrown(4),
            thrown(3),
        ];
        let groups = group_findings(findings.iter().zip(0..));
        let members = |group: &CauseGroup<i32>| group.members.iter().map(|(_, id)| *id).collect::<Vec<_>>();
        assert_eq!(groups.iter().map(members).collect::<Vec<_>>(), [vec![1, 5], vec![4], vec![2], vec![0, 3]]);
        assert_eq!(groups[0].title(), "TypeError");
        assert!(groups[3].title().starts_with("Undeclared"));
    }
}
