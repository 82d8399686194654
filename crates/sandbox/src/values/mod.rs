//! What JavaScript would lose of a document, in either runtime: the digits of long numbers, the order of integer-like
//! keys, and values that JSON cannot hold.

mod earlier_numbers;
mod long_numbers;
mod losses;
mod sources;

pub(crate) use long_numbers::{DigitsToWrite, EarlierDocuments, LongNumbers, NO_MARK, is_long, needs_mark};
pub use losses::{Exported, Loss};
pub(crate) use losses::{Losses, NotJson, Unstorable};
pub(crate) use sources::{CopySources, may_be_index};
