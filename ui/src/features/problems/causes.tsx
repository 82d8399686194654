// The one row that stands for all findings of a cause, in Problems and in Changes.

import { ChevronDown, ChevronRight } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useState } from 'react';
import { type CauseRow, type Finding, SEVERITY_LABELS } from '../../backend';
import { Badge } from '../../design/Badge';
import { ToneIcon } from '../../design/feedback';
import { counted, formatCount } from '../../design/format';
import { useNouns } from '../../state/workspace';
import { CodeLink } from './CodeLink';
import { Origin } from './Origin';
import './problems.css';

/** Which causes of one list are unfolded, and what turns them. Both functions say whether they did anything. */
export function useCauseFolds() {
  const [unfolded, setUnfolded] = useState<string[]>([]);
  function turn(cause: CauseRow | null, open = !cause?.open) {
    if (cause) setUnfolded([...unfolded.filter((id) => id !== cause.id), ...(open ? [cause.id] : [])]);
    return cause !== null;
  }
  const onKey = (cause: CauseRow | null, { key }: KeyboardEvent) =>
    (key === 'ArrowLeft' || key === 'ArrowRight') && turn(cause, key === 'ArrowRight');
  return { unfolded, turn, onKey };
}

interface CauseProps {
  cause: CauseRow;
  /** The first of the cause's. */
  finding: Finding;
  /** Shown below the title. */
  children?: ReactNode;
}

export function CauseText({ cause, finding: { severity, code }, children }: CauseProps) {
  const nouns = useNouns();
  const { tone } = SEVERITY_LABELS[severity];
  const Chevron = cause.open ? ChevronDown : ChevronRight;
  return (
    <>
      <ToneIcon tone={tone} label={severity} />
      <span className="grow message">
        {cause.title} <CodeLink code={code} />
        {children}
      </span>
      <span className="cause-count faint">
        {cause.documents > 1 && `in ${counted(cause.documents, nouns.document, nouns.documents)}`}
        {cause.at && <Origin names={null} at={cause.at} />}
        <Badge tone={tone}>{formatCount(cause.count)}</Badge>
        <Chevron role="img" aria-label={cause.open ? 'unfolded' : 'folded'} />
      </span>
    </>
  );
}
