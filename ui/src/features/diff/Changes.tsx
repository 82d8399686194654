import { Circle, Copy, Ellipsis, EyeOff } from 'lucide-react';
import { type ChangeRow, type Finding, query, type Selection, type ShownChange } from '../../backend';
import { copy } from '../../design/clipboard';
import { Empty } from '../../design/feedback';
import { counted, formatTime } from '../../design/format';
import type { MenuItem } from '../../design/menu';
import { PagedList } from '../../design/PagedList';
import { StatusIcon } from '../../design/StatusIcon';
import { moveTo, select, showLine, usePlace } from '../../state/place';
import { useNouns } from '../../state/workspace';
import { CauseText, useCauseFolds } from '../problems/causes';
import { explain, findingMenu } from '../problems/explain';
import { Origin } from '../problems/Origin';
import { FindingText } from '../problems/Problems';
import { lineOf, useIsAtCursor } from '../trace/line';
import { CauseLink, ChangeText } from './ChangeText';
import { diffCommands, diffList, hidePath } from './commands';

/** Findings of one code would give the same titles twice. */
function findingsMenu(findings: Finding[]) {
  const items = findings.flatMap((finding) => findingMenu(finding).flat());
  return [items.filter(({ title }, at) => items.findIndex((other) => other.title === title) === at)];
}

const causeOf = (row: ChangeRow) => (row.kind === 'finding' ? row.cause : null);

/** The finding whose code was clicked. */
function findingAt(row: ChangeRow, target: EventTarget) {
  if (row.kind === 'finding') return row.finding;
  return row.kind === 'change'
    ? row.findings.find(({ code }) => code === (target as Element).textContent)
    : undefined;
}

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
    ...findingsMenu(row.findings),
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
      return (
        <>
          <Change change={row.change} />
          {row.findings.map((finding) => (
            <div key={finding.message} className={`note change-finding on-change ${finding.severity}`}>
              <FindingText finding={finding} />
            </div>
          ))}
        </>
      );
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
      if (row.cause) {
        return (
          <div className={`note change-finding cause-row ${row.finding.severity}`}>
            <CauseText cause={row.cause} finding={row.finding} />
          </div>
        );
      }
      return (
        <div className={`note change-finding ${row.finding.severity} ${row.isMember ? 'member' : ''}`}>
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
  const { unfolded, turn, onKey } = useCauseFolds();
  return (
    <PagedList
      ref={diffList}
      label="Changes"
      wraps
      query={{ kind: 'changes', selection, hidden, unfolded }}
      anchorKey={JSON.stringify(selection)}
      onChoose={(row) => follow(row, false)}
      onClick={(row, part, { target }) => {
        const finding = part === 'code' && findingAt(row, target);
        if (part === 'line') follow(row, true);
        else if (finding) void explain(finding);
        else if (!turn(causeOf(row))) enter(row);
      }}
      onKey={(row, event) => onKey(causeOf(row), event)}
      onOpen={(row) => {
        if (turn(causeOf(row))) return;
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
