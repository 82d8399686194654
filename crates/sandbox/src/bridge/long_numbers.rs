//! Takes the digits of long integers through a script, which sees only the nearest double.
//!
//! Each goes in with a mark, which follows it wherever it is moved or copied. A number that comes back without one has
//! been through arithmetic or text. It is known only if all that the script read of that double had the same digits.

use foldhash::HashMap;
use mstudio_document::Number;

/// Below 2^53, a double stands for one integer alone.
pub(super) fn is_long(number: f64) -> bool {
    number.abs() >= 9_007_199_254_740_992.0
}

/// The mark of a number that JavaScript holds with the digits that it was stored with.
const NOT_ROUNDED: u32 = 1;
const FIRST_INDEX: u32 = 2;

/// What is to be written for a long number.
pub(super) enum Digits {
    /// As JavaScript writes it.
    Computed,
    Stored(Number),
    Uncertain,
}

/// The long numbers that scripts have read of the present document.
#[derive(Default)]
pub(super) struct LongNumbers {
    /// How many marks earlier documents took. A script may have kept a number of theirs.
    earlier: u32,
    rounded: Vec<Number>,
    /// By the bits of a double, the different numbers that share it, each with its mark.
    by_double: HashMap<u64, Spellings>,
}

struct Spellings {
    first: Number,
    first_mark: u32,
    /// The marks of the others, by their digits.
    others: HashMap<String, u32>,
}

impl LongNumbers {
    pub fn is_empty(&self) -> bool {
        self.by_double.is_empty()
    }

    pub fn forget(&mut self) {
        *self = Self { earlier: self.earlier.wrapping_add(self.rounded.len() as u32), ..Self::default() };
    }

    /// Notes that a script reads `number`, and gives its mark.
    pub fn mark(&mut self, number: &Number) -> u32 {
        let Self { earlier, rounded, by_double } = self;
        let mut new_mark = || match number.is_rounded() {
            true => {
                rounded.push(number.clone());
                // Should the count wrap around, two numbers go without a mark.
                Some(earlier.wrapping_add(FIRST_INDEX + rounded.len() as u32 - 1)).filter(|mark| *mark >= FIRST_INDEX)
            }
            false => Some(NOT_ROUNDED),
        };
        let known = by_double.entry(number.as_f64().to_bits()).or_insert_with(|| Spellings {
            first: number.clone(),
            first_mark: new_mark().unwrap_or(0),
            others: HashMap::default(),
        });
        match known.first == *number {
            true => known.first_mark,
            false => *known.others.entry(number.to_string()).or_insert_with(|| new_mark().unwrap_or(0)),
        }
    }

    /// `mark` is 0 for none.
    pub fn digits(&self, number: f64, mark: u32) -> Digits {
        match mark {
            // Division by zero gives an infinity too, which has nothing to do with a stored 1e999.
            0 => match self.by_double.get(&number.to_bits()).filter(|_| number.is_finite()) {
                Some(known) if !known.others.is_empty() => Digits::Uncertain,
                Some(known) if known.first.is_rounded() => Digits::Stored(known.first.clone()),
                _ => Digits::Computed,
            },
            NOT_ROUNDED => Digits::Computed,
            _ => {
                let stored = self.rounded.get((mark - FIRST_INDEX).wrapping_sub(self.earlier) as usize);
                stored.filter(|stored| stored.as_f64() == number).cloned().map_or(Digits::Uncertain, Digits::Stored)
            }
        }
    }
}
