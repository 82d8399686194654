//! What `mstudio explain` prints.

use mstudio_engine::{Code, DIALECTS, Error, SILENCE, Severity, codes};

use super::{
    print_styled,
    style::{BAD, CHANGED, QUIET, STRONG, paint},
};
use crate::Exit;

const WIDTH: usize = 100;

fn severity(code: &Code) -> (anstyle::Style, &'static str) {
    match code.severity {
        Severity::Error => (BAD, "error"),
        Severity::Warning => (CHANGED, "warning"),
        Severity::Note => (QUIET, "note"),
    }
}

pub fn list() -> Result<Exit, Error> {
    let width = codes::all().map(|code| code.name.len()).max().unwrap_or(0);
    let owners = DIALECTS.iter().map(|dialect| (dialect.title(), dialect.codes()));
    let mut text = String::new();
    for (title, codes) in [("Every dialect", codes::SHARED)].into_iter().chain(owners) {
        text += &format!("{}\n", paint(STRONG, title));
        for code in codes {
            let (style, word) = severity(code);
            text += &format!("  {:width$}  {}  {}\n", code.name, paint(style, &format!("{word:7}")), code.summary);
        }
        text.push('\n');
    }
    print_styled(&format!("{text}{}\n", paint(QUIET, "mstudio explain CODE says more about one.")))
}

pub fn entry(code: &Code) -> Result<Exit, Error> {
    let (name, (style, word)) = (code.name, severity(code));
    let owner = DIALECTS.iter().find(|dialect| dialect.codes().iter().any(|own| own.name == name));
    let owner = paint(QUIET, &format!("· {}", owner.map_or("every dialect", |dialect| dialect.title())));
    let silence = match code.severity {
        Severity::Error => "An error cannot be silenced.".to_owned(),
        _ => format!(
            "To silence it, on or above its line:   // {SILENCE} {name}: your reason\nor everywhere, in studio.toml:         silence = [\"{name}\"]"
        ),
    };
    let (summary, advice) = (wrapped(code.summary), wrapped(code.advice));
    print_styled(&format!(
        "{} {} {owner}\n\n{summary}\n\n{advice}\n\n{silence}\n",
        paint(STRONG, name),
        paint(style, word)
    ))
}

fn wrapped(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut().filter(|line| line.len() + word.len() < WIDTH) {
            Some(line) => line.extend([" ", word]),
            None => lines.push(word.to_owned()),
        }
    }
    lines.join("\n")
}
