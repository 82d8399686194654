import { Circle, Copy, Ellipsis, EyeOff } from 'lucide-react';
import { type ChangeRow, query, type Selection, type ShownChange } from '../../backend';
import { copy } from '../../design/clipboard';
import { Empty } from '../../design/feedback';
import { counted, formatTime } from '../../design/format';
import type { MenuItem } from '../../design/menu';
import { PagedList } from '../../design/PagedList';
import { StatusIcon } from '../../design/StatusIcon';
import { moveTo, select, showLine, usePlace } from '../../state/place';
import { useNouns } from '../../state/workspace';
import { explain, findingMenu } from '../problems/explain';
import { Origin } from '../problems/Origin';
import { FindingText } from '../problems/Problems';
import { lineOf, useIsAtCursor } from '../trace/line';
import { CauseLink, ChangeText } from './ChangeText';
import { diffCommands, diffList, hidePath } from './commands';

function menuOf(row: ChangeRow): MenuItem[][] {
  if (row.kind === 'finding') return findingMenu(row.finding);
  if (row.kind !== 'change') return [];
  const { selection, index, change } = row;
  // A long value is shown cut short, so the back end is asked for the whole of it.
  const item = (title: string, kind: 'before' | 'after' | 'pointer', disabled = false) => ({
    title: `Copy ${title}`,
    icon: Copy,
    disabled,
    run: () => copy(title, query({ kind: 'text', selection, part: { kind, change: index } })),
  });
  return [
    [
      item('the new value', 'after', change.after === null),
      item('the old value', 'before', change.before === null),
      item('the path', 'pointer'),
      diffCommands.copyPatch,
    ],
    [{ title: `Hide ${change.pattern}`, icon: EyeOff, run: () => hidePath(change.pattern) }],
  ];
}

function follow(row: ChangeRow, focus: boolean) {
  if (row.kind === 'change') showLine(lineOf(row.change.cause), focus);
  if (row.kind === 'finding') showLine(row.finding.location, focus);
}

/** What a click or Enter does on a row that is not a change. */
function enter(row: ChangeRow) {
  if (row.kind === 'step') select(row.selection);
  if (row.kind === 'hidden') moveTo({ hidden: [] });
}

function Change({ change }: { change: ShownChange }) {
  const atCursor = useIsAtCursor(change.cause);
  return (
    <div className={`change ${change.quiet ? 'quiet' : ''} ${atCursor ? 'at-cursor' : ''}`}>
      <ChangeText change={change} />
      <CauseLink cause={change.cause} />
      <Ellipsis className="change-more" data-part="menu" />
    </div>
  );
}

function Row({ row }: { row: ChangeRow }) {
  const nouns = useNouns();
  switch (row.kind) {
    case 'change':
      return <Change change={row.change} />;
    case 'step':
      return (
        <div className="row change-step">
          <StatusIcon status={row.status} />
          <span className="clip">{row.title}</span>
          <small className="clip faint grow">{row.trail}</small>
          {row.micros > 0 && <small className="faint figures">{formatTime(row.micros)}</small>}
        </div>
      );
    case 'finding':
      return (
        <div className={`note change-finding ${row.finding.severity}`}>
          <FindingText finding={row.finding} />
          <Origin names={null} at={row.finding.location} />
        </div>
      );
    case 'unchanged':
      return (
        <div className="row folded">
          {counted(row.steps, nouns.step, nouns.steps)} with nothing more to show
        </div>
      );
    case 'hidden':
      return (
        <div className="row folded">{counted(row.changes, 'change')} hidden as noise. Click to show.</div>
      );
  }
}

export function Changes({ selection }: { selection: Selection }) {
  const nouns = useNouns();
  const hidden = usePlace((place) => place.hidden);
  return (
    <PagedList
      ref={diffList}
      label="Changes"
      wraps
      query={{ kind: 'changes', selection, hidden }}
      anchorKey={JSON.stringify(selection)}
      onChoose={(row) => follow(row, false)}
      onClick={(row, part) => {
        if (part === 'line') follow(row, true);
        else if (part === 'code' && row.kind === 'finding') void explain(row.finding);
        else enter(row);
      }}
      onOpen={(row) => {
        follow(row, true);
        enter(row);
      }}
      menu={menuOf}
      empty={
        <Empty icon={Circle} title="No changes">
          This {selection.step === null ? nouns.document : nouns.step} comes out as it went in.
        </Empty>
      }
    >
      {(row) => <Row row={row} />}
    </PagedList>
  );
}
