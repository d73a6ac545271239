use super::{Asker, check, check_all};
use crate::Tree;

#[test]
fn javascript() {
    let tree = Tree::new(&[
        "src/cart.ts",
        "src/ui/index.tsx",
        "src/App.vue",
        "src/both.js",
        "src/both.ts",
        "src/both/index.js",
        "src/path.js",
        "src/debug.js",
        "src/other.js",
        "index.js",
        "node_modules/m/lib/m.js",
        "tools/theme.ts",
        "tools/skin.ts",
        "packages/kit/src/index.ts",
        "src/a.hbs",
    ]);
    tree.write("package.json", r#"{"dependencies": {"debug": "4"}, "workspaces": ["packages/*"]}"#);
    tree.write("packages/kit/package.json", r#"{"name": "@my/kit", "main": "dist/index.js"}"#);
    tree.write("tsconfig.json", r#"{"compilerOptions": {"paths": {"@/*": ["./src/*"]}}}"#);
    tree.write("node_modules/m/package.json", r#"{"main": "lib/m.js"}"#);
    check_all(
        &tree,
        "src/main.ts",
        &[
            ("import x from '@/‸ui'", "src/ui/index.tsx"),
            ("export * from './ca‸rt.js'", "src/cart.ts"),
            ("import {\n  ‸a, // it's\n  b,\n} from './both'", "src/both.ts"),
            ("await import(/* lazy */ '‸m')", "node_modules/m/lib/m.js"),
            ("import App from './A‸pp'", "src/App.vue"),
            ("import raw from './cart.ts?r‸aw'", "src/cart.ts"),
            ("import kit from '@my/k‸it'", "packages/kit/src/index.ts"),
            ("import theme from './sk‸in' // http://localhost/doc", "?./skin"),
            ("import x from './skin' // see tools/th‸eme.ts", "tools/theme.ts"),
            ("entry: '@/‸ui'", "src/ui/index.tsx"),
        ],
    );
    check_all(
        &tree,
        "src/main.js",
        &[
            ("require('./bo‸th')", "src/both.js"),
            ("require('./bo‸th/')", "src/both/index.js"),
            ("module.exp‸orts = require('..')", "index.js"),
            ("const pa‸th = require('path')", "?path"),
            ("require('deb‸ug')", "?debug"),
            ("require('oth‸er')", "ask src/other.js"),
        ],
    );
    let mut asker = Asker::new(&tree);
    asker.settings.auto_extension[0] =
        ferrite_paths::include::Affixes { prefix: String::new(), extension: ".hbs".into() };
    asker.check("src/main.js", "require('./‸a')", "src/a.hbs");
}

#[test]
fn stylesheets() {
    let tree = Tree::new(&[
        "s/colors/_index.scss",
        "vendor/_colors.scss",
        "vendor/_far.scss",
        "s/_v.sass",
        "s/_math.scss",
        "s/_a.scss",
        "node_modules/kit/scss/_grid.scss",
        "s/mixins.less",
    ]);
    check_all(
        &tree,
        "s/main.scss",
        &[
            (r#"@use "col‸ors" as c;"#, "s/colors/_index.scss"),
            (r#"@import "a", "‸v";"#, "s/_v.sass"),
            (r#"@forward "a.sc‸ss";"#, "s/_a.scss"),
            (r#"@use "~kit/scss/gr‸id";"#, "node_modules/kit/scss/_grid.scss"),
            (r#"@use "sass:ma‸th";"#, "?sass:math"),
            (r#"@use "f‸ar";"#, "ask vendor/_far.scss"),
        ],
    );
    check(&tree, "s/main.sass", "@import ‸v", "s/_v.sass");
    check(&tree, "s/main.less", "@import (reference) 'mix‸ins';", "s/mixins.less");
}
