//! Which files a code page that the user named applies to, and how such a file reads in each.

use std::io::{self, Read};

use mstudio_document::{CodePage, Damage, Encoding};
use mstudio_sandbox::process::Cancel;

use super::{Inputs, Piece, Reading, ReadingChoices};
use crate::OpenBundle;

/// For a file with no byte-order mark. One that is UTF-8 throughout stays so, since a customer's files may be mixed.
pub(super) fn encoding_of(mut file: impl Read, page: CodePage) -> io::Result<Encoding> {
    let (mut buffer, mut kept, mut is_ascii) = (vec![0; 16 << 10], 0, true);
    loop {
        let filled = kept + file.read(&mut buffer[kept..])?;
        if filled == kept {
            // A last character that is cut short is no sign of a code page, after others that were whole.
            return Ok(if !is_ascii {
                Encoding::Utf8
            } else if kept == 0 {
                Encoding::Ascii
            } else {
                Encoding::Legacy(page)
            });
        }
        let valid = match str::from_utf8(&buffer[..filled]) {
            Ok(_) => filled,
            Err(error) if error.error_len().is_none() => error.valid_up_to(),
            Err(_) => return Ok(Encoding::Legacy(page)),
        };
        is_ascii &= buffer[..valid].is_ascii();
        buffer.copy_within(valid..filled, 0);
        kept = filled - valid;
    }
}

/// The first document that is not UTF-8, for a preview of the code pages.
pub struct LegacyText {
    pub source: String,
    bytes: Vec<u8>,
    may_hold_credentials: bool,
}

impl LegacyText {
    const MOST_BYTES: u64 = 1 << 20;
    const MOST_PASSAGES: usize = 3;
    const LONGEST_PASSAGE: usize = 40;

    pub fn first_of(bundle: &OpenBundle, inputs: &Inputs) -> Option<Self> {
        let reading =
            Reading { choices: ReadingChoices { code_page: None, ..inputs.choices.clone() }, ..bundle.reading() };
        let files = inputs.list.iter().filter(|input| input.path().is_some()).flat_map(|input| input.files()).flatten();
        files.flat_map(|file| file.open(&reading, &Cancel::default()).pieces).find_map(|piece| {
            let Piece::Document(mut lead, document) = piece else { return None };
            document.text.err().filter(|error| error.damage == Some(Damage::OtherEncoding))?;
            let mut bytes = Vec::new();
            lead.undecoded().ok()??.take(Self::MOST_BYTES).read_to_end(&mut bytes).ok()?;
            let may_hold_credentials = bundle.dialect.may_hold_credentials(&String::from_utf8_lossy(&bytes));
            Some(Self { source: document.source.to_string(), bytes, may_hold_credentials })
        })
    }

    /// The first passages that are not ASCII. `None` where the text cannot be in this code page.
    pub fn read_as(&self, page: CodePage) -> Option<String> {
        // The limit may have cut the last character in two.
        let whole = self.bytes.iter().rposition(|byte| *byte < b'0').map_or(self.bytes.len(), |at| at + 1);
        let text = page.decode(&self.bytes[..whole]).ok()?;
        // Of what may be a password, only the letters in question are shown.
        let ends_passage = |letter: char| {
            matches!(letter, '"' | '\n' | '\r' | '<' | '>') || self.may_hold_credentials && letter.is_ascii()
        };
        let excerpt = |passage: &str| {
            let first = passage.chars().position(|letter| !letter.is_ascii())?;
            let letters = passage.chars().skip(first.saturating_sub(Self::LONGEST_PASSAGE / 2));
            Some(letters.take(Self::LONGEST_PASSAGE).collect::<String>())
        };
        Some(text.split(ends_passage).filter_map(excerpt).take(Self::MOST_PASSAGES).collect::<Vec<_>>().join(" · "))
    }
}
