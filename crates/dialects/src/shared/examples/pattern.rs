//! Texts that match a regular expression.

use std::cell::LazyCell;

use regex_syntax::hir::{Class, Hir, HirKind};

const LONGEST: usize = 2000;
const MOST_TEXTS: usize = 8;
/// A class gives the first of these that it has, before any other character.
const PLAIN: &str = "abcdef123456ABCDEF0789ghijklmnopqrstuvwxyzGHIJKLMNOPQRSTUVWXYZ-_. ";

/// A few such texts, which may repeat. Anchors and word boundaries are not weighed, so the caller must test each.
pub fn matching(pattern: &str) -> impl Iterator<Item = String> + use<> {
    let pattern = pattern.to_owned();
    // Most fields take a usual text, and never ask for these.
    let parsed = LazyCell::new(move || regex_syntax::parse(&pattern).ok());
    (0..MOST_TEXTS).filter_map(move |nth| {
        let mut text = String::new();
        write(parsed.as_ref()?, nth, &mut text).map(|()| text)
    })
}

fn write(hir: &Hir, nth: usize, text: &mut String) -> Option<()> {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => {}
        HirKind::Literal(literal) => text.push_str(str::from_utf8(&literal.0).ok()?),
        HirKind::Class(Class::Unicode(class)) => {
            let has = |letter: &char| class.ranges().iter().any(|range| (range.start()..=range.end()).contains(letter));
            let plain: Vec<_> = PLAIN.chars().filter(has).take(6).collect();
            let chosen = plain.get((nth + text.len()) % plain.len().max(1)).copied();
            text.push(chosen.or_else(|| Some(class.ranges().first()?.start()))?);
        }
        HirKind::Class(Class::Bytes(_)) => return None,
        HirKind::Repetition(repeated) => {
            let count = repeated.min.max(2 + nth as u32 % 3).min(repeated.max.unwrap_or(u32::MAX));
            (0..count.min(LONGEST as u32)).try_for_each(|_| write(&repeated.sub, nth, text))?;
        }
        HirKind::Capture(group) => write(&group.sub, nth, text)?,
        HirKind::Concat(parts) => parts.iter().try_for_each(|part| write(part, nth, text))?,
        HirKind::Alternation(ways) => write(&ways[nth % ways.len()], nth, text)?,
    }
    (text.len() <= LONGEST).then_some(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_texts_match_and_differ() {
        for pattern in [r"^#[0-9a-f]{6}$", r"^\d+(px|em)$", r"\A[a-z][a-z0-9-]*\z", "^(left|right)$", r"^[^\s]{3,}@x$"]
        {
            let [first, second] = [0, 1].map(|nth| matching(pattern).nth(nth).unwrap());
            let regex = regex::Regex::new(pattern).unwrap();
            assert!(
                regex.is_match(&first) && regex.is_match(&second) && first != second,
                "{pattern}: {first} {second}"
            );
        }
        assert_eq!((matching("(?=a)b").next(), matching("(a{900}){900}").next()), (None, None));
    }
}
