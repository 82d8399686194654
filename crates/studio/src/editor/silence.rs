//! Explains a finding's code, and silences one that is a false alarm.

use mstudio_engine::{Config, Location, codes, silence};
use serde::Serialize;
use ts_rs::TS;

use crate::{Error, Result, app::project::Project};

#[derive(Debug, Serialize, TS)]
pub struct Explanation {
    summary: &'static str,
    advice: &'static str,
}

impl Explanation {
    pub fn of(code: &str) -> Result<Self> {
        let code = codes::named(code).ok_or_else(|| Error::new(format!("There is no finding called '{code}'.")))?;
        Ok(Self { summary: code.summary, advice: code.advice })
    }
}

impl Project {
    /// On one line of a script, or else in the whole bundle. The text is left unsaved.
    pub fn silence(&mut self, code: &str, at: Option<&Location>) -> Result<()> {
        if let Some(at) = at {
            if !self.is_current() {
                return Err(Error::new("The script has changed since that finding. Run it, then silence it again."));
            }
            let text = silence::on_line(self.buffer(&at.file)?.text(), at.line, code);
            return self.propose(&at.file, text);
        }
        let exists = self.buffers.contains_key(Config::FILE)
            || self.folder().is_some_and(|folder| folder.join(Config::FILE).exists());
        let text = silence::in_config(if exists { self.buffer(Config::FILE)?.text() } else { "" }, code)?;
        self.propose(Config::FILE, text)
    }
}
