// The editor's bar for search and replace.

import {
  closeSearchPanel,
  findNext,
  findPrevious,
  getSearchQuery,
  replaceAll,
  replaceNext,
  SearchQuery,
  search,
  setSearchQuery,
} from '@codemirror/search';
import type { EditorView, Panel } from '@codemirror/view';
import { ArrowDown, ArrowUp, CaseSensitive, Regex, Replace, ReplaceAll, Search, X } from 'lucide-react';
import type { KeyboardEvent } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { IconButton } from '../../design/Button';
import { Field } from '../../design/Field';

const MOST_COUNTED = 1000;

function matchCount(view: EditorView, asked: SearchQuery) {
  if (!asked.valid) return asked.search ? 'Not a pattern' : '';
  let count = 0;
  for (const cursor = asked.getCursor(view.state); count < MOST_COUNTED && !cursor.next().done; ) count++;
  return count === 0 ? 'None found' : `${count}${count === MOST_COUNTED ? '+' : ''} found`;
}

function SearchBar({ view }: { view: EditorView }) {
  const asked = getSearchQuery(view.state);
  const { search, replace, caseSensitive, regexp } = asked;
  const change = (part: Partial<SearchQuery>) =>
    view.dispatch({
      effects: setSearchQuery.of(new SearchQuery({ search, replace, caseSensitive, regexp, ...part })),
    });
  const onEnter =
    (run: typeof findNext, shifted = run) =>
    (event: KeyboardEvent) => {
      if (event.key === 'Enter') (event.shiftKey ? shifted : run)(view);
    };
  return (
    <search className="search" onKeyDown={(event) => event.key === 'Escape' && closeSearchPanel(view)}>
      <Field
        label="Find"
        icon={Search}
        placeholder="Find"
        main-field="true"
        value={search}
        onChange={(event) => change({ search: event.target.value })}
        onKeyDown={onEnter(findNext, findPrevious)}
      />
      <div>
        <IconButton
          icon={CaseSensitive}
          label="Match case"
          aria-pressed={caseSensitive}
          onClick={() => change({ caseSensitive: !caseSensitive })}
        />
        <IconButton
          icon={Regex}
          label="Regular expression"
          aria-pressed={regexp}
          onClick={() => change({ regexp: !regexp })}
        />
        <IconButton icon={ArrowUp} label="Previous match" onClick={() => findPrevious(view)} />
        <IconButton icon={ArrowDown} label="Next match" onClick={() => findNext(view)} />
        <IconButton icon={X} label="Close the search" onClick={() => closeSearchPanel(view)} />
      </div>
      <Field
        label="Replace with"
        icon={Replace}
        placeholder="Replace with"
        value={replace}
        onChange={(event) => change({ replace: event.target.value })}
        onKeyDown={onEnter(replaceNext)}
      />
      <div>
        <IconButton icon={Replace} label="Replace" onClick={() => replaceNext(view)} />
        <IconButton icon={ReplaceAll} label="Replace all" onClick={() => replaceAll(view)} />
        <output className="faint figures">{matchCount(view, asked)}</output>
      </div>
    </search>
  );
}

function createPanel(view: EditorView): Panel {
  const dom = document.createElement('div');
  const root = createRoot(dom);
  const draw = () => root.render(<SearchBar view={view} />);
  // CodeMirror may call while React is drawing, so wait until it is done.
  const soon = (work: () => void) => queueMicrotask(() => flushSync(work));
  return {
    dom,
    top: true,
    mount() {
      soon(draw);
      soon(() => dom.querySelector('input')?.select());
      soon(() => dom.querySelector('input')?.focus());
    },
    update: draw,
    destroy: () => soon(() => root.unmount()),
  };
}

export const searchBar = search({ createPanel });
