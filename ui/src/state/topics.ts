// The queries that panes follow. The back end sends a new answer with the change that causes it.

import { flushSync } from 'react-dom';
import { act, type Query, query, type TopicAnswer, type TopicAnswers } from '../backend';
import { showFailure } from '../design/toasts';

/** A hidden window paints nothing, and its run must still go on. */
const LONGEST_WAIT_FOR_PAINT_MS = 100;

const followers = new Map<number, { revision: number; hear: (answer: TopicAnswer) => void }>();
let lastTopic = 0;

export function unfollow(topic: number) {
  followers.delete(topic);
  act({ kind: 'unfollow', topic }).catch(showFailure);
}

/** An event can overtake the first answer, so the older of the two is dropped. */
function deliver(answer: TopicAnswer) {
  const follower = followers.get(answer.topic);
  if (!follower || follower.revision > answer.revision) return;
  follower.revision = answer.revision;
  follower.hear(answer);
}

/** Resolves to the number of the new topic, once `hear` has its first answer. */
export async function follow(asked: Query, replaces: number | null, hear: (answer: TopicAnswer) => void) {
  const topic = ++lastTopic;
  if (replaces !== null) followers.delete(replaces);
  followers.set(topic, { revision: 0, hear });
  await query({ kind: 'follow', topic, replaces, query: asked }).then(deliver, showFailure);
  return topic;
}

const nextPaint = () =>
  new Promise<void>((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve));
    setTimeout(resolve, LONGEST_WAIT_FOR_PAINT_MS);
  });

let painting: Promise<void> | undefined;

/** Lets a diff that has just come be painted first. */
export const afterDiff = (work: () => void) => (painting ? void painting.then(work) : work());

export function takeAnswers({ answers, waitingPass }: TopicAnswers) {
  // Such a topic is from before the page was loaded again, or has only just ended.
  for (const { topic } of answers) if (!followers.has(topic)) unfollow(topic);
  if (waitingPass === null) return afterDiff(() => answers.forEach(deliver));
  flushSync(() => answers.forEach(deliver));
  const painted = Promise.all([painting, nextPaint()]).then(() => {
    if (painting === painted) painting = undefined;
    act({ kind: 'painted', pass: waitingPass }).catch(showFailure);
  });
  painting = painted;
}
