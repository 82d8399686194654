// The release gate: whether every old version comes through, what differs between the schemas, and what to mend.

import { Info, PackageCheck } from 'lucide-react';
import { useState } from 'react';
import type { Difference, ReleaseDetails } from '../../backend';
import { Badge } from '../../design/Badge';
import { Button } from '../../design/Button';
import { Empty, Loading, Spinner, ToneIcon } from '../../design/feedback';
import { formatCount } from '../../design/format';
import { Prose } from '../../design/Prose';
import { ScrollRegion } from '../../design/ScrollRegion';
import { useLasting } from '../../state/useLasting';
import { useQuery } from '../../state/useQuery';
import { isUnderWay, useRun } from '../../state/workspace';
import { UncheckedNote } from '../problems/NotChecked';
import { remedyActions } from '../remedies/actions';
import { Matrix, TONES } from './Matrix';
import { Problem } from './Problem';
import './release.css';

const HANDLING_TONES = { handled: 'success', untested: 'warning', unhandled: 'danger' } as const;

export function ReleaseBadge() {
  const release = useRun(({ release, pass }) => (release?.pass === pass ? release : null));
  if (release?.verdict === 'failed') return <Badge tone="danger">{formatCount(release.problems)}</Badge>;
  return release?.verdict === 'passed' && <ToneIcon tone="success" label="safe to ship" />;
}

/** Whether the report on show is of an earlier text. */
const useOutdated = () => useLasting(useRun(({ release, pass, stale }) => release?.pass !== pass || stale));

export function ReleaseTools() {
  const { release, phase } = useRun();
  const outdated = useOutdated();
  if (!release?.verdict) return null;
  return (
    <span className="release-verdict" role="status" title={release.headline}>
      {outdated && isUnderWay(phase) ? (
        <Spinner />
      ) : (
        <ToneIcon tone={outdated ? 'neutral' : TONES[release.verdict]} />
      )}
      <span className="clip">{outdated ? 'Of an earlier text' : release.headline}</span>
    </span>
  );
}

function DifferenceRow({ name, change, status, reason }: Difference) {
  return (
    <li className="release-difference">
      <Badge tone={HANDLING_TONES[status]}>{status}</Badge>
      <span className="grow selectable">
        <b>{name}</b> {change} {reason && <span className="faint">{reason}</span>}
      </span>
    </li>
  );
}

function Report({ report }: { report: ReleaseDetails }) {
  const [chosen, setChosen] = useState<string | null>(null);
  const outdated = useOutdated();
  const version = report.rows.some(({ row }) => row.name === chosen) ? chosen : null;
  const isShown = ({ versions }: { versions: string[] }) =>
    version === null || versions.length === 0 || versions.includes(version);
  return (
    <div className={`release ${outdated ? 'outdated' : ''}`}>
      <Matrix
        report={report}
        chosen={version}
        onChoose={(name) => setChosen(name === version ? null : name)}
      />
      <ScrollRegion className="release-details" label="Problems and differences">
        <ul>
          {report.problems.map(
            (problem, index) =>
              isShown(problem) && (
                <Problem
                  key={`${problem.message} ${problem.origin}`}
                  problem={problem}
                  index={index}
                  pass={report.pass}
                />
              ),
          )}
          {report.unchecked.map((unchecked) => (
            <UncheckedNote key={unchecked.message} {...unchecked} />
          ))}
          {report.differences.filter(isShown).map((difference) => (
            <DifferenceRow
              key={`${difference.name} ${difference.change} ${difference.status}`}
              {...difference}
            />
          ))}
          {report.notes.map((note) => (
            <li key={note} className="note">
              <Info className="faint" />
              <span className="message">{note}</span>
            </li>
          ))}
        </ul>
        <p className="release-facts faint figures">
          {report.facts.join(' · ')}
          {report.leftOut > 0 &&
            ` · ${formatCount(report.leftOut)} more are in the report of mstudio release`}
        </p>
      </ScrollRegion>
    </div>
  );
}

export function Release() {
  const { release, phase } = useRun();
  const { answer } = useQuery({ kind: 'release' });
  if (release && !release.verdict) {
    const actions = remedyActions(release.remedies).map(({ title, run }) => (
      <Button key={title} onClick={run}>
        {title}
      </Button>
    ));
    return (
      <Empty icon={PackageCheck} title="The release could not be checked" actions={actions}>
        <Prose text={release.headline} />
      </Empty>
    );
  }
  if (answer) return <Report report={answer} />;
  return isUnderWay(phase) ? (
    <Loading title="Upgrading from every old version…" />
  ) : (
    <Empty icon={PackageCheck} title="Not checked yet">
      Every old version is tried after the next whole run.
    </Empty>
  );
}
