import { EyeOff, Wrench } from 'lucide-react';
import { Button } from '../../design/Button';
import { useRun } from '../../state/workspace';
import { remedyActions } from '../remedies/actions';
import './problems.css';

/** What the run could not look at, below the problems that it found. */
export function NotChecked() {
  const all = useRun((run) => run.unchecked).filter(({ kind }) => kind !== 'failed-documents');
  if (all.length === 0) return null;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it.
    <ul className="not-checked" aria-label="Not checked" tabIndex={0}>
      {all.map(({ message, remedies }) => (
        <li key={message} className="note">
          <EyeOff />
          <span className="grow message">
            <b>Not checked:</b> {message}
          </span>
          {remedyActions(remedies).map(({ title, run }) => (
            <Button key={title} icon={Wrench} onClick={run}>
              {title}
            </Button>
          ))}
        </li>
      ))}
    </ul>
  );
}
