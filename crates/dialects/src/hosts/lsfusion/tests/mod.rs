//! Tests of the parts that the command line does not show by themselves.

mod properties;
mod recorded;
