//! What a result loses as it becomes JSON.

use mstudio_document::{MAX_DEPTH, ReadError, ReadFault, Text, Value, pointer};
use serde::Deserialize;

use super::{DigitsToWrite, LongNumbers};
use crate::script_error::{RESULT_PAST_LIMIT, ScriptError};

const MOST_LOSSES: usize = 20;
const UNCERTAIN: &str = "a long integer that JavaScript cannot tell from another";
const ROUNDED_TEXT: &str = "text with the rounded digits of a long integer";

pub struct Exported {
    /// `None` where JSON has nothing to write, as for `undefined`.
    pub value: Option<Value>,
    pub losses: Vec<Loss>,
}

/// Something that JSON could not hold.
#[derive(Clone, Debug)]
pub struct Loss {
    /// A pointer below the exported value.
    pub pointer: String,
    /// "NaN", "a Map".
    pub what: String,
    /// "is stored as null".
    pub fate: &'static str,
}

impl Loss {
    /// Whether this is a long integer whose digits are not known. Such a result must not be stored.
    pub fn is_uncertain_integer(&self) -> bool {
        self.what == UNCERTAIN
    }

    /// Whether this is a string or a key that was made from a long integer, and has other digits.
    pub fn is_rounded_text(&self) -> bool {
        self.what == ROUNDED_TEXT
    }
}

/// A value that JSON has no way to write.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum NotJson {
    NotANumber,
    Infinity,
    Function,
    Symbol,
    /// `undefined`, where the document had a value.
    Dropped,
    /// `undefined`, at the end of a list.
    Hole,
    /// An object of this class, which hides what it holds.
    Instance(String),
}

/// Why a result cannot be stored at all.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Unstorable {
    BigInt,
    Circular,
    TooDeep,
    TooLarge,
    #[serde(skip)]
    Unreadable(ReadError),
}

impl From<Unstorable> for ScriptError {
    fn from(cause: Unstorable) -> Self {
        let past_limit = |message| Self { message, code: Some(RESULT_PAST_LIMIT.to_owned()), ..Self::default() };
        let wrong_type = |message: &str| Self { name: "TypeError".into(), message: message.into(), ..Self::default() };
        match cause {
            Unstorable::BigInt => wrong_type("the result holds a BigInt, which JSON cannot store"),
            Unstorable::Circular => wrong_type("the result contains itself, so JSON cannot store it"),
            Unstorable::TooDeep => past_limit(format!("The result nests deeper than the limit of {MAX_DEPTH} levels.")),
            Unstorable::TooLarge => past_limit("The result is too large to store.".to_owned()),
            Unstorable::Unreadable(error) if error.fault == ReadFault::PastLimit => {
                past_limit(format!("The result cannot be stored: {}.", error.message))
            }
            Unstorable::Unreadable(error) => wrong_type(&error.message),
        }
    }
}

/// The losses of one export. Pointers are built on the way out of the walk, as losses are rare.
#[derive(Default)]
pub(crate) struct Losses(pub Vec<Loss>);

impl Losses {
    fn push(&mut self, what: impl Into<String>, fate: &'static str) {
        if self.0.len() < MOST_LOSSES {
            self.0.push(Loss { pointer: String::new(), what: what.into(), fate });
        }
    }

    pub fn add(&mut self, value: NotJson) {
        match value {
            NotJson::NotANumber => self.push("NaN", "is stored as null"),
            NotJson::Infinity => self.push("Infinity", "is stored as null"),
            NotJson::Function => self.push("a function", "is left out"),
            NotJson::Symbol => self.push("a symbol", "is left out"),
            NotJson::Dropped => self.push("undefined", "drops the value that was there"),
            NotJson::Hole => self.push("undefined", "is stored as null"),
            NotJson::Instance(class) => self.push(format!("a {class}"), "is stored as an empty object"),
        }
    }

    /// Puts the losses from `first` on below a key.
    pub fn place(&mut self, first: usize, key: impl std::fmt::Display) {
        for loss in &mut self.0[first..] {
            loss.pointer.insert_str(0, &pointer::join("", &key));
        }
    }

    /// For a new string or key.
    pub fn check_digits(&mut self, text: &Text, long_numbers: &mut LongNumbers) {
        if long_numbers.is_rounded_in(text.as_str()) {
            self.push(ROUNDED_TEXT, "is stored so");
        }
    }

    /// What is stored for a script's number.
    pub fn number(&mut self, number: f64, digits: DigitsToWrite) -> Value {
        match digits {
            DigitsToWrite::Stored(stored) => Value::Number(stored),
            DigitsToWrite::Computed if number.is_finite() => number.into(),
            DigitsToWrite::Computed => {
                self.add(if number.is_nan() { NotJson::NotANumber } else { NotJson::Infinity });
                Value::Null
            }
            DigitsToWrite::Uncertain => {
                // An uncertain integer fails the document, so it is reported even past the limit on losses.
                if !self.0.iter().any(Loss::is_uncertain_integer) {
                    self.0.push(Loss { pointer: String::new(), what: UNCERTAIN.into(), fate: "is stored rounded" });
                }
                number.into()
            }
        }
    }
}
