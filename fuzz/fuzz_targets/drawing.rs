#![no_main]

// The reader catches its crate's panics, which libFuzzer's hook would count as crashes. One that gets out still does.
libfuzzer_sys::fuzz_target!(init: drop(std::panic::take_hook()), |bytes: &[u8]| {
    stockyard_planner::internals::fuzzing::drawing(bytes)
});
