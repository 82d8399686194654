// Makes JavaScript expressions from a seed: on strings, numbers, regular expressions, sorting, dates and Node's modules.

let state;
function random() {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return ((state ^ (state >>> 15)) >>> 0) / 2 ** 32;
}
const between = (least, most) => least + Math.floor(random() * (most - least + 1));
const pick = (list) => list[between(0, list.length - 1)];
const several = (least, most, make) => Array.from({ length: between(least, most) }, make);
const word = (words) => pick(words.split(' '));
/** Each function gives the source of one expression. */
const oneOf = (...makers) => pick(makers)();
const upTo = (...makers) => makers.slice(0, between(0, makers.length)).map((make) => make());

const PIECES = [
  ...'abAZ019 -_.,/%+=&?#@:\\\n\t$éßİıΣςǆﬁ\u00a0\u0301\u2028😀',
  '\ud83d',
  'ab',
  '12px',
  '%C3%A9',
  '%zz',
];
const text = () => JSON.stringify(several(0, 8, () => pick(PIECES)).join(''));
const index = () =>
  oneOf(...Array(4).fill(() => between(-3, 9)), () => word('undefined NaN 1.5 null Infinity'));
const number = () =>
  `(${oneOf(
    () => between(-20, 40),
    () => between(0, 99999) / 10 ** between(1, 4),
    () => (random() - 0.3) * 10 ** between(-9, 24),
    () => word('-0 NaN Infinity 0.5 1e21 1.005 2.5 5e-324 9007199254740991'),
  )})`;

const strings = () =>
  oneOf(
    () => `${text()}.${word('slice substring substr')}(${upTo(index, index)})`,
    () => `${text()}.${word('at charAt charCodeAt codePointAt')}(${index()})`,
    () => `${text()}.${word('indexOf lastIndexOf includes startsWith endsWith split')}(${upTo(text, index)})`,
    () => `${text()}.${word('padStart padEnd')}(${between(0, 12)}, ${text()})`,
    () =>
      `${text()}.${word('toUpperCase toLowerCase trim trimStart trimEnd toWellFormed toLocaleUpperCase')}()`,
    () => `${text()}.normalize('${word('NFC NFD NFKC NFKD')}')`,
    () =>
      `${text()}.${word('replace replaceAll')}(${JSON.stringify(pick(PIECES))}, "${word("$& $` $' $$ $1 x")}")`,
    () =>
      `${word('encodeURIComponent decodeURIComponent encodeURI decodeURI escape unescape btoa')}(${text()})`,
    () => `${text()}.localeCompare(${text()})`,
    () => `[${text()} < ${text()}, JSON.parse(JSON.stringify(${text()}))]`,
  );

const FUNCTIONS =
  `abs ceil floor round trunc sign sqrt cbrt fround clz32 imul max min hypot pow exp expm1 log log2 log10
  log1p sin cos tan asin atan atan2 sinh tanh`.split(/\s+/);
const numeral = () =>
  JSON.stringify(several(1, 5, () => word('0 1 7 9 . e - + x 0x 0b _ 0o Infinity')).join(''));
const numbers = () =>
  oneOf(
    () => `${number()} ${word('+ - * / % ** ** | & >> >>> <<')} ${number()}`,
    () => `(${between(-12, 12)}) ** ${between(-8, 25)}`,
    () => `((n) => (n **= ${number()}))(${number()})`,
    () => `eval('${number()} ** ${number()}')`,
    () => `${number()}.${word('toFixed toPrecision toExponential')}(${upTo(() => between(0, 24))})`,
    () => `${number()}.toString(${word('undefined 10 2 8 16 36 3')})`,
    () => `Math.${pick(FUNCTIONS)}(${number()}, ${number()})`,
    () => `${word('Number parseFloat parseInt')}(${numeral()}${word(', ,2 ,16 ,36')})`,
    () => `parseInt('${several(15, 25, () => between(0, 9)).join('')}'${word(', ,10 ,16')})`,
    () => `(${between(-99, 99)}n) ${word('< <= > >= ==')} ${number()}`,
    () => `[(${between(-99, 99)}n) ** ${between(0, 30)}n / 7n, Number(${between(1, 99)}n ** 20n)]`,
  );

const atom = () =>
  word('a b . \\d \\w \\W \\s \\S \\b [a-z] [^a] [\\d-] é ß σ 😀 \\p{L} \\1 ^ $ (?=a) (?<!b) 12');
const group = () => `${word('( ( (?: (?<n>')}${several(1, 2, atom).join(word('| (?:)'))})`;
const term = () => oneOf(atom, group, group) + (random() < 0.4 ? word('* + ? {1,2} *? +?') : '');
// A name is given once: Node 20 refuses a second group of that name, which later editions allow.
const namedOnce = (source) => source.replace(/(?<=<n>.*)\?<n>/g, '');
const pattern = (flags = word('d g g i gi u gu iu m s y')) =>
  `new RegExp(${JSON.stringify(namedOnce(several(1, 3, term).join('')))}, '${flags}')`;
const LAST_MATCH =
  "[RegExp.$1, RegExp.$2, RegExp.lastMatch, RegExp['$+'], RegExp['$`'], RegExp.rightContext, RegExp.input]";
const use = () =>
  oneOf(
    () => `${pattern()}.${word('test exec')}(${text()})`,
    () => `${text()}.${word('match search split')}(${pattern()})`,
    () => `[...${text()}.matchAll(${pattern('g')})]`,
    () => `${text()}.replace(${pattern()}, "${word('$1 $2$1 $<n> [$&] $` $01 $10')}")`,
    () => `${text()}.replace(${pattern()}, (...all) => RegExp.$1 + all.length)`,
  );
const regularExpressions = () =>
  oneOf(use, () => `[/(x)(y)?/.test('-x-'), ${use()}, +new Date('2020-01-02T03:04'), ${LAST_MATCH}]`);

const COMPARISONS = [
  '(a, b) => a.n - b.n',
  '(a, b) => b.n - a.n || a.id - b.id',
  '(a, b) => a.n > b.n',
  '(a, b) => (a.n > b.n ? 1 : -1)',
  '(a, b) => (a.n < b.n ? -1 : a.n > b.n ? 1 : 0)',
  '(a, b) => (Math.abs(a.n - b.n) < 2 ? 0 : a.n - b.n)',
  '(a, b) => [0, 1, -1][(a.n - b.n + 30) % 3]',
  '(a, b) => (a.n === 3 ? -1 : 0)',
  '() => -1',
];
const key = () => (random() < 0.01 ? word('undefined "x" null') : between(0, 9));
const keys = () => `[${several(0, pick([5, 20, 63, 150, 900]), key)}]`;
const sorting = () =>
  oneOf(
    () =>
      `${keys()}.map((n, id) => ({ n, id })).${word('sort toSorted')}(${pick(COMPARISONS)}).map((row) => row.id)`,
    () => `[${several(0, 9, () => oneOf(text, number, () => word('undefined null true')))}].sort()`,
    () => `[...Int8Array.from(${keys()}).sort(${pick(COMPARISONS).replaceAll('.n', '')})]`,
  );

const two = (value) => String(value).padStart(2, '0');
const year = () => pick([2020, 2020, 2021, 2007, 1985, 1974, 2040, 2150, 1969, 1944, 1880, 50]);
// Clocks change on Sundays near these days.
const day = () =>
  pick([
    [3, 8],
    [3, 14],
    [4, 4],
    [4, 5],
    [10, 3],
    [10, 4],
    [11, 1],
    [11, 7],
    [2, 29],
    [12, 31],
    [6, 31],
  ]);
const clock = () =>
  `${two(pick([0, 1, 1, 2, 2, 3, 12, 23, 24]))}:${word('00 15 30 45')}${word(':00 :59.5 :07.123456')}`;
const dateText = () =>
  oneOf(
    ...Array(4).fill(
      () => `${String(year()).padStart(4, '0')}-${day().map(two).join('-')}${word('T T t')}${clock()}`,
    ),
    () =>
      `${year()}-${day().map(two).join('-')}${word(`T10:00Z T10:00+05:30 T10:00-0800 T10 Z T10:00+25:00`)}`,
    () => `${year()}-${day().map(two).join('-')}`,
    () => `${day().join('/')}/${year()}`,
    () =>
      `${word('Mon Xyz')}, ${two(between(0, 32))} ${word('Feb Dec Abc')} ${year()} ${clock().slice(0, 5)}:00 GMT`,
    () => `${word('+002020 -000001 -000000 +275760')}-${day().map(two).join('-')}`,
  );
const parts = () => [
  year(),
  ...day().map((part, at) => part + at - 1),
  ...upTo(
    () => between(0, 3),
    () => between(-1, 60),
    index,
  ),
];
const date = () =>
  oneOf(
    () => `new Date('${dateText()}')`,
    () => `new Date(${parts()})`,
    () => `new Date(Date.UTC(${parts()}) + ${between(-24, 24)} * 18e5)`,
    () => `new Date(${word('8.64e15 -8.64e15 NaN null -1 [] ["2020-03-08T02:30"]')})`,
  );
const PARTS = 'FullYear Month Date Hours Minutes Seconds Milliseconds';
const dates = () =>
  oneOf(
    () => `${date()}.getTime()`,
    () => `${date()}.get${word(`${PARTS} Day Year TimezoneOffset`)}()`,
    () => `${date()}.set${word(PARTS)}(${[between(-2, 30), ...upTo(index, index)]})`,
    () => `${date()}.${word('toISOString toJSON toUTCString toDateString toString toTimeString')}()`,
    () => `Date.parse('${dateText()}')`,
  );

const encoding = () => word(`'utf8' 'hex' 'base64' 'base64url' 'latin1' 'ascii' 'utf16le' 'UTF-8' undefined`);
const bytes = () =>
  oneOf(
    () => `Buffer.from(${text()})`,
    () => `Buffer.from('abcabc01')`,
  );
const needle = () =>
  oneOf(
    () => word(`'b' 'bc' '' 98 354`),
    () => `Buffer.from('c')`,
  );
const NUMBER_TYPES = 'UInt8 Int8 UInt16LE Int16BE Uint32BE Int32LE FloatLE DoubleBE IntBE UIntLE BigInt64LE';
const written = (call) => `((bytes) => [bytes.${call}, bytes])(${bytes()})`;
const buffers = () =>
  oneOf(
    () =>
      `Buffer.${word('from byteLength')}(${oneOf(text, () => word(`'YWJj' 'YQ==' 'a1ff0' 'YQ=x'`))}, ${encoding()})`,
    () => `${bytes()}.toString(${upTo(encoding, index, index)})`,
    () => `${bytes()}.${word('indexOf lastIndexOf includes')}(${[needle(), ...upTo(index, encoding)]})`,
    () => `${bytes()}.${word('slice subarray')}(${upTo(index, index)})`,
    () => `${bytes()}.compare(${[bytes(), ...upTo(index, index, index, index)]})`,
    () => `${bytes()}.read${word(NUMBER_TYPES)}(${upTo(index, index)})`,
    () => written(`write${word(NUMBER_TYPES)}(${[number(), ...upTo(index, index)]})`),
    () => written(`write(${[text(), ...upTo(index, index), ...upTo(encoding)]})`),
    () => written(`fill(${[needle(), ...upTo(index, index), ...upTo(encoding)]})`),
    () =>
      `((target) => [${bytes()}.copy(${['target', ...upTo(index, index, index)]}), target])(Buffer.alloc(5))`,
    () => `Buffer.alloc(${[index(), ...upTo(needle, encoding)]})`,
    () => `Buffer.concat(${[`[${several(0, 2, bytes)}]`, ...upTo(index)]})`,
  );

const address = () =>
  JSON.stringify(
    [
      word('http:// https:// HTTP:// // / mailto: file:/// x-y:// javascript: http: a/'),
      word('Example.com a.b:80 u:p%40@h [::1]:8 münchen.de a_b h: a;b'),
      ...several(0, 5, () => pick([...PIECES, '/', '?a=1', '&a=2', '#'])),
    ].join(''),
  );
const modules = () =>
  oneOf(
    () =>
      `({ ...require('url').parse(${[
        address(),
        ...upTo(
          () => word('true false'),
          () => 'true',
        ),
      ]}) })`,
    () =>
      `require('url').format({ protocol: '${word('http x: file')}', hostname: '${word('h ::1')}', port: ${index()}, pathname: ${text()}, query: { a: ${text()} }, hash: ${text()} })`,
    () =>
      `require('querystring').parse(${[
        oneOf(text, address),
        ...upTo(
          () => word(`'&' '/' null`),
          () => word(`'=' ':'`),
        ),
      ]})`,
    () => `require('querystring').stringify({ a: ${text()}, [${text()}]: [${number()}, null, true] })`,
    () => `require('querystring').${word('escape unescape')}(${text()})`,
    () =>
      `require('crypto').${word(`createHash('md5') createHash('SHA1') createHash('sha256') createHash('sha512') createHmac('sha384','key')`)}.update(${text()}, ${word(`'utf8' 'latin1' undefined`)}).update(${bytes()}).digest(${encoding()})`,
  );

module.exports = (seed, count) => {
  state = Math.imul(seed, 0x9e3779b1) >>> 0;
  return Array.from({ length: count }, () =>
    oneOf(strings, numbers, regularExpressions, sorting, dates, buffers, modules),
  );
};
