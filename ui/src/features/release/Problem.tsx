import { Plus } from 'lucide-react';
import type { Declaration, ReleaseProblem } from '../../backend';
import { Button } from '../../design/Button';
import { askText } from '../../design/dialogs';
import { ToneIcon } from '../../design/feedback';
import { lineName } from '../../design/format';
import { Prose } from '../../design/Prose';
import { toast } from '../../design/toasts';
import { attempt } from '../../state/commands';
import { showLine } from '../../state/place';
import { actInBundle, currentOpening, useProject } from '../../state/workspace';

async function keep(pass: number, problem: number) {
  await actInBundle({ kind: 'keepWitness', pass, problem });
  toast("Kept among the bundle's samples");
}

function declare(declaration: Declaration) {
  const opening = currentOpening();
  return askText({
    title: 'Say that this is meant',
    hint: `studio.toml gets your reason for "${declaration.key}", under [${declaration.table}].`,
    label: 'Why it is meant',
    confirm: 'Declare',
    onSubmit: (reason) => actInBundle({ kind: 'declare', declaration, reason }, opening),
  });
}

interface ProblemProps {
  problem: ReleaseProblem;
  /** Its place in the report that followed the run `pass`. */
  index: number;
  pass: number;
}

export function Problem({ problem, index, pass }: ProblemProps) {
  const { title, origin, message, location, document, declaration } = problem;
  const writable = useProject()?.writable;
  return (
    <li className="release-problem">
      <ToneIcon tone="danger" label="problem" />
      <div className="grow">
        <div className="release-problem-head">
          <b>{title}</b>
          <small className="faint clip">{origin}</small>
          {location && (
            <button type="button" className="link clip" onClick={() => showLine(location, true)}>
              {lineName(location)}
            </button>
          )}
        </div>
        <p className="selectable">
          <Prose text={message} />
        </p>
        <div className="release-evidence">
          <div className="grow">
            {document && (
              <details>
                <summary>Shown by {document[0]}</summary>
                <pre className="selectable">{document[1]}</pre>
              </details>
            )}
          </div>
          {writable && declaration && (
            <Button look="quiet" onClick={() => declare(declaration)}>
              It is meant…
            </Button>
          )}
          {writable && document && (
            <Button icon={Plus} onClick={() => attempt(() => keep(pass, index))}>
              Keep as a sample
            </Button>
          )}
        </div>
      </div>
    </li>
  );
}
