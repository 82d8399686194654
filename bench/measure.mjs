// Times whole processes, takes medians of alternating runs, and compares outputs.

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream, readdirSync, readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';

/** Runs commands side by side. Gives the milliseconds until the last has ended, and what the first printed. */
export async function run(commands, watch = () => {}) {
  const start = performance.now();
  const printed = await Promise.all(
    commands.map(async ([program, ...args]) => {
      const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'pipe'] });
      const [chunks, complaints] = [child.stdout.toArray(), child.stderr.toArray()];
      watch(child);
      const [code] = await once(child, 'close');
      const text = Buffer.concat(await chunks);
      assert.equal(code, 0, `${program} ${args.join(' ')}\n${text.subarray(0, 2000)}${await complaints}`);
      return text;
    }),
  );
  return { millis: performance.now() - start, printed: printed[0] };
}

export const median = (values) => values.toSorted((left, right) => left - right)[values.length >> 1];

/** Each contender gives one figure a turn. They take turns, so that a busy moment hits all alike. */
export async function alternate(rounds, contenders) {
  const figures = Object.keys(contenders).map((name) => [name, []]);
  for (let round = 0; round < rounds; round++) {
    for (const [name, samples] of figures) samples.push(await contenders[name]());
  }
  return Object.fromEntries(figures.map(([name, samples]) => [name, median(samples)]));
}

/** The sum of each process's own peak, in MB, for a command and its children. Linux only. */
export async function peakMemory(command) {
  const peaks = new Map();
  const look = (pid) => {
    try {
      peaks.set(pid, Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]));
      for (const thread of readdirSync(`/proc/${pid}/task`)) {
        const children = readFileSync(`/proc/${pid}/task/${thread}/children`, 'utf8');
        for (const child of children.split(' ').filter(Boolean)) look(child);
      }
    } catch {
      // It ended between two looks.
    }
  };
  let timer;
  await run([command], ({ pid }) => {
    timer = setInterval(() => look(pid), 20);
  }).finally(() => clearInterval(timer));
  assert.ok(peaks.size > 1, 'the workers were seen');
  return [...peaks.values()].reduce((sum, peak) => sum + peak) / 1024;
}

async function* linesOf(paths) {
  for (const path of paths) yield* createInterface({ input: createReadStream(path) });
}

/** Each side is a list of files, whose lines must be equal as JSON. */
export async function assertSameLines(ours, theirs) {
  const other = linesOf(theirs);
  for await (const line of linesOf(ours)) {
    const { value } = await other.next();
    if (line !== value) assert.deepEqual(JSON.parse(line), JSON.parse(value));
  }
  assert.ok((await other.next()).done, 'Node wrote more lines');
}
