// The same change across all documents, so that the odd one out is plain to see.

import { ChevronDown, ChevronRight, EyeOff, Layers } from 'lucide-react';
import { useState } from 'react';
import type { OverviewRow, ScriptLine } from '../../backend';
import { Badge } from '../../design/Badge';
import { Button } from '../../design/Button';
import { Banner, Empty } from '../../design/feedback';
import { counted, fileName } from '../../design/format';
import { PagedList } from '../../design/PagedList';
import { StatusIcon } from '../../design/StatusIcon';
import { select, showLine, usePlace } from '../../state/place';
import { prefer } from '../../state/preferences';
import { useNouns } from '../../state/workspace';
import { CauseLink, Sign, Values } from '../diff/ChangeText';
import { diffList, hidePath } from '../diff/commands';
import { lineOf, useIsAtCursor, useLines } from '../trace/line';
import './overview.css';

function Row({ row }: { row: OverviewRow }) {
  const nouns = useNouns();
  const atCursor = useIsAtCursor(row.kind === 'group' ? row.cause : null);
  if (row.kind === 'member') {
    return (
      <div className="change overview-member">
        <div className="change-body">
          <span>
            {row.names.step} <small className="faint">{row.names.document}</small>
          </span>
          {row.change && <Values change={row.change} />}
        </div>
      </div>
    );
  }
  return (
    <div className={`change overview-group ${atCursor ? 'at-cursor' : ''}`}>
      {row.open ? <ChevronDown className="faint" /> : <ChevronRight className="faint" />}
      {row.change ? <Sign kind={row.change} /> : <StatusIcon status={row.failed ? 'failed' : 'unchanged'} />}
      <div className="grow">
        <div>
          <span className="code">
            <span className="faint">{row.parent}</span>
            {row.key}
          </span>{' '}
          <span className="overview-verb">{row.verb}</span>
        </div>
        <div className="overview-count faint">
          in {(row.change || row.failed) && `${counted(row.steps, nouns.step, nouns.steps)} of `}
          {counted(row.documents, nouns.document, nouns.documents)}
          {row.odd && <Badge tone="warning">odd one out</Badge>}
        </div>
      </div>
      <CauseLink cause={row.cause} />
    </div>
  );
}

export function Overview() {
  const line = useLines(({ only }) => only);
  if (!line) return <Groups line={null} />;
  const showAll = <Button onClick={() => useLines.setState({ only: null })}>Show all</Button>;
  return (
    <>
      <Banner tone="accent" actions={showAll}>
        What line {line.line} of {fileName(line.file)} changed
      </Banner>
      <Groups key={JSON.stringify(line)} line={line} />
    </>
  );
}

/** The groups of one line begin open, and all others closed. */
function Groups({ line }: { line: ScriptLine | null }) {
  const hidden = usePlace((place) => place.hidden);
  const [turned, setTurned] = useState<string[]>([]);
  const fold = (id: string, wanted: boolean) =>
    setTurned([...turned.filter((other) => other !== id), ...(wanted === (line === null) ? [id] : [])]);
  return (
    <PagedList
      ref={diffList}
      label="Changes across all documents"
      role="tree"
      wraps
      query={{ kind: 'overview', hidden, line, turned }}
      aria={(row) =>
        row.kind === 'group' ? { 'aria-level': 1, 'aria-expanded': row.open } : { 'aria-level': 2 }
      }
      onChoose={(row) => (row.kind === 'member' ? select(row.selection) : showLine(lineOf(row.cause)))}
      onClick={(row, part) => row.kind === 'group' && part !== 'line' && fold(row.id, !row.open)}
      onOpen={(row) => (row.kind === 'group' ? fold(row.id, !row.open) : prefer({ diffTab: 'changes' }))}
      onKey={(row, { key }) => {
        if (row.kind !== 'group' || (key !== 'ArrowLeft' && key !== 'ArrowRight')) return false;
        fold(row.id, key === 'ArrowRight');
        return true;
      }}
      menu={(row) => {
        const path = row.kind === 'group' && row.change && row.parent + row.key;
        return path ? [[{ title: `Hide ${path}`, icon: EyeOff, run: () => hidePath(path) }]] : [];
      }}
      empty={
        <Empty icon={Layers} title={line ? 'This line changed nothing' : 'No changes to group'}>
          {line
            ? 'No value in any result was last written by it.'
            : 'The same change in many documents is listed here once, with its count.'}
        </Empty>
      }
    >
      {(row) => <Row row={row} />}
    </PagedList>
  );
}
