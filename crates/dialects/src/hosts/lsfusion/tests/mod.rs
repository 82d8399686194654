//! Tests of the parts that the command line does not show by themselves.

mod modules;
mod properties;
mod recorded;
