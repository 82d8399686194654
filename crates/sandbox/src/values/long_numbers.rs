//! Takes the digits of long integers through a script, which sees only the nearest double.
//!
//! Each goes in with a mark, which follows it wherever it is moved or copied. A number that comes back without one has
//! been computed, and never gets stored digits. It is uncertain if it could be taken for an integer that went in.
//!
//! A smaller number with too many decimals has a mark as well. Without it, it is written as the host would write it.

use std::{ops::RangeInclusive, sync::Arc};

use foldhash::HashMap;
use mstudio_document::{Number, Object, Value};

use super::earlier_numbers::EarlierNumbers;

/// Below 2^53, a double stands for one integer alone.
pub(crate) fn is_long(number: f64) -> bool {
    number.abs() >= 9_007_199_254_740_992.0
}

pub(crate) fn needs_mark(number: &Number) -> bool {
    is_long(number.as_f64()) || number.loses_digits()
}

/// The lengths of the long integers that JavaScript writes with no exponent.
const LONG_DIGITS: RangeInclusive<usize> = 16..=21;
/// Up to this length, looking for digits in a text costs less than looking for long numbers in its document.
const SHORT_TEXT: usize = 4096;

pub(crate) const NO_MARK: u32 = 0;
/// The mark of a number that JavaScript holds with the digits that it was stored with.
const NOT_ROUNDED: u32 = 1;
const FIRST_INDEX: u32 = 2;

/// What is to be written for a long number.
pub(crate) enum DigitsToWrite {
    /// As JavaScript writes it.
    Computed,
    Stored(Number),
    Uncertain,
}

/// Whether a script can still have numbers of earlier documents.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum EarlierDocuments {
    MayBeKept,
    Gone,
}

/// What a mark from [`FIRST_INDEX`] on stands for.
enum MarkMeaning {
    Rounded(Number),
    /// The key of a Map or a Set, with the mark that all keys of its double had. It is [`NO_MARK`] once they differ.
    Key(u32),
}

/// The long numbers of the present document.
#[derive(Default)]
pub(crate) struct LongNumbers {
    /// How many marks earlier documents took. A script may have kept a number of theirs.
    taken: u32,
    meanings: Vec<MarkMeaning>,
    /// By the bits of a double, the different numbers that share it.
    by_double: HashMap<u64, Spellings>,
    /// By the bits of a double, its mark as a key.
    keys: HashMap<u64, u32>,
    /// Values that went in, and may hold long numbers that no script has read.
    unsearched: Vec<Value>,
    /// By address, the objects among them that were searched. A host may lend the same one many times.
    searched: HashMap<usize, Arc<Object>>,
    earlier: EarlierNumbers,
}

#[derive(Default)]
struct Spellings {
    /// The marks of the numbers that JavaScript rounds, by their digits.
    rounded: HashMap<String, u32>,
    /// One of these numbers [has too many digits](Number::has_many_digits) to be told from its neighbours.
    has_many_digits: bool,
    /// JavaScript writes a number with that many digits as another integer.
    loses_digits: bool,
}

impl LongNumbers {
    pub fn note_input(&mut self, value: &Value) {
        self.unsearched.push(value.clone());
    }

    /// Whether the document has a long number, read or not.
    pub fn has_any(&mut self) -> bool {
        if self.by_double.is_empty() {
            self.search_inputs();
        }
        !self.by_double.is_empty()
    }

    fn search_inputs(&mut self) {
        while let Some(input) = self.unsearched.pop() {
            match &input {
                Value::Array(items) => self.unsearched.extend_from_slice(items),
                Value::Object(object) if self.searched.insert(Arc::as_ptr(object).addr(), object.clone()).is_some() => {
                }
                _ => self.search(&input),
            }
        }
    }

    fn search(&mut self, value: &Value) {
        match value {
            Value::Number(number) if needs_mark(number) => _ = self.mark(number),
            Value::Array(items) => items.iter().for_each(|item| self.search(item)),
            Value::Object(members) => members.iter().for_each(|(_, member)| self.search(member)),
            _ => {}
        }
    }

    /// Ends a document.
    pub fn forget(&mut self) {
        let mut earlier = std::mem::take(&mut self.earlier);
        self.by_double.iter().filter(|(_, known)| known.loses_digits).for_each(|(bits, _)| earlier.add(*bits));
        *self = Self { taken: self.taken.wrapping_add(self.meanings.len() as u32), earlier, ..Self::default() };
    }

    /// Notes that a script is given `number`, and gives its mark.
    pub fn mark(&mut self, number: &Number) -> u32 {
        let Self { taken, meanings, by_double, .. } = self;
        let known = by_double.entry(number.as_f64().to_bits()).or_default();
        let has_many_digits = number.has_many_digits();
        known.has_many_digits |= has_many_digits;
        if !number.loses_digits() {
            return NOT_ROUNDED;
        }
        known.loses_digits |= has_many_digits && is_long(number.as_f64());
        let new_mark = || add(meanings, *taken, MarkMeaning::Rounded(number.clone()));
        *known.rounded.entry(number.to_string()).or_insert_with(new_mark)
    }

    /// The mark for a key of a Map or a Set, which takes two integers that round alike for one.
    pub fn mark_as_key(&mut self, number: f64, mark: u32) -> u32 {
        let Some(&key_mark) = self.keys.get(&number.to_bits()) else {
            if mark == NO_MARK {
                return NO_MARK;
            }
            let key_mark = add(&mut self.meanings, self.taken, MarkMeaning::Key(mark));
            self.keys.insert(number.to_bits(), key_mark);
            return key_mark;
        };
        let index = self.index(key_mark);
        if let Some(MarkMeaning::Key(shared)) = self.meanings.get_mut(index)
            && ![key_mark, *shared].contains(&mark)
        {
            *shared = NO_MARK;
        }
        key_mark
    }

    /// Whether `text` holds the digits that JavaScript writes for an integer of the document that has others.
    pub fn is_rounded_in(&mut self, text: &str) -> bool {
        if text.len() < *LONG_DIGITS.start() || (text.len() > SHORT_TEXT && !self.has_any()) {
            return false;
        }
        let runs = text.as_bytes().split(|byte| !byte.is_ascii_digit()).filter(|run| LONG_DIGITS.contains(&run.len()));
        runs.filter_map(|run| str::from_utf8(run).ok()).any(|digits| {
            self.search_inputs();
            let is_lost = |double: f64| self.by_double.get(&double.to_bits()).is_some_and(|known| known.loses_digits);
            let is_written = |double: f64| Number::from_f64(double).is_some_and(|number| number.to_string() == digits);
            digits.parse().is_ok_and(|double: f64| (is_lost(double) || is_lost(-double)) && is_written(double))
        })
    }

    fn index(&self, mark: u32) -> usize {
        mark.wrapping_sub(FIRST_INDEX).wrapping_sub(self.taken) as usize
    }

    /// `like` is what stood at the number's place.
    pub fn digits(
        &mut self,
        number: f64,
        mark: u32,
        like: Option<&Value>,
        earlier_documents: EarlierDocuments,
    ) -> DigitsToWrite {
        match (mark, self.meanings.get(self.index(mark))) {
            // Division by zero gives an infinity too, which has nothing to do with a stored 1e999.
            (NO_MARK, _) if !number.is_finite() => DigitsToWrite::Computed,
            (NOT_ROUNDED, _) => DigitsToWrite::Computed,
            (NO_MARK, _) => self.unmarked(number, like, earlier_documents),
            (_, Some(MarkMeaning::Rounded(stored))) if stored.as_f64() == number => {
                DigitsToWrite::Stored(stored.clone())
            }
            (_, Some(&MarkMeaning::Key(shared))) if shared != mark => {
                self.digits(number, shared, like, earlier_documents)
            }
            // The mark is from an earlier document.
            _ if !is_long(number) => DigitsToWrite::Computed,
            _ if number.is_finite() => self.unmarked(number, like, EarlierDocuments::MayBeKept),
            _ => DigitsToWrite::Uncertain,
        }
    }

    fn unmarked(&mut self, number: f64, like: Option<&Value>, earlier_documents: EarlierDocuments) -> DigitsToWrite {
        self.search_inputs();
        let known = self.by_double.get(&number.to_bits());
        let may_be_earlier =
            earlier_documents == EarlierDocuments::MayBeKept && self.earlier.may_hold(number.to_bits());
        if may_be_earlier || known.is_some_and(|known| known.loses_digits) {
            return DigitsToWrite::Uncertain;
        }
        match like {
            // The host would write the integer that is there.
            Some(Value::Number(like)) if like.as_f64() == number && known.is_some() => {
                DigitsToWrite::Stored(like.clone())
            }
            _ if known.is_some_and(|known| known.has_many_digits) => DigitsToWrite::Uncertain,
            _ => DigitsToWrite::Computed,
        }
    }
}

/// Gives the new mark. If the counter wraps around, two numbers get no mark.
fn add(meanings: &mut Vec<MarkMeaning>, taken: u32, meaning: MarkMeaning) -> u32 {
    let mark = taken.wrapping_add(FIRST_INDEX + meanings.len() as u32);
    meanings.push(meaning);
    if mark >= FIRST_INDEX { mark } else { NO_MARK }
}
