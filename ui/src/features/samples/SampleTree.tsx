import {
  ChevronDown,
  ChevronRight,
  Ellipsis,
  FileText,
  FlaskConical,
  ListChecks,
  Play,
  TriangleAlert,
  X,
} from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useState } from 'react';
import type { Fold, Selection, StatusFilter, TreeRow } from '../../backend';
import { formatTime } from '../../design/format';
import type { MenuItem } from '../../design/menu';
import { PagedList } from '../../design/PagedList';
import { focusPane } from '../../design/Pane';
import { StatusIcon } from '../../design/StatusIcon';
import { attempt } from '../../state/commands';
import { sameSelection, select, showFile, useSelection } from '../../state/place';
import {
  actInBundle,
  choose,
  currentProject,
  useAbout,
  useSlowRun,
  useWorkspace,
} from '../../state/workspace';
import { keepAsTest } from '../tests/commands';
import { TimeBar } from '../timing/TimeBar';

const chosenNow = () => currentProject()?.choices.onlyDocuments ?? [];

function toggleChosen({ document }: Selection) {
  const others = chosenNow().filter((key) => key !== document);
  return choose({ onlyDocuments: others.length < chosenNow().length ? others : [...others, document] });
}

const remove = ({ document }: Selection) => actInBundle({ kind: 'removeSample', document });

function menuOf({ selection, file, element }: TreeRow): MenuItem[][] {
  const checked = chosenNow().includes(selection.document);
  return [
    [
      { title: 'Run only this one', icon: Play, run: () => choose({ onlyDocuments: [selection.document] }) },
      {
        title: 'Among those chosen to run',
        icon: ListChecks,
        shortcut: 'Space',
        checked,
        run: () => toggleChosen(selection),
      },
    ],
    [
      { title: 'Keep as a test', step: null },
      ...(element ? [{ title: 'Keep only this element as a test', step: selection.step }] : []),
    ].map(({ title, step }) => ({
      title,
      icon: FlaskConical,
      disabled: !currentProject()?.writable,
      run: () => keepAsTest({ ...selection, step }),
    })),
    [
      { title: 'Open its file', icon: FileText, disabled: file === null, run: () => file && showFile(file) },
      { title: 'Remove from the samples', icon: X, shortcut: 'Del', run: () => remove(selection) },
    ],
  ];
}

export function SampleTree({
  text,
  status,
  empty,
}: {
  text: string;
  status: StatusFilter;
  empty: ReactNode;
}) {
  const selection = useSelection();
  const slow = useSlowRun();
  const limit = useAbout()?.timeLimitMicros ?? 0;
  const chosen = useWorkspace(({ project }) => project?.choices.onlyDocuments);
  const [folds, setFolds] = useState<Fold[]>([]);
  const fold = ({ selection: at }: TreeRow, open: boolean) =>
    setFolds([...folds.filter((other) => !sameSelection(other.at, at)), { at, open }]);

  function onKey(row: TreeRow, { key }: KeyboardEvent) {
    if (key === 'ArrowRight' && row.open === false) fold(row, true);
    else if (key === 'ArrowLeft' && row.open) fold(row, false);
    else if (key === 'ArrowLeft') select({ ...row.selection, step: row.parent });
    else if (key === ' ') void attempt(() => toggleChosen(row.selection));
    else if (key === 'Delete' && row.depth === 0) void attempt(() => remove(row.selection));
    else return false;
    return true;
  }

  return (
    <PagedList
      label="Documents and their steps"
      role="tree"
      query={{ kind: 'tree', selection, filter: { text, status, folds } }}
      anchorKey={JSON.stringify([selection, text, status])}
      empty={empty}
      isSelected={(row) => sameSelection(row.selection, selection)}
      aria={({ depth, open }) => ({ 'aria-level': depth + 1, 'aria-expanded': open ?? undefined })}
      onChoose={(row) => select(row.selection)}
      onClick={(row, part, { ctrlKey, metaKey }) => {
        if (ctrlKey || metaKey) void attempt(() => toggleChosen(row.selection));
        else if (row.open !== null) fold(row, part !== 'fold' || !row.open);
      }}
      onOpen={() => focusPane('diff')}
      onKey={onKey}
      menu={menuOf}
    >
      {(row) => (
        <div
          className={`row sample ${row.depth === 0 ? 'document' : ''} ${slow && row.outdated ? 'outdated' : ''}`}
          style={{ paddingLeft: 4 + 12 * Math.min(row.depth, 8) }}
          title={row.depth === 0 ? `${row.title}\n${row.selection.document}` : row.title}
        >
          <span className="fold" data-part={row.open === null ? undefined : 'fold'}>
            {row.open === null ? null : row.open ? <ChevronDown /> : <ChevronRight />}
          </span>
          <StatusIcon status={row.status} />
          <span className="clip sample-name">{row.title}</span>
          {row.qualifier && (
            <small className="sample-qualifier clip faint">
              <bdi>{row.qualifier}</bdi>
            </small>
          )}
          {row.warned && <TriangleAlert className="tone-warning" role="img" aria-label="has warnings" />}
          {row.depth === 0 && chosen?.includes(row.selection.document) && (
            <ListChecks className="tone-accent" role="img" aria-label="chosen to run" />
          )}
          {row.micros > 0 && (
            <span className={`sample-room ${row.depth === 0 ? 'off-hover' : ''}`}>
              <span className="sample-time faint figures">
                {formatTime(row.micros)}
                <TimeBar micros={row.slowest} limit={limit} />
              </span>
            </span>
          )}
          {row.depth === 0 && <Ellipsis className="on-hover" data-part="menu" />}
        </div>
      )}
    </PagedList>
  );
}
