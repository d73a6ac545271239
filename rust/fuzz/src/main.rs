//! libFuzzer's entry. `FERRITE_FUZZ` names the target, so that one build serves them all.
#![no_main]

use std::sync::LazyLock;

static NAME: LazyLock<String> = LazyLock::new(|| std::env::var("FERRITE_FUZZ").expect("FERRITE_FUZZ names a target"));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ferrite_fuzz::run(&NAME, bytes));
