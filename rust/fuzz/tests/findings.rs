//! Inputs that once broke a target.

const FINDINGS: &[(&str, &str)] = &[
    // The formatter dropped control characters.
    ("cfml-script", "component {\n\ta-\u{1}b\n}"),
    ("cfml-tags", "<cfscript>\napplication.\0.y();\n"),
    // A docblock was taken for that of a declaration before it.
    ("php", "function function /** a */ b"),
];

#[test]
fn every_finding_keeps_its_targets_promises() {
    FINDINGS.iter().for_each(|(target, text)| ferrite_fuzz::run(target, text.as_bytes()));
}
