// The editor's state for each open file, which outlives a switch of tab or view with its undo history.

import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
} from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap, indentWithTab, isolateHistory } from '@codemirror/commands';
import { bracketMatching, foldGutter, foldKeymap, indentOnInput, indentUnit } from '@codemirror/language';
import { highlightSelectionMatches, searchKeymap } from '@codemirror/search';
import { EditorState, Facet, type StateEffect, type Text, type Transaction } from '@codemirror/state';
import {
  drawSelection,
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  tooltips,
} from '@codemirror/view';
import { type FileText, query } from '../../backend';
import { showFailure } from '../../design/toasts';
import { actInBundle, currentProject, useWorkspace } from '../../state/workspace';
import { valueCards } from '../debug/hover';
import { lookForPins } from '../debug/Pins';
import { unreachedMarks } from '../trace/annotations';
import { moveCursor } from '../trace/line';
import { completion } from './completion';
import { rememberCursor, storedCursor } from './cursors';
import { definitionOnClick } from './definition';
import { languageOf } from './languages';
import { lineNotes } from './lineNotes';
import { searchBar } from './search';
import { editorTheme } from './theme';

export interface Buffer {
  state: EditorState;
  /** How many times the back end has replaced this text, as after a change on disk. */
  version: number;
  readOnly: string | null;
  scroll?: StateEffect<unknown>;
}

/** Hears of an edit before the editor draws it, so that the scripts run while it does. */
const beforeEdit = Facet.define<(text: Text, editorState: EditorState) => void>();

export function dispatchTransactions(transactions: readonly Transaction[], view: EditorView) {
  for (const edit of transactions.filter(({ docChanged }) => docChanged))
    for (const hear of view.state.facet(beforeEdit)) hear(edit.newDoc, view.state);
  view.update(transactions);
}

const buffersOf = (opening = 0) => ({ opening, buffers: new Map<string, Buffer>() });

/** Each opened bundle gets a new map, so that a file which loads late does not end up in the next bundle's. */
let open = buffersOf();

useWorkspace.subscribe(({ project }, previous) => {
  if (project?.opening !== previous.project?.opening) open = buffersOf(project?.opening);
});

const everywhere = [
  EditorView.cspNonce.of(document.getElementById('style-nonce')?.nonce ?? ''),
  EditorState.allowMultipleSelections.of(true),
  lineNumbers(),
  foldGutter(),
  highlightActiveLine(),
  highlightActiveLineGutter(),
  highlightSpecialChars(),
  highlightSelectionMatches(),
  history(),
  drawSelection(),
  indentOnInput(),
  bracketMatching(),
  closeBrackets(),
  EditorView.lineWrapping,
  // A pane clips what it holds, and a tooltip may be wider than the editor's.
  tooltips({ parent: document.body }),
  searchBar,
  lineNotes,
  unreachedMarks,
  editorTheme,
  keymap.of([
    { key: 'Tab', run: acceptCompletion },
    indentWithTab,
    ...closeBracketsKeymap,
    ...defaultKeymap,
    ...searchKeymap,
    ...historyKeymap,
    ...foldKeymap,
  ]),
];

function create(opening: number, path: string, { text, version, readOnly, replaced }: FileText): Buffer {
  const project = currentProject();
  // A script that was just made is not listed yet.
  const kind = project?.files.find((file) => file.path === path)?.kind;
  const isScript = kind === 'script' || /\.[cm]?[jt]s$/i.test(path);
  const sendEdits = beforeEdit.of((newDoc, editorState) => {
    const text = newDoc.toString();
    // A key that is typed into an older text than the buffer's must become a conflict.
    const version = buffer.version - Number(editorState !== buffer.state);
    actInBundle({ kind: 'edit', path, text, version }, opening).catch(showFailure);
    lookForPins(text);
  });
  const keepState = EditorView.updateListener.of(({ state, startState, docChanged }) => {
    moveCursor({ file: path, line: state.doc.lineAt(state.selection.main.head).number });
    // The buffer may hold a newer text than the editor shows yet.
    if (docChanged || startState === buffer.state) buffer.state = state;
  });
  const extensions = [
    everywhere,
    languageOf(path, text, isScript ? (project?.about?.keywords ?? []) : []),
    isScript ? [autocompletion({ icons: false }), completion, valueCards, definitionOnClick] : [],
    rememberCursor(opening, path),
    indentUnit.of(/^(\t| {2,4})(?=[^\s*])/m.exec(text)?.[1] ?? '  '),
    EditorState.readOnly.of(readOnly !== null),
    EditorView.contentAttributes.of({ 'aria-label': path, tabindex: '0' }),
    sendEdits,
    keepState,
  ];
  const doc = replaced ?? text;
  const { selection, scroll } = storedCursor(path, doc.length);
  const buffer: Buffer = {
    state: EditorState.create({ doc, selection, extensions }),
    version,
    readOnly,
    scroll,
  };
  replaceText(buffer, text);
  return buffer;
}

/** The smallest change that turns `old` into `text`, so that the cursor stays where it was. */
function difference(old: string, text: string) {
  const shared = Math.min(old.length, text.length);
  let from = 0;
  while (from < shared && old[from] === text[from]) from++;
  let tail = 0;
  while (tail < shared - from && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  return { from, to: old.length - tail, insert: text.slice(from, text.length - tail) };
}

/** As one step of the editor's undo. */
function replaceText(buffer: Buffer, text: string) {
  const old = buffer.state.doc.toString();
  if (old === text) return;
  buffer.state = buffer.state.update({
    changes: difference(old, text),
    annotations: isolateHistory.of('full'),
  }).state;
}

/** The buffer of a file, brought up to the back end's text when that has a newer version. */
export async function loadBuffer(path: string, version: number | undefined): Promise<Buffer> {
  const { opening, buffers } = open;
  const known = buffers.get(path);
  if (known && known.version === version) return known;
  const file = await query({ kind: 'file', path });
  const buffer = buffers.get(path) ?? create(opening, path, file);
  buffers.set(path, buffer);
  if (buffer.version !== file.version) {
    buffer.version = file.version;
    // The editor may never have had the text that was replaced, and undo must lead back to that one.
    replaceText(buffer, file.replaced ?? file.text);
    replaceText(buffer, file.text);
  }
  return buffer;
}

export const forgetBuffer = (path: string) => open.buffers.delete(path);
