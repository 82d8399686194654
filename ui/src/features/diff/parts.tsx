// How a change is drawn, wherever it is listed.

import { ArrowRight, ArrowUpDown, Diff, Minus, Plus } from 'lucide-react';
import { Fragment } from 'react';
import type { Cause, ChangeKind, Rule, ShownChange, Span } from '../../backend';
import { fileName } from '../../design/format';
import { usePlace } from '../../state/place';
import { useAbout } from '../../state/workspace';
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

export function CauseLink({ cause }: { cause: Cause | null }) {
  const shown = usePlace((place) => place.file);
  // In a chain, the step's heading names the script.
  const isChain = useAbout()?.isChain;
  if (!cause) return null;
  if ('rule' in cause) {
    const [name, meaning] = RULES[cause.rule];
    return (
      <span className="link" title={meaning}>
        {name}
      </span>
    );
  }
  const { file, line } = cause.line;
  return (
    <span className="link cause clip" data-part="line" title={`Written by ${file}, line ${line}`}>
      {file === shown || isChain ? `line ${line}` : `${fileName(file)}:${line}`}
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

/** A path that wraps between its keys. */
function Breakable({ path }: { path: string }) {
  let offset = 0;
  return path.split(/(?<=\w\.|\]\.)/).map((part) => {
    offset += part.length;
    return (
      <Fragment key={offset}>
        {part}
        <wbr />
      </Fragment>
    );
  });
}

/** The sign, the path and the values, for a row of the class `change`. */
export function ChangeText({ change }: { change: ShownChange }) {
  return (
    <>
      <Sign kind={change.kind} />
      <div className="change-body">
        <span className="change-path code">
          <span className="faint">
            <Breakable path={change.parent} />
          </span>
          {change.oldKey !== null && <span className="faint">{change.oldKey} → </span>}
          {change.key}
        </span>
        <Values change={change} />
      </div>
    </>
  );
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
