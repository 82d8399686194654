// `TextEncoder` and `TextDecoder`, for UTF-8 and UTF-16.

const { encode, decode } = host.natives('text');

const LABELS = { 'utf-8': 'utf-8', utf8: 'utf-8', 'utf-16le': 'utf-16le', 'utf-16': 'utf-16le' };

const toUtf8 = (text) => encode(String(text).toWellFormed());
const fromUtf8 = (bytes) => decode(bytes, false);

function fromUtf16(bytes) {
  let text = '';
  for (let at = 1; at < bytes.length; at += 2) text += String.fromCharCode(bytes[at - 1] | (bytes[at] << 8));
  return text;
}

class TextEncoder {
  get encoding() {
    return 'utf-8';
  }

  encode(text = '') {
    return toUtf8(text);
  }

  encodeInto(text, target) {
    let [read, written] = [0, 0];
    for (const character of text) {
      const bytes = toUtf8(character);
      if (written + bytes.length > target.length) break;
      target.set(bytes, written);
      read += character.length;
      written += bytes.length;
    }
    return { read, written };
  }
}

class TextDecoder {
  constructor(label = 'utf-8', { fatal = false, ignoreBOM = false } = {}) {
    Object.assign(this, { label, encoding: LABELS[label.trim().toLowerCase()], fatal, ignoreBOM });
  }

  decode(input = new Uint8Array(), { stream } = {}) {
    if (!this.encoding || stream) {
      const what = stream ? 'in pieces' : this.label;
      host.deny(`The script may not decode ${what}: the sandbox decodes only whole UTF-8 and UTF-16 texts.`);
    }
    const bytes = new Uint8Array(input.buffer ?? input, input.byteOffset, input.byteLength);
    const text =
      this.encoding === 'utf-8' ? decode(bytes, Boolean(this.fatal)) : fromUtf16(bytes).toWellFormed();
    if (text === undefined) throw new TypeError('The encoded data was not valid for encoding utf-8');
    return !this.ignoreBOM && text.startsWith('\ufeff') ? text.slice(1) : text;
  }
}

module.exports = { TextEncoder, TextDecoder, toUtf8, fromUtf8, fromUtf16 };
