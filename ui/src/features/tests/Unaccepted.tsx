import type { Subject } from '../../backend';
import { Button } from '../../design/Button';
import { ToneIcon } from '../../design/feedback';
import { attempt } from '../../state/commands';
import { accept, showTests } from './commands';
import './tests.css';

/** Says that a sample no longer gives its accepted result. It stands below the diff, so that no row moves. */
export function Unaccepted({ subject: { unaccepted } }: { subject: Subject }) {
  if (unaccepted === null) return null;
  return (
    <div className="unaccepted" role="status">
      <ToneIcon tone="warning" />
      <span className="clip grow">Not the accepted result</span>
      <Button look="quiet" onClick={showTests}>
        Show how
      </Button>
      <Button onClick={() => attempt(() => accept(unaccepted))}>Accept</Button>
    </div>
  );
}
