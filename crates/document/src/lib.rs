//! Documents without loss: decoding, JSON in and out, and the structural diff.
//!
//! [`parse`] gives a [`Value`], which is cheap to clone and to compare. [`rewrite`] writes a changed
//! value over the text that the old one came from, so that what did not change keeps its bytes.

mod align;
mod change;
mod code_page;
mod decode;
mod diff;
mod fingerprint;
mod limits;
mod number;
mod object;
mod order;
mod parse;
mod patch;
pub mod pointer;
mod position;
mod rewrite;
mod text;
mod value;
mod words;
mod write;

pub use change::{Cause, Change, ChangeKind, Rule};
pub use code_page::CodePage;
pub use decode::{Encoding, decode, refuse_other_kinds};
pub use diff::{Edit, diff, diff_in_order, each_edit_in_order};
pub use limits::{Extent, MAX_DEPTH, MAX_VALUES};
pub use number::Number;
pub use object::Object;
pub use parse::parse;
pub use patch::{Operation, patch};
pub use position::{Damage, Position, ReadError, ReadFault};
pub use rewrite::rewrite;
pub use text::Text;
pub use value::{Array, Value};
pub use words::{Span, SpanKind, words};
