//! A JSON number that remembers how it was written.

use std::fmt;

use compact_str::{CompactString, ToCompactString};

/// `1` equals `1.0`. Numbers with more digits than a double holds are equal only when their digits are.
#[derive(Clone)]
pub struct Number {
    value: f64,
    /// Absent for a computed number, which is written as JavaScript would write it.
    written: Option<CompactString>,
}

/// A double holds every decimal number of this many digits.
const EXACT_DIGITS: usize = 15;
/// No double has more significant digits, even if it is written out in full.
const MOST_DIGITS: usize = 767;

fn is_integer(written: &str) -> bool {
    written.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-')
}

/// With no sign, point or exponent, and no zeros at either end.
fn significant_digits(written: &str) -> String {
    let mantissa = written.split(['e', 'E']).next().unwrap_or_default();
    mantissa.trim_matches(['-', '.', '0']).replace('.', "")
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

    /// Whether a double cannot stand for the number: it [is rounded](Self::is_rounded), or is a decimal that is too long.
    #[inline]
    pub fn loses_digits(&self) -> bool {
        self.is_rounded() || self.is_rounded_decimal()
    }

    /// `0.10000000000000001` does not count, since that is how C writes the double 0.1.
    fn is_rounded_decimal(&self) -> bool {
        let written = self.written.as_deref().unwrap_or_default();
        if written.len() <= EXACT_DIGITS || !self.value.is_finite() || is_integer(written) {
            return false;
        }
        let mut buffer = ryu_js::Buffer::new();
        let shortest = buffer.format(self.value);
        if written == shortest {
            return false;
        }
        let digits = significant_digits(written);
        let may_be_id = self.value.abs() >= 9e15 && !written.contains(['e', 'E']);
        let precision = digits.len().saturating_sub(1).min(MOST_DIGITS);
        digits != significant_digits(shortest)
            && (may_be_id || digits != significant_digits(&format!("{:.precision$e}", self.value)))
    }

    /// Whether the number has more significant digits than a double surely holds, as an id has and a round one has not.
    /// A decimal counts only if its double loses digits.
    pub fn has_many_digits(&self) -> bool {
        let has_many = |text: &str| is_integer(text) && text.trim_matches(['-', '0']).len() > EXACT_DIGITS;
        self.written.as_deref().map_or_else(|| has_many(&self.to_string()), has_many) || self.is_rounded_decimal()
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
        self.value == other.value && (self.written == other.written || !(self.loses_digits() || other.loses_digits()))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.write(&mut text);
        formatter.write_str(&text)
    }
}
