//! Holds today's code to what release b973b51 offered and wrote. See the README in this folder.

mod api;
