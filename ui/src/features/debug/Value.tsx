import { ChevronDown, ChevronRight } from 'lucide-react';
import { useState } from 'react';
import type { ValueTree } from '../../backend';
import { formatCount } from '../../design/format';
import './debug.css';

/** A script's value, as a tree that unfolds. */
export function Value({ tree, startsOpen = false }: { tree: ValueTree; startsOpen?: boolean }) {
  const [open, setOpen] = useState(startsOpen);
  const { name, kind, text, members, more } = tree;
  const label = (
    <>
      <span className="value-name">{name}</span>
      <span className="value-text" data-kind={kind}>
        {text}
      </span>
    </>
  );
  if (members.length === 0) return <div className="value code selectable">{label}</div>;
  const numbered = members.map((member, at) => ({ member, at }));
  return (
    <>
      <button type="button" className="value code" aria-expanded={open} onClick={() => setOpen(!open)}>
        {open ? <ChevronDown /> : <ChevronRight />}
        {label}
      </button>
      {open && (
        <div className="value-members">
          {numbered.map(({ member, at }) => (
            <Value key={at} tree={member} />
          ))}
          {more > 0 && <div className="value faint">and {formatCount(more)} more</div>}
        </div>
      )}
    </>
  );
}
