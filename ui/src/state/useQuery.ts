import { useEffect, useState } from 'react';
import { type AnswerTo, type Query, query } from '../backend';
import { messageOf } from '../design/toasts';
import { follow, unfollow } from './topics';
import { useMigration, useRun } from './workspace';

interface Reply<Asked extends Query> {
  /** The question that `answer` belongs to, which may be older than the one being asked. */
  asked?: Asked;
  answer?: AnswerTo<Asked['kind']>;
  failure?: string;
}

/** These are quick to answer, so the back end sends each new answer unasked. */
const FOLLOWED: Query['kind'][] = [
  'subject',
  'changes',
  'marks',
  'tree',
  'files',
  'problems',
  'console',
  'timing',
  'tests',
  'cases',
  'release',
];

/** These run the scripts once more, so they wait until every document has its result. */
const INSPECTING: Query['kind'][] = ['values', 'locals'];

/** Keeps one pane's answer up to date. Only one question is out at a time, so a slow one builds no queue. */
class Asker<Asked extends Query> {
  private question?: Asked;
  private wanted = '';
  private shown = '';
  private isBusy = false;
  private topic: number | null = null;

  constructor(private readonly onReply: (reply: Reply<Asked>) => void) {}

  /** With no question, ends the following. */
  ask(question?: Asked) {
    this.question = question;
    void this.catchUp();
  }

  resultsChanged() {
    const { kind } = this.question ?? {};
    if (kind && !(INSPECTING.includes(kind) && useRun.getState().phase === 'running')) void this.catchUp();
  }

  /** A keystroke changes the results several times, so an unchanged answer causes no redraw. */
  private show(reply: Reply<Asked>) {
    const text = JSON.stringify(reply);
    if (text !== this.shown) this.onReply(reply);
    this.shown = text;
  }

  private edition() {
    const { results, pass, phase, stale } = useRun.getState();
    if (!this.question || FOLLOWED.includes(this.question.kind)) return null;
    return INSPECTING.includes(this.question.kind)
      ? [pass, stale, phase === 'running']
      : [results, useMigration.getState().edition];
  }

  private async catchUp() {
    const wanted = JSON.stringify([this.question, this.edition()]);
    if (wanted === this.wanted) return;
    this.wanted = wanted;
    if (this.isBusy) return;
    this.isBusy = true;
    for (let sent = ''; sent !== this.wanted; ) {
      sent = this.wanted;
      await this.send(this.question);
    }
    this.isBusy = false;
  }

  private async send(asked?: Asked) {
    if (!asked) {
      if (this.topic !== null) unfollow(this.topic);
      this.topic = null;
    } else if (FOLLOWED.includes(asked.kind)) {
      this.topic = await follow(asked, this.topic, ({ answer, failure }) =>
        this.show({ asked, answer: answer?.value as Reply<Asked>['answer'], failure: failure ?? undefined }),
      );
    } else {
      await query(asked).then(
        (answer) => this.show({ asked, answer }),
        (error) => this.show({ asked, failure: messageOf(error) }),
      );
    }
  }
}

/** The answer to a question, which follows the question and the results. Meanwhile the last answer stays. */
export function useQuery<Asked extends Query>(asked: Asked): Reply<Asked> {
  const question = JSON.stringify(asked);
  const [reply, setReply] = useState<Reply<Asked>>({});
  const [asker] = useState(() => new Asker(setReply));
  useEffect(() => asker.ask(JSON.parse(question)), [asker, question]);
  useEffect(() => () => asker.ask(), [asker]);

  const { kind } = asked;
  useEffect(() => {
    if (FOLLOWED.includes(kind)) return;
    const subscriptions = [
      useRun.subscribe(() => asker.resultsChanged()),
      useMigration.subscribe(() => asker.resultsChanged()),
    ];
    return () => {
      for (const end of subscriptions) end();
    };
  }, [asker, kind]);
  return reply;
}
