//! Colours, and text that is safe to show. Nothing from a document or a script may steer the terminal.

use std::{borrow::Cow, fmt::Write, io, sync::LazyLock};

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use mstudio_engine::report::labels::Tone;
pub use mstudio_engine::report::wording::{counted, steers};

pub const BAD: Style = AnsiColor::Red.on_default();
pub const GOOD: Style = AnsiColor::Green.on_default();
pub const CHANGED: Style = AnsiColor::Yellow.on_default();
pub const QUIET: Style = Style::new().dimmed();
pub const STRONG: Style = Style::new().bold();

pub fn of_tone(tone: Tone) -> Style {
    match tone {
        Tone::Neutral => QUIET,
        Tone::Accent => AnsiColor::Cyan.on_default(),
        Tone::Success => GOOD,
        Tone::Warning => CHANGED,
        Tone::Danger => BAD,
    }
}

/// On one line, with control characters spelled out.
pub fn plain(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) || !text.contains(steers) {
        return text.into();
    }
    let spell = |letter: char| if steers(letter) { letter.escape_default().to_string() } else { letter.to_string() };
    text.chars().map(spell).collect()
}

/// Like [`plain`], with its line breaks kept.
pub fn lines(text: &str) -> String {
    text.lines().map(plain).collect::<Vec<_>>().join("\n")
}

pub fn paint(style: Style, text: &str) -> String {
    let mut painted = String::new();
    push(&mut painted, style, text);
    painted
}

/// Adds what [`paint`] would give.
pub fn push(line: &mut String, style: Style, text: &str) {
    // The streams would strip the colours again, which takes a long report much of its time.
    static IS_COLOURLESS: LazyLock<bool> = LazyLock::new(|| {
        [AutoStream::choice(&io::stdout()), AutoStream::choice(&io::stderr())] == [ColorChoice::Never; 2]
    });
    if *IS_COLOURLESS { line.push_str(&plain(text)) } else { _ = write!(line, "{style}{}{style:#}", plain(text)) }
}

pub fn duration(micros: u64) -> String {
    match micros {
        ..1000 => format!("{micros} µs"),
        1000..10_000 => format!("{:.1} ms", micros as f64 / 1e3),
        10_000..1_000_000 => format!("{} ms", micros / 1000),
        _ => format!("{:.1} s", micros as f64 / 1e6),
    }
}
