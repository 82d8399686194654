//! All that the command line prints. Results go to standard output; progress and notices to standard error.

pub mod cases;
mod causes;
mod changes;
pub mod codes;
mod coverage;
mod findings;
mod inventory;
pub mod journal;
mod progress;
pub mod release;
mod report;
mod style;
pub mod tests;
mod text;
mod unchecked;
mod verbatim;

use std::io::{self, Write};

use mstudio_engine::{Error, Finding, OpenBundle};
pub use report::Report;
pub use style::counted;
use style::{BAD, QUIET, paint};
pub use verbatim::verbatim;

use crate::Exit;

/// Whether the reader of the output has gone, as `head` does once it has its lines.
pub fn is_closed_pipe(error: &Error) -> bool {
    matches!(error, Error::File { source, .. } if source.kind() == io::ErrorKind::BrokenPipe)
}

pub fn error(error: &Error) {
    if !is_closed_pipe(error) {
        print_error(error);
    }
}

fn print_error(error: &Error) {
    let label = match error {
        Error::Bundle { finding, .. } => format!("error[{}]:", finding.code),
        _ => "error:".to_owned(),
    };
    _ = writeln!(anstream::stderr(), "{} {}", paint(BAD.bold(), &label), style::lines(&error.to_string()));
}

pub fn notice(text: &str) {
    _ = writeln!(anstream::stderr(), "{}", paint(QUIET, text));
}

/// A command's whole result, as it is.
pub fn print(text: &str) -> Result<Exit, Error> {
    verbatim(io::stdout()).write_all(text.as_bytes()).or_else(unless_closed)?;
    Ok(Exit::Success)
}

/// A whole result that holds colours.
fn print_styled(text: &str) -> Result<Exit, Error> {
    anstream::stdout().write_all(text.as_bytes()).or_else(unless_closed)?;
    Ok(Exit::Success)
}

/// In a terminal only, so that a log keeps every round.
pub fn clear_screen() {
    if io::IsTerminal::is_terminal(&io::stdout()) {
        _ = io::stdout().write_all(b"\x1b[2J\x1b[H").and_then(|()| io::stdout().flush());
    }
}

/// For a command whose standard output holds something else.
pub fn findings_aside(bundle: &OpenBundle, findings: &[&Finding]) {
    for finding in findings {
        _ = writeln!(anstream::stderr(), "{}\n", findings::annotated(bundle, finding, None));
    }
}

/// For the last output of a command whose work is done, so that its exit code stays true when nobody reads on.
fn unless_closed(source: io::Error) -> Result<(), Error> {
    if source.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(unprintable(source)) }
}

fn unprintable(source: io::Error) -> Error {
    Error::File { path: "standard output".into(), source }
}
