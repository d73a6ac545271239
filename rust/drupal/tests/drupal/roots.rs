//! Which trees are sites.

use std::fs;

use ferrite_workspace::{FolderPatterns, Task};

use crate::support::Site;

const LIST: &str = "Drupal.sublime-projectcompletions";

/// Saves `open/src/a.php`. The folder in which a list then is, or why there is none.
fn save(files: &[&str]) -> &'static str {
    let tree = Site::with(&files.iter().chain(&["open/src/a.php"]).map(|name| (*name, "")).collect::<Vec<_>>());
    let open = [FolderPatterns { root: tree.root().join("open"), ..FolderPatterns::default() }];
    let Some(site) = ferrite_drupal::Site::of(&tree.workspace, &tree.root().join("open/src/a.php"), &open) else {
        assert_eq!(tree.workspace.sizes(), []);
        return "no site";
    };
    site.write_list(&Task::default()).unwrap();
    [".", "open"].into_iter().find(|it| fs::exists(tree.root().join(it).join(LIST)).unwrap()).unwrap_or("no list")
}

#[test]
fn signs() {
    for (sign, expected) in [
        ("open/web/core/includes/bootstrap.inc", "open"),
        ("open/sites/all/modules/shop/shop.module", "open"),
        ("open/web/themes/custom/olive/olive.info.yml", "open"),
        ("open/shop.info.yml", "open"),
        ("open/repo/widget-1.0.module", "no site"),
        ("open/vendor/shop.module", "no site"),
        ("open/src/app.module/index.ts", "no site"),
    ] {
        assert_eq!(save(&["open/a.sublime-project", sign]), expected, "{sign}");
    }
}

#[test]
fn a_project_file_above_the_open_folder_counts_only_in_a_sites_root() {
    assert_eq!(save(&["a.sublime-project", "includes/bootstrap.inc"]), ".");
    assert_eq!(save(&["a.sublime-project", "other/shop.module"]), "no site");
    assert_eq!(save(&["a.sublime-project", "open/shop.module"]), "no list");
}

#[test]
fn without_a_project_a_list_is_kept_up_but_never_begun() {
    assert_eq!(save(&["open/shop.module"]), "no list");
    let tree = Site::with(&[(LIST, ""), ("a.test", "<?php function a() {} namespace B; function c() {}")]);
    let open = [FolderPatterns { root: tree.root().into(), ..FolderPatterns::default() }];
    let site = ferrite_drupal::Site::of(&tree.workspace, &tree.root().join("a.test"), &open).unwrap();
    site.write_list(&Task::default()).unwrap();
    assert_eq!(fs::read_to_string(tree.root().join(LIST)).unwrap(), "a\ta()\n");
}
