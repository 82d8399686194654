// Generated from crates/studio by `UPDATE_TYPES=1 cargo test --test studio`.

export type AccountHeading = { row: EntryRow | null, place: string | null, hasForAuthor: boolean, };

export type AccountRow = { "kind": "title", text: string, } | { "kind": "advice", advice: Advice, 
/**
 * Only in the overview.
 */
among: Among | null, } | { "kind": "holding", holding: InventoryRow, } | { "kind": "part", name: string, position: string | null, } | { "kind": "change", sentence: Sentence, } | { "kind": "recurring", recurring: Recurring, } | { "kind": "remark", text: string, };

export type Action = { "kind": "open", path: string, inputs: Array<string>, } | { "kind": "create", dialect: string, sample: boolean, parent: string, name: string, } | { "kind": "close" } | { "kind": "forget", path: string, } | { "kind": "drop", paths: Array<string>, } | { "kind": "prefer", preferences: Preferences, } | { "kind": "moveTo", opening: number, place: Place, } | { "kind": "choose", choices: Choices, } | { "kind": "setLive", live: boolean, } | { "kind": "run" } | { "kind": "stop" } | { "kind": "painted", pass: number, } | { "kind": "unfollow", topic: number, } | { "kind": "inBundle", opening: number, action: BundleAction, } | { "kind": "addSamples", paths: Array<string>, } | { "kind": "migrate", action: MigrateAction, };

export type Advice = { severity: Severity, headline: string, 
/**
 * Where in the document: "Header › style › width".
 */
within: string, 
/**
 * The finding's own message, where it is meant for the user.
 */
detail: string | null, nextStep: string | null, remedies: Array<Remedy>, 
/**
 * To pass on as it is, where only the author can help.
 */
forAuthor: string | null, };

export type Among = { documents: number, 
/**
 * The first of them.
 */
entry: number, name: string, };

export type Answer = { "kind": "follow", "value": TopicAnswer } | { "kind": "workspace", "value": Workspace } | { "kind": "run", "value": RunState } | { "kind": "files", "value": Page<FileEntry> } | { "kind": "file", "value": FileText } | { "kind": "marks", "value": Marks } | { "kind": "completions", "value": Array<Offer> } | { "kind": "values", "value": Array<Sighting> | null } | { "kind": "locals", "value": Array<ValueTree> | null } | { "kind": "definition", "value": Location | null } | { "kind": "search", "value": Page<SearchMatch> } | { "kind": "editorCommand", "value": string | null } | { "kind": "tree", "value": Page<TreeRow> } | { "kind": "subject", "value": Subject | null } | { "kind": "changes", "value": Page<ChangeRow> } | { "kind": "sides", "value": Page<SideRow> } | { "kind": "overview", "value": Page<OverviewRow> } | { "kind": "neighbour", "value": Selection | null } | { "kind": "text", "value": string } | { "kind": "problems", "value": Page<ProblemRow> } | { "kind": "problemFacets", "value": ProblemFacets } | { "kind": "console", "value": Page<LogRow> } | { "kind": "timing", "value": Page<TimingRow> } | { "kind": "command", "value": string } | { "kind": "draft", "value": TextFile } | { "kind": "proposal", "value": Proposal } | { "kind": "tests", "value": Page<TestRow> } | { "kind": "cases", "value": Page<CaseRow> } | { "kind": "release", "value": ReleaseDetails | null } | { "kind": "releases", "value": Array<EarlierRelease> } | { "kind": "sampleKinds", "value": Array<string> } | { "kind": "reach", "value": SampleSearch } | { "kind": "explain", "value": Explanation } | { "kind": "codes", "value": Array<CodeSummary> } | { "kind": "migration", "value": MigrationState } | { "kind": "sources", "value": Page<SourceRow> } | { "kind": "entries", "value": Page<EntryRow> } | { "kind": "heading", "value": AccountHeading } | { "kind": "account", "value": Page<AccountRow> } | { "kind": "forAuthor", "value": string } | { "kind": "reportPath", "value": string } | { "kind": "attachmentPath", "value": string } | { "kind": "wholePath", "value": string } | { "kind": "encodings", "value": EncodingPreview } | { "kind": "history", "value": Page<RunRecord> };

export type Asked = { "entry": number } | "outdated" | "unsure";

export type Attachment = "summary" | "handOver";

export type BottomTab = "problems" | "console" | "timing" | "tests" | "explore" | "release";

export type BufferState = { path: string, version: number, unsaved: boolean, conflict: boolean, 
/**
 * Why the text in the editor does not continue the one on disk, until the user has settled that.
 */
trouble?: FileTrouble, };

export type BundleAction = { "kind": "edit", path: string, text: string, version: number, } | { "kind": "propose", path: string, text: string, } | { "kind": "takeProposal", path: string, text: string, basis: string, } | { "kind": "save", path: string, } | { "kind": "revert", path: string, } | { "kind": "keepUnsaved", path: string, } | { "kind": "createScript", path: string, } | { "kind": "renameScript", path: string, to: string, } | { "kind": "deleteScript", path: string, } | { "kind": "pasteSample", name: string, text: string, } | { "kind": "removeSample", document: string, } | { "kind": "resetSamples" } | { "kind": "accept", source: string | null, pass: number, } | { "kind": "saveChoices" } | { "kind": "showFailedRun", document: string, } | { "kind": "openOutside", at: Location, } | { "kind": "keepCase", source: string, label: string, } | { "kind": "keepWitness", pass: number, problem: number, } | { "kind": "keepFound", label: string, } | { "kind": "keepAsTest", selection: Selection, } | { "kind": "newSample", element: string | null, } | { "kind": "declare", declaration: Declaration, reason: string, } | { "kind": "addLine", path: string, block: string, line: string, } | { "kind": "silence", code: string, at: Location | null, };

export type BundleFacts = { dialectTitle: string, nouns: Nouns, version: string | null, fromVersion: string | null, startingVersions: Array<string>, 
/**
 * `studio.toml` names an old version that did not come with the bundle.
 */
lacksOldVersion: boolean, hasSeveralBundles: boolean, 
/**
 * The further bundles of the run.
 */
also: Array<OtherBundleFacts>, isChain: boolean, previewsOldDefaults: boolean, nextScript: string | null, keywords: Array<string>, timeLimitMicros: number, 
/**
 * `None` for scripts that are no JavaScript.
 */
runtime: Runtime | null, options: Array<OptionSpec>, 
/**
 * Includes the values from `studio.toml`.
 */
optionValues: { [key in string]: string }, commands: Array<CommandSpec>, };

export type CaseCounts = { pass: number, samples: number, variants: number, cases: number, failure: string | null, 
/**
 * Why finding no case proves nothing, where that is so.
 */
doubt: string | null, };

export type CaseRow = { label: string, source: string, 
/**
 * What the sample that it was made from is called, or "the schema".
 */
sample: string, count: number, finding: Finding, };

export type Cause = { "line": { file: string, line: number, } } | { "rule": Rule };

export type CauseRow = { id: string, title: string, count: number, documents: number, open: boolean, 
/**
 * Where all of its findings have the same line.
 */
at: Location | null, 
/**
 * Those that mend all of its findings.
 */
remedies: Array<Remedy>, };

export type Caveat = { message: string, remedies: Array<Remedy>, };

export type ChangeKind = "added" | "removed" | "changed" | "renamed" | "moved";

export type ChangeRow = { "kind": "step", selection: Selection, title: string, trail: string, status: Status, micros: number, } | { "kind": "change", selection: Selection, index: number, change: ShownChange, 
/**
 * The first few that are about this change.
 */
findings: Array<Finding>, } | { "kind": "finding", finding: Finding, cause: CauseRow | null, isMember: boolean, } | { "kind": "unchanged", steps: number, } | { "kind": "hidden", changes: number, };

export type Choices = { dialect: string | null, from: string | null, fromVersion: string | null, with: Array<string>, 
/**
 * Further bundles, or folders of them.
 */
also: Array<string>, 
/**
 * By the name of one of those.
 */
alsoFromVersions: { [key in string]: string }, 
/**
 * The name of a code page. It holds for one customer's files, so it is never stored.
 */
encoding: string | null, options: { [key in string]: string }, 
/**
 * In milliseconds.
 */
timeLimit: number | null, runtime: Runtime | null, 
/**
 * Only ever from the user's own answer, so `studio.toml` does not hold it.
 */
allowsWeakConfinement: boolean, onlyScript: string | null, 
/**
 * Keys of the documents to run, or none for all.
 */
onlyDocuments: Array<string>, reveal: boolean, };

export type CodeSummary = { name: string, severity: Severity, summary: string, };

export type CommandSpec = { name: string, help: string, example: string, };

export type Counts = { total: number, 
/**
 * With a warning or without.
 */
changed: number, byStanding: { [key in Standing]?: number }, migratedBefore: number, 
/**
 * Migrated before the bundle changed, and in doubt for any other cause.
 */
outdated: number, unsure: number, 
/**
 * Those with an answer that a write would carry out.
 */
answered: number, 
/**
 * Those with values from the clock or from chance.
 */
varying: number, 
/**
 * Those with parts of a bundle that was not supplied, and a sentence on that.
 */
incomplete: number, leftOld: Caveat | null, 
/**
 * The files of another kind, and the first few of their names.
 */
skipped: number, skippedNames: Array<string>, };

export type Declaration = { 
/**
 * `removed` or `intended`.
 */
table: string, key: string, };

export type DialectEntry = { name: string, title: string, sample: Sample, };

export type DiffTab = "changes" | "sides" | "overview";

export type Difference = { name: string, 
/**
 * Follows the name: "becomes grasp.gap".
 */
change: string, status: Handling, 
/**
 * The author's, for a removal that is declared. For an untested difference, why it is.
 */
reason: string | null, 
/**
 * The names of the rows that have it.
 */
versions: Array<string>, };

export type Doing = "reviewing" | "writing" | "undoing";

export type Doubt = "edited" | "shifted" | "ambiguous" | "damaged" | "script-changed" | "script-replaced";

export type EarlierRelease = { name: string, 
/**
 * For [`Choices::from`].
 */
from: string, };

export type EditorCursor = { anchor: number, head: number, 
/**
 * The start of the first line in view.
 */
top: number, };

export type EncodingPreview = { file: string, 
/**
 * Without those that cannot read the file.
 */
readings: Array<EncodingReading>, };

export type EncodingReading = { name: string, languages: string, excerpt: string, };

export type EntryFilter = { standing: Standing | null, text: string, };

export type EntryRow = { entry: number, name: string, 
/**
 * Its file's name, where that says more than `name`.
 */
file: string | null, standing: Standing, isLeftOut: boolean, changes: number, question: Question | null, answer: WayOut | null, };

export type Event = { "kind": "workspace", "value": Workspace } | { "kind": "run", "value": RunState } | { "kind": "migration", "value": MigrationState } | { "kind": "topics", "value": TopicAnswers } | { "kind": "failure", "value": string };

export type ExampleSection = { title: string, story: string | null, files: Array<TextFile>, };

export type Explanation = { summary: string, advice: string, remedies: Array<Remedy>, example: Array<ExampleSection>, };

export type Fate = "migrated" | "unstamped" | "current" | "newer" | "not-supplied";

export type FileEntry = { path: string, kind: FileKind, };

export type FileKind = "script" | "import" | "schema" | "sample" | "unused";

export type FileText = { text: string, version: number, 
/**
 * Why the file cannot be changed.
 */
readOnly: string | null, 
/**
 * The text that this version replaced, where the window may not have seen it. An undo must lead there.
 */
replaced: string | null, };

export type FileTrouble = { "kind": "changed" } | { "kind": "deleted" } | { "kind": "unreadable", cause: string, };

export type Finding = { code: string, severity: Severity, 
/**
 * What happened, where, and what to mend. It names no flag or command, since the window shows it too.
 */
message: string, remedies: Array<Remedy>, 
/**
 * From the document's root.
 */
pointer: string | null, location: Location | null, 
/**
 * Whether `location` is in the document's own file, and not in the bundle.
 */
inInput: boolean, 
/**
 * The index of the step that raised it.
 */
step: number | null, 
/**
 * Which of its code's causes it has, where that code has several.
 */
reason: Reason | null, 
/**
 * Present where it ended a running script.
 */
thrown: Thrown | null, };

export type Fold = { at: Selection, open: boolean, };

export type Frame = { location: Location, function: string, };

export type Handling = "unhandled" | "untested" | "handled";

export type InventoryRow = { 
/**
 * `None` where the parts name no bundle, and no bundle of the run knows them.
 */
bundle: string | null, version: string | null, count: number, documents: number, fate: Fate, 
/**
 * How many were stamped as current although no script changed them.
 */
unconverted: number, 
/**
 * "812 elements in 200 Tasks".
 */
amount: string, 
/**
 * "goes to 1.1".
 */
remark: string, };

export type Level = "log" | "warn" | "error";

export type LineValues = { line: number, before: string | null, after: string | null, 
/**
 * How often it ran for the selection.
 */
here: number, 
/**
 * How often it ran for all samples, once they have run.
 */
total: number | null, };

export type Location = { file: string, line: number, column: number, };

export type Log = { level: Level, text: string, location: Location | null, };

export type LogRow = { log: Log, selection: Selection, names: Names, };

export type Mark = "none" | "passed" | "untested" | "failed";

export type Marks = { 
/**
 * Whether the file is a sample with credentials that the user has not asked to see.
 */
masked: boolean | null, findings: Array<Underline>, assignments: Array<LineValues> | null, unreached: Array<Stretch> | null, };

export type MatrixRow = { 
/**
 * Of one version, or of several that upgrade alike.
 */
title: string, row: VersionRow, };

export type MigrateAction = { "step": "enter" } | { "step": "drop", sources: Array<string>, } | { "step": "takeUp", run: string, database: string | null, } | { "step": "add", sources: Array<string>, } | { "step": "addView", database: string, } | { "step": "remove", source: number, } | { "step": "startOver" } | { "step": "review", again: boolean, } | { "step": "verify" } | { "step": "leaveOut", entry: number, out: boolean, } | { "step": "leaveOutAll", filter: EntryFilter, out: boolean, } | { "step": "answer", asked: Asked, way: WayOut | null, } | { "step": "resumeChanged" } | { "step": "write", review: number, choices: WriteChoices, } | { "step": "cancel" } | { "step": "undo", run: string, database: string | null, } | { "step": "undoOne", run: string, database: string | null, } | { "step": "salvage", run: string, folder: string, } | { "step": "prune", days: number, } | { "step": "export", path: string, replace: boolean, made: string, } | { "step": "attach", attachment: Attachment, path: string, replace: boolean, } | { "step": "showInFolder" } | { "step": "dismissNotices" };

export type MigrationState = { revision: number, edition: number, sources: number, hasDatabase: boolean, hasArchive: boolean, again: boolean, work: WorkProgress | null, trouble: Trouble | null, review: ReviewState | null, outcome: OutcomeState | null, 
/**
 * The result of the last undo, whichever run it was.
 */
undone: UndoneState | null, pruned: Pruned | null, };

export type Movement = { verb: string, target: string | null, };

export type Names = { document: string, step: string | null, };

export type NodeVerdict = { words: string, 
/**
 * `None` where Node ran alone.
 */
agrees: boolean | null, };

export type Nouns = { document: string, documents: string, step: string, steps: string, };

export type Offer = { label: string, detail: string, 
/**
 * Seen in the samples as a member of the name before the dot.
 */
likely: boolean, 
/**
 * A field of the element that the code at the cursor is for.
 */
own: boolean, };

export type OptionSpec = { 
/**
 * Without the dashes.
 */
name: string, 
/**
 * `None` for a switch, whose value is `"true"`.
 */
valueName: string | null, 
/**
 * The only values allowed, or empty.
 */
choices: Array<string>, help: string, };

export type OtherBundleFacts = { name: string, path: string, version: string | null, fromVersion: string | null, startingVersions: Array<string>, };

export type OutcomeState = { counts: Counts, receipt: Receipt, undone: UndoneState | null, };

export type OverviewRow = { "kind": "group", id: string, open: boolean, 
/**
 * Absent for a group of failures, and for the documents that a change has skipped.
 */
change: ChangeKind | null, failed: boolean, parent: string, key: string, verb: string, steps: number, documents: number, odd: boolean, cause: Cause | null, } | { "kind": "member", selection: Selection, names: Names, change: ShownChange | null, };

export type Page<Row> = { total: number, offset: number, rows: Array<Row>, 
/**
 * The row that belongs to the shared selection.
 */
anchor: number | null, 
/**
 * The nearest rows worth jumping to, on either side of the cursor.
 */
previous: number | null, next: number | null, };

export type Phase = "reading" | "running" | "checking" | "done" | "blocked" | "waiting" | "stopped";

export type Phrase = { role: Role, text: string, };

export type Place = { 
/**
 * Absent until a first file is opened, which is not the same as all tabs closed.
 */
tabs: Array<string> | null, file: string | null, selection: Selection | null, 
/**
 * Paths hidden as noise.
 */
hidden: Array<string>, 
/**
 * By file.
 */
cursors: { [key in string]: EditorCursor }, };

export type Preferences = { theme: Theme, view: string, diffTab: DiffTab, diffWide: boolean, bottomTab: BottomTab, bottomOpen: boolean, 
/**
 * Whether the console lists only what the selection printed.
 */
consoleFollows: boolean, 
/**
 * The command that opens a file in the user's own editor. Empty for the usual one.
 */
editorCommand: string, 
/**
 * For each set of resizable panels, each panel's share in percent.
 */
splits: { [key in string]: { [key in string]: number } }, };

export type ProblemFacets = { codes: { [key in string]: number }, scripts: { [key in string]: number }, };

export type ProblemFilter = { 
/**
 * Each of its words must be in the message, the code, the file or the name of the document or step.
 */
text: string, code: string | null, script: string | null, 
/**
 * The ids of the causes that list their findings. `None` lists every finding, and no cause.
 */
unfolded: Array<string> | null, };

export type ProblemRow = { 
/**
 * In a cause's row, the first of its findings.
 */
finding: Finding, 
/**
 * Absent for a finding about the bundle.
 */
selection: Selection | null, names: Names | null, cause: CauseRow | null, 
/**
 * Whether it stands below its cause's row.
 */
isMember: boolean, };

export type Project = { opening: number, path: string, name: string, 
/**
 * Absent until the bundle has opened once.
 */
about: BundleFacts | null, 
/**
 * Why the bundle has never opened.
 */
failure: string | null, failureRemedies: Array<Remedy>, files: Array<FileEntry>, buffers: Array<BufferState>, writable: boolean, live: boolean, choices: Choices, 
/**
 * Whether some of `choices` are settings that `studio.toml` could hold, and `mstudio test` does not know.
 */
hasUnsavedChoices: boolean, };

export type Proposal = { path: string, text: string, 
/**
 * Stands for the text that the file had when the draft was made.
 */
basis: string, 
/**
 * Whether any of that text would be gone. The user must then be asked.
 */
replaces: boolean, 
/**
 * The other files that the draft adds to, such as a route.
 */
others: Array<Proposal>, };

export type Pruned = { runs: number, bytes: number, 
/**
 * Old enough, but half done, half undone or damaged: their originals are still needed.
 */
kept: number, };

export type Query = { "kind": "follow", topic: number, replaces: number | null, query: Query, } | { "kind": "workspace" } | { "kind": "run" } | { "kind": "files", view: View, } | { "kind": "file", path: string, } | { "kind": "marks", path: string, selection: Selection | null, } | { "kind": "completions", owner: string | null, 
/**
 * The names of the functions around the cursor, and the texts that their conditions test for.
 */
within: Array<string>, } | { "kind": "values", selection: Selection, target: Target, passes: Array<[number, number]>, } | { "kind": "locals", selection: Selection, } | { "kind": "definition", at: Location, } | { "kind": "search", text: string, view: View, } | { "kind": "editorCommand" } | { "kind": "tree", selection: Selection | null, filter: TreeFilter, view: View, } | { "kind": "subject", selection: Selection, } | { "kind": "changes", selection: Selection, hidden: Array<string>, 
/**
 * The ids of the causes that list their findings.
 */
unfolded: Array<string>, view: View, } | { "kind": "sides", selection: Selection, hidden: Array<string>, unfolded: Array<number>, view: View, } | { "kind": "overview", hidden: Array<string>, line: ScriptLine | null, turned: Array<string>, view: View, } | { "kind": "neighbour", selection: Selection, hidden: Array<string>, forward: boolean, changed: boolean, } | { "kind": "text", selection: Selection, part: TextPart, } | { "kind": "problems", selection: Selection | null, filter: ProblemFilter, view: View, } | { "kind": "problemFacets" } | { "kind": "console", selection: Selection | null, 
/**
 * Only what the selection printed.
 */
follows: boolean, view: View, } | { "kind": "timing", selection: Selection | null, view: View, } | { "kind": "command", name: string, selection: Selection | null, } | { "kind": "draft" } | { "kind": "proposal" } | { "kind": "tests", selection: Selection | null, view: View, } | { "kind": "cases", view: View, } | { "kind": "release" } | { "kind": "releases" } | { "kind": "sampleKinds" } | { "kind": "reach", at: Location, } | { "kind": "explain", code: string, } | { "kind": "codes" } | { "kind": "migration" } | { "kind": "sources", view: View, } | { "kind": "entries", filter: EntryFilter, chosen: number | null, view: View, } | { "kind": "heading", entry: number | null, } | { "kind": "account", entry: number | null, view: View, } | { "kind": "forAuthor", entry: number | null, } | { "kind": "reportPath" } | { "kind": "attachmentPath", attachment: Attachment, } | { "kind": "wholePath", typed: string, } | { "kind": "encodings" } | { "kind": "history", view: View, };

export type Question = { doubt: Doubt, 
/**
 * The likeliest first.
 */
ways: Array<WayOut>, };

export type Reason = "does-not-load" | "refused" | "required-unset" | "wrong-value" | "undeclared" | "skipped" | "verdict" | "empty" | "cut-short" | "binary" | "packed" | "other-encoding" | "not-unpacked";

export type Receipt = { 
/**
 * For undo: the last run that has written since the sources were chosen.
 */
run: string | null, 
/**
 * How many such runs there were before this write.
 */
earlierRuns: number, folder: string | null, 
/**
 * Where `folder` is a zip, its folder of the originals of those that failed.
 */
failedFolder: string | null, 
/**
 * False where only a database was written.
 */
hasFiles: boolean, 
/**
 * The run was pruned from the history, with its copies of the originals.
 */
isCleared: boolean, allOrNothing: boolean, 
/**
 * Why the write broke off.
 */
stopped: string | null, };

export type Recent = { path: string, name: string, version: string, dialectTitle: string, };

export type RecordState = "running" | "interrupted" | "finished" | "partly-undone" | "undone";

export type Recurring = { 
/**
 * The first of its kind.
 */
sentence: Sentence, 
/**
 * Whether the others have other values.
 */
isExample: boolean, documents: number, };

export type Refusal = { name: string, reason: string, };

export type ReleaseDetails = { pass: number, columns: [string, string, string, string], rows: Array<MatrixRow>, problems: Array<ReleaseProblem>, differences: Array<Difference>, 
/**
 * How many problems and differences are past those listed.
 */
leftOut: number, notes: Array<string>, unchecked: Array<Unchecked>, facts: Array<string>, };

export type ReleaseProblem = { title: string, message: string, 
/**
 * "from 1.0".
 */
origin: string | null, versions: Array<string>, location: Location | null, 
/**
 * What the smallest document that shows it is like, and its text.
 */
document: [string, string] | null, declaration: Declaration | null, };

export type ReleaseSummary = { 
/**
 * The run that it followed.
 */
pass: number, 
/**
 * `None` where the gate could not start.
 */
verdict: Mark | null, 
/**
 * The verdict in words, or else why there is none.
 */
headline: string, remedies: Array<Remedy>, problems: number, };

export type Remedy = "name-old-bundle" | "name-starting-version" | { "set-option": { name: string, value: string | null, } } | { "choose-option": { name: string, values: Array<string>, } } | { "remove-option": { name: string, } } | { "choose-dialect": { dialects: Array<string>, } } | "add-dependency" | "add-bundle" | "choose-encoding" | "set-time-limit" | "draft" | { "add-line": { path: string, block: string, line: string, } } | "list-codes" | "run-in-node" | "compare-with-node" | "run-in-quick-js" | "allow-weak-confinement" | "write-in-place" | "write-to-folder" | "write-to-zip" | "overwrite" | { "migrate-copy": { path: string, } } | { "settle": { when: string, way: WayOut, only: string | null, } } | { "again": { when: string, only: string | null, } } | "skip-redo" | { "resume": { run: string, } } | { "undo": { run: string, } } | { "give-password": { database: string, } } | { "add-view": { database: string, } };

export type Repeat = { 
/**
 * Where it begins.
 */
line: number, isLoop: boolean, 
/**
 * The pass that the value is from, counted from 1.
 */
pass: number, passes: number, };

export type ReviewState = { number: number, counts: Counts, stale: string | null, suggestedFolder: string, suggestedZip: string, bundleHasError: boolean, 
/**
 * Whether leaving a document out may change the results of those after it.
 */
keepsState: boolean, hasChangedSinceStop: boolean, 
/**
 * False where the documents' own records keep a second migration from doing anything.
 */
canRepeat: boolean, };

export type Role = "words" | "name" | "old" | "new";

export type Rule = "default" | "undeclared" | "stamp";

export type RunRecord = { id: string, 
/**
 * Milliseconds since 1970.
 */
started: number, state: RecordState, dialect: string, bundle: string, version: string | null, 
/**
 * The further bundles, each with its version.
 */
also: Array<string>, inputs: Array<string>, 
/**
 * `None` for a run in place.
 */
out: string | null, again: boolean, allOrNothing: boolean, 
/**
 * The counts from the last time that the command ran. A killed run has none.
 */
summary: Summary | null, 
/**
 * How many documents undo would take back.
 */
changed: number, 
/**
 * An undo was tried, and could take back nothing.
 */
hasResistedUndo: boolean, 
/**
 * What the journal takes on the disk.
 */
bytes: number, };

export type RunState = { revision: number, 
/**
 * Whose run this is. The window may hear of it before or after it hears of that bundle.
 */
opening: number, 
/**
 * When this changes, so may any row.
 */
results: number, pass: number, phase: Phase, 
/**
 * The results are not those of the text in the editor. This can last into a run.
 */
stale: boolean, blocker: Finding | null, 
/**
 * The document to select, when the selected one is gone or another has just been added.
 */
fallback: string | null, loaded: number, total: number, done: number, changed: number, unchanged: number, failed: number, errors: number, warnings: number, unchecked: Array<Unchecked>, logs: number, slowSteps: number, 
/**
 * Whether a credential is masked somewhere.
 */
masked: boolean, 
/**
 * Present once Node has had its part in this run.
 */
node: NodeVerdict | null, tests: TestCounts | null, explored: CaseCounts | null, release: ReleaseSummary | null, micros: number, scriptMicros: number, overheadMicros: number, };

export type Runtime = "quickjs" | "node" | "both";

export type Sample = { title: string, summary: string, 
/**
 * The bundle to open, within that folder.
 */
bundle: string, };

export type SampleSearch = { tried: number, 
/**
 * What the document that was found is like.
 */
found: string | null, };

export type ScriptLine = { file: string, line: number, };

export type SearchMatch = { at: Location, before: string, found: string, after: string, };

export type Selection = { 
/**
 * The sample's key.
 */
document: string, step: number | null, };

export type Sentence = { kind: ChangeKind, 
/**
 * The part of the document that it is about. A step that works on all of it is a script, and is not named.
 */
subject: string | null, 
/**
 * Where the subject stands, which tells it from others of its name: "App 3.2, in Pick cycle".
 */
position: string | null, phrases: Array<Phrase>, 
/**
 * What leads to the value, from the subject.
 */
within: string, 
/**
 * In how many entries of a list the same thing happens.
 */
times: number, 
/**
 * The new value comes from the clock or from chance, so the one shown is an example.
 */
varies: boolean, 
/**
 * `times` and `within` in words: "4 times in answers".
 */
scope: string, };

export type Severity = "error" | "warning" | "note";

export type ShownChange = { kind: ChangeKind, 
/**
 * The path up to `key`.
 */
parent: string, key: string, 
/**
 * What `key` was before a rename or a move.
 */
oldKey: string | null, movement: Movement | null, 
/**
 * What hides this change, and others like it, as noise.
 */
pattern: string, before: string | null, after: string | null, words: Array<Span>, cause: Cause | null, 
/**
 * Whether it only records that the document was migrated.
 */
quiet: boolean, };

export type SideLine = { number: number, indent: number, spans: Array<Span>, };

export type SideRow = { "kind": "lines", before: SideLine | null, after: SideLine | null, changed: boolean, } | { "kind": "fold", start: number, lines: number, };

export type Sighting = { 
/**
 * The line of the name, or of the `//?`.
 */
line: number, 
/**
 * Empty for a `//?` that follows no expression.
 */
expression: string, 
/**
 * Absent at the top level.
 */
repeat: Repeat | null, 
/**
 * Absent where the script did not get there.
 */
value: ValueTree | null, };

export type SourceKind = "file" | "folder" | "archive" | "database";

export type SourceRow = { source: number, kind: SourceKind, 
/**
 * With no password.
 */
name: string, 
/**
 * In a folder or an archive, the files that hold documents, and the others. In a database, the documents.
 */
files: number, skipped: number, 
/**
 * The first few of those.
 */
skippedNames: Array<string>, };

export type Span = { kind: SpanKind, text: string, };

export type SpanKind = "kept" | "removed" | "added";

export type Standing = "failed" | "conflict" | "warned" | "withheld" | "changed" | "migratedBefore" | "unchanged" | "leftOut";

export type Status = "changed" | "unchanged" | "failed" | "conflict";

export type StatusFilter = "all" | "changed" | "unchanged" | "failed" | "warned";

export type Stretch = { from: [number, number], to: [number, number], 
/**
 * A routine guard, which no author expects a sample for.
 */
guard: boolean, };

export type StudioError = { message: string, remedies: Array<Remedy>, };

export type Subject = { names: Names, status: Status | null, micros: number, step: number | null, steps: number, 
/**
 * The host's word for the step, and what it decided about it.
 */
note: string, outdated: boolean, 
/**
 * The error of the selection in the latest run, or else that of its document.
 */
failure: Finding | null, 
/**
 * Whether all else here, and the diff, are from the last run in which the scripts worked on this document.
 */
isLastWorking: boolean, 
/**
 * The source of its sample, where that differs from its accepted result.
 */
unaccepted: string | null, };

export type Summary = { total: number, changed: number, unchanged: number, failed: number, conflict: number, };

export type Target = { "name": { file: string, line: number, column: number, } } | { "pins": { file: string, } } | "throws";

export type TestCounts = { 
/**
 * The run that was compared.
 */
pass: number, same: number, 
/**
 * Also counts faults, and accepted results whose sample is gone.
 */
differs: number, new: number, 
/**
 * Why nothing can be accepted, where that is so.
 */
obstacle: string | null, };

export type TestRow = { "kind": "sample", selection: Selection | null, source: string, name: string, file: string, verdict: Verdict, 
/**
 * The verdict in words.
 */
text: string, } | { "kind": "change", selection: Selection | null, step: string | null, change: ShownChange, } | { "kind": "note", selection: Selection | null, text: string, } | { "kind": "orphan", file: string, } | { "kind": "fault", message: string, };

export type TextFile = { 
/**
 * Within the bundle.
 */
path: string, text: string, };

export type TextPart = { "kind": "before", change: number, } | { "kind": "after", change: number, } | { "kind": "pointer", change: number, } | { "kind": "patch" };

export type Theme = "system" | "light" | "dark";

export type Thrown = { 
/**
 * Innermost first. Built-in functions have no frame.
 */
stack: Array<Frame>, 
/**
 * The variables of the innermost function of the bundle's own, and of those around it. Only a run under
 * [`crate::Tracer::debugging`] has them.
 */
locals: Array<ValueTree>, };

export type TimingRow = { micros: number, selection: Selection, names: Names, };

export type TopicAnswer = { topic: number, revision: number, answer: Answer | null, failure: string | null, };

export type TopicAnswers = { answers: Array<TopicAnswer>, 
/**
 * The run that waits to hear that these are painted.
 */
waitingPass: number | null, };

export type TreeFilter = { text: string, status: StatusFilter, folds: Array<Fold>, };

export type TreeKind = "string" | "plain" | "list" | "object" | "other";

export type TreeRow = { selection: Selection, title: string, 
/**
 * Tells it from others with its title.
 */
qualifier: string | null, 
/**
 * 0 for a document.
 */
depth: number, 
/**
 * Whether it is a step that works on one part of the document.
 */
element: boolean, 
/**
 * The enclosing step.
 */
parent: number | null, 
/**
 * Absent for a row with no rows below it.
 */
open: boolean | null, status: Status | null, warned: boolean, 
/**
 * From an earlier run than the one in progress.
 */
outdated: boolean, 
/**
 * The script's time.
 */
micros: number, slowest: number, 
/**
 * The document's file in the editor.
 */
file: string | null, };

export type Trouble = { doing: Doing, message: string, remedies: Array<Remedy>, };

export type Unchecked = { kind: UncheckedKind, 
/**
 * Follows "Not checked:". It says what and why, and, unless a remedy does, what would let the studio look.
 */
message: string, remedies: Array<Remedy>, };

export type UncheckedKind = "schema" | "old-version" | "comparison" | "documents" | "failed-documents" | "scripts" | "variants";

export type Underline = { finding: Finding, count: number, };

export type UndoneState = { run: string, isWhole: boolean, restored: number, removed: number, refused: number, 
/**
 * The first of those, each with its reason.
 */
refusals: Array<Refusal>, hasOriginals: boolean, stopped: string | null, };

export type ValueTree = { 
/**
 * The variable, key or index that holds it.
 */
name: string, kind: TreeKind, 
/**
 * A plain value as JavaScript writes it, or a container's class. After [`Self::summarise`], a line for reading.
 */
text: string, members: Array<ValueTree>, 
/**
 * How many further members there was no room for.
 */
more: number, };

export type Verdict = "same" | "differs" | "new";

export type VersionRow = { 
/**
 * Its tag, or else its version, or else the name of its folder.
 */
name: string, 
/**
 * What names it as the old version.
 */
from: string, status: Mark, 
/**
 * Whether the direct upgrade works, and its results fit.
 */
direct: Mark, 
/**
 * Whether what users had set is still there.
 */
values: Mark, 
/**
 * Whether upgrading through each release in turn gives the same.
 */
stepwise: Mark, 
/**
 * Whether the scripts that it shipped with are as they were.
 */
scripts: Mark, documents: number, 
/**
 * The earlier row whose schema and scripts it shares, and whose results therefore stand for it.
 */
like: string | null, };

export type View = { offset: number, limit: number, 
/**
 * The row that `previous` and `next` are counted from.
 */
cursor: number | null, };

export type WayOut = "as-new" | "mark-migrated" | "redo";

export type WorkProgress = { doing: Doing, done: number, 
/**
 * Unknown for a file of many documents, which does not say how many.
 */
total: number | null, isStopping: boolean, };

export type Workspace = { revision: number, preferences: Preferences, place: Place, recent: Array<Recent>, dialects: Array<DialectEntry>, 
/**
 * Where a new bundle goes, unless the user says otherwise.
 */
bundlesFolder: string, notice: string | null, project: Project | null, };

export type WriteChoices = { 
/**
 * A name that ends in `.zip` is a zip. With no folder, the documents are written in place.
 */
folder: string | null, allOrNothing: boolean, overwrite: boolean, };
