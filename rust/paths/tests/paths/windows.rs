use ferrite_paths::{Spot, System, url};
use ferrite_workspace::Platform::{Linux, Windows};

fn system() -> System {
    System { platform: Windows, home: r"C:\Users\Me".into(), variables: [("AppData".into(), r"C:\Data".into())].into() }
}

#[test]
fn drives_and_shares() {
    for (base, path, joined) in [
        (r"C:\a\b", r"..\..\..\c", "C:/c"),
        (r"C:\a", r"\b", "C:/b"),
        (r"C:\a", "d:/b/", "d:/b"),
        (r"\\host\share\a", r"..\..\b", "//host/share/b"),
        (r"C:\a", r"\\host\share", "//host/share/"),
    ] {
        assert_eq!(Windows.join(base, path), joined);
    }
    assert_eq!(Linux.join("/a", r"C:\b"), r"/a/C:\b");
    assert_eq!(
        [r"c:\A\B.txt", r"D:\a", r"C:\ab"].map(|it| Windows.inside(r"C:\a", it)),
        [Some("B.txt".into()), None, None]
    );
    assert_eq!(Linux.inside("/a", "/A/b"), None);
}

#[test]
fn texts() {
    assert_eq!(system().expand(r"%APPDATA%\%none%"), r"C:\Data\%none%");
    assert_eq!(Spot::split(r"C:\a\b.c:12", false).map(|(path, spot)| (path, spot.line)), Some((r"C:\a\b.c", Some(12))));
    for (address, path) in [("file:///C:/a%20b", "C:/a b"), ("file://host/share/a", "//host/share/a")] {
        assert_eq!(
            (url::to_path(address, Windows).unwrap(), url::from_path(path, Windows)),
            (path.into(), address.into())
        );
    }
}

#[test]
fn names_that_windows_would_read_as_others() {
    for path in ["C:/a/b.c.", "C:/a /b", "C:/a/b.c:2", "C:/a/NUL", "//host/share/com1"] {
        assert!(!Windows.takes_as_written(path) && Linux.takes_as_written(path), "{path}");
    }
    for path in ["C:/", "C:/a/.b", "../a b/null", "C:/com/com10"] {
        assert!(Windows.takes_as_written(path), "{path}");
    }
}
