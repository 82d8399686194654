// How a change is drawn, wherever it is listed.

import { ArrowRight, ArrowUpDown, Diff, Minus, Plus } from 'lucide-react';
import type { Cause, ChangeKind, Rule, ShownChange, Span } from '../../backend';
import { fileName } from '../../design/format';
import './diff.css';

const SIGNS = {
  added: { Icon: Plus, tone: 'success' },
  removed: { Icon: Minus, tone: 'danger' },
  changed: { Icon: Diff, tone: 'warning' },
  renamed: { Icon: ArrowRight, tone: 'accent' },
  moved: { Icon: ArrowUpDown, tone: 'accent' },
};

const RULES: Record<Rule, [string, string]> = {
  default: ['default', 'The new schema declares it, so the host gave it its default'],
  undeclared: ['undeclared', 'The new schema does not declare it, so the host deleted it'],
  stamp: ['stamp', 'The record that keeps this from being migrated twice'],
};

export function Sign({ kind }: { kind: ChangeKind }) {
  const { Icon, tone } = SIGNS[kind];
  return (
    <span className={`sign badge ${tone}`} role="img" aria-label={kind} title={kind}>
      <Icon />
    </span>
  );
}

export const lineOf = (cause: Cause | null) => (cause && 'line' in cause ? cause.line : null);

export function CauseLink({ cause }: { cause: Cause | null }) {
  if (!cause) return null;
  if ('rule' in cause) {
    const [name, meaning] = RULES[cause.rule];
    return (
      <span className="link" title={meaning}>
        {name}
      </span>
    );
  }
  return (
    <span className="link" data-part="line" title={`${fileName(cause.line.file)}:${cause.line.line}`}>
      line {cause.line.line}
    </span>
  );
}

export function Words({ spans }: { spans: Span[] }) {
  let offset = 0;
  return spans.map(({ kind, text }) => {
    offset += text.length + 1;
    const Tag = ({ kept: 'span', removed: 'del', added: 'ins' } as const)[kind];
    return <Tag key={offset}>{text}</Tag>;
  });
}

export function Values({ change: { before, after, words } }: { change: ShownChange }) {
  if (words.length > 0 || before === after) {
    return <span className="values code">{words.length > 0 ? <Words spans={words} /> : before}</span>;
  }
  return (
    <span className="values code">
      {before !== null && <del>{before}</del>}
      {before !== null && after !== null && <ArrowRight className="faint" role="img" aria-label="becomes" />}
      {after !== null && <ins>{after}</ins>}
    </span>
  );
}
