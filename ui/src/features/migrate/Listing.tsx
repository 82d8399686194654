// The documents of a review or an outcome on the left, and the account of the chosen one on the right.

import { Check, ChevronDown, LayoutList, Search, SearchX } from 'lucide-react';
import type { MouseEvent, ReactNode } from 'react';
import type { Counts, EntryFilter, EntryRow } from '../../backend';
import { Button } from '../../design/Button';
import { Field } from '../../design/Field';
import { Empty } from '../../design/feedback';
import { counted, formatCount } from '../../design/format';
import { showMenu } from '../../design/menu';
import { PagedList } from '../../design/PagedList';
import { focusPane, Pane } from '../../design/Pane';
import { Panel, Separator, Split } from '../../design/Split';
import { attempt } from '../../state/commands';
import { useNouns } from '../../state/workspace';
import { Account } from './Account';
import { STANDINGS, StandingIcon, useStandingLabels } from './standings';
import { migrate, NO_FILTER, useSteps } from './steps';
import './listing.css';

const narrow = (change: Partial<EntryFilter>) =>
  useSteps.setState(({ filter }) => ({ filter: { ...filter, ...change } }));

function Standings({ counts }: { counts: Counts }) {
  const [labels, chosen] = [useStandingLabels(), useSteps((steps) => steps.filter.standing)];
  return (
    <fieldset className="standings" aria-label="Show only">
      <button type="button" aria-pressed={chosen === null} onClick={() => narrow({ standing: null })}>
        All <b className="figures">{formatCount(counts.total)}</b>
      </button>
      {STANDINGS.filter((standing) => counts.byStanding[standing] || standing === chosen).map((standing) => (
        <button
          key={standing}
          type="button"
          data-standing={standing}
          aria-pressed={standing === chosen}
          onClick={() => narrow({ standing: standing === chosen ? null : standing })}
        >
          <StandingIcon standing={standing} />
          {labels[standing].text}
          {standing === 'changed' && Boolean(counts.byStanding.warned) && ', no warnings'}{' '}
          <b className="figures">{formatCount(counts.byStanding[standing] ?? 0)}</b>
        </button>
      ))}
    </fieldset>
  );
}

function Entry({ row, canLeaveOut }: { row: EntryRow; canLeaveOut: boolean }) {
  return (
    <div className="entry" data-left-out={row.isLeftOut}>
      {canLeaveOut && (
        <span
          className="tick"
          data-part="tick"
          title={`${row.isLeftOut ? 'Bring it back in' : 'Leave it out'} (Space)`}
        >
          <span>{!row.isLeftOut && <Check />}</span>
        </span>
      )}
      <StandingIcon standing={row.isLeftOut ? 'leftOut' : row.standing} labelled />
      <span className="clip grow">
        <bdi>{row.name}</bdi> {row.file && <small className="faint">{row.file}</small>}
      </span>
      <small className="faint figures">
        {row.isLeftOut ? 'left out' : row.changes > 0 && counted(row.changes, 'change')}
      </small>
    </div>
  );
}

function showAllMenu(event: MouseEvent) {
  const { filter } = useSteps.getState();
  const all = (out: boolean) => () => migrate({ step: 'leaveOutAll', filter, out });
  void showMenu(event, [
    { title: 'Leave out all in this list', run: all(true) },
    { title: 'Bring all in this list back in', run: all(false) },
  ]);
}

function Entries({ canLeaveOut }: { canLeaveOut: boolean }) {
  const { documents } = useNouns();
  const { filter, entry } = useSteps();
  const toggle = (row: EntryRow) =>
    void attempt(() => migrate({ step: 'leaveOut', entry: row.entry, out: !row.isLeftOut }));
  const isFiltered = filter.standing !== null || filter.text !== '';
  const showAll = isFiltered && <Button onClick={() => narrow(NO_FILTER)}>Show all</Button>;
  return (
    <Pane name="entries" label={`The ${documents}`} side>
      <div className="entry-tools">
        <Field
          className="grow"
          type="search"
          icon={Search}
          label={`Search the ${documents}`}
          placeholder="Search by name"
          value={filter.text}
          onChange={(event) => narrow({ text: event.target.value })}
        />
        {canLeaveOut && (
          <Button look="quiet" aria-haspopup="menu" onClick={showAllMenu}>
            Leave out <ChevronDown />
          </Button>
        )}
      </div>
      <button
        type="button"
        className="entry to-overview"
        aria-pressed={entry === null}
        onClick={() => useSteps.setState({ entry: null })}
      >
        <LayoutList /> Overview
      </button>
      <PagedList
        key={JSON.stringify(filter.standing)}
        label={`The ${documents}`}
        wraps
        query={{ kind: 'entries', filter, chosen: entry }}
        anchorKey={String(entry)}
        isSelected={(row) => row.entry === entry}
        aria={(row) => (canLeaveOut ? { 'aria-checked': !row.isLeftOut } : {})}
        onChoose={(row) => useSteps.setState({ entry: row.entry })}
        onClick={(row, part) => part === 'tick' && toggle(row)}
        onOpen={() => focusPane('account')}
        onKey={(row, { key }) => {
          const toggles = canLeaveOut && key === ' ';
          if (toggles) toggle(row);
          return toggles;
        }}
        empty={
          <Empty icon={SearchX} title={`No ${documents}${isFiltered ? ' match' : ''}`} actions={showAll} />
        }
      >
        {(row) => <Entry row={row} canLeaveOut={canLeaveOut} />}
      </PagedList>
    </Pane>
  );
}

interface ListingProps {
  counts: Counts;
  canLeaveOut?: boolean;
  /** Notices, which the style sheet puts below both panes. */
  children: ReactNode;
}

export function Listing({ counts, canLeaveOut = false, children }: ListingProps) {
  return (
    <>
      <Standings counts={counts} />
      {children}
      <div className="listing">
        <Split name="migrate">
          <Panel id="entries" defaultSize="36%" minSize={280}>
            <Entries canLeaveOut={canLeaveOut} />
          </Panel>
          <Separator aria-label="Resize the list" />
          <Panel id="account" minSize={420}>
            <Account counts={counts} canLeaveOut={canLeaveOut} />
          </Panel>
        </Split>
      </div>
    </>
  );
}
