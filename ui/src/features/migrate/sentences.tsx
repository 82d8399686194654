// A change and a problem, in the engine's plain words.

import { ArrowRight, ArrowUpDown, ChevronRight, Dices, Minus, Pencil, Plus } from 'lucide-react';
import type { Advice as AdviceData, Sentence as SentenceData } from '../../backend';
import { Badge } from '../../design/Badge';
import { TONES, ToneIcon } from '../../design/feedback';
import { formatCount } from '../../design/format';
import { RowRemedies } from '../remedies/Remedies';
import './sentences.css';

const SIGNS = { added: Plus, removed: Minus, changed: Pencil, renamed: ArrowRight, moved: ArrowUpDown };

interface SentenceProps {
  sentence: SentenceData;
  /** It stands for others that have other values. */
  isExample?: boolean;
  aside?: string;
}

export function Sentence({ sentence, isExample, aside }: SentenceProps) {
  const { kind, subject, phrases, within, times, varies } = sentence;
  const Sign = SIGNS[kind];
  const facts = [times > 1 && `${formatCount(times)} times`, within && `in ${within}`]
    .filter(Boolean)
    .join(' ');
  return (
    <div className="sentence" data-kind={kind}>
      <Sign />
      <p className="grow selectable">
        {subject && <bdi className="sentence-subject">{subject}: </bdi>}
        {phrases.map(({ role, text }, index) => (
          <bdi key={index} data-role={role}>
            {text}
          </bdi>
        ))}{' '}
        {facts && <small className="faint">{facts}</small>}{' '}
        {isExample && <Badge title="The others have values of their own">for example</Badge>}{' '}
        {varies && (
          <Badge tone="warning">
            <Dices /> {isExample ? 'can differ' : 'differs'} in each run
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
      <div className={`advice ${TONES[severity]}`}>
        <ToneIcon tone={TONES[severity]} label={severity} />
        <div className="grow selectable">
          <p>
            <b>{headline}</b> {within && <small className="faint">{within}</small>}
          </p>
          {detail && <p>{detail}</p>}
          {nextStep && <p>{nextStep}</p>}
          <RowRemedies remedies={remedies} />
          {forAuthor && (
            <>
              <p className="advice-tell">Tell the bundle’s author:</p>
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
