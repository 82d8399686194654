// How code looks, in the design's tokens.

import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.self], color: 'var(--code-keyword)' },
  { tag: [tags.string, tags.regexp], color: 'var(--code-string)' },
  { tag: [tags.number, tags.bool, tags.null, tags.atom, tags.escape], color: 'var(--code-number)' },
  { tag: tags.propertyName, color: 'var(--code-property)' },
  {
    tag: [
      tags.function(tags.variableName),
      tags.function(tags.definition(tags.variableName)),
      tags.function(tags.propertyName),
      tags.typeName,
      tags.className,
    ],
    color: 'var(--code-function)',
  },
  { tag: [tags.operator, tags.punctuation], color: 'var(--text-soft)' },
  { tag: tags.comment, color: 'var(--text-faint)' },
]);

const underline = (colour: string) => ({
  backgroundImage: 'none',
  paddingBottom: 0,
  // WebKit ignores the whole `text-decoration` shorthand if that includes a line style.
  textDecorationLine: 'underline',
  textDecorationStyle: 'wavy',
  textDecorationColor: `var(${colour})`,
  textDecorationSkipInk: 'none',
  textUnderlineOffset: '3px',
});

const theme = EditorView.theme({
  '&': { height: '100%', fontSize: 'var(--text-sm)' },
  '&.cm-focused, .cm-content:focus-visible': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--font-code)', fontVariantLigatures: 'none', lineHeight: '20px' },
  '.cm-content': { padding: '8px 0', WebkitUserSelect: 'text' },
  // A wrapped line hangs deeper than most code is indented, so that it does not read as a new one.
  '.cm-line': { position: 'relative', padding: '0 12px 0 calc(4px + 6ch)', textIndent: '-6ch' },
  '.cm-line *': { textIndent: 0 },
  '.cm-gutters': { border: 'none', backgroundColor: 'var(--surface)', color: 'var(--text-faint)' },
  '.cm-lineNumbers .cm-gutterElement': { minWidth: '38px', fontSize: 'var(--text-xs)' },
  '.cm-foldGutter .cm-gutterElement': { width: '14px', opacity: 0, textAlign: 'center' },
  '.cm-gutters:hover .cm-foldGutter .cm-gutterElement': { opacity: 1 },
  '.cm-foldPlaceholder': {
    border: 'none',
    background: 'var(--sunken)',
    color: 'var(--text-soft)',
    padding: '0 6px',
  },
  '.cm-activeLine': { backgroundColor: 'var(--hover)' },
  '.cm-activeLineGutter': { backgroundColor: 'var(--hover)', color: 'var(--text)' },
  '.cm-cursor, .cm-dropCursor': { borderLeft: '2px solid var(--accent)' },
  '.cm-selectionBackground, &.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground': {
    background: 'var(--code-selection)',
  },
  '.cm-selectionMatch, &.cm-focused .cm-matchingBracket': { backgroundColor: 'var(--selected)' },
  '.cm-searchMatch': { backgroundColor: 'var(--warning-mark)' },
  '.cm-searchMatch-selected': { outline: '1px solid var(--warning)' },
  '.cm-panels': { border: 'none', backgroundColor: 'var(--chrome)', color: 'inherit', zIndex: 4 },
  '.cm-tooltip': {
    border: '1px solid var(--border-strong)',
    borderRadius: 'var(--radius-md)',
    backgroundColor: 'var(--raised)',
    boxShadow: 'var(--shadow)',
    font: 'var(--text-sm) / 1.45 var(--font-text)',
  },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': {
    padding: '4px',
    fontFamily: 'var(--font-code)',
    maxHeight: '16em',
  },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': {
    display: 'flex',
    padding: '4px 8px',
    borderRadius: '4px',
  },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]': {
    background: 'var(--selected)',
    color: 'inherit',
  },
  '.cm-completionMatchedText': { color: 'var(--accent)', fontWeight: 600, textDecoration: 'none' },
  '.cm-completionDetail': {
    marginLeft: 'auto',
    paddingLeft: '24px',
    color: 'var(--text-faint)',
    fontStyle: 'normal',
  },
  '.cm-tooltip.cm-completionInfo': { maxWidth: '280px', padding: '6px 10px' },
  '.cm-diagnostic': { maxWidth: '480px', padding: '6px 10px', border: 'none' },
  '.cm-diagnosticText': { display: 'block', marginBottom: '4px' },
  '.cm-diagnosticAction': {
    margin: '0 12px 0 0',
    padding: 0,
    background: 'none',
    color: 'var(--accent)',
    fontWeight: 500,
  },
  '.cm-diagnosticSource': { color: 'var(--text-faint)', opacity: 1, fontSize: 'var(--text-xs)' },
  '.cm-lintRange-error': underline('--danger'),
  '.cm-lintRange-warning': underline('--warning'),
  '.cm-lintRange-info': underline('--text-faint'),
  '.cm-lintPoint-error:after': { borderBottomColor: 'var(--danger)' },
  '.cm-lintPoint-warning:after': { borderBottomColor: 'var(--warning)' },
});

export const editorTheme = [theme, syntaxHighlighting(colours)];
