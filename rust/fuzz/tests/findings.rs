//! Inputs that once broke a target.

const FINDINGS: &[(&str, &str)] = &[];

#[test]
fn every_finding_keeps_its_targets_promises() {
    FINDINGS.iter().for_each(|(target, text)| ferrite_fuzz::run(target, text.as_bytes()));
}
