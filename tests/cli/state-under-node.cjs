// Runs one script on each line of standard input as its host would, with Node alone, and prints each `data`.
// Usage: node --experimental-vm-modules state-under-node.cjs HOST SCRIPT

const { readFileSync } = require('node:fs');
const { createContext, runInContext, SourceTextModule } = require('node:vm');

const [host, script] = process.argv.slice(2);

const hosts = {
  // These two load a script once.
  q: (line) => require(script).migrate(JSON.parse(line)).item.data,
  livingdocs: async (line) => (await require(script).migrateAsync(JSON.parse(line))).metadata.data,

  // Each Task has a realm of its own, which its elements share.
  async desk(line) {
    const context = createContext({ line });
    const module = new SourceTextModule(readFileSync(script, 'utf8'), { context });
    await module.link(() => {});
    await module.evaluate();
    const { elements } = runInContext('JSON.parse(line)', context).containers[0];
    const results = [];
    for (const element of elements) {
      await module.namespace.default[element.link](element);
      results.push(JSON.parse(JSON.stringify(element.parameter.data)));
    }
    return results;
  },
};

async function main() {
  const results = [];
  for (const line of readFileSync(0, 'utf8').trim().split('\n')) {
    results.push(JSON.stringify(await hosts[host](line)));
  }
  console.log(results.join('\n'));
}

main();
