//! Everything that the window can read.

use mstudio_engine::{Cancel, TextFile, journal::RunRecord};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::{
    PreviewState, Studio, Workspace,
    explanation::{CodeSummary, Explanation},
};
use crate::{
    Result,
    editor::{FileEntry, FileText},
    migration::{self, AccountHeading, AccountRow, EntryFilter, EntryRow, MigrationState, SourceRow},
    preview::Phase,
    rows::{
        Page, Selection, Viewport,
        accepted::{CaseRow, TestRow},
        changes::{ChangeRow, Subject, TextPart},
        completions::Offer,
        marks::{Marks, ScriptLine},
        noise::Noise,
        notes::{LogRow, ProblemRow, TimingRow},
        overview::OverviewRow,
        sides::SideRow,
        tree::{TreeFilter, TreeRow},
    },
};

/// `hidden` holds the paths that are hidden as noise.
#[derive(Debug, Deserialize, TS)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Query {
    Workspace,
    Run,
    Files {
        view: Viewport,
    },
    File {
        path: String,
    },
    Marks {
        path: String,
        selection: Option<Selection>,
    },
    /// `owner` is the name before the dot, where there is a dot.
    Completions {
        owner: Option<String>,
    },
    Tree {
        selection: Option<Selection>,
        filter: TreeFilter,
        view: Viewport,
    },
    Subject {
        selection: Selection,
    },
    Changes {
        selection: Selection,
        hidden: Vec<String>,
        view: Viewport,
    },
    Sides {
        selection: Selection,
        hidden: Vec<String>,
        unfolded: Vec<usize>,
        view: Viewport,
    },
    /// With `line`, only what that line changed. `turned` holds the groups that the user opened or closed.
    Overview {
        hidden: Vec<String>,
        line: Option<ScriptLine>,
        turned: Vec<String>,
        view: Viewport,
    },
    /// The next step, or with `changed` the next step or document that has a change to show.
    Neighbour {
        selection: Selection,
        hidden: Vec<String>,
        forward: bool,
        changed: bool,
    },
    Text {
        selection: Selection,
        part: TextPart,
    },
    Problems {
        selection: Option<Selection>,
        view: Viewport,
    },
    Console {
        selection: Option<Selection>,
        view: Viewport,
    },
    Timing {
        selection: Option<Selection>,
        view: Viewport,
    },
    /// One of the dialect's own commands, on the selected document.
    Command {
        name: String,
        selection: Option<Selection>,
    },
    Draft,
    Tests {
        selection: Option<Selection>,
        view: Viewport,
    },
    Cases {
        view: Viewport,
    },
    Explain {
        code: String,
    },
    Codes,
    Migration,
    Sources {
        view: Viewport,
    },
    Entries {
        filter: EntryFilter,
        chosen: Option<usize>,
        view: Viewport,
    },
    /// This and the next two are of one document of a review or an outcome, or without `entry`, of them all.
    Heading {
        entry: Option<usize>,
    },
    Account {
        entry: Option<usize>,
        view: Viewport,
    },
    ForAuthor {
        entry: Option<usize>,
    },
    ReportPath,
    History {
        view: Viewport,
    },
}

#[derive(Serialize, TS)]
#[serde(tag = "kind", content = "value", rename_all = "camelCase")]
pub enum Answer {
    Workspace(Box<Workspace>),
    Run(Box<PreviewState>),
    Files(Page<FileEntry>),
    File(FileText),
    Marks(Marks),
    Completions(Vec<Offer>),
    Tree(Page<TreeRow>),
    Subject(Option<Subject>),
    Changes(Page<ChangeRow>),
    Sides(Page<SideRow>),
    Overview(Page<OverviewRow>),
    Neighbour(Option<Selection>),
    Text(String),
    Problems(Page<ProblemRow>),
    Console(Page<LogRow>),
    Timing(Page<TimingRow>),
    Command(String),
    Draft(TextFile),
    Tests(Page<TestRow>),
    Cases(Page<CaseRow>),
    Explain(Explanation),
    Codes(Vec<CodeSummary>),
    Migration(Box<MigrationState>),
    Sources(Page<SourceRow>),
    Entries(Page<EntryRow>),
    Heading(AccountHeading),
    Account(Page<AccountRow>),
    ForAuthor(String),
    ReportPath(String),
    History(Page<RunRecord>),
}

impl Studio {
    pub fn query(&self, query: Query) -> Result<Answer> {
        let engine = &self.0.engine;
        // One snapshot, so that rows are made with no lock held and all belong to the same run.
        let (cache, results, findings, phase, is_current, reveal) = match &mut self.state().project {
            Some(project) => {
                let (cache, preview) = (project.refresh_detail_cache(), &project.preview);
                let reveal = preview.choices().reveal;
                (cache, preview.results().clone(), preview.findings(), preview.phase(), preview.is_current(), reveal)
            }
            None => Default::default(),
        };
        let find = |selection: &Option<Selection>| selection.as_ref().and_then(|selection| results.find(selection));
        let listing = || self.state().project()?.migration.listing();
        Ok(match query {
            Query::Workspace => Answer::Workspace(Workspace::of(&self.state()).into()),
            Query::Run => Answer::Run(self.state().run_state()),
            Query::Files { view } => {
                let mut state = self.state();
                let project = state.project()?;
                let files = project.files();
                let anchor = files.iter().position(|file| Some(&file.path) == project.place.file.as_ref());
                Answer::Files(view.page(&files, FileEntry::clone).anchored(anchor))
            }
            Query::File { path } => Answer::File(self.update_project(|project| project.file_text(&path))?),
            Query::Marks { path, selection } => {
                // The lines of an older text would be marked in the wrong places.
                let is_stale = matches!(phase, Phase::Blocked | Phase::Waiting);
                let mut marks = Marks::new(&path, &findings, Some(&*results).filter(|_| !is_stale));
                marks.masked = results.hides_credentials_of(&path, phase, reveal);
                Answer::Marks(if is_current { marks.traced(&path, &results, find(&selection)) } else { marks })
            }
            Query::Completions { owner } => {
                Answer::Completions(results.samples.offers(&*self.bundle()?, owner.as_deref()))
            }
            Query::Tree { selection, filter, view } => Answer::Tree(results.tree(find(&selection), &filter, view)),
            Query::Subject { selection } => Answer::Subject(results.subject(&selection)),
            Query::Changes { selection, hidden, view } => {
                Answer::Changes(results.changes(&selection, &Noise::new(&hidden), view))
            }
            Query::Sides { selection, hidden, unfolded, view } => {
                Answer::Sides(cache.sides(engine, &results, selection, hidden)?.page(&unfolded, view))
            }
            Query::Overview { hidden, line, turned, view } => {
                let overview = cache.overview(&results, hidden, line.clone())?;
                Answer::Overview(overview.page(&results, line.is_some(), &turned, view))
            }
            Query::Neighbour { selection, hidden, forward, changed } => {
                Answer::Neighbour(results.neighbour(&selection, forward, changed.then(|| Noise::new(&hidden))))
            }
            Query::Text { selection, part } => Answer::Text(results.text(&selection, part)?),
            Query::Problems { selection, view } => {
                Answer::Problems(results.problems(&findings, find(&selection), view))
            }
            Query::Console { selection, view } => Answer::Console(results.console(find(&selection), view)),
            Query::Timing { selection, view } => Answer::Timing(results.timing(find(&selection), view)),
            Query::Command { name, selection } => {
                let documents = find(&selection).map(|(at, _)| results.samples.list[at].document.clone());
                let text =
                    engine.command(&*self.bundle()?, &name, documents.into_iter().collect(), &Cancel::default())?;
                Answer::Command(text?)
            }
            Query::Tests { selection, view } => Answer::Tests(results.test_rows(selection.as_ref(), view)),
            Query::Cases { view } => Answer::Cases(results.case_rows(view)),
            Query::Explain { code } => Answer::Explain(Explanation::of(&code)?),
            Query::Codes => Answer::Codes(CodeSummary::all()),
            Query::Migration => Answer::Migration(self.state().migration_state()),
            Query::Sources { view } => Answer::Sources(self.state().project()?.migration.source_rows(view)),
            Query::Entries { filter, chosen, view } => Answer::Entries(listing()?.rows(&filter, chosen, view)),
            Query::Heading { entry } => Answer::Heading(listing()?.heading(entry)),
            Query::Account { entry, view } => Answer::Account(listing()?.account(entry, view)),
            Query::ForAuthor { entry } => Answer::ForAuthor(listing()?.for_author(entry)),
            Query::ReportPath => Answer::ReportPath(self.state().project()?.migration.suggested_report_path()),
            Query::History { view } => Answer::History(migration::history(view)?),
            Query::Draft => Answer::Draft(engine.draft(&*self.bundle()?, &Cancel::default())?),
        })
    }
}
