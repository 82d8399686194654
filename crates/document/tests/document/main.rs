mod decoding;
mod diffing;
mod properties;
mod reading;
mod rewriting;
