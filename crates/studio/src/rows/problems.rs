//! The findings of the bundle and of all documents: filtered, and with one row for each cause.

use std::collections::BTreeMap;

use mstudio_engine::{
    Finding, Location, Remedy,
    report::{
        causes::{CauseGroup, group_findings},
        wording::cut,
    },
};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::{
    Names, Page, Selection, SelectionIndex, Viewport,
    limits::{LONGEST_MESSAGE, shown_finding},
    notes::is_selected,
};
use crate::preview::Results;

#[derive(Clone, Debug, Default, Deserialize, TS)]
pub struct ProblemFilter {
    /// Each of its words must be in the message, the code, the file or the name of the document or step.
    text: String,
    code: Option<String>,
    script: Option<String>,
    /// The ids of the causes that list their findings. `None` lists every finding, and no cause.
    unfolded: Option<Vec<String>>,
}

/// The row that stands for all findings of one cause.
#[derive(Debug, Serialize, TS)]
pub struct CauseRow {
    id: String,
    title: String,
    count: usize,
    documents: usize,
    open: bool,
    /// Where all of its findings have the same line.
    at: Option<Location>,
    /// Those that mend all of its findings.
    remedies: Vec<Remedy>,
}

impl CauseRow {
    pub(super) fn of<Id>(group: &CauseGroup<'_, Id>, documents: usize, open: bool) -> Self {
        let (id, title) = (group.cause.id(), cut(group.title(), LONGEST_MESSAGE));
        let is_everywhere = |at: &&Location| {
            let mut places = group.members.iter().map(|(finding, _)| finding.location.as_deref());
            places.all(|place| place.is_some_and(|place| (&place.file, place.line) == (&at.file, at.line)))
        };
        let at = group.first().location.as_deref().filter(is_everywhere).cloned();
        let all_have = |is_meant: &dyn Fn(&Remedy) -> bool| {
            group.members.iter().all(|(finding, _)| finding.remedies.iter().any(is_meant))
        };
        let mut remedies = group.first().remedies.to_vec();
        remedies.retain(|remedy| all_have(&|other| other == remedy));
        // A draft writes different lines all at once.
        if remedies.is_empty() && all_have(&|remedy| matches!(remedy, Remedy::AddLine { .. })) {
            remedies.push(Remedy::Draft);
        }
        Self { id, title, count: group.members.len(), documents, open, at, remedies }
    }
}

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct ProblemRow {
    /// In a cause's row, the first of its findings.
    finding: Finding,
    /// Absent for a finding about the bundle.
    selection: Option<Selection>,
    names: Option<Names>,
    cause: Option<CauseRow>,
    /// Whether it stands below its cause's row.
    is_member: bool,
}

/// What the filter can be set to, each with the number of its findings.
#[derive(Debug, Default, Serialize, TS)]
pub struct ProblemFacets {
    codes: BTreeMap<String, usize>,
    scripts: BTreeMap<String, usize>,
}

/// A row of a list of causes: the row of the cause itself, or one of its findings.
#[derive(Clone, Copy)]
pub(super) enum CauseItem {
    Cause { group: usize, open: bool },
    Finding { group: usize, member: usize, is_member: bool },
}

/// A finding that is alone with its cause needs no second row.
pub(super) fn cause_items<Id>(groups: &[CauseGroup<'_, Id>], unfolded: Option<&[String]>) -> Vec<CauseItem> {
    let mut items = Vec::new();
    for (group, CauseGroup { cause, members }) in groups.iter().enumerate() {
        let open = unfolded.filter(|_| members.len() > 1).map(|unfolded| unfolded.contains(&cause.id()));
        items.extend(open.map(|open| CauseItem::Cause { group, open }));
        let listed = (0..members.len()).filter(|_| open != Some(false));
        items.extend(listed.map(|member| CauseItem::Finding { group, member, is_member: open.is_some() }));
    }
    items
}

impl Results {
    fn all_findings<'r>(
        &'r self,
        of_bundle: &'r [Finding],
    ) -> impl Iterator<Item = (&'r Finding, Option<SelectionIndex>)> {
        let of_documents = self.reported().flat_map(|(at, reported)| {
            let findings = reported.report.findings.iter();
            findings.map(move |finding| (finding, Some((at, finding.step.map(|step| step as usize)))))
        });
        of_bundle.iter().map(|finding| (finding, None)).chain(of_documents)
    }

    fn admits(
        &self,
        filter: &ProblemFilter,
        words: &[String],
        finding: &Finding,
        place: Option<SelectionIndex>,
    ) -> bool {
        let has_words = || {
            let (document, step) = place.map(|(at, step)| (self.title(at), self.step(at, step))).unzip();
            let names =
                [script_of(finding), document, step.flatten().map(|step| &*step.name)].map(Option::unwrap_or_default);
            let all = [&finding.message, &*finding.code, &names.join(" ")].join(" ").to_lowercase();
            words.iter().all(|word| all.contains(word))
        };
        filter.code.as_ref().is_none_or(|code| *code == *finding.code)
            && filter.script.as_deref().is_none_or(|script| script_of(finding) == Some(script))
            && (words.is_empty() || has_words())
    }

    /// `of_bundle` holds the findings that belong to no document.
    pub fn problems(
        &self,
        of_bundle: &[Finding],
        selected: Option<SelectionIndex>,
        filter: &ProblemFilter,
        view: Viewport,
    ) -> Page<ProblemRow> {
        let words: Vec<_> = filter.text.split_whitespace().map(str::to_lowercase).collect();
        let admitted =
            self.all_findings(of_bundle).filter(|(finding, place)| self.admits(filter, &words, finding, *place));
        let groups = group_findings(admitted);
        let items = cause_items(&groups, filter.unfolded.as_deref());
        let row = |item: &CauseItem| {
            let ((finding, place), cause, is_member) = match *item {
                CauseItem::Finding { group, member, is_member } => (groups[group].members[member], None, is_member),
                CauseItem::Cause { group, open } => {
                    let members = &groups[group].members;
                    let mut documents: Vec<_> =
                        members.iter().filter_map(|(_, place)| place.map(|(at, _)| at)).collect();
                    documents.dedup();
                    (members[0], Some(CauseRow::of(&groups[group], documents.len(), open)), false)
                }
            };
            let (selection, names) = place.map(|(at, step)| (self.selection(at, step), self.names(at, step))).unzip();
            ProblemRow { finding: shown_finding(finding), selection, names, cause, is_member }
        };
        let is_here =
            |(_, place): &(&Finding, Option<SelectionIndex>)| place.is_some_and(|place| is_selected(place, selected));
        let anchor = items.iter().position(|item| match *item {
            CauseItem::Cause { group, open } => !open && groups[group].members.iter().any(is_here),
            CauseItem::Finding { group, member, .. } => is_here(&groups[group].members[member]),
        });
        view.page(&items, row).anchored(anchor)
    }

    pub fn problem_facets(&self, of_bundle: &[Finding]) -> ProblemFacets {
        let mut facets = ProblemFacets::default();
        for (finding, _) in self.all_findings(of_bundle) {
            *facets.codes.entry(finding.code.to_string()).or_default() += 1;
            script_of(finding)
                .into_iter()
                .for_each(|script| *facets.scripts.entry(script.to_owned()).or_default() += 1);
        }
        facets
    }
}

fn script_of(finding: &Finding) -> Option<&str> {
    finding.location.as_ref().filter(|_| !finding.in_input).map(|at| at.file.as_str())
}
