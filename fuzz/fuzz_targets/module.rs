#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| mstudio_engine::probes::module(bytes));
