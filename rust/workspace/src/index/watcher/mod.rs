//! Says which folders have changed. Once a change has been made, the next call knows of it.

mod allowance;
#[cfg(target_os = "linux")]
mod inotify;
#[cfg(any(test, not(target_os = "linux")))]
mod portable;

pub use allowance::Allowance;
#[cfg(target_os = "linux")]
pub use inotify::Watcher;
#[cfg(not(target_os = "linux"))]
pub use portable::Watcher;

/// Each holds a folder, relative to the root.
#[derive(Debug, PartialEq, Eq)]
pub enum Change {
    /// One of its entries came, went or was written.
    In(String),
    /// Nothing at or below it can be trusted.
    Below(String),
}

#[cfg(test)]
mod tests {
    /// The same promises from each kind of watcher.
    macro_rules! promises {
        ($kind:ident) => {
            #[test]
            fn $kind() {
                use super::Change::{Below, In};
                let root = tempfile::tempdir().expect("a folder");
                let inner = root.path().join("a/b");
                std::fs::create_dir_all(&inner).expect("folders");
                let watcher = super::$kind::Watcher::new(root.path(), &Default::default()).expect("a watcher");
                for folder in ["", "a", "a/b"] {
                    assert!(watcher.watch(&root.path().join(folder), &folder.into()));
                    // Wine watches a folder only once it has been listed, as a tree's are.
                    std::fs::read_dir(root.path().join(folder)).expect("a listing").for_each(drop);
                }
                watcher.changes();
                for round in 0..200 {
                    std::fs::write(inner.join("file"), round.to_string()).expect("a write");
                    assert!(watcher.changes().contains(&In("a/b".into())), "round {round}");
                }
                std::fs::read(inner.join("file")).expect("a read");
                assert_eq!(watcher.changes(), []);
                std::fs::rename(&inner, root.path().join("c")).expect("a move");
                let changes = watcher.changes();
                assert!([In("a".into()), Below("a/b".into()), In(String::new())].iter().all(|it| changes.contains(it)));
                watcher.release("a/b");
                std::fs::write(root.path().join("a/file"), "").expect("a write");
                assert!(watcher.changes().contains(&In("a".into())));
            }
        };
    }

    #[cfg(target_os = "linux")]
    promises!(inotify);
    promises!(portable);

    #[test]
    fn the_portable_one_moves_to_a_root_that_took_the_place_of_its_own() {
        use super::Change::{Below, In};
        let outer = tempfile::tempdir().expect("a folder");
        let root = outer.path().join("app");
        std::fs::create_dir(&root).expect("a folder");
        let watcher = super::portable::Watcher::new(&root, &Default::default()).expect("a watcher");
        std::fs::rename(&root, outer.path().join("old")).expect("a move");
        assert_eq!(watcher.changes(), [Below(String::new())]);
        assert!(!watcher.watch(&root, &"".into()));
        std::fs::create_dir(&root).expect("a folder");
        assert_eq!(watcher.changes(), [Below(String::new())]);
        assert_eq!(watcher.changes(), []);
        std::fs::write(root.join("file"), "").expect("a write");
        assert!(watcher.changes().contains(&In(String::new())));
    }
}
