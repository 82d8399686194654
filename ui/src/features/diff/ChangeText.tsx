// How a change is drawn, wherever it is listed.

import { ArrowRight } from 'lucide-react';
import { Fragment } from 'react';
import {
  type Cause,
  CHANGE_LABELS,
  type ChangeKind,
  RULE_LABELS,
  type ShownChange,
  type Span,
} from '../../backend';
import { lineName } from '../../design/format';
import { usePlace } from '../../state/place';
import { useAbout } from '../../state/workspace';
import './diff.css';

export function Sign({ kind }: { kind: ChangeKind }) {
  const { sign, text, tone } = CHANGE_LABELS[kind];
  // The style sheet draws the sign, so that it is no part of the row's text.
  return <span className={`sign badge ${tone}`} role="img" aria-label={text} title={text} data-sign={sign} />;
}

export function CauseLink({ cause }: { cause: Cause | null }) {
  const shown = usePlace((place) => place.file);
  // In a chain, the step's heading names the script.
  const isChain = useAbout()?.isChain;
  if (!cause) return null;
  if ('rule' in cause) {
    const { text, meaning } = RULE_LABELS[cause.rule];
    return (
      <span className="link" title={meaning}>
        {text}
      </span>
    );
  }
  const { file, line } = cause.line;
  return (
    <span className="link cause clip" data-part="line" title={`Written by ${file}, line ${line}`}>
      {file === shown || isChain ? `line ${line}` : lineName(cause.line)}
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
        {change.movement?.target === null && <span className="faint">{change.movement.verb}</span>}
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
