//! Output that is data: JSON, HTML, scripts and documents. A pipe or a file gets every byte, and a terminal
//! gets control characters as JSON spells them.

use std::io::{self, IsTerminal, Write};

use super::style::steers;

pub fn verbatim(stream: impl Write + IsTerminal + Send + Sync + 'static) -> Box<dyn Write + Send + Sync> {
    if stream.is_terminal() { Box::new(ControlEscaper { stream, unfinished: Vec::new() }) } else { Box::new(stream) }
}

struct ControlEscaper<W> {
    stream: W,
    /// The first bytes of a character whose others are yet to come.
    unfinished: Vec<u8>,
}

impl<W: Write> Write for ControlEscaper<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut all = [&self.unfinished, bytes].concat();
        let cut = all.utf8_chunks().last().map_or(0, |chunk| chunk.invalid().len());
        self.unfinished = all.split_off(all.len() - cut);
        let mut shown = String::with_capacity(all.len());
        for character in String::from_utf8_lossy(&all).replace("\r\n", "\n").chars() {
            match steers(character) && !matches!(character, '\n' | '\t') {
                true => shown += &format!("\\u{:04x}", u32::from(character)),
                false => shown.push(character),
            }
        }
        self.stream.write_all(shown.as_bytes()).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}
