//! All that the command line prints. Results go to standard output; progress and notices to standard error.

mod changes;
mod findings;
mod progress;
mod report;
mod style;
mod text;

use std::io::{self, Write};

use mstudio_engine::{Error, Finding, OpenBundle};
pub use report::{Report, Verb};
use style::{BAD, QUIET, paint};

use crate::Exit;

pub fn error(error: &Error) {
    _ = writeln!(anstream::stderr(), "{} {}", paint(BAD.bold(), "error:"), style::lines(&error.to_string()));
}

pub fn notice(text: &str) {
    _ = writeln!(anstream::stderr(), "{}", paint(QUIET, text));
}

/// A command's whole result, as it is.
pub fn print(text: &str) -> Result<Exit, Error> {
    io::stdout().write_all(text.as_bytes()).map_err(unprintable)?;
    Ok(Exit::Success)
}

/// For a command whose standard output holds something else.
pub fn findings_aside(bundle: &OpenBundle, findings: &[&Finding]) {
    for finding in findings {
        _ = writeln!(anstream::stderr(), "{}\n", findings::annotated(bundle, finding, None));
    }
}

fn unprintable(source: io::Error) -> Error {
    Error::File { path: "standard output".into(), source }
}
