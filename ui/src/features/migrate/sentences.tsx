// A change and a problem, in the engine's plain words.

import { ChevronRight, Dices } from 'lucide-react';
import {
  type Advice as AdviceData,
  EXAMPLE,
  SEVERITY_LABELS,
  type Sentence as SentenceData,
  TELL_AUTHOR,
  VARIES,
} from '../../backend';
import { Badge } from '../../design/Badge';
import { ToneIcon } from '../../design/feedback';
import { Sign } from '../diff/ChangeText';
import { RowRemedies } from '../remedies/Remedies';
import './sentences.css';

interface SentenceProps {
  sentence: SentenceData;
  /** It stands for others that have other values. */
  isExample?: boolean;
  aside?: string;
}

export function Sentence({ sentence, isExample, aside }: SentenceProps) {
  const { kind, phrases, scope, varies } = sentence;
  return (
    <div className="sentence" data-kind={kind}>
      <Sign kind={kind} />
      <p className="grow selectable">
        {phrases.map(({ role, text }, index) => (
          <bdi key={index} data-role={role}>
            {text}
          </bdi>
        ))}{' '}
        {scope && <small className="faint">{scope}</small>}{' '}
        {isExample && <Badge title="The others have values of their own">{EXAMPLE}</Badge>}{' '}
        {varies && (
          <Badge tone="warning">
            <Dices /> {VARIES}
          </Badge>
        )}
      </p>
      {aside && <small className="faint figures">{aside}</small>}
    </div>
  );
}

/** `aside` says which documents have it, and leads to the first of them. */
export function Advice({ advice, aside }: { advice: AdviceData; aside?: string }) {
  const { severity, headline, within, detail, nextStep, remedies, forAuthor } = advice;
  return (
    <div className="advice-row">
      <div className={`advice ${SEVERITY_LABELS[severity].tone}`}>
        <ToneIcon tone={SEVERITY_LABELS[severity].tone} label={severity} />
        <div className="grow selectable">
          <p>
            <b>{headline}</b> {within && <small className="faint">{within}</small>}
          </p>
          {detail && <p>{detail}</p>}
          {nextStep && <p>{nextStep}</p>}
          <RowRemedies remedies={remedies} />
          {forAuthor && (
            <>
              <p className="advice-tell">{TELL_AUTHOR}</p>
              <blockquote>{forAuthor}</blockquote>
            </>
          )}
        </div>
        {aside && (
          <span className="link advice-first figures" data-part="first" title="Show the first (Enter)">
            <bdi className="clip">{aside}</bdi> <ChevronRight />
          </span>
        )}
      </div>
    </div>
  );
}
