//! The real binary, end to end. One module a behaviour.

mod harness;
