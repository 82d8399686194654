// The baseline for JSON Lines: read, JSON.parse, migrate, JSON.stringify, write, in large blocks.
// Usage: lines.mjs SCRIPT INPUT OUTPUT [PART PARTS], where each process takes its own range of the input.

import { closeSync, fstatSync, fsyncSync, openSync, readSync, writeSync } from 'node:fs';
import { createRequire } from 'node:module';

const [script, inputPath, outputPath, part = 0, parts = 1] = process.argv.slice(2);
const { migrate, migrateAsync } = createRequire(import.meta.url)(script);
const [input, output, block] = [openSync(inputPath, 'r'), openSync(outputPath, 'w'), Buffer.alloc(1 << 20)];

function startOf(index) {
  const guess = Math.floor((fstatSync(input).size * index) / parts);
  if (guess === 0) return 0;
  return guess + block.subarray(0, readSync(input, block, 0, block.length, guess)).indexOf('\n') + 1;
}

const end = startOf(Number(part) + 1);
for (let at = startOf(Number(part)); at < end; ) {
  const length = block.lastIndexOf('\n', readSync(input, block, 0, Math.min(block.length, end - at), at) - 1);
  let text = '';
  for (let from = 0; from < length; ) {
    const to = block.indexOf('\n', from);
    const document = JSON.parse(block.toString('utf8', from, to));
    const result = migrate ? migrate(document).item : Object.assign(document, await migrateAsync(document));
    text += `${JSON.stringify(result)}\n`;
    from = to + 1;
  }
  writeSync(output, text);
  at += length + 1;
}
fsyncSync(output);
closeSync(output);
