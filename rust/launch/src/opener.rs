//! What the system's opener runs.

use std::path::Path;

use ferrite_workspace::Platform;

/// Programs, scripts, installers and shortcuts. A shared folder may hold any system's, so all ask everywhere.
const EVERYWHERE: &str = "apk app appimage application bat cmd com command cpl deb desktop dmg exe flatpakref hta jar jnlp \
    jse lnk msc msi pif pkg ps1 py pyc pyo pyw pyz pyzw reg rpm run scr sh snap url vbe vbs wsf";
const WINDOWS: &str = "ade adp ahk appinstaller appref-ms appx appxbundle chm diagcab gadget hlp inf ins iso isp js \
    library-ms mde msix msixbundle msp mst msu pl ps1xml psc1 rb rbw rdp scf sct search-ms searchconnector-ms \
    settingcontent-ms shb shs theme themepack vb vhd vhdx vsix vsto website ws wsc wsh xbap xll";
const MACOS: &str = "action applescript fileloc inetloc mobileconfig mpkg osax prefpane saver scpt scptd terminal tool \
    webloc workflow";

/// Whether the system's opener may run a file, and not only show it. `pathext` is that variable of Windows.
pub fn may_run(path: &Path, platform: Platform, pathext: &str) -> bool {
    // Windows drops a name's final dots and spaces, and an application on macOS is a folder.
    let name = path.to_string_lossy().to_lowercase();
    let ending = name.trim_end_matches(['.', ' ', '/']).rsplit_once('.').map_or("", |(_, ending)| ending);
    let pathext = pathext.to_lowercase();
    let own: &[&str] = match platform {
        Platform::Windows => &[WINDOWS, &pathext],
        Platform::MacOs => &[MACOS],
        Platform::Linux => &[],
    };
    let mut endings = own.iter().chain([&EVERYWHERE]).flat_map(|list| list.split([' ', ';', '.']));
    // The opener follows a link.
    let target = path.canonicalize().ok().filter(|_| path.is_symlink());
    is_marked_executable(path)
        || (!ending.is_empty() && endings.any(|it| it == ending))
        || target.is_some_and(|target| may_run(&target, platform, &pathext))
}

#[cfg(unix)]
fn is_marked_executable(path: &Path) -> bool {
    use std::os::unix::fs::PermissionsExt;
    path.metadata().is_ok_and(|it| it.is_file() && it.permissions().mode() & 0o111 != 0)
}

#[cfg(not(unix))]
fn is_marked_executable(_: &Path) -> bool {
    false
}
