import { Files, ListFilter, Plus, Search, SearchX } from 'lucide-react';
import { type MouseEvent, useState } from 'react';
import { REVIEW_LABELS, STATUS_LABELS, type StatusFilter } from '../../backend';
import { Badge } from '../../design/Badge';
import { Button, IconButton } from '../../design/Button';
import { Field } from '../../design/Field';
import { Empty, Loading } from '../../design/feedback';
import { capitalised, formatCount } from '../../design/format';
import { showMenu } from '../../design/menu';
import { focusPane, Pane } from '../../design/Pane';
import { attempt, buttonFor } from '../../state/commands';
import { choose, useNouns, useRun, useStale, useWorkspace } from '../../state/workspace';
import { StaleBadge } from '../run/StaleBadge';
import { addCommands, sampleCommands } from './commands';
import { SampleTree } from './SampleTree';
import './samples.css';

const FILTERS: Record<StatusFilter, string> = {
  all: 'Any status',
  changed: capitalised(STATUS_LABELS.changed.text),
  unchanged: capitalised(STATUS_LABELS.unchanged.text),
  failed: capitalised(STATUS_LABELS.failed.text),
  warned: REVIEW_LABELS.warned.text,
};

export function SamplesPane() {
  const nouns = useNouns();
  const [text, setText] = useState('');
  const [status, setStatus] = useState<StatusFilter>('all');
  const stale = useStale();
  const loaded = useRun((run) => run.loaded);
  const reading = useRun((run) => run.phase === 'reading');
  const chosen = useWorkspace(({ project }) => project?.choices.onlyDocuments.length ?? 0);

  function showFilters(event: MouseEvent) {
    const ids = Object.keys(FILTERS) as StatusFilter[];
    void showMenu(
      event,
      ids.map((id) => ({ title: FILTERS[id], checked: id === status, run: () => setStatus(id) })),
    );
  }

  function clearFilters() {
    setText('');
    setStatus('all');
  }

  const bar = (
    <>
      <h2>Samples</h2>
      {loaded > 0 && <Badge>{formatCount(loaded)}</Badge>}
      <StaleBadge />
      <span className="grow" />
      <IconButton
        icon={Plus}
        label="Add samples"
        aria-haspopup="menu"
        onClick={(event) => showMenu(event, Object.values(addCommands), [sampleCommands.reset])}
      />
    </>
  );
  if (loaded === 0) {
    return (
      <Pane name="samples" label="Samples" side bar={bar}>
        {reading ? (
          <Loading title="Reading…" />
        ) : (
          <Empty
            icon={Files}
            title="No samples"
            actions={
              <>
                <Button {...buttonFor(addCommands.files)}>Add files</Button>
                <Button {...buttonFor(addCommands.generate)}>New sample</Button>
              </>
            }
          >
            Drop {nouns.documents} here to see what happens to them.
          </Empty>
        )}
      </Pane>
    );
  }
  return (
    <Pane name="samples" label="Samples" side bar={bar} data-stale={stale}>
      <div className="sample-filter">
        <Field
          className="grow"
          icon={Search}
          label="Filter samples"
          placeholder="Filter"
          value={text}
          onChange={(event) => setText(event.target.value)}
          onKeyDown={({ key }) =>
            key === 'Escape' ? clearFilters() : key === 'ArrowDown' && focusPane('samples')
          }
        />
        <IconButton
          icon={ListFilter}
          label={`Filter by status: ${FILTERS[status]}`}
          aria-pressed={status !== 'all'}
          onClick={showFilters}
        />
      </div>
      <SampleTree
        text={text}
        status={status}
        empty={
          <Empty
            icon={SearchX}
            title="Nothing matches"
            actions={<Button onClick={clearFilters}>Clear the filter</Button>}
          />
        }
      />
      {chosen > 0 && (
        <div className="sample-chosen">
          <span className="clip grow">
            Running {formatCount(chosen)} of {formatCount(loaded)}
          </span>
          <Button look="quiet" onClick={() => attempt(() => choose({ onlyDocuments: [] }))}>
            Run all
          </Button>
        </div>
      )}
    </Pane>
  );
}
