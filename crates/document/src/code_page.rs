//! The encodings from before Unicode. No file marks one, so the user has to name it.

use std::{borrow::Cow, fmt::Write};

use encoding_rs::{DecoderResult, Encoding};
use serde::{Deserialize, Serialize};

use crate::{Damage, ReadError};

/// Each with the languages that use it, the commonest first.
static KNOWN: [(&Encoding, &str); 21] = [
    (&encoding_rs::WINDOWS_1252_INIT, "Western European"),
    (&encoding_rs::WINDOWS_1250_INIT, "Central European"),
    (&encoding_rs::WINDOWS_1251_INIT, "Cyrillic"),
    (&encoding_rs::SHIFT_JIS_INIT, "Japanese"),
    (&encoding_rs::GBK_INIT, "Simplified Chinese"),
    (&encoding_rs::BIG5_INIT, "Traditional Chinese"),
    (&encoding_rs::EUC_KR_INIT, "Korean"),
    (&encoding_rs::WINDOWS_1253_INIT, "Greek"),
    (&encoding_rs::WINDOWS_1254_INIT, "Turkish"),
    (&encoding_rs::WINDOWS_1255_INIT, "Hebrew"),
    (&encoding_rs::WINDOWS_1256_INIT, "Arabic"),
    (&encoding_rs::WINDOWS_1257_INIT, "Baltic"),
    (&encoding_rs::WINDOWS_1258_INIT, "Vietnamese"),
    (&encoding_rs::WINDOWS_874_INIT, "Thai"),
    (&encoding_rs::ISO_8859_15_INIT, "Western European, Unix"),
    (&encoding_rs::ISO_8859_2_INIT, "Central European, Unix"),
    (&encoding_rs::KOI8_R_INIT, "Cyrillic, Unix"),
    (&encoding_rs::EUC_JP_INIT, "Japanese, Unix"),
    (&encoding_rs::IBM866_INIT, "Cyrillic, DOS"),
    (&encoding_rs::MACINTOSH_INIT, "Western European, old Mac"),
    (&encoding_rs::GB18030_INIT, "Chinese, national standard"),
];

/// Windows' numbers for the code pages whose labels have none.
const NUMBERED: [(&str, &str); 4] = [("932", "sjis"), ("936", "gbk"), ("949", "euc-kr"), ("950", "big5")];

/// An index into [`KNOWN`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct CodePage(u8);

impl CodePage {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..KNOWN.len() as u8).map(Self)
    }

    /// By any label that browsers know, such as `latin1` or `cp1251`, or by Windows' number.
    pub fn named(label: &str) -> Option<Self> {
        let label = label.trim().to_ascii_lowercase().replace("latin-", "latin");
        let number = label.trim_start_matches(|letter: char| letter.is_ascii_lowercase()).trim_start_matches('-');
        let numbered = NUMBERED.iter().find(|(known, _)| *known == number).map(|(_, label)| (*label).to_owned());
        let labels = [label.clone(), label.replace('_', "-"), numbered.unwrap_or_else(|| format!("windows-{number}"))];
        let encoding = labels.iter().find_map(|label| Encoding::for_label(label.as_bytes()))?;
        Self::all().find(|page| page.encoding() == encoding)
    }

    fn encoding(self) -> &'static Encoding {
        KNOWN[usize::from(self.0)].0
    }

    pub fn name(self) -> &'static str {
        self.encoding().name()
    }

    pub fn languages(self) -> &'static str {
        KNOWN[usize::from(self.0)].1
    }

    /// Whether the byte after this one belongs to the same character, although it may look like ASCII.
    pub fn begins_pair(self, byte: u8) -> bool {
        match self.encoding() {
            encoding if encoding == encoding_rs::SHIFT_JIS => matches!(byte, 0x81..=0x9F | 0xE0..=0xFC),
            encoding => !encoding.is_single_byte() && encoding != encoding_rs::EUC_JP && byte > 0x80,
        }
    }

    /// What cannot be read becomes U+FFFD.
    pub fn decode_lossily(self, bytes: &[u8]) -> Cow<'_, str> {
        self.encoding().decode_without_bom_handling(bytes).0
    }

    /// Refuses bytes that [`Self::encode`] would not give back as they are.
    pub fn decode(self, bytes: &[u8]) -> Result<String, ReadError> {
        let mut decoder = self.encoding().new_decoder_without_bom_handling();
        let most = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
        let (mut text, name) = (String::with_capacity(most.unwrap_or_default()), self.name());
        let (result, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
        let control = text.find(|character| matches!(character, '\u{80}'..='\u{9F}'));
        if let Some(at) = control.or((result != DecoderResult::InputEmpty).then_some(text.len())) {
            let message = format!("the text is not in {name} here; it may be in another code page");
            return Err(ReadError::at(&text, at, message).because(Damage::OtherEncoding));
        }
        let again = self.encode(&text);
        if *again == *bytes {
            return Ok(text);
        }
        let same = again.iter().zip(bytes).take_while(|(new, old)| new == old).count();
        let message =
            format!("{name} has two spellings of this character, and would not keep this one. Save it as UTF-8");
        Err(ReadError::at(&text, self.decode_lossily(&bytes[..same]).len(), message))
    }

    /// The text must hold only characters that it [has](Self::has).
    pub(crate) fn encode(self, text: &str) -> Cow<'_, [u8]> {
        self.encoding().encode(text).0
    }

    /// Whether the character is read back as it was written. Shift_JIS would write `¥` as a backslash.
    pub(crate) fn has(self, character: char) -> bool {
        let mut buffer = [0; 4];
        let text = &*character.encode_utf8(&mut buffer);
        !matches!(character, '\u{80}'..='\u{9F}') && self.decode_lossily(&self.encode(text)) == text
    }
}

/// JSON, with an escape for each character that `has` refuses. Those can stand only in strings.
pub(crate) fn escaped(json: &str, has: impl Fn(char) -> bool) -> String {
    let mut text = String::with_capacity(json.len());
    for character in json.chars() {
        match has(character) {
            true => text.push(character),
            false => character.encode_utf16(&mut [0; 2]).iter().for_each(|unit| _ = write!(text, "\\u{unit:04x}")),
        }
    }
    text
}
