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
        let text = silence::in_config(self.text_in_run(Config::FILE)?, code)?;
        self.propose(Config::FILE, &text)
    }
}
