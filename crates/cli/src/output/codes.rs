//! What `mstudio explain` prints.

use mstudio_engine::{
    Code, DIALECTS, Error, Example, SILENCE, Severity, codes,
    report::{labels, with_flags},
};

use super::{
    print_styled,
    style::{QUIET, STRONG, of_tone, paint},
};
use crate::Exit;

const WIDTH: usize = 100;

fn severity(code: &Code) -> (anstyle::Style, String) {
    let label = labels::severity(code.severity);
    (of_tone(label.tone), label.text.to_lowercase())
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
    let owner = DIALECTS.iter().find(|dialect| dialect.codes().iter().any(|listed| listed.name == name));
    let owner = paint(QUIET, &format!("· {}", owner.map_or("every dialect", |dialect| dialect.title())));
    let silence = match code.severity {
        Severity::Error => "An error cannot be silenced.".to_owned(),
        _ => format!(
            "To silence it, on or above its line:   // {SILENCE} {name}: your reason\nor everywhere, in studio.toml:         silence = [\"{name}\"]"
        ),
    };
    let check = codes::check_of(name);
    let (summary, advice) =
        (wrapped(code.summary), wrapped(&with_flags(code.advice, check.map_or(&[], |check| check.remedies))));
    let example = check.map(|check| example(&check.example)).unwrap_or_default();
    let title = format!("{} {} {owner}", paint(STRONG, name), paint(style, &word));
    print_styled(&format!("{title}\n\n{summary}\n\n{advice}\n\n{example}{silence}\n"))
}

fn example(example: &Example) -> String {
    let sections = example.sections().into_iter().map(|section| {
        let files = section.files.iter().map(|file| {
            let lines: String =
                file.text.lines().map(|line| format!("    {line}").trim_end().to_owned() + "\n").collect();
            format!("  {}\n{lines}", paint(QUIET, &file.path))
        });
        let story = section.story.map(|story| format!("  {}\n", wrapped(story).replace('\n', "\n  ")));
        format!("{}\n{}\n", paint(STRONG, section.title), story.into_iter().chain(files).collect::<String>())
    });
    sections.collect()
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
