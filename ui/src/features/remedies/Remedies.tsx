import { Wrench } from 'lucide-react';
import type { Remedy } from '../../backend';
import { Button, RowButton } from '../../design/Button';
import { menuPart } from '../../design/PagedList';
import { attempt } from '../../state/commands';
import { remedyActions } from './actions';
import './remedies.css';

export function RemedyButtons({ remedies }: { remedies: Remedy[] }) {
  return remedyActions(remedies).map(({ title, run }) => (
    <Button key={title} icon={Wrench} onClick={() => attempt(run)}>
      {title}
    </Button>
  ));
}

/** For a row of a list, whose menu must hold `remedyActions` too. */
export function RowRemedies({ remedies }: { remedies: Remedy[] }) {
  const actions = remedyActions(remedies);
  if (actions.length === 0) return null;
  return (
    <span className="row-remedies">
      {actions.map(({ title }) => (
        <RowButton key={title} part={menuPart(title)} icon={Wrench} title={title} />
      ))}
    </span>
  );
}
