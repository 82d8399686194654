import { ChevronLeft, ChevronRight } from 'lucide-react';
import type { Selection, Sighting, Target } from '../../backend';
import { IconButton } from '../../design/Button';
import { capitalised, formatCount } from '../../design/format';
import { useQuery } from '../../state/useQuery';
import { passWord, turnPass, usePasses } from './passes';
import { Value } from './Value';
import './debug.css';

export interface CardSubject {
  selection: Selection;
  target: Target;
  /** What the card shows until its own answer comes. */
  first: Sighting;
}

/** The value at one place of a script, with the way through the passes of its loop. */
export function ValueCard({ selection, target, first }: CardSubject) {
  const { passes } = usePasses();
  const { answer } = useQuery({ kind: 'values', selection, target, passes });
  const sighting = answer === undefined ? first : answer?.find(({ line }) => line === first.line);
  if (!sighting) return <p className="value-card faint">Its value is not known for this text.</p>;
  const { expression, repeat, value } = sighting;
  return (
    <div className="value-card">
      <div className="value-card-tree">
        {value ? (
          <Value tree={{ ...value, name: expression }} startsOpen />
        ) : (
          <p className="faint">
            <span className="code">{expression}</span> is not reached
            {repeat && repeat.passes > 1 ? ` in this ${passWord(repeat)}` : ' for the selection'}.
          </p>
        )}
      </div>
      {repeat && repeat.passes > 1 && (
        <div className="value-passes faint figures">
          <IconButton
            icon={ChevronLeft}
            label={`Previous ${passWord(repeat)}`}
            onClick={() => turnPass(repeat, -1)}
          />
          {capitalised(passWord(repeat))} {formatCount(repeat.pass)} of {formatCount(repeat.passes)}
          <IconButton
            icon={ChevronRight}
            label={`Next ${passWord(repeat)}`}
            onClick={() => turnPass(repeat, 1)}
          />
        </div>
      )}
    </div>
  );
}
