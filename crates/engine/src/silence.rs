//! The edits that silence a warning: a comment above its line, or an entry in `studio.toml`.

use mstudio_dialects::markers::SILENCE;
use serde::Deserialize;
use toml::Spanned;

use crate::{Config, Error};

fn line_ending(text: &str) -> &'static str {
    if text.contains("\r\n") { "\r\n" } else { "\n" }
}

/// `script` with the comment above `line`, which counts from 1.
pub fn on_line(script: &str, line: u32, code: &str) -> String {
    let before = script.split_inclusive('\n').take(line.saturating_sub(1) as usize);
    let (head, rest) = script.split_at(before.map(str::len).sum());
    let margin = &rest[..rest.len() - rest.trim_start_matches([' ', '\t']).len()];
    let ending = line_ending(script);
    let gap = if head.is_empty() || head.ends_with('\n') { "" } else { ending };
    format!("{head}{gap}{margin}// {SILENCE} {code}{ending}{rest}")
}

/// The text of a `studio.toml`, which may be empty, with `code` in its list. All else keeps its bytes.
pub fn in_config(text: &str, code: &str) -> Result<String, Error> {
    #[derive(Deserialize)]
    struct SilenceKey {
        silence: Option<Spanned<Vec<String>>>,
    }
    let unreadable =
        |error: toml::de::Error| Error::Refused(format!("Mend {} first: {}", Config::FILE, error.message()));
    let (entry, ending) = (serde_json::Value::from(code), line_ending(text));
    Ok(match toml::from_str::<SilenceKey>(text).map_err(unreadable)?.silence {
        Some(list) if list.get_ref().iter().any(|listed| listed == code) => text.to_owned(),
        Some(list) => {
            let (head, rest) = text.split_at(list.span().start + 1);
            format!("{head}{entry}{}{rest}", if list.get_ref().is_empty() { "" } else { ", " })
        }
        None if text.trim().is_empty() => format!("format = {}{ending}silence = [{entry}]{ending}", Config::FORMAT),
        // A key below a table's heading would be that table's.
        None if text.lines().any(|line| line.trim_start().starts_with('[')) => {
            format!("silence = [{entry}]{ending}{text}")
        }
        None => format!("{text}{}silence = [{entry}]{ending}", if text.ends_with('\n') { "" } else { ending }),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_comment_takes_the_margin_and_the_line_ending() {
        assert_eq!(on_line("a\r\n\tb\r\n", 2, "x"), "a\r\n\t// mstudio-ignore x\r\n\tb\r\n");
        assert_eq!(on_line("a", 1, "x"), "// mstudio-ignore x\na");
        assert_eq!(on_line("a", 9, "x"), "a\n// mstudio-ignore x\n");
    }

    #[test]
    fn the_list_is_made_or_extended() {
        let cases = [
            ("", "format = 1\nsilence = [\"x\"]\n"),
            ("from = 'a' # old", "from = 'a' # old\nsilence = [\"x\"]\n"),
            ("[options]\na = 'b'\n", "silence = [\"x\"]\n[options]\na = 'b'\n"),
            ("silence = [] # none\n", "silence = [\"x\"] # none\n"),
            ("silence = ['y']\n", "silence = [\"x\", 'y']\n"),
            ("silence = ['x']\n", "silence = ['x']\n"),
        ];
        for (before, after) in cases {
            assert_eq!(in_config(before, "x").unwrap(), after);
        }
        assert!(in_config("silence = [", "x").is_err());
    }
}
