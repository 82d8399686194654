//! The forms that a secret takes in a script's hands, apart from those that a decoder undoes.

use std::collections::BTreeSet;

/// A form writes a space as `+`. SQL, YAML and CSV double a quote, and a shell leaves its quotes for one.
const REPLACEMENTS: [(char, &str); 4] = [(' ', "+"), ('\'', "''"), ('"', "\"\""), ('\'', r"'\''")];

pub fn spellings(secret: &str) -> BTreeSet<Vec<u8>> {
    let lines = || secret.split(['\r', '\n']).map(str::trim);
    let joined = String::from_iter(lines());
    let mut texts = BTreeSet::from_iter(lines().chain([secret, secret.trim(), &joined]).map(str::to_owned));
    for (character, replacement) in REPLACEMENTS.into_iter().filter(|(character, _)| secret.contains(*character)) {
        texts.extend([secret, secret.trim()].map(|text| text.replace(character, replacement)));
    }
    let mut spellings = BTreeSet::new();
    for text in texts {
        if !text.is_ascii() {
            spellings.extend(beyond_ascii(&text));
        }
        spellings.insert(text.into_bytes());
    }
    spellings
}

fn beyond_ascii(text: &str) -> [Vec<u8>; 4] {
    let latin1_or_utf8 = |character: char| {
        u8::try_from(character).map_or_else(|_| character.to_string().into_bytes(), |byte| vec![byte])
    };
    [
        // Under `btoa` and `escape`.
        text.chars().flat_map(latin1_or_utf8).collect(),
        // `Buffer.from(text, 'latin1')` drops each high byte.
        text.encode_utf16().map(|unit| unit as u8).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).filter(|byte| *byte != 0).collect(),
        // UTF-8 read as Latin-1, as by `atob` and `unescape`.
        text.bytes().map(char::from).collect::<String>().into_bytes(),
    ]
}
