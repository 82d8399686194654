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
 */
export function useQuery<Asked extends Query>(asked: Asked): Reply<Asked> {
  const revision = useRun((run) => run.results);
  const edition = useMigration((migration) => migration.edition);
  const wanted = JSON.stringify([asked, revision, edition]);
  const [reply, setReply] = useState<Reply<Asked>>({});
  const line = useRef({ busy: false, wanted: '' }).current;

  useEffect(() => {
    line.wanted = wanted;
    async function catchUp() {
      line.busy = true;
      for (let sent = ''; sent !== line.wanted; ) {
        sent = line.wanted;
        const [asked] = JSON.parse(sent) as [Asked];
        try {
          setReply({ asked, answer: await query(asked) });
        } catch (error) {
          setReply({ asked, failure: messageOf(error) });
        }
      }
      line.busy = false;
    }
    if (!line.busy) void catchUp();
  }, [wanted, line]);
  return reply;
}
