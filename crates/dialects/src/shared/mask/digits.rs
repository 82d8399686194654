//! Base64 and hex: finds their runs of digits in a text, decodes them, and maps the bytes back to the text.

use std::ops::Range;

/// What ends a text that was cut short.
pub const ELLIPSIS: &[u8] = "…".as_bytes();
/// A shorter run of digits holds fewer than four bytes.
const SHORTEST_RUN: usize = 6;
const NO_DIGIT: u8 = 0xFF;

pub struct DigitAlphabet {
    values: [u8; 256],
    bits: usize,
    /// A run may begin with characters that are something else, so it is read from this many places.
    alignments: usize,
}

/// Standard or URL-safe.
pub static BASE64: DigitAlphabet = DigitAlphabet::new(
    6,
    4,
    [
        b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
        b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_",
    ],
);
pub static HEX: DigitAlphabet = DigitAlphabet::new(4, 2, [b"0123456789abcdef", b"0123456789ABCDEF"]);

/// One way to read a run of digits.
pub struct DigitRun<'t> {
    digits: &'static DigitAlphabet,
    text: &'t [u8],
    run: Range<usize>,
}

impl DigitAlphabet {
    const fn new(bits: usize, alignments: usize, alphabets: [&[u8]; 2]) -> Self {
        let (mut values, mut at) = ([NO_DIGIT; 256], 0);
        while at < 1 << bits {
            values[alphabets[0][at] as usize] = at as u8;
            values[alphabets[1][at] as usize] = at as u8;
            at += 1;
        }
        Self { values, bits, alignments }
    }

    /// The runs of digits that decode to at least `shortest` bytes, or that were cut short.
    pub fn readings<'t>(&'static self, text: &'t [u8], shortest: usize) -> Vec<DigitRun<'t>> {
        let (mut readings, mut start, length) = (Vec::new(), 0, text.len());
        while start < length {
            let mut end = start;
            while end < length && self.values[text[end] as usize] != NO_DIGIT {
                end += 1;
            }
            if end - start >= SHORTEST_RUN
                && ((end - start) * self.bits >= shortest * 8 || text[end..].starts_with(ELLIPSIS))
            {
                let starts = (start..=end - SHORTEST_RUN).take(self.alignments);
                readings.extend(starts.map(|start| DigitRun { digits: self, text, run: start..end }));
            }
            start = end + 1;
        }
        readings
    }
}

impl DigitRun<'_> {
    /// An ellipsis after the run follows its bytes too.
    pub fn decode(&self) -> Vec<u8> {
        let DigitAlphabet { values, bits, .. } = self.digits;
        let mut decoded = vec![0; self.run.len() * bits / 8];
        let (bytes, mut count) = (&mut decoded[..], 0);
        let (mut buffer, mut filled, mut at) = (0u32, 0, self.run.start);
        while at < self.run.end {
            buffer = buffer << *bits | values[self.text[at] as usize] as u32;
            (filled, at) = (filled + *bits, at + 1);
            if filled >= 8 {
                filled -= 8;
                bytes[count] = (buffer >> filled) as u8;
                count += 1;
            }
        }
        if self.text[self.run.end..].starts_with(ELLIPSIS) {
            decoded.extend_from_slice(ELLIPSIS);
        }
        decoded
    }

    /// Where in the text this part of the decoded bytes comes from.
    pub fn source(&self, part: Range<usize>) -> Range<usize> {
        let (Range { start, end }, bits) = (self.run.clone(), self.digits.bits);
        let last = start + (part.end * 8).div_ceil(bits);
        let padding = || self.text[end..].iter().take(2).take_while(|byte| **byte == b'=').count();
        let last = match last.cmp(&end) {
            std::cmp::Ordering::Less => last,
            std::cmp::Ordering::Equal => end + padding(),
            std::cmp::Ordering::Greater => end + ELLIPSIS.len(),
        };
        (start + part.start * 8 / bits).min(end)..last
    }
}
