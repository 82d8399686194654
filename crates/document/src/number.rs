//! A JSON number that remembers how it was written.

use std::fmt;

use compact_str::{CompactString, ToCompactString};

/// `1` equals `1.0`. Integers too large for a double are equal only when their digits are.
#[derive(Clone)]
pub struct Number {
    value: f64,
    /// Absent for a computed number, which is written as JavaScript would write it.
    written: Option<CompactString>,
}

/// A double holds every decimal number of this many digits.
const EXACT_DIGITS: usize = 15;

fn is_integer(written: &str) -> bool {
    written.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-')
}

impl Number {
    /// `None` for NaN and the infinities, which JSON lacks.
    pub fn from_f64(value: f64) -> Option<Self> {
        value.is_finite().then_some(Self { value, written: None })
    }

    /// `written` must follow JSON's grammar.
    pub(crate) fn written(written: &str, value: f64) -> Self {
        Self { value, written: Some(written.into()) }
    }

    /// What JavaScript sees.
    pub fn as_f64(&self) -> f64 {
        self.value
    }

    pub fn as_i64(&self) -> Option<i64> {
        let exact = self.written.as_ref().and_then(|written| written.parse().ok());
        exact.or_else(|| (self.value.fract() == 0.0 && self.value.abs() < 9e18).then_some(self.value as i64))
    }

    /// Whether JavaScript would write other digits back: a long integer, or one past a double's range.
    pub fn is_rounded(&self) -> bool {
        self.written.as_ref().is_some_and(|written| {
            !self.value.is_finite()
                || (written.len() > EXACT_DIGITS
                    && self.value.abs() >= 9e15
                    && is_integer(written)
                    && written != ryu_js::Buffer::new().format(self.value))
        })
    }

    /// Whether it is written as an integer with more significant digits than a double is sure to hold, as an id is and
    /// a round number is not.
    pub fn has_many_digits(&self) -> bool {
        let has_many = |text: &str| is_integer(text) && text.trim_matches(['-', '0']).len() > EXACT_DIGITS;
        self.written.as_deref().map_or_else(|| has_many(&self.to_string()), has_many)
    }

    pub(crate) fn write(&self, out: &mut String) {
        match &self.written {
            Some(written) => out.push_str(written),
            None => out.push_str(ryu_js::Buffer::new().format(self.value)),
        }
    }
}

impl From<i64> for Number {
    fn from(value: i64) -> Self {
        Self { value: value as f64, written: Some(value.to_compact_string()) }
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value && (self.written == other.written || !(self.is_rounded() || other.is_rounded()))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.write(&mut text);
        formatter.write_str(&text)
    }
}
