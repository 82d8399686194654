import { useEffect, useRef, useState } from 'react';
import { type AnswerTo, type Query, query } from '../backend';
import { messageOf } from '../design/toasts';
import { useMigration, useRun } from './workspace';

interface Reply<Asked extends Query> {
  /** The question that `answer` belongs to, which may be older than the one being asked. */
  asked?: Asked;
  answer?: AnswerTo<Asked['kind']>;
  failure?: string;
}

/**
 * Asks again whenever the question or the results change, and shows the last answer meanwhile.
 * Only one question is out at a time, so answers keep their order and a slow one builds no queue.
 * A keystroke changes the results several times, so an unchanged answer causes no redraw, unless `always`.
 */
export function useQuery<Asked extends Query>(asked: Asked, { always = false } = {}): Reply<Asked> {
  const question = JSON.stringify(asked);
  const [reply, setReply] = useState<Reply<Asked>>({});
  const request = useRef({ busy: false, wanted: '', shown: '' }).current;

  useEffect(() => {
    async function catchUp() {
      request.wanted = `[${question},${useRun.getState().results},${useMigration.getState().edition}]`;
      if (request.busy) return;
      request.busy = true;
      for (let sent = ''; sent !== request.wanted; ) {
        sent = request.wanted;
        const [asked] = JSON.parse(sent) as [Asked];
        const next = await query(asked).then(
          (answer) => ({ asked, answer }),
          (error) => ({ asked, failure: messageOf(error) }),
        );
        const text = JSON.stringify(next);
        if (always || text !== request.shown) setReply(next);
        request.shown = text;
      }
      request.busy = false;
    }
    void catchUp();
    const subscriptions = [
      useRun.subscribe((now, before) => now.results !== before.results && catchUp()),
      useMigration.subscribe((now, before) => now.edition !== before.edition && catchUp()),
    ];
    return () => {
      for (const end of subscriptions) end();
    };
  }, [question, request, always]);
  return reply;
}
