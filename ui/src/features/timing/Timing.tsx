import { Timer } from 'lucide-react';
import type { CSSProperties } from 'react';
import { Empty, ToneIcon } from '../../design/feedback';
import { formatTime } from '../../design/format';
import { PagedList } from '../../design/PagedList';
import { sameSelection, select, useLaterSelection, useSelection } from '../../state/place';
import { useAbout, useNouns, useRun } from '../../state/workspace';
import { share, ticks, urgency } from './scale';
import { TimeBar } from './TimeBar';

const WARNINGS = { warning: 'over half the limit', danger: 'over the limit' };

/** Beside the pane's tabs: the scripts' time, shown apart from the studio's. */
export function TimingTotals() {
  const { scriptMicros, overheadMicros, phase } = useRun();
  if (phase === 'reading' || scriptMicros + overheadMicros === 0) return null;
  return (
    <span className="timing-totals faint figures">
      <span>
        Script <b>{formatTime(scriptMicros)}</b>
      </span>
      <span
        className="timing-overhead"
        title="Loading the bundle, reading documents and comparing them. The host's limit does not count this."
      >
        <span className="clip">Studio overhead</span> <b>{formatTime(overheadMicros)}</b>
      </span>
    </span>
  );
}

export function Timing() {
  const nouns = useNouns();
  const selection = useSelection();
  const limit = useAbout()?.timeLimitMicros ?? 0;
  const timed = useRun((run) => run.scriptMicros > 0);
  const at = (micros: number) => `${100 * share(micros, limit)}%`;
  return (
    <div className="timing" style={{ '--half': at(limit / 2) } as CSSProperties}>
      {timed && (
        <div className="row timing-row timing-axis faint">
          <span>Slowest first</span>
          <span />
          <span className="timing-ticks figures">
            {ticks(limit).map((micros) => (
              <span key={micros} style={{ left: at(micros) }}>
                {formatTime(micros).replace('.0', '')}
              </span>
            ))}
            <b>limit {formatTime(limit)}</b>
          </span>
        </div>
      )}
      <PagedList
        label="Time of each step"
        query={{ kind: 'timing', selection }}
        anchorKey={useLaterSelection()}
        isSelected={(row) => sameSelection(row.selection, selection)}
        onChoose={(row) => select(row.selection)}
        empty={
          <Empty icon={Timer} title="Nothing was timed">
            The {nouns.steps} that a script runs on are listed here, slowest first.
          </Empty>
        }
      >
        {({ names, micros }) => {
          const tone = urgency(micros, limit);
          return (
            <div className="row timing-row">
              <span className="clip">
                {names.step} <small className="faint">{names.document}</small>
              </span>
              <span className="timing-time figures">
                {tone !== 'accent' && <ToneIcon tone={tone} label={WARNINGS[tone]} />}
                {formatTime(micros)}
              </span>
              <TimeBar micros={micros} limit={limit} />
            </div>
          );
        }}
      </PagedList>
    </div>
  );
}
