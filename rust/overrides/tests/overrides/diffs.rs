//! Diffs, beside `patch`.

use std::fs;

use ferrite_overrides::unified_diff;
use proptest::prelude::*;

use crate::run;

fn text() -> impl Strategy<Value = String> {
    "((a|b|é|--- a|\\+|@@|\\\\| |)\n){0,14}(end)?"
}

proptest! {
    #[test]
    fn patch_turns_the_base_into_the_override(old in text(), new in text(), context in 0..5usize) {
        let hunks = unified_diff(&old, &new, context);
        prop_assert_eq!(hunks.is_empty(), old == new);
        prop_assume!(old != new);
        let files = [("old", &*old), ("diff", &format!("--- old\n+++ new\n{hunks}"))];
        let (output, folder) = run("patch", &["--force", "--fuzz=0", "--output=new", "old", "diff"], &files);
        prop_assert!(output.status.success(), "{:?}", output);
        prop_assert_eq!(fs::read_to_string(folder.path().join("new")).unwrap(), new);
    }
}
