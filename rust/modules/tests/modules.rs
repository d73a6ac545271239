//! Bundlers' aliases and packages' entry points. Goto Usage's tests follow them through whole projects.
#![allow(clippy::unwrap_used)]

use std::path::{Path, PathBuf};

use ferrite_modules::{Manifest, Packages, bundler};
use proptest::prelude::*;

#[test]
fn aliases_are_read_however_their_paths_are_written() {
    for (list, import, path) in [
        ("{ '@': path.resolve(__dirname, 'src') }", "@/a", "src/a"),
        ("{ x: 1, '@': fileURLToPath(new URL('./src', import.meta.url)) }", "@/a", "src/a"),
        ("{ ui: join(root, '..', 'app', 'ui') }", "ui", "ui"),
        ("{ '~/': `${__dirname}/src/` }", "~/a", "src/a"),
        ("{ db$: '/src/db.js' }", "db", "src/db.js"),
        ("[{ find: '@', replacement: '/src' }]", "@/a/b", "src/a/b"),
        (r"[{ find: /^@kit\/(.*?)/, replacement: resolve('./kit/$1') }]", "@kit/a", "kit/a"),
        (r"[{ find: /^kit$/, replacement: resolve('./kit/main.ts') }]", "kit", "kit/main.ts"),
    ] {
        let aliases =
            bundler::aliases(Path::new("/app"), &format!("export default {{ resolve: {{ alias: {list} }} }}"));
        assert_eq!(aliases.iter().find_map(|it| it.apply(import)), Some(Path::new("/app").join(path)), "{list}");
        assert_eq!(aliases.iter().find_map(|it| it.apply("@scope/dbx")), None, "{list}");
    }
}

#[test]
fn the_closest_pattern_and_the_usual_conditions_come_first() {
    let folder = tempfile::tempdir().unwrap();
    let exports = r#"{"./*": "./all/*.js", "./a/*": {"browser": "./web/*.js", "default": "./any/*.js"}}"#;
    std::fs::write(folder.path().join("package.json"), format!(r#"{{"name": "kit", "exports": {exports}}}"#)).unwrap();
    let paths = Packages::default().paths(folder.path(), "kit/a/b", &|_| Vec::new());
    assert_eq!(paths[..2], ["any/b.js", "web/b.js"].map(|it| folder.path().join(it)));
}

#[test]
fn a_field_of_the_wrong_type_costs_only_itself() {
    let manifest = Manifest::parse(r#"{"main": false, "dependencies": [], "exports": null, "name": "kit"}"#);
    assert_eq!(manifest.unwrap().name(), Some("kit"));
}

proptest! {
    #[test]
    fn any_configuration_gives_absolute_paths(text in r#"(alias: |find: |replacement: |'a'|'\.\./'|/\^a/|[{}\[\](),:`])*"#) {
        let targets: Vec<PathBuf> = bundler::aliases(Path::new("/app"), &text).into_iter().map(|it| it.target).collect();
        prop_assert!(targets.iter().all(|path| path.has_root()));
    }
}
