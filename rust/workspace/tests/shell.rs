//! Values in shell lines.
#![allow(clippy::unwrap_used)]

use ferrite_workspace::Platform;

#[cfg(unix)]
#[test]
fn a_value_reaches_a_real_shell_whole_however_its_place_is_quoted() {
    let value = "-a b'c\"d $(echo no) `echo no` & %x% \\";
    for place in ["§", "\"§\"", "'§'", "\"it's\" §", "\\\" §", "'\\' §"] {
        let line = Platform::Linux.refer_to_variables(&format!("printf '%s\\n' {place}"), &[('§', "V")]);
        let output = ferrite_workspace::program::shell(&line).env("V", value).output().unwrap();
        assert_eq!(str::from_utf8(&output.stdout).unwrap().lines().last(), Some(value), "{line}");
    }
}

#[test]
fn on_windows_a_value_is_always_inside_one_pair_of_quotes() {
    let line = Platform::Windows.refer_to_variables(r#""C:\it's\" § "§""#, &[('§', "V")]);
    assert_eq!(line, r#""C:\it's\" "%V%" "%V%""#);
}
