// Search across the scripts, what they import, and the schemas.

import { SearchX } from 'lucide-react';
import { type KeyboardEvent, useRef, useState } from 'react';
import { type Location, query } from '../../backend';
import { Empty } from '../../design/feedback';
import { lineName } from '../../design/format';
import { Modal, showOverlay } from '../../design/overlay';
import { PagedList } from '../../design/PagedList';
import { attempt } from '../../state/commands';
import { showLine } from '../../state/place';
import { PaletteInput } from '../palette/PaletteInput';
import './editor.css';

let lastText = '';

/** Without `selected`, begins with the text of the last search. */
export async function showFileSearch(selected: string) {
  const at = await showOverlay<Location>((close) => (
    <FileSearch first={selected || lastText} close={close} />
  ));
  showLine(at ?? null, true);
}

function FileSearch({ first, close }: { first: string; close: (at?: Location) => void }) {
  const [text, setText] = useState(first);
  const results = useRef<HTMLDivElement>(null);

  async function openFirst() {
    const { rows } = await query({ kind: 'search', text, view: { offset: 0, limit: 1, cursor: null } });
    if (rows[0]) close(rows[0].at);
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.key === 'Enter') void attempt(openFirst);
    else if (event.key === 'ArrowDown') results.current?.querySelector<HTMLElement>('.list')?.focus();
    else return;
    event.preventDefault();
  }

  return (
    <Modal className="palette file-search" aria-label="Search in the files" onDismiss={close}>
      <PaletteInput
        aria-label="Text to find"
        placeholder="Find in the scripts, their imports and the schemas"
        value={text}
        onFocus={(event) => event.target.select()}
        onKeyDown={onKeyDown}
        onChange={(event) => {
          lastText = event.target.value;
          setText(lastText);
        }}
      />
      <div className="file-search-results" ref={results} hidden={text === ''}>
        <PagedList
          label="Matches"
          query={{ kind: 'search', text }}
          onClick={({ at }) => close(at)}
          onOpen={({ at }) => close(at)}
          empty={<Empty icon={SearchX} title="No file has that text" />}
        >
          {({ at, before, found, after }) => (
            <div className="row" title={at.file}>
              <span className="clip grow code">
                {before}
                <mark>{found}</mark>
                {after}
              </span>
              <span className="link">{lineName(at)}</span>
            </div>
          )}
        </PagedList>
      </div>
    </Modal>
  );
}
