// The held clock and random numbers. The worker lends them ahead of their use, since each question takes time.

const { ask, tell } = require('./pipe.js');
const { runningFrames } = require('./units.js');

const ScriptBytes = scriptGlobal.Uint8Array;

/** Reads of the clock between two questions to the worker. */
const CLOCK_READS = 1000;
const MOST_FRACTIONS = 4096;

exports.Chance = class {
  #fractions = [];
  #drawn = 0;
  #time;
  #reads = 0;

  /** Call this before the worker goes on with its own. */
  settle() {
    if (this.#drawn > 0) tell({ drew: this.#drawn });
    [this.#fractions, this.#drawn, this.#time, this.#reads] = [[], 0, undefined, 0];
  }

  #use(source) {
    tell({ usedChance: { source, stack: runningFrames() } });
  }

  now = () => {
    if (this.#time === undefined) this.#use('clock');
    if (this.#reads++ % CLOCK_READS === 0) this.#time = ask({ now: this.#reads > 1 ? CLOCK_READS : 1 }).value;
    return this.#time;
  };

  wait = (millis) => {
    this.settle();
    tell({ waited: millis });
  };

  fraction = () => {
    if (this.#drawn === this.#fractions.length) {
      const count = Math.min(4 * this.#drawn + 4, MOST_FRACTIONS);
      this.settle();
      this.#use('randomNumbers');
      this.#fractions = ask({ fractions: count }).value;
    }
    return this.#fractions[this.#drawn++];
  };

  bytes = (count) => {
    this.settle();
    this.#use('randomNumbers');
    return new ScriptBytes(ask({ bytes: count }).bytes());
  };
};
