use mstudio_engine::{Error, codes};

use crate::{Exit, output};

/// Say what a finding means and what to do about it
#[derive(clap::Args)]
#[command(after_help = "Examples:
  mstudio explain              list every code
  mstudio explain value-lost")]
pub struct Explain {
    /// A finding's code
    code: Option<String>,
}

impl Explain {
    pub fn run(self) -> Result<Exit, Error> {
        let Some(name) = self.code else { return output::codes::list() };
        let code = codes::named(&name.to_ascii_lowercase().replace('_', "-")).ok_or_else(|| {
            let hint = codes::meant(&name).map(|meant| format!(" Did you mean {meant}?")).unwrap_or_default();
            Error::Refused(format!("There is no finding '{name}'.{hint} `mstudio explain` lists them all."))
        })?;
        output::codes::entry(code)
    }
}
