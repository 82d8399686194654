// What the review asks where the journal cannot tell which scripts a document has had, with a button for each answer.

import type { Asked, EntryRow, ReviewState, WayOut } from '../../backend';
import { Button } from '../../design/Button';
import { askChoice } from '../../design/dialogs';
import { Banner } from '../../design/feedback';
import { counted } from '../../design/format';
import { attempt } from '../../state/commands';
import { useMigration, useNouns } from '../../state/workspace';
import { answer, migrate } from './steps';

const REDO = 'Redo from the originals';

function labelOf(way: WayOut, isOutdated: boolean) {
  if (way === 'redo') return 'Redo from its original';
  if (way === 'mark-migrated') return isOutdated ? 'It is right as it is' : 'It is migrated already';
  return isOutdated ? 'Apply on top' : 'It is not migrated yet';
}

const CHOSEN: Record<WayOut, string> = {
  'as-new': 'You chose to migrate it as it is now.',
  'mark-migrated': 'You chose to record it as migrated already.',
  redo: 'You chose to redo it from its original.',
};

/** For one document. */
export function Question({ row: { entry, question, answer: chosen, isLeftOut } }: { row: EntryRow }) {
  const asked: Asked = { entry };
  if (isLeftOut) return null;
  if (chosen) {
    const takeBack = <Button onClick={() => attempt(() => answer(asked, null))}>Take that back</Button>;
    return (
      <Banner tone="neutral" actions={takeBack}>
        {CHOSEN[chosen]}
      </Banner>
    );
  }
  if (!question) return null;
  const isOutdated = question.ways.includes('redo');
  const buttons = question.ways.map((way) => (
    <Button key={way} onClick={() => attempt(() => answer(asked, way))}>
      {labelOf(way, isOutdated)}
    </Button>
  ));
  return (
    <Banner tone="warning" actions={buttons}>
      <b>{isOutdated ? 'The bundle has changed since it was migrated.' : 'Has it been migrated?'}</b> You will
      see what your choice leads to before anything is written.
    </Banner>
  );
}

async function answerAll(some: string, way: 'as-new' | 'mark-migrated') {
  const question =
    way === 'as-new'
      ? {
          title: `Migrate ${some}?`,
          message:
            'Go on only if each is a copy from before the migration, such as another customer’s. A second migration can spoil values.',
        }
      : {
          title: `Record ${some} as migrated?`,
          message:
            'Go on only if each was migrated and then edited or moved. They will not be migrated later.',
        };
  if (await askChoice({ ...question, confirm: 'Review' })) await answer('unsure', way);
}

/** For all documents at once. */
export function Questions({ review: { counts, hasChangedSinceStop } }: { review: ReviewState }) {
  const { document, documents } = useNouns();
  const again = useMigration((migration) => migration.again);
  const some = (count: number) => counted(count, document, documents);
  const redo = <Button onClick={() => attempt(() => answer('outdated', 'redo'))}>{REDO}</Button>;
  const goOn = (
    <Button onClick={() => attempt(() => migrate({ step: 'resumeChanged' }))}>Migrate only the rest</Button>
  );
  const all = (way: 'as-new' | 'mark-migrated', label: string) => (
    <Button onClick={() => attempt(() => answerAll(some(counts.unsure), way))}>{label}</Button>
  );
  return (
    <>
      {hasChangedSinceStop && (
        <Banner
          tone="warning"
          actions={
            !again && (
              <>
                {redo}
                {goOn}
              </>
            )
          }
        >
          <b>The bundle has changed since this migration stopped.</b>{' '}
          {again
            ? 'Undo it in the history first.'
            : 'Should what it has already migrated get the changed bundle too?'}
        </Banner>
      )}
      {!hasChangedSinceStop && counts.outdated > 0 && (
        <Banner tone="warning" actions={redo}>
          <b>The bundle has changed</b> since it migrated {some(counts.outdated)} here.
        </Banner>
      )}
      {counts.unsure > 0 && (
        <Banner
          tone="warning"
          actions={
            <>
              {all('as-new', 'None is migrated yet…')}
              {all('mark-migrated', 'All are migrated…')}
            </>
          }
        >
          <b>It is not known whether {some(counts.unsure)} had this migration before.</b> Choose one in the
          list to answer for it alone.
        </Banner>
      )}
    </>
  );
}
