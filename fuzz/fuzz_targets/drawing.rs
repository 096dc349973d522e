#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| stockyard_planner::internals::fuzzing::drawing(bytes));
