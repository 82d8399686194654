// The selection's error, below its diff: the stack, and the variables at the throw.

import type { Finding, Selection } from '../../backend';
import { Button } from '../../design/Button';
import { Banner } from '../../design/feedback';
import { attempt } from '../../state/commands';
import { sameSelection, showLine } from '../../state/place';
import { useQuery } from '../../state/useQuery';
import { actInBundle } from '../../state/workspace';
import { Stack } from './Stack';
import { Value } from './Value';
import './debug.css';

function Locals({ selection }: { selection: Selection }) {
  const { asked, answer } = useQuery({ kind: 'locals', selection });
  if (!answer?.length || !sameSelection(asked?.selection ?? null, selection)) return null;
  return (
    <section className="locals" aria-label="Variables at the throw">
      <h3>Variables</h3>
      {answer.map((tree) => (
        <Value key={tree.name} tree={tree} />
      ))}
    </section>
  );
}

interface FailureProps {
  selection: Selection;
  finding: Finding;
  /** The diff above is that of the last run that worked, and so does not show the error. */
  isLastWorking: boolean;
}

export function Failure({ selection, finding, isLastWorking }: FailureProps) {
  const { message, location } = finding;
  // A syntax error has nothing to show but its place.
  const isSyntax = finding.reason === 'does-not-load' && finding.thrown?.stack.length === 1;
  const thrown = isSyntax ? null : finding.thrown;
  const showFailed = () =>
    attempt(() => actInBundle({ kind: 'showFailedRun', document: selection.document }));
  const actions = (
    <>
      {location && !thrown && (
        <Button onClick={() => showLine(location, true)}>Go to line {location.line}</Button>
      )}
      <Button onClick={showFailed}>Show this run</Button>
    </>
  );
  return (
    <>
      {isLastWorking && (
        <Banner tone="warning" actions={actions}>
          <b>Stale: this is the last good run.</b> {message}
        </Banner>
      )}
      {thrown && thrown.stack.length > 0 && (
        <div className="thrown">
          <section aria-label="Stack of the error">
            <h3>Stack</h3>
            <Stack frames={thrown.stack} />
          </section>
          <Locals selection={selection} />
        </div>
      )}
    </>
  );
}
