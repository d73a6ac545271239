//! Where compilers keep the system's headers. No compiler is asked.

use std::path::{Path, PathBuf};

use ferrite_paths::unique;
use ferrite_workspace::Platform;

use crate::languages::site::{Site, matching};

const XCODE: &str = "/Applications/Xcode.app/Contents/Developer";
const COMMAND_LINE_TOOLS: &str = "/Library/Developer/CommandLineTools";

/// Patterns for folders, in the compiler's order.
struct Layout {
    cpp: Vec<String>,
    c: Vec<String>,
}

pub fn header(site: &Site, name: &str) -> Option<PathBuf> {
    site.first(folders(site), &[name]).or_else(|| {
        let (framework, header) = name.split_once('/').filter(|_| site.system.platform == Platform::MacOs)?;
        let frameworks = sdks(site).into_iter().map(|sdk| format!("{sdk}/System/Library/Frameworks"));
        site.first(frameworks, &[format!("{framework}.framework/Headers/{header}")])
    })
}

pub fn folders(site: &Site) -> Vec<PathBuf> {
    let layout = match site.system.platform {
        Platform::Linux => linux(),
        Platform::MacOs => macos(site),
        Platform::Windows => windows(site),
    };
    let existing = |variable: &str, patterns: &[String]| {
        let found = patterns.iter().flat_map(|pattern| matching(Path::new(""), pattern));
        site.listed_in(variable).into_iter().chain(found).collect::<Vec<_>>()
    };
    let c = [site.listed_in("INCLUDE"), existing("C_INCLUDE_PATH", &layout.c)].concat();
    let cpp = || existing("CPLUS_INCLUDE_PATH", &layout.cpp);
    // C++ has a `math.h` of its own, and a `.h` file may be in either language.
    unique(match site.ending() {
        ".c" | ".m" | ".S" => c,
        ".h" => [c, cpp()].concat(),
        _ => [cpp(), c].concat(),
    })
}

fn linux() -> Layout {
    let target = format!("{}-*linux*", std::env::consts::ARCH);
    Layout {
        cpp: vec![
            "/usr/include/c++/*".into(),
            format!("/usr/include/{target}/c++/*"),
            format!("/usr/include/c++/*/{target}"),
            "/usr/include/c++/*/backward".into(),
        ],
        c: vec![
            format!("/usr/lib*/gcc/{target}/*/include"),
            "/usr/local/include".into(),
            format!("/usr/include/{target}"),
            "/usr/include".into(),
            "/usr/lib*/clang/*/include".into(),
        ],
    }
}

fn sdks(site: &Site) -> Vec<String> {
    let installed = [
        format!("{XCODE}/Platforms/MacOSX.platform/Developer/SDKs/MacOSX.sdk"),
        format!("{COMMAND_LINE_TOOLS}/SDKs/MacOSX.sdk"),
    ];
    site.system.variables.get("SDKROOT").cloned().into_iter().chain(installed).collect()
}

fn macos(site: &Site) -> Layout {
    let sdks = sdks(site);
    let mut c = vec![
        "/usr/local/include".into(),
        format!("{XCODE}/Toolchains/XcodeDefault.xctoolchain/usr/lib/clang/*/include"),
        format!("{COMMAND_LINE_TOOLS}/usr/lib/clang/*/include"),
    ];
    c.extend(sdks.iter().map(|sdk| format!("{sdk}/usr/include")));
    c.extend(["/opt/homebrew/include", "/opt/local/include"].map(String::from));
    Layout { cpp: sdks.iter().map(|sdk| format!("{sdk}/usr/include/c++/v1")).collect(), c }
}

fn windows(site: &Site) -> Layout {
    let mut c: Vec<_> = ["%ProgramFiles%", "%ProgramFiles(x86)%"]
        .map(|programs| format!("{programs}/Microsoft Visual Studio/*/*/VC/Tools/MSVC/*/include"))
        .into();
    c.extend(
        ["ucrt", "um", "shared", "winrt"].map(|part| format!("%ProgramFiles(x86)%/Windows Kits/10/Include/*/{part}")),
    );
    c.push("%SystemDrive%/msys64/*64/include".into());
    let expand = |pattern: &str| site.system.expand_variables(pattern);
    Layout {
        cpp: vec![expand("%SystemDrive%/msys64/*64/include/c++/*")],
        c: c.iter().map(|pattern| expand(pattern)).collect(),
    }
}
