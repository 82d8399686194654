// `RegExp.$1` and its kin. Every use of a regular expression goes through `exec`, once that is replaced.

const { apply, defineProperty } = Reflect;
const { exec } = RegExp.prototype;
const { slice } = Array.prototype;
const { isCalledByScript } = host.natives('stack');

let [groups, text, index, input] = [[''], '', 0, ''];

RegExp.prototype.exec = {
  exec(searched) {
    const match = apply(exec, this, [searched]);
    // What the sandbox does with regular expressions, V8 does natively.
    if (match !== null && isCalledByScript()) {
      groups = apply(slice, match, []);
      text = match.input;
      index = match.index;
      input = text;
    }
    return match;
  },
}.exec;

const getters = {
  input: () => input,
  lastMatch: () => groups[0],
  lastParen: () => (groups.length > 1 ? (groups[groups.length - 1] ?? '') : ''),
  leftContext: () => text.slice(0, index),
  rightContext: () => text.slice(index + groups[0].length),
};
const SHORT_NAMES = {
  $_: 'input',
  '$&': 'lastMatch',
  '$+': 'lastParen',
  '$`': 'leftContext',
  "$'": 'rightContext',
};

for (const name of host.lastMatchNames) {
  const get = getters[SHORT_NAMES[name] ?? name] ?? (() => groups[name[1]] ?? '');
  const set = (value) => {
    if (get === getters.input) input = String(value);
  };
  defineProperty(RegExp, name, { get, set, configurable: true });
}
