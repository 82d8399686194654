// What is said about one document, or about all of them: problems first, then changes.

import { CircleCheck, CircleMinus, CirclePlus, Copy, History } from 'lucide-react';
import {
  type AccountRow,
  type Counts,
  type EntryRow,
  type Fate,
  type InventoryRow,
  query,
} from '../../backend';
import { Badge, type Tone } from '../../design/Badge';
import { Button } from '../../design/Button';
import { copy } from '../../design/clipboard';
import { Banner, Empty } from '../../design/feedback';
import { counted } from '../../design/format';
import { PagedList } from '../../design/PagedList';
import { Pane } from '../../design/Pane';
import { attempt } from '../../state/commands';
import { useQuery } from '../../state/useQuery';
import { useMigration, useNouns } from '../../state/workspace';
import { remedyActions } from '../remedies/actions';
import { showStartingVersions } from './choices';
import { Question } from './questions';
import { Advice, Sentence } from './sentences';
import { useStandingLabels } from './standings';
import { migrate, NO_FILTER, useSteps } from './steps';

const TONES: Record<Fate, Tone> = {
  migrated: 'accent',
  current: 'neutral',
  unstamped: 'warning',
  newer: 'danger',
  'not-supplied': 'warning',
};

function Holding({ holding: { bundle, version, amount, fate, remark } }: { holding: InventoryRow }) {
  const isReview = useMigration((migration) => migration.review !== null);
  return (
    <div className="holding selectable" data-fate={fate}>
      <span className="clip">
        <bdi>{bundle ?? 'Unknown bundle'}</bdi> <bdi className="faint figures">{version ?? 'no version'}</bdi>
      </span>
      <span className="figures">{amount}</span>
      <span className="holding-fate">
        <Badge tone={TONES[fate]}>{remark}</Badge>
        {fate === 'unstamped' && isReview && (
          <span
            className="link"
            data-part="version"
            data-bundle={bundle}
            title="Choose the starting version (Enter)"
          >
            Choose…
          </span>
        )}
      </span>
    </div>
  );
}

function Row({ row }: { row: AccountRow }) {
  const { document, documents } = useNouns();
  const some = (count: number) => counted(count, document, documents);
  switch (row.kind) {
    case 'title':
      return <div className="account-title">{row.text}</div>;
    case 'remark':
      return <div className="account-remark faint">{row.text}</div>;
    case 'holding':
      return <Holding holding={row.holding} />;
    case 'part':
      return (
        <div className="account-part selectable">
          <bdi>{row.name}</bdi> <small className="faint">{row.position}</small>
        </div>
      );
    case 'change':
      return <Sentence sentence={row.sentence} />;
    case 'recurring': {
      const { sentence, isExample, documents: count } = row.recurring;
      return <Sentence sentence={sentence} isExample={isExample} aside={some(count)} />;
    }
    case 'advice': {
      const aside = row.among && row.among.documents > 1 ? some(row.among.documents) : row.among?.name;
      return <Advice advice={row.advice} aside={aside} />;
    }
  }
}

/** A problem leads to its first document, and what states no version to the choice of one. */
function open(row: AccountRow) {
  if (row.kind === 'advice' && row.among) useSteps.setState({ entry: row.among.entry, filter: NO_FILTER });
  if (row.kind !== 'holding' || row.holding.fate !== 'unstamped') return;
  const { bundle } = row.holding;
  const anchor = document.querySelector(`[data-part=version][data-bundle="${CSS.escape(bundle ?? '')}"]`);
  if (anchor) void attempt(() => showStartingVersions(anchor, bundle));
}

function LeaveOut({ row: { entry, isLeftOut } }: { row: EntryRow }) {
  const toggle = () => attempt(() => migrate({ step: 'leaveOut', entry, out: !isLeftOut }));
  return (
    <Button icon={isLeftOut ? CirclePlus : CircleMinus} onClick={toggle}>
      {isLeftOut ? 'Bring back in' : 'Leave out'}
    </Button>
  );
}

export function Account({ counts, canLeaveOut }: { counts: Counts; canLeaveOut: boolean }) {
  const { document, documents } = useNouns();
  const labels = useStandingLabels();
  const { asked, answer } = useQuery({ kind: 'heading', entry: useSteps((steps) => steps.entry) });
  if (!asked || !answer) return <Pane name="account" label="Details" />;
  const [{ entry }, { row, place, hasForAuthor }] = [asked, answer];
  const label = row && labels[row.isLeftOut ? 'leftOut' : row.standing];
  const copyForAuthor = () =>
    attempt(() => copy('the message for the author', query({ kind: 'forAuthor', entry })));
  return (
    <Pane name="account" label="Details">
      <div className="account-head">
        <div className="grow selectable">
          <h3>
            <bdi className="clip">{row?.name ?? 'Overview'}</bdi>
            {label && <Badge tone={label.tone}>{label.text}</Badge>}
          </h3>
          <small className="clip faint" title={place ?? undefined}>
            {place ?? `Choose a name in the list to see what happens to that ${document}.`}
          </small>
        </div>
        {hasForAuthor && (
          <Button icon={Copy} onClick={copyForAuthor}>
            Copy for the author
          </Button>
        )}
        {row && canLeaveOut && <LeaveOut row={row} />}
      </div>
      {row?.isLeftOut && (
        <Banner tone="neutral">This {document} is left out, so nothing below happens to it.</Banner>
      )}
      {row && canLeaveOut && <Question row={row} />}
      <PagedList
        key={entry}
        label="Problems and changes"
        wraps
        query={{ kind: 'account', entry }}
        isSelected={() => false}
        onClick={(accountRow, part) => (part === 'first' || part === 'version') && open(accountRow)}
        onOpen={open}
        menu={(accountRow) =>
          accountRow.kind === 'advice'
            ? [remedyActions(accountRow.advice.remedies)].filter((group) => group.length > 0)
            : []
        }
        empty={
          !row && counts.outdated > 0 ? (
            <Empty icon={History} title="Migrated before the bundle changed">
              Unless you redo them, the {documents} keep what the earlier bundle made of them.
            </Empty>
          ) : (row ? row.standing === 'withheld' : counts.byStanding.withheld) ? (
            <Empty icon={CircleMinus} title="Not written">
              The migration ended first, so{' '}
              {row ? `this ${document} is as it was` : `these ${documents} are as they were`}.
            </Empty>
          ) : (
            <Empty icon={CircleCheck} title="No changes and no problems">
              {row
                ? `This ${document} stays exactly as it is.`
                : counts.total > 0 && `The ${documents} stay exactly as they are.`}
            </Empty>
          )
        }
      >
        {(accountRow) => <Row row={accountRow} />}
      </PagedList>
    </Pane>
  );
}
