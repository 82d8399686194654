// A tile of the size of Tanzu's application service: 42 migrations, 400 KB of metadata, and 500 properties.

import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { random } from './random.mjs';

const SCRIPTS = 42;
const PROPERTIES = 500;
const JOBS = 41;
/** Stored properties that the tile no longer declares, and declared ones that nothing sets. Each gives a warning. */
const [UNDECLARED, UNSET] = [80, 24];

/** The last migration, and a number in it that the diff shows. */
export const LAST_SCRIPT = `migrations/v1/2024010100${SCRIPTS - 1}_step.js`;
export const LAST_NUMBER = '4096';

const reference = (name) => `.properties.${name}`;

function property(seeded, index) {
  const name = `${seeded.pick(['router', 'mysql', 'syslog', 'uaa', 'diego'])}_setting_${index}`;
  const [type, value] = seeded.pick([
    ['string', seeded.words(2)],
    ['string', `host-${index}.example.com`],
    ['integer', seeded.int(9000)],
    ['boolean', true],
    ['boolean', false],
    ['secret', { secret: seeded.hex(24) }],
  ]);
  return { name, type, value };
}

const blueprint = ({ name, type }, optional = true) =>
  `- name: ${name}\n  type: ${type}\n  configurable: true\n  optional: ${optional}\n`;

const input = (seeded, { name }) =>
  `  - reference: ${reference(name)}\n    label: ${seeded.words(4)}\n    description: ${seeded.words(14)}\n`;

function job(seeded, index) {
  const line = (at) => `      option_${at}: (( ${reference(`setting_${seeded.int(PROPERTIES)}`)}.value ))\n`;
  const template = (at) =>
    `  - name: process_${at}\n    release: release_${at}\n    manifest: |\n${seeded.list(24, line).join('')}`;
  return `- name: job_${index}\n  resource_label: ${seeded.words(2)}\n  templates:\n${seeded.list(5, template).join('')}`;
}

function script(index, { name }) {
  const [from, to, added] = [name, `${name}_new`, `limit_${index}`].map(reference);
  return `exports.migrate = function (input) {
  var properties = input.properties;
  if (properties['${from}']) {
    properties['${to}'] = { value: properties['${from}'].value };
    delete properties['${from}'];
  }
  properties['${added}'] = { value: ${index === SCRIPTS - 1 ? LAST_NUMBER : index} };
  return input;
};
`;
}

/** Writes the tile into `folder`, and gives the path of its one sample. */
export function writeTile(folder) {
  const seeded = random(1);
  const write = (path, text) => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  };
  const stored = seeded.list(PROPERTIES, (index) => property(seeded, index));
  const renamed = stored.slice(0, SCRIPTS);
  const declared = [
    ...renamed.map((old) => ({ ...old, name: `${old.name}_new` })),
    ...renamed.map((_, index) => ({ name: `limit_${index}`, type: 'integer' })),
    ...stored.slice(SCRIPTS + UNDECLARED),
  ];
  const required = seeded.list(UNSET, (index) => ({ name: `required_${index}`, type: 'string' }));
  write(
    'metadata/large.yml',
    `name: large\nproduct_version: 2.0.0\nminimum_version_for_upgrade: 1.0.0\nproperty_blueprints:\n${[
      ...declared.map((each) => blueprint(each)),
      ...required.map((each) => blueprint(each, false)),
      'form_types:\n- name: settings\n  property_inputs:\n',
      ...[...declared, ...required].map((each) => input(seeded, each)),
      'job_types:\n',
      ...seeded.list(JOBS, (index) => job(seeded, index)),
    ].join('')}`,
  );
  for (const [index, old] of renamed.entries())
    write(`migrations/v1/2024010100${String(index).padStart(2, '0')}_step.js`, script(index, old));
  const entry = ({ name, type, value }) => [
    reference(name),
    { type, configurable: true, credential: type === 'secret', value, optional: true },
  ];
  const properties = Object.fromEntries(stored.map(entry));
  write(
    'samples/site.json',
    JSON.stringify({ properties, applied_migrations: [], product_version: '1.0.0' }, null, 2),
  );
  return join(folder, 'samples/site.json');
}
