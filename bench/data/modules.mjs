// An lsFusion project of about 5 KB a module, with metacode, forms and actions.

import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { random } from './random.mjs';

const BASE = `MODULE Base;
META defineDocument(object, caption)
    CLASS ###object caption;
    CLASS ###object##Line;
    TABLE object (###object);
    TABLE object##Line (###object##Line);
    object = DATA ###object (###object##Line) NONULL DELETE;
    number 'Number' = DATA STRING[20] (###object) INDEXED;
    countLines (###object d) = GROUP SUM 1 IF object(###object##Line l) = d MATERIALIZED;
END
`;

/** Each module requires a few earlier ones. In the new version, every tenth renames a property. */
function moduleText(values, index, isRenamed) {
  const name = `Paper${index}`;
  const required = index > 0 ? values.list(3, () => values.int(index)) : [];
  const field = (number) => (isRenamed && number === 0 ? 'amount' : `field${number}`);
  const properties = values.list(
    12,
    (number) => `${field(number)} '${values.words(3)}' = DATA NUMERIC[12,2] (${name});
total${number} '${values.words(2)}' (${name} p) = ${field(number)}(p) * countLines(p) IF number(p);
fill${number} '${values.words(2)}' (${name} p) {
    // ${values.words(6)}
    IF NOT ${field(number)}(p) THEN { ${field(number)}(p) <- 0; } ELSE MESSAGE '${values.words(4)}';
}`,
  );
  return `MODULE ${name};
REQUIRE ${['Base', ...new Set(required.map((other) => `Paper${other}`))].join(', ')};
NAMESPACE Area${index % 40};
@defineDocument(paper${index}, '${values.words(2)}');
${required.map((other, number) => `link${number} = DATA DATE (${name}, Paper${other});`).join('\n')}
${properties.join('\n')}
FORM papers${index} OBJECTS p = ${name} PROPERTIES(p) number, ${values.list(12, (number) => `total${number}`).join(', ')};
NAVIGATOR { NEW papers${index}; }
`;
}

export function writeCheckout(folder, modules, isNew) {
  const write = (path, text) => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  };
  const values = random(19);
  const lines = [];
  write('src/main/lsfusion/Base.lsf', BASE);
  for (let index = 0; index < modules - 1; index++) {
    const isRenamed = isNew && index % 10 === 0;
    const area = `Area${index % 40}`;
    write(`src/main/lsfusion/${area}/Paper${index}.lsf`, moduleText(values, index, isRenamed));
    if (isRenamed) lines.push(`STORED PROPERTY ${area}.field0[${area}.Paper${index}] -> ${area}.amount`);
  }
  write('src/main/resources/migration.script', `V1 {}\n${isNew ? `V2 {\n${lines.join('\n')}\n}\n` : ''}`);
  return folder;
}
