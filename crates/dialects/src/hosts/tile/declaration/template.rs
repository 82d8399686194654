//! The little of ERB and Go's templates that can be known without running a build.

use std::sync::LazyLock;

use regex::Regex;

/// Whether the text holds a mark of Kiln, Jinja, ERB or ytt.
pub fn is_template(text: &str) -> bool {
    ["$(", "{{", "{%", "<%", "#@"].iter().any(|mark| text.contains(mark))
}

/// Spaces, with the line breaks kept.
fn blank(text: &str) -> String {
    text.chars().map(|character| if matches!(character, '\n' | '\r') { character } else { ' ' }).collect()
}

/// Blanks ERB's comments and assignments, which print nothing. `None` where a statement may decide what is printed.
pub fn without_erb_statements(text: &str) -> Option<String> {
    static STATEMENT: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"(?s)<%([^=%].*?)%>").expect("it is valid"));
    static HARMLESS: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"\A-?\s*(#|\w+\s*=[^=])").expect("it is valid"));
    static BLOCK: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"\b(if|unless|do|case)\b").expect("it is valid"));
    let is_harmless = |code: &str| HARMLESS.is_match(code) && (code.starts_with('#') || !BLOCK.is_match(code));
    STATEMENT.captures_iter(text).all(|found| is_harmless(&found[1])).then_some(())?;
    Some(STATEMENT.replace_all(text, |found: &regex::Captures| blank(&found[0])).into_owned())
}

/// One `if` whose `end` is yet to come.
struct OpenCondition {
    is_active: bool,
    has_matched: bool,
}

/// Applies Kiln's `{{ if eq tile "name" }}`, with `ne`, `else` and `{{ tile }}`. `None` where there is another action,
/// or one of these and no name.
pub fn for_tile(text: &str, name: Option<&str>) -> Option<String> {
    static ACTION: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"(?s)\{\{-?(.*?)-?\}\}").expect("it is valid"));
    let (mut plain, mut open, mut end) = (String::new(), Vec::<OpenCondition>::new(), 0);
    let tile = name.map(str::to_lowercase);
    let holds = |words: &[&str]| {
        let (operator, names) = words.split_first().filter(|(_, rest)| rest.contains(&"tile"))?;
        let names = names.iter().filter(|word| **word != "tile").map(|word| word.strip_prefix('"')?.strip_suffix('"'));
        let is_named = names.collect::<Option<Vec<_>>>()?.contains(&tile.as_deref()?);
        ["ne", "eq"].iter().position(|known| known == operator).map(|is_eq| is_named == (is_eq == 1))
    };
    for found in ACTION.captures_iter(text) {
        let (whole, is_active) = (found.get(0)?, open.iter().all(|condition| condition.is_active));
        let before = &text[end..whole.start()];
        plain += &if is_active { before.to_owned() } else { blank(before) };
        let mut printed = blank(whole.as_str());
        match Vec::from_iter(found[1].split_whitespace())[..] {
            ["tile"] if is_active => printed = tile.clone()?,
            ["tile"] => {}
            ["if", ref test @ ..] => {
                let is_active = holds(test)?;
                open.push(OpenCondition { is_active, has_matched: is_active });
            }
            ["else", ref rest @ ..] => {
                let is_met = rest.is_empty() || holds(rest.strip_prefix(&["if"])?)?;
                let condition = open.last_mut()?;
                condition.is_active = is_met && !condition.has_matched;
                condition.has_matched |= is_met;
            }
            ["end"] => _ = open.pop()?,
            [first, ..] if first.starts_with("/*") => {}
            _ => return None,
        }
        plain += &printed;
        end = whole.end();
    }
    open.is_empty().then(|| plain + &text[end..])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(text: Option<String>) -> Option<String> {
        text.map(|text| Vec::from_iter(text.split_whitespace()).join(" "))
    }

    #[test]
    fn the_branch_of_the_named_tile_stays_on_its_line() {
        let text =
            "{{- if eq tile \"big\" }}\na\n{{- else if ne tile \"small\" }}\nb\n{{ else }}\nc-{{ tile }}\n{{ end }}";
        for (name, kept) in [("BIG", "a"), ("other", "b"), ("small", "c-small")] {
            assert_eq!(words(for_tile(text, Some(name))).as_deref(), Some(kept));
        }
        assert_eq!(for_tile(text, Some("other")).unwrap().lines().nth(3), Some("b"));
        assert_eq!([for_tile(text, None), for_tile("{{ range .x }}{{ end }}", Some("big"))], [None, None]);
    }

    #[test]
    fn only_erb_that_prints_nothing_is_blanked() {
        let harmless = "<% name = \"a #{b}\" -%>\n<%# if need be %>\nname: <%= name %>";
        assert_eq!(words(without_erb_statements(harmless)).as_deref(), Some("name: <%= name %>"));
        assert_eq!(without_erb_statements("<% if large %>\na: 1\n<% end %>"), None);
    }
}
