//! A version: an integer, or numbers with dots as semver has them.

use std::{cmp::Ordering, fmt, sync::LazyLock};

use mstudio_document::Value;
use regex::Regex;

use crate::shared::versions;

/// As it was written, but for a leading `v` and leading zeros.
#[derive(Clone, Debug)]
pub struct Version(String);

static FORM: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"^(-[0-9]{1,15}|[0-9]{1,15}|[0-9]{1,15}(\.[0-9]{1,15}){1,3}(-[0-9A-Za-z.-]+)?(\+[0-9A-Za-z.-]+)?)$")
        .expect("it is a pattern")
});

impl Version {
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.strip_prefix(['v', 'V']).unwrap_or(text);
        FORM.is_match(text)
            .then(|| Self(text.parse::<i64>().map_or_else(|_| text.to_owned(), |integer| integer.to_string())))
    }

    /// A number with a fraction is no version, since JSON does not tell 1.10 from 1.1.
    pub fn of(value: &Value) -> Option<Self> {
        let integer = || value.as_f64().filter(|number| number.fract() == 0.0).map(|number| format!("{number:.0}"));
        Self::parse(&value.as_str().map(str::to_owned).or_else(integer)?)
    }

    /// The one that a script's name leads to, as in `002-tags.js`, `1-to-2.js` or `v1_2_0.ts`.
    pub fn in_name(stem: &str) -> Option<Self> {
        static NAME: LazyLock<Regex> = LazyLock::new(|| {
            let numbers = r"[0-9]+(?:\.[0-9]+|_[0-9]{1,3})*";
            let early = r"[0-9]+\.[0-9]+\.[0-9]+-(?:alpha|beta|rc)[0-9.]*";
            Regex::new(&format!(r"(?i)^(?:v?{numbers}[-_]to[-_])?v?({early}|{numbers})(?:$|[-_ .])"))
                .expect("it is a pattern")
        });
        Self::parse(&NAME.captures(stem)?[1].replace('_', "."))
    }

    pub fn integer(&self) -> Option<i64> {
        self.0.parse().ok()
    }

    /// The next integer, or the next major version.
    pub fn next(&self) -> Self {
        let first: i64 = self.0.split('.').next().and_then(|first| first.parse().ok()).unwrap_or(0);
        Self(if self.integer().is_some() { (first + 1).to_string() } else { format!("{}.0.0", first + 1) })
    }

    /// In the form of `stored`, the version that the document has now.
    pub fn to_value(&self, stored: Option<&Value>) -> Value {
        match (stored.and_then(Value::as_str), self.integer()) {
            (Some(text), _) if text.starts_with(['v', 'V']) => format!("{}{self}", &text[..1]).into(),
            (None, Some(integer)) => integer.into(),
            _ => self.0.as_str().into(),
        }
    }

    fn without_build(&self) -> &str {
        self.0.split('+').next().unwrap_or_default()
    }
}

impl fmt::Display for Version {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl Ord for Version {
    fn cmp(&self, other: &Self) -> Ordering {
        let [ours, theirs] = [self, other].map(|version| version.integer().unwrap_or(0).min(0));
        match ours.min(theirs) < 0 {
            true => ours.cmp(&theirs),
            false => versions::compare(self.without_build(), other.without_build()),
        }
    }
}

impl PartialOrd for Version {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Version {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Version {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn versions_are_in_numeric_order() {
        let rising = ["-2", "-1", "0", "1", "1.2.0", "1.10.0-rc.2", "1.10.0-rc.10", "1.10.0", "2", "v9", "010"]
            .map(|text| Version::parse(text).unwrap());
        assert!(rising.windows(2).all(|pair| pair[0] < pair[1]));
        assert_eq!(Version::parse("2"), Version::parse("2.0.0+build.5"));
    }

    #[test]
    fn what_is_no_version_is_refused() {
        assert!(["", "latest", "1.", "1e3", "2 ", "2024-01-05"].iter().all(|text| Version::parse(text).is_none()));
        assert_eq!([Value::from(1.5), true.into(), Value::Null].map(|value| Version::of(&value)), [None, None, None]);
    }

    #[test]
    fn a_scripts_name_may_go_on_after_its_version() {
        let version = |stem| Version::in_name(stem).map(|version| version.to_string());
        assert_eq!(
            ["002-tags", "v1.2.0", "3.tags", "1.2_tags"].map(|stem| version(stem).unwrap()),
            ["2", "1.2.0", "3", "1.2"]
        );
        assert_eq!(
            ["1-to-2", "v1_1_0", "2.0.0-beta.1", "4_2fa"].map(|stem| version(stem).unwrap()),
            ["2", "1.1.0", "2.0.0-beta.1", "4"]
        );
        assert_eq!(["index", "2fa", "v"].map(version), [None, None, None]);
    }
}
