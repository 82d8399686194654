//! Everything that the window can read.

use std::{collections::BTreeMap, sync::Arc};

use mstudio_engine::{
    Cancel, Finding, Inspection, Location, Sighting, Target, TextFile, ValueTree, journal::RunRecord,
};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::{
    AppState, PreviewState, Studio, Workspace,
    detail_cache::DetailCache,
    explanation::{CodeSummary, Explanation},
    new_samples::SampleSearch,
    proposal::Proposal,
    topics::TopicAnswer,
    workspace::EarlierRelease,
};
use crate::{
    Result,
    background::serial,
    editor::{self, FileEntry, FileText, Match},
    migration::{self, AccountHeading, AccountRow, EntryFilter, EntryRow, MigrationState, SourceRow},
    preview::{Phase, Results},
    rows::{
        Page, Selection, Viewport,
        accepted::{CaseRow, TestRow},
        changes::{ChangeRow, Subject, TextPart},
        completions::Offer,
        marks::{Marks, ScriptLine},
        noise::Noise,
        notes::{LogRow, TimingRow},
        overview::OverviewRow,
        problems::{ProblemFacets, ProblemFilter, ProblemRow},
        release::ReleaseDetails,
        sides::SideRow,
        tree::{TreeFilter, TreeRow},
    },
};

/// `hidden` holds the paths that are hidden as noise.
#[derive(Clone, Debug, Deserialize, TS)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Query {
    /// Answers `query` now, and again in [`super::Event::Topics`] whenever the answer changes. The window numbers its
    /// topics. Only a query that runs no script should be followed.
    Follow {
        topic: u32,
        replaces: Option<u32>,
        query: Box<Query>,
    },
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
        /// The names of the functions around the cursor, and the texts that their conditions test for.
        #[serde(default)]
        within: Vec<String>,
    },
    /// The values at places in a script, for the selection. `passes` has the chosen pass of each loop, by its line.
    Values {
        selection: Selection,
        target: Target,
        passes: Vec<(u32, u32)>,
    },
    /// The variables where the selection's error was thrown.
    Locals {
        selection: Selection,
    },
    Definition {
        at: Location,
    },
    Search {
        text: String,
        view: Viewport,
    },
    EditorCommand,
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
        /// The ids of the causes that list their findings.
        #[serde(default)]
        unfolded: Vec<String>,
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
        #[serde(default)]
        filter: ProblemFilter,
        view: Viewport,
    },
    ProblemFacets,
    Console {
        selection: Option<Selection>,
        /// Only what the selection printed.
        #[serde(default)]
        follows: bool,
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
    /// A first script, as the command line drafts it.
    Draft,
    /// The draft for the editor, which continues a script that exists where it can.
    Proposal,
    Tests {
        selection: Option<Selection>,
        view: Viewport,
    },
    Cases {
        view: Viewport,
    },
    Release,
    /// The earlier releases in the repository's history.
    Releases,
    /// What a new sample can be made of.
    SampleKinds,
    /// Looks for a document that reaches the branch there. The action `KeepFound` then keeps it.
    Reach {
        at: Location,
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
    AttachmentPath {
        attachment: migration::Attachment,
    },
    /// Where a typed name of a result leads.
    WholePath {
        typed: String,
    },
    /// How the first file that is not UTF-8 reads in each code page.
    Encodings,
    History {
        view: Viewport,
    },
}

#[derive(Serialize, TS)]
#[serde(tag = "kind", content = "value", rename_all = "camelCase")]
pub enum Answer {
    Follow(TopicAnswer),
    Workspace(Box<Workspace>),
    Run(Box<PreviewState>),
    Files(Page<FileEntry>),
    File(FileText),
    Marks(Marks),
    Completions(Vec<Offer>),
    /// Absent where they cannot be told for the text in the editor.
    Values(Option<Vec<Sighting>>),
    Locals(Option<Vec<ValueTree>>),
    Definition(Option<Location>),
    Search(Page<Match>),
    EditorCommand(Option<String>),
    Tree(Page<TreeRow>),
    Subject(Option<Box<Subject>>),
    Changes(Page<ChangeRow>),
    Sides(Page<SideRow>),
    Overview(Page<OverviewRow>),
    Neighbour(Option<Selection>),
    Text(String),
    Problems(Page<ProblemRow>),
    ProblemFacets(ProblemFacets),
    Console(Page<LogRow>),
    Timing(Page<TimingRow>),
    Command(String),
    Draft(TextFile),
    Proposal(Proposal),
    Tests(Page<TestRow>),
    Cases(Page<CaseRow>),
    Release(Option<Box<ReleaseDetails>>),
    Releases(Vec<EarlierRelease>),
    SampleKinds(Vec<String>),
    Reach(SampleSearch),
    Explain(Explanation),
    Codes(Vec<CodeSummary>),
    Migration(Box<MigrationState>),
    Sources(Page<SourceRow>),
    Entries(Page<EntryRow>),
    Heading(AccountHeading),
    Account(Page<AccountRow>),
    ForAuthor(String),
    ReportPath(String),
    AttachmentPath(String),
    WholePath(String),
    Encodings(migration::EncodingPreview),
    History(Page<RunRecord>),
}

/// The preview at one moment, so that rows are made with no lock held and all belong to the same run.
#[derive(Default)]
pub struct Snapshot {
    pub revision: u32,
    pub results: Arc<Results>,
    cache: Arc<DetailCache>,
    findings: Vec<Finding>,
    phase: Phase,
    is_current: bool,
    is_stale: bool,
    reveal: bool,
}

impl Snapshot {
    /// Each has a revision of its own, since the state may have changed with no event.
    pub(super) fn of(state: &mut AppState) -> Self {
        let revision = serial();
        let Some(project) = &mut state.project else { return Self { revision, ..Self::default() } };
        let (cache, preview) = (project.refresh_detail_cache(), &project.preview);
        Self {
            revision,
            results: preview.results().clone(),
            cache,
            findings: preview.findings(),
            phase: preview.phase(),
            is_current: preview.is_current(),
            is_stale: preview.is_stale(),
            reveal: preview.choices().reveal,
        }
    }
}

impl Studio {
    pub fn query(&self, query: Query) -> Result<Answer> {
        let snapshot = Snapshot::of(&mut self.state());
        self.answer(query, &snapshot)
    }

    pub(super) fn answer(&self, query: Query, snapshot: &Snapshot) -> Result<Answer> {
        let (engine, &Snapshot { ref cache, ref results, ref findings, phase, is_current, is_stale, reveal, .. }) =
            (&self.0.engine, snapshot);
        let find = |selection: &Option<Selection>| selection.as_ref().and_then(|selection| results.find(selection));
        let shown = |selection: &Selection| results.with_last_working(&selection.document);
        let inspect = |selection: &Selection, target, passes| {
            let found = results.find(selection).filter(|(at, _)| is_current && !results.is_outdated(*at));
            let inspection = |step: Option<usize>| Inspection { target, step: step.map(|step| step as u32), passes };
            found.map(|(at, step)| cache.inspect(engine, results, at, inspection(step))).transpose()
        };
        let listing = || self.state().project()?.migration.listing();
        Ok(match query {
            Query::Follow { topic, replaces, query } => Answer::Follow(self.follow(topic, replaces, *query)),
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
                let mut marks =
                    Marks::new(&path, findings, Some(&**results).filter(|_| !is_stale || phase == Phase::Stopped));
                marks.masked = results.hides_credentials_of(&path, phase, reveal);
                Answer::Marks(if is_current { marks.traced(&path, results, find(&selection)) } else { marks })
            }
            Query::Completions { owner, within } => {
                Answer::Completions(results.samples.offers(&*self.bundle()?, owner.as_deref(), &within))
            }
            Query::Values { selection, target, passes } => {
                let inspected = inspect(&selection, target, BTreeMap::from_iter(passes))?;
                Answer::Values(inspected.and_then(|found| Some(Option::as_ref(&found)?.sightings.clone())))
            }
            Query::Locals { selection } => {
                let (step, inspected) = (
                    results.failure(&selection).map(|failure| failure.step),
                    inspect(&selection, Target::Throws, BTreeMap::new())?,
                );
                let mut all = inspected.iter().flat_map(|found| &**found).flat_map(|found| &found.locals);
                Answer::Locals(all.find(|(thrown_in, _)| Some(*thrown_in) == step).map(|(_, locals)| locals.clone()))
            }
            Query::Definition { at } => {
                Answer::Definition(engine.definition(&*self.bundle()?, at, &Cancel::default())?)
            }
            Query::Search { text, view } => {
                let files = self.state().project()?.files();
                Answer::Search(view.page(&editor::search(&*self.bundle()?, &files, &text), Match::clone))
            }
            Query::EditorCommand => Answer::EditorCommand(self.editor_command()),
            Query::Tree { selection, filter, view } => Answer::Tree(results.tree(find(&selection), &filter, view)),
            Query::Subject { selection } => Answer::Subject(results.subject(&selection).map(Box::new)),
            Query::Changes { selection, hidden, unfolded, view } => {
                Answer::Changes(shown(&selection).changes(&selection, &Noise::new(&hidden), &unfolded, view))
            }
            Query::Sides { selection, hidden, unfolded, view } => {
                Answer::Sides(cache.sides(engine, &shown(&selection), selection, hidden)?.page(&unfolded, view))
            }
            Query::Overview { hidden, line, turned, view } => {
                let overview = cache.overview(results, hidden, line.clone())?;
                Answer::Overview(overview.page(results, line.is_some(), &turned, view))
            }
            Query::Neighbour { selection, hidden, forward, changed } => Answer::Neighbour(shown(&selection).neighbour(
                &selection,
                forward,
                changed.then(|| Noise::new(&hidden)),
            )),
            Query::Text { selection, part } => Answer::Text(shown(&selection).text(&selection, part)?),
            Query::Problems { selection, filter, view } => {
                Answer::Problems(results.problems(findings, find(&selection), &filter, view))
            }
            Query::ProblemFacets => Answer::ProblemFacets(results.problem_facets(findings)),
            Query::Console { selection, follows, view } => {
                Answer::Console(results.console(find(&selection), follows, view))
            }
            Query::Timing { selection, view } => Answer::Timing(results.timing(find(&selection), view)),
            Query::Command { name, selection } => {
                let documents = find(&selection).map(|(at, _)| results.samples.list[at].document.clone());
                let text =
                    engine.command(&*self.bundle()?, &name, documents.into_iter().collect(), &Cancel::default())?;
                Answer::Command(text?)
            }
            Query::Tests { selection, view } => Answer::Tests(results.test_rows(selection.as_ref(), view)),
            Query::Cases { view } => Answer::Cases(results.case_rows(view)),
            Query::Release => Answer::Release(results.release_details()),
            Query::Releases => Answer::Releases(EarlierRelease::all_of(&*self.bundle()?)?),
            Query::SampleKinds => Answer::SampleKinds(engine.sample_kinds(&*self.bundle()?, &Cancel::default())?),
            Query::Reach { at } => Answer::Reach(self.search_sample(results, is_current, &at)?),
            Query::Explain { code } => Answer::Explain(Explanation::of(&code)?),
            Query::Codes => Answer::Codes(CodeSummary::all()),
            Query::Migration => Answer::Migration(self.state().migration_state()),
            Query::Sources { view } => Answer::Sources(self.state().project()?.migration.source_rows(view)),
            Query::Entries { filter, chosen, view } => Answer::Entries(listing()?.rows(&filter, chosen, view)),
            Query::Heading { entry } => Answer::Heading(listing()?.heading(entry)),
            Query::Account { entry, view } => Answer::Account(listing()?.account(entry, view)),
            Query::ForAuthor { entry } => Answer::ForAuthor(listing()?.for_author(entry)),
            Query::ReportPath => Answer::ReportPath(self.state().project()?.migration.suggested_report_path()),
            Query::AttachmentPath { attachment } => {
                Answer::AttachmentPath(self.state().project()?.migration.suggested_path(attachment))
            }
            Query::WholePath { typed } => Answer::WholePath(crate::files::shown(&self.whole_path(&typed)?)),
            Query::Encodings => {
                let (bundle, arguments) = (self.bundle()?, self.state().project()?.migration.files_chosen());
                let paths =
                    if arguments.is_empty() { results.samples.files.iter().cloned().collect() } else { arguments };
                Answer::Encodings(migration::EncodingPreview::of(&bundle, &paths)?)
            }
            Query::History { view } => Answer::History(migration::history(view)?),
            Query::Proposal => Answer::Proposal(self.proposal()?),
            Query::Draft => Answer::Draft(engine.draft(&*self.bundle()?, &Cancel::default())?),
        })
    }
}
