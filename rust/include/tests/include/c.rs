use ferrite_workspace::Platform;

use super::{Asker, check, check_all};
use crate::Tree;

#[test]
fn without_a_database_the_usual_folders_are_tried() {
    let tree = Tree::new(&[
        "src/unix/own.h",
        "src/shared.h",
        "include/api.h",
        "src/unix/config.c",
        "src/unix/wrapped.h",
        "far/deep.h",
        "libs/x/include/x/x.h",
        "far/error.h",
    ]);
    check_all(
        &tree,
        "src/unix/a.c",
        &[
            (r#"#include "o‸wn.h""#, "src/unix/own.h"),
            (r#"‸#  include "shared.h""#, "src/shared.h"),
            ("#include <api.h> // the pub‸lic one", "include/api.h"),
            (r#"#include "con‸fig.h""#, "?config.h"),
            ("#include <wra‸pped.h>", "ask src/unix/wrapped.h"),
            (r#"#include "de‸ep.h""#, "guess far/deep.h"),
            (r#"#include "err‸or.h""#, "guess far/error.h"),
            ("#include <x/‸x.h>", "guess libs/x/include/x/x.h"),
        ],
    );
}

#[test]
fn a_database_gives_each_file_its_own_folders() {
    let tree = Tree::new(&["one/v.h", "two dirs/v.h", "quoted/v.h", "system/v.h", "include/v.h", "far/other.h"]);
    tree.write("build/flags.rsp", "-I../one");
    tree.write("build/compile_commands.json", r#"[
        {"directory": ".", "file": "../src/a.c", "command": "cc -isystem ../system -I \"../two dirs\" -iquote../quoted -c a.c"},
        {"directory": ".", "file": "../lib/b.c", "arguments": ["cc", "@flags.rsp"]}
    ]"#);
    check(&tree, "src/a.c", "#include <‸v.h>", "two dirs/v.h");
    check(&tree, "src/a.c", r#"#include "‸v.h""#, "quoted/v.h");
    check(&tree, "src/a.c", r#"#include "ot‸her.h""#, "ask far/other.h");
    check(&tree, "lib/b.h", "#include <‸v.h>", "one/v.h");
    check(&tree, "two dirs/v.h", "#include_next <‸v.h>", "system/v.h");
}

#[test]
fn a_database_that_cannot_be_used_is_named() {
    let tree = Tree::new(&["include/v.h"]);
    for (content, problem) in [("[{", "EOF"), (r#"[{"directory": "/moved", "file": "a.c"}]"#, "names no file in")] {
        tree.write("compile_commands.json", content);
        check(&tree, "a.c", "#include <‸v.h>", "include/v.h");
        let problems = Asker::new(&tree).ask("a.c", "#include <‸v.h>").problems;
        assert!(problems[0].contains("compile_commands.json") && problems[0].contains(problem), "{problems:?}");
    }
}

#[test]
fn flags_and_the_setting_name_folders_too() {
    let tree = Tree::new(&["one/v.h", "two/v.h"]);
    let mut asker = Asker::new(&tree);
    asker.settings.include_folders = vec!["two".into()];
    asker.check("a.c", "#include <‸v.h>", "two/v.h");
    tree.write("compile_flags.txt", "-Wall\r\n-I\r\none\r\n");
    asker.check("a.c", "#include <‸v.h>", "one/v.h");
}

#[test]
fn the_headers_of_macos() {
    let frameworks = "../sdk/System/Library/Frameworks/Kit.framework/Headers/Kit.h";
    let tree = Tree::new(&["../sdk/usr/include/own_math.h", "../sdk/usr/include/c++/v1/own_math.h", frameworks]);
    let mut asker = Asker::new(&tree);
    asker.system.platform = Platform::MacOs;
    asker.set_variable("SDKROOT", "../sdk");
    asker.check("a.c", "#include <own‸_math.h>", "../sdk/usr/include/own_math.h");
    asker.check("a.cpp", "#include <own‸_math.h>", "../sdk/usr/include/c++/v1/own_math.h");
    asker.check("a.m", "#import <Kit/‸Kit.h>", frameworks);
}

#[test]
fn the_headers_of_windows_are_the_newest() {
    let kit = |version| format!("../x86/Windows Kits/10/Include/{version}/um/windows.h");
    let vector = "../x64/Microsoft Visual Studio/2022/Community/VC/Tools/MSVC/14.38/include/vector";
    let tree = Tree::new(&[&kit("10.0.9600.0"), &kit("10.0.22621.0"), vector]);
    let mut asker = Asker::new(&tree);
    asker.system.platform = Platform::Windows;
    asker.set_variable("PROGRAMFILES", "../x64");
    asker.set_variable("PROGRAMFILES(X86)", "../x86");
    asker.check("a.c", "#include <win‸dows.h>", &kit("10.0.22621.0"));
    asker.check("a.cpp", "#include <vec‸tor>", vector);
}

/// Rust links with the C compiler there, so its headers are installed.
#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn the_headers_of_linux() {
    let tree = Tree::new(&["types.h", "stdio.h"]);
    for name in ["stdio.h", "sys/types.h", "stddef.h"] {
        let outcome = Asker::new(&tree).ask("a.c", &format!("#include <‸{name}>")).outcomes.remove(0);
        let Some(ferrite_paths::Place::Files(files, _)) = outcome.target.place else { panic!("{name}") };
        assert!(files[0].starts_with("/usr") && files[0].ends_with(name), "{files:?}");
    }
}
