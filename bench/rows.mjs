// What is measured. Each row yields lines of [work, figure, the bound that it must meet, whether it does].

import { appendFileSync, cpSync, existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { article } from './data/articles.mjs';
import { writeFolder, writeLines } from './data/files.mjs';
import { item, pointCloud } from './data/items.mjs';
import { writeCheckout } from './data/modules.mjs';
import { task } from './data/tasks.mjs';
import { writeTile } from './data/tile.mjs';
import { alternate, assertSameLines, median, peakMemory, run } from './measure.mjs';

const inBench = (path) => join(import.meta.dirname, path);
const SCRIPTS = {
  chart: 'migration-scripts/to-v2.0.0.js',
  hashing: 'migration-scripts/to-v2.0.0.js',
  newsroom: 'data-migrations/01-credits.js',
  motion: 'migrations/index.mjs',
};
const node = (baseline, bundle, ...args) => [
  process.execPath,
  inBench(`node/${baseline}.mjs`),
  inBench(`bundles/${bundle}/${SCRIPTS[bundle]}`),
  ...args,
];
const count = (number) => number.toLocaleString('en');
const ms = (millis) => `${count(Number(millis.toPrecision(3)))} ms`;
const faster = (work, ours, theirs, least) => [
  work,
  `${(theirs / ours).toFixed(2)}× as fast (${ms(ours)} against ${ms(theirs)})`,
  ...(least ? [`${least}×`, theirs / ours >= least] : []),
];

/** `folder` is empty, and is the row's own. `released` is the `mstudio` of release b973b51, if there is one. */
export function rows({ mstudio, released, editToDiff, folder, rounds }) {
  const at = (name) => join(folder, name);
  const afresh = (command) => {
    for (const name of ['home', 'ours']) rmSync(at(name), { recursive: true, force: true });
    return command;
  };
  const migrate = (bundle, input) =>
    afresh([mstudio, 'migrate', inBench(`bundles/${bundle}`), input, '--out', at('ours')]);
  const preview = (bundle, input) => [mstudio, 'preview', inBench(`bundles/${bundle}`), input];
  const time = async (...commands) => {
    // What an earlier contender left unwritten must not be charged to this one.
    if (process.platform !== 'win32') await run([['sync']]);
    return (await run(commands)).millis;
  };
  const oneTask = (elements) =>
    join(
      writeFolder(at(`task-${elements}`), 1, (random) => task(random, 0, elements)),
      '00000.task',
    );

  async function* lines(title, bundle, documents, make, bounds, runtime = 'quickjs') {
    const input = writeLines(at('in.jsonl'), documents, make);
    const halves = [0, 1].map((part) => at(`half-${part}.jsonl`));
    const { ours, one, two } = await alternate(rounds, {
      ours: () => time([...migrate(bundle, input), '--runtime', runtime]),
      one: () => time(node('lines', bundle, input, at('node.jsonl'))),
      two: () => time(...halves.map((half, part) => node('lines', bundle, input, half, part, 2))),
    });
    for (const theirs of [[at('node.jsonl')], halves]) await assertSameLines([at('ours/in.jsonl')], theirs);
    const work = `${count(documents)} ${title} of ${(statSync(input).size / documents / 1000).toFixed(1)} KB`;
    yield faster(`${work}, against one Node process`, ours, one, bounds[0]);
    yield faster('The same, against two', ours, two, bounds[1]);
  }

  async function tenfold(work, make, command) {
    const [small, large] = [make(1), make(10)];
    const figures = await alternate(rounds, {
      small: () => time(command(small)),
      large: () => time(command(large)),
    });
    const ratio = figures.large / figures.small;
    return [
      work,
      `${ratio.toFixed(1)}× the time (${ms(figures.large)} against ${ms(figures.small)})`,
      'at most 12×',
      ratio <= 12,
    ];
  }

  return {
    q: () => lines('Q items', 'chart', 100_000, item, [2, 1.2]),

    async *desk() {
      const input = writeFolder(at('in'), 5000, task);
      cpSync(inBench('bundles/motion'), at('stateful'), { recursive: true });
      appendFileSync(join(at('stateful'), SCRIPTS.motion), 'const state = new WeakMap();\n');
      const { ours, fresh, theirs } = await alternate(rounds, {
        fresh: () => time(migrate('motion', input).with(2, at('stateful'))),
        ours: () => time(migrate('motion', input)),
        theirs: () => {
          rmSync(at('node'), { recursive: true, force: true });
          return time(node('tasks', 'motion', input, at('node')));
        },
      });
      const files = (side) => readdirSync(input).map((name) => at(`${side}/${name}`));
      await assertSameLines(files('ours'), files('node'));
      const size = (statSync(files('in')[0]).size / 1000).toFixed(0);
      yield faster(
        `5,000 Desk Task files of ${size} KB, written durably, against one Node process`,
        ours,
        theirs,
        1.5,
      );
      yield faster('The same, with a script that needs a new interpreter for each Task', fresh, theirs);
    },

    livingdocs: () => lines('Livingdocs articles', 'newsroom', 50_000, article, [1]),

    async *edit() {
      const input = oneTask(1000);
      const { ours, theirs } = await alternate(rounds * 2 + 1, {
        ours: async () =>
          median(JSON.parse((await run([[editToDiff, inBench('bundles/motion'), input]])).printed)),
        theirs: () => time(node('tasks', 'motion', input)),
      });
      yield faster(
        'Edit to diff in the engine, one Task of 1,000 elements, against a cold Node rerun',
        ours,
        theirs,
        2,
      );
    },

    async *preview() {
      const real = join(process.env.STUDIO_REAL_DATA ?? folder, 'desk/Pose4.task');
      const input = existsSync(real) ? real : oneTask(8);
      const { ours, theirs } = await alternate(rounds * 10 + 1, {
        ours: () => time(preview('motion', input)),
        theirs: () => time(node('tasks', 'motion', input)),
      });
      yield faster(
        `\`mstudio preview\` of ${input === real ? `a real Task, ${basename(real)}` : 'one generated Task'}, whole process`,
        ours,
        theirs,
        2,
      );
    },

    async *tile() {
      const input = writeTile(at('tile'));
      const { ours, theirs } = await alternate(rounds * 4 + 1, {
        ours: () => time([mstudio, 'preview', at('tile'), input]),
        theirs: () => time([process.execPath, inBench('node/tile.mjs'), at('tile/migrations/v1'), input]),
      });
      yield faster(
        '`mstudio preview` of a tile of 42 scripts and 400 KB, with lines, against Node running the chain',
        ours,
        theirs,
        1,
      );
    },

    async *released() {
      if (!released) return yield ['Against b973b51', 'not measured: give --released'];
      const cloud = preview('converting', writeLines(at('cloud.json'), 1, pointCloud));
      const both = (measure) =>
        alternate(rounds, { now: () => measure(mstudio), before: () => measure(released) });
      const times = await both((program) => time(cloud.with(0, program)));
      yield faster(
        'Preview of a 5 MB document with 300,000 edits, against b973b51',
        times.now,
        times.before,
        4,
      );
      const { now, before } = await both((program) => peakMemory(cloud.with(0, program)));
      const figure = `${(now / before).toFixed(2)}× (${now.toFixed(0)} MB against ${before.toFixed(0)} MB)`;
      yield ['Its peak memory, in all processes', figure, 'at most 0.5×', now / before <= 0.5];
      const input = writeLines(at('in.jsonl'), 100_000, item);
      const items = await both((program) => time(migrate('chart', input).with(0, program)));
      yield faster('100,000 Q items, against b973b51', items.now, items.before, 1);
    },

    async *memory() {
      const peak = (documents) => peakMemory(migrate('chart', writeLines(at('in.jsonl'), documents, item)));
      const [few, many] = [await peak(100_000), await peak(1_000_000)];
      const figure = `${many.toFixed(0)} MB, ${(many / few).toFixed(2)}× that for 100,000`;
      yield [
        'Peak memory of all processes, 1,000,000 Q items',
        figure,
        '200 MB and 1.2×',
        many < 200 && many / few <= 1.2,
      ];
    },

    async *archive() {
      async function peak(documents) {
        const [tasks, ticket] = [at(`${documents}`), at(`${documents}.zip`)];
        writeFolder(tasks, documents, (random, index) => task(random, index, 4));
        await run([['zip', '--quiet', '--junk-paths', '--recurse-paths', ticket, tasks]]);
        const outputs = [at(`${documents}-back.zip`), '--summary', at('summary.html')];
        return peakMemory([...migrate('motion', ticket).slice(0, -1), ...outputs]);
      }
      const [few, many] = [await peak(10_000), await peak(100_000)];
      const figure = `${many.toFixed(0)} MB, ${(many / few).toFixed(2)}× that for 10,000`;
      const work = 'Peak memory of all processes, a zip of 100,000 Tasks to a zip and a summary';
      yield [work, figure, '200 MB and 1.2×', many < 200 && many / few <= 1.2];
    },

    async *scaling() {
      const items = (scale) => writeLines(at(`${scale}.jsonl`), 20_000 * scale, item);
      yield tenfold('Ten times the documents (200,000)', items, (input) => migrate('chart', input));
      yield tenfold(
        'Ten times the elements in a Task (20,000)',
        (scale) => oneTask(2000 * scale),
        (input) => preview('motion', input),
      );
      const table = (scale) =>
        writeLines(at(`table-${scale}.json`), 1, (random) => item(random, 0, 5000 * scale));
      yield tenfold('Ten times the items in an array to diff (50,000, all moved)', table, (input) =>
        preview('reversing', input),
      );
    },

    async *modules() {
      const versions = (scale) =>
        ['old', 'new'].map((name) => writeCheckout(at(`${name}-${scale}`), 300 * scale, name === 'new'));
      const check = ([old, checkout]) => [mstudio, 'check', checkout, '--from', old, '--strict'];
      yield tenfold('Ten times the lsFusion modules to check (two checkouts of 3,000)', versions, check);
    },

    async *masking() {
      const secret = (index) => [
        `.properties.p${index}`,
        { type: 'secret', credential: true, value: { secret: `s3cr${String(index).padStart(8, '0')}` } },
      ];
      const configuration = (scale) =>
        writeLines(at(`secrets-${scale}.json`), 1, () => ({
          properties: Object.fromEntries(Array.from({ length: 1000 * scale }, (_, index) => secret(index))),
        }));
      yield tenfold("Ten times the secrets in a tile's configuration (10,000)", configuration, (input) =>
        preview('rotating', input),
      );
    },

    async *journal() {
      const tiny = (random, index) => item(random, index, 1);
      const withHome = (home, command) => {
        process.env.MSTUDIO_HOME = at(home);
        return time(command);
      };
      const input = writeLines(at('one.jsonl'), 1, (random) => item(random, 300_000));
      await withHome('full', [
        mstudio,
        'migrate',
        inBench('bundles/chart'),
        writeFolder(at('in'), 300_000, tiny, 'json'),
        '--in-place',
      ]);
      const { full, none } = await alternate(rounds * 10 + 1, {
        full: () => withHome('full', preview('chart', input)),
        none: () => withHome('home', preview('chart', input)),
      });
      yield [
        'Preview of one file, with 300,000 files in the journal against none',
        `${(full / none).toFixed(2)}× the time (${ms(full)} against ${ms(none)})`,
        'at most 1.2×',
        full / none <= 1.2,
      ];
      const [earlier, later] = [0, 1].map((part) =>
        writeLines(at(`${part}.jsonl`), 100_000, (random, index) => item(random, index + part * 100_000)),
      );
      const into = (home, from) => {
        rmSync(at('ours'), { recursive: true, force: true });
        return withHome(home, [mstudio, 'migrate', inBench('bundles/chart'), from, '--out', at('ours')]);
      };
      const { known, empty } = await alternate(rounds, {
        async known() {
          rmSync(at('some'), { recursive: true, force: true });
          await into('some', earlier);
          return into('some', later);
        },
        empty() {
          rmSync(at('home'), { recursive: true, force: true });
          return into('home', later);
        },
      });
      process.env.MSTUDIO_HOME = at('home');
      yield [
        '100,000 new Q items, with 100,000 others in the journal against none',
        `${(known / empty).toFixed(2)}× the time (${ms(known)} against ${ms(empty)})`,
      ];
    },

    compute: () => lines('Q items with a compute-heavy script,', 'hashing', 2000, item, []),

    async *node() {
      yield* lines('Q items in Node, with a compute-heavy script,', 'hashing', 2000, item, [0.7], 'node');
      yield* lines('Q items in Node,', 'chart', 20_000, item, [], 'node');
    },

    both: () => lines('Q items in both runtimes,', 'chart', 20_000, item, [], 'both'),
  };
}
