//! The version of a database's structure: numbers that compare as if padded with zeros.

use std::{cmp::Ordering, fmt, rc::Rc, str::FromStr};

/// The platform reads each number as a Java `int`.
const LARGEST_PART: u32 = i32::MAX as u32;

#[derive(Clone, Debug)]
pub struct DbVersion(Rc<[u32]>);

impl DbVersion {
    /// What a database has before any block was applied to it.
    pub fn first() -> Self {
        Self([0, 0].into())
    }

    /// A version a little above this one, for a new block.
    pub fn next(&self) -> Self {
        let mut parts = self.0.to_vec();
        match parts.last_mut() {
            Some(last) if *last < LARGEST_PART => *last += 1,
            _ => parts.push(1),
        }
        Self(parts.into())
    }

    fn significant(&self) -> &[u32] {
        &self.0[..self.0.iter().rposition(|part| *part != 0).map_or(0, |last| last + 1)]
    }
}

impl FromStr for DbVersion {
    /// A sentence without its full stop.
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let number = |part: &str| {
            if part.is_empty() || !part.bytes().all(|byte| byte.is_ascii_digit()) {
                return Err(format!("'{text}' is not a version. Write numbers joined by dots, such as 1.2"));
            }
            part.parse().ok().filter(|number| *number <= LARGEST_PART).ok_or_else(|| {
                format!("{part} is past {LARGEST_PART}, the most that a part of a version can be. Split it with dots")
            })
        };
        text.strip_prefix('V').unwrap_or(text).split('.').map(number).collect::<Result<_, _>>().map(Self)
    }
}

impl fmt::Display for DbVersion {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0.iter().map(u32::to_string).collect::<Vec<_>>().join("."))
    }
}

impl Ord for DbVersion {
    fn cmp(&self, other: &Self) -> Ordering {
        self.significant().cmp(other.significant())
    }
}

impl PartialOrd for DbVersion {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for DbVersion {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for DbVersion {}
