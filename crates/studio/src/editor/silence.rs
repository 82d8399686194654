//! Silences a finding that is a false alarm, by proposing the text that does it. The user saves that text.

use mstudio_engine::{Config, Location, silence};

use super::Editing;
use crate::Result;

impl Editing<'_> {
    pub fn silence_on_line(&mut self, code: &str, at: &Location) -> Result<()> {
        let text = silence::on_line(self.buffer(&at.file)?.text(), at.line, code);
        self.propose(&at.file, &text)
    }

    pub fn silence_in_bundle(&mut self, code: &str) -> Result<()> {
        let exists =
            self.buffers.contains_key(Config::FILE) || self.writable(Config::FILE).is_ok_and(|path| path.exists());
        let text = silence::in_config(if exists { self.buffer(Config::FILE)?.text() } else { "" }, code)?;
        self.propose(Config::FILE, &text)
    }
}
