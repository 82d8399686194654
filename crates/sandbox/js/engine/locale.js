// What depends on locale data, which the sandbox lacks. Every use raises `engine-difference`.

function differs(what, advice) {
  host.differs(`${what} needs locale data that only the host has. ${advice}`);
}

const order = (left, right) => (left < right ? -1 : Number(left > right));

/** Near to the root collation for Latin text: letters first, then accents, then lower before upper case. */
function collate(left, right, { numeric, sensitivity = 'variant' } = {}) {
  const accented = (text) => text.normalize('NFD').toLowerCase();
  const letters = (text) => {
    const bare = accented(text).replace(/\p{M}/gu, '');
    return numeric ? bare.replace(/\d+/g, (digits) => digits.padStart(30, '0')) : bare;
  };
  const cases = (text) =>
    text.normalize('NFD').replace(/./gsu, (letter) => (letter === letter.toLowerCase() ? 0 : 1));
  const levels = { base: [], accent: [accented], case: [cases], variant: [accented, cases] }[sensitivity];
  return [letters, ...levels].reduce((found, key) => found || order(key(left), key(right)), 0);
}

function compare(what, left, right, options) {
  differs(what, 'The order here is an approximation: compare with < and >, or confirm it in the host.');
  return collate(String(left), String(right), options);
}

const formatting = (name) => (original, receiver) => {
  differs(name, "The text here may not be the host's: build it yourself.");
  return original.call(receiver);
};

// Without a locale, case is the same everywhere but on a Turkish or Lithuanian machine.
const casing = (name) => (original, receiver, values) =>
  values[0] === undefined ? original.call(receiver) : formatting(name)(original, receiver);

/** Packages make formatters as they load, so only using one fails. A guess would end up in documents. */
function lacking(name, methods) {
  function Formatter() {
    return Object.create(Formatter.prototype);
  }
  const fail = () => {
    differs(`Intl.${name}`, 'Build the text yourself.');
    throw Object.assign(new Error(`Intl.${name} cannot run in QuickJS.`), { needsNode: true });
  };
  for (const method of `resolvedOptions ${methods}`.split(' ')) Formatter.prototype[method] = fail;
  Formatter.supportedLocalesOf = fail;
  return Formatter;
}

function Collator(_locales, options) {
  const collator = Object.create(Collator.prototype);
  return Object.assign(collator, {
    compare: (left, right) => compare('Intl.Collator', left, right, options),
  });
}

const FORMATS = 'format formatToParts formatRange';

module.exports = {
  localeCompare: (_, text, [other, , options]) => compare('localeCompare', text, other, options),
  toLocaleString: formatting('toLocaleString'),
  toLocaleDateString: formatting('toLocaleDateString'),
  toLocaleTimeString: formatting('toLocaleTimeString'),
  toLocaleLowerCase: casing('toLocaleLowerCase'),
  toLocaleUpperCase: casing('toLocaleUpperCase'),
  Intl: {
    Collator,
    DateTimeFormat: lacking('DateTimeFormat', FORMATS),
    DisplayNames: lacking('DisplayNames', 'of'),
    ListFormat: lacking('ListFormat', FORMATS),
    Locale: lacking('Locale', 'maximize minimize toString'),
    NumberFormat: lacking('NumberFormat', FORMATS),
    PluralRules: lacking('PluralRules', 'select selectRange'),
    RelativeTimeFormat: lacking('RelativeTimeFormat', FORMATS),
    Segmenter: lacking('Segmenter', 'segment'),
    getCanonicalLocales: lacking('getCanonicalLocales', '').supportedLocalesOf,
  },
};
