// Runs a bundle on one document as its host would, with Node alone, and prints the result.
// Usage: node under-node.cjs HOST BUNDLE DOCUMENT

const { randomUUID } = require('node:crypto');
const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { runInNewContext } = require('node:vm');

const [host, bundle, file] = process.argv.slice(2);
const read = () => JSON.parse(readFileSync(file, 'utf8'));
const stored = (value) => JSON.parse(JSON.stringify(value));
const scriptsIn = (folder) =>
  readdirSync(join(bundle, folder))
    .filter((name) => name.endsWith('.js'))
    .sort()
    .map((name) => join(bundle, folder, name));

const hosts = {
  // The tool's own route does the work.
  q() {
    const { handler } = require(join(bundle, 'routes/migration.js'));
    const notModified = { response: () => ({ code: () => ({ item: read() }) }) };
    return handler({ payload: { item: read() } }, notModified).item;
  },

  // From 2.3.1, which holds the first migration. The document has nothing but values.
  tile() {
    let input = read();
    for (const script of scriptsIn('migrations/v1').slice(1)) {
      const host = {
        exports: {},
        console: { log() {} },
        getCurrentProductVersion: () => '2.3.1',
        generateGuid: randomUUID,
      };
      runInNewContext(readFileSync(script, 'utf8'), host);
      input = stored(host.exports.migrate(input));
    }
    return input;
  },

  async livingdocs() {
    const document = read();
    const { systemdata } = document;
    const contentType = systemdata.contentType ?? systemdata.content_type;
    let parts = {
      serializedLivingdoc: document.serializedLivingdoc ?? {
        content: document.content,
        design: systemdata.design,
      },
      metadata: document.metadata,
    };
    for (const script of scriptsIn('data-migrations')) {
      const returned = await require(script).migrateAsync(stored({ ...parts, systemdata: { contentType } }));
      parts = stored({ ...parts, ...returned });
    }
    if (document.serializedLivingdoc) return { ...document, ...parts };
    const { content, design } = parts.serializedLivingdoc;
    return { ...document, content, metadata: parts.metadata, systemdata: { ...systemdata, design } };
  },
};

Promise.resolve(hosts[host]()).then((result) => console.log(JSON.stringify(result)));
