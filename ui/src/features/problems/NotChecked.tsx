import { EyeOff, Wrench } from 'lucide-react';
import type { Unchecked } from '../../backend';
import { Button } from '../../design/Button';
import { useRun } from '../../state/workspace';
import { remedyActions } from '../remedies/actions';
import './problems.css';

export function UncheckedNote({ message, remedies }: Unchecked) {
  return (
    <li className="note">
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
  );
}

/** What the run could not look at, below the problems that it found. Several fold, to leave those their room. */
export function NotChecked() {
  const all = useRun((run) => run.unchecked).filter(({ kind }) => kind !== 'failed-documents');
  if (all.length === 0) return null;
  const list = (
    <ul aria-label="Not checked">
      {all.map((unchecked) => (
        <UncheckedNote key={unchecked.message} {...unchecked} />
      ))}
    </ul>
  );
  if (all.length === 1) return <div className="not-checked">{list}</div>;
  return (
    <details className="not-checked">
      <summary>{all.length} things were not checked</summary>
      {list}
    </details>
  );
}
