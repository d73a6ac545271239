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
    asker.settings.auto_extension[0] = ferrite_include::Affixes { prefix: String::new(), extension: ".hbs".into() };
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

#[test]
fn java_and_kotlin() {
    let tree = Tree::new(&[]);
    for (file, text) in [
        ("a/src/main/java/org/shop/Rates.java", "package org.shop;"),
        ("a/src/main/java/org/shop/Tax.kt", "package org.shop\nfun Cart.total() = 0"),
        ("b/src/main/java/org/bank/Account.java", "package org.bank;"),
        ("a/src/main/java/util/List.java", "package util;"),
    ] {
        tree.write(file, text);
    }
    let rates = "a/src/main/java/org/shop/Rates.java";
    for (import, expected) in [
        ("import static org.shop.Rates.STAN‸DARD;", rates),
        ("import org.shop.Rates.Kind.In‸ner;", rates),
        ("import static org.shop.Rates.‸*;", rates),
        ("import org.sh‸op.*;", &format!("{rates} a/src/main/java/org/shop/Tax.kt")),
        ("import org.shop.to‸tal", "a/src/main/java/org/shop/Tax.kt"),
        ("import org.shop.{Tax, Ra‸tes => R}", rates),
        ("import org.bank.Acc‸ount;", "b/src/main/java/org/bank/Account.java"),
        ("import java.util.Li‸st;", "?java.util.List"),
    ] {
        check(&tree, "a/src/test/java/org/shop/T.java", &format!("package org.shop;\n{import}"), expected);
    }
}

#[test]
fn php() {
    let tree =
        Tree::new(&["app/Models/User.php", "app/Models/Post.php", "app/Http/Sorts.php", "vendor/x/y/src/Str.php"]);
    tree.write("composer.json", r#"{"autoload": {"psr-4": {"Shop\\": "app/"}}}"#);
    tree.write(
        "vendor/composer/installed.json",
        r#"{"packages": [{"install-path": "../x/y", "autoload": {"psr-4": {"Kit\\": ["lib", "src"]}}}]}"#,
    );
    tree.write("legacy/Old.php", "<?php namespace Before;\nclass Old {}");
    tree.write("app/Exception.php", "<?php\nnamespace Shop;\nclass Exception {}");
    check_all(
        &tree,
        "app/Http/A.php",
        &[
            (r"use Shop\Models\Us‸er as U;", "app/Models/User.php"),
            (r"use Shop\Models\{User, Po‸st};", "app/Models/Post.php"),
            ("namespace Shop\\Http;\nclass A {\n    use So‸rts;", "app/Http/Sorts.php"),
            (r"use Kit\S‸tr;", "vendor/x/y/src/Str.php"),
            (r"use Before\O‸ld;", "legacy/Old.php"),
            ("use Excep‸tion;", "?Exception"),
            (r"use Other\Us‸er;", r"?Other\User"),
            ("require __DIR__ . '/../Models/Us‸er.php';", "app/Models/User.php"),
        ],
    );
}

#[test]
fn blade() {
    let header = "resources/views/parts/header.blade.php";
    let tree = Tree::new(&[
        header,
        "config/view.php",
        "resources/views/components/form/input.blade.php",
        "resources/views/vendor/mail/button.blade.php",
    ]);
    check_all(
        &tree,
        "resources/views/pages/home.blade.php",
        &[
            ("@include('parts.hea‸der', ['a' => 1])", header),
            ("@ext‸ends('parts/header')", header),
            ("@includeWhen(can('a', 1), 'parts.hea‸der')", header),
            ("@includeFirst(['gone', 'parts.hea‸der'])", header),
            ("<x-form.in‸put name='a'/>", "resources/views/components/form/input.blade.php"),
            ("@component('mail::but‸ton')", "resources/views/vendor/mail/button.blade.php"),
        ],
    );
    check_all(
        &tree,
        "app/Http/A.php",
        &[
            ("return vi‸ew('parts.header');", header),
            ("return view(\n    'parts.hea‸der',", header),
            ("Route::view('/', 'parts.hea‸der');", header),
            ("return vi‸ew('a.b');", "?a.b"),
        ],
    );
}

#[test]
fn perl() {
    let tree = Tree::new(&["lib/Shop/Cart.pm", "lib/Shop/Carp.pm", "inc/Tool.pm"]);
    check_all(
        &tree,
        "bin/run.pl",
        &[
            ("use Shop::Ca‸rt qw(add);", "lib/Shop/Cart.pm"),
            ("use Mojo::Ba‸se 'Shop::Cart';", "?Mojo::Base"),
            ("use Mojo::Base 'Shop::Ca‸rt';", "lib/Shop/Cart.pm"),
            ("use parent qw(Exporter Shop::Ca‸rt);", "lib/Shop/Cart.pm"),
            ("use lib \"$FindBin::Bin/../inc\";\nrequire To‸ol;", "inc/Tool.pm"),
            ("Shop::Ca‸rt->new", "guess lib/Shop/Cart.pm"),
        ],
    );
    check(&tree, "lib/Shop/Cart.pm", "package Shop::Cart;\nuse Ca‸rp;", "ask lib/Shop/Carp.pm");
}

#[test]
fn ruby() {
    let tree = Tree::new(&[
        "bin/tool",
        "lib/tool.rb",
        "lib/tool/json.rb",
        "test/helper.rb",
        "gems/x/x.gemspec",
        "gems/x/lib/x/y.rb",
    ]);
    check(&tree, "bin/run.rb", "require 'to‸ol'", "lib/tool.rb");
    check(&tree, "test/unit/a.rb", "require('hel‸per')", "test/helper.rb");
    check_all(
        &tree,
        "lib/tool/a.rb",
        &[
            ("require 'js‸on'", "ask lib/tool/json.rb"),
            ("require_relative 'js‸on'", "lib/tool/json.rb"),
            ("autoload :J‸son, 'tool/json'", "lib/tool/json.rb"),
            ("require File.expand_path('../js‸on', __FILE__)", "lib/tool/json.rb"),
            ("require 'x/‸y'", "gems/x/lib/x/y.rb"),
        ],
    );
}

#[test]
fn rails() {
    let tree = Tree::new(&[
        "app/views/posts/_form.html.erb",
        "app/views/posts/_form.json.jbuilder",
        "app/views/posts/edit.html.haml",
        "app/views/users/_form.html.erb",
        "app/views/application/_menu.html.erb",
        "app/views/layouts/wide.html.erb",
    ]);
    check_all(
        &tree,
        "app/views/posts/new.html.erb",
        &[
            ("<%= render 'fo‸rm', post: @post %>", "app/views/posts/_form.html.erb"),
            ("<%= ren‸der partial: 'users/form' %>", "app/views/users/_form.html.erb"),
            ("<%= render('me‸nu') %>", "app/views/application/_menu.html.erb"),
        ],
    );
    check(&tree, "app/views/posts/a.json.jbuilder", "json.partial! 'fo‸rm'", "app/views/posts/_form.json.jbuilder");
    check_all(
        &tree,
        "app/controllers/posts_controller.rb",
        &[
            ("render :ed‸it, status: 422", "app/views/posts/edit.html.haml"),
            ("render :edit, layout: 'wi‸de'", "app/views/layouts/wide.html.erb"),
        ],
    );
}

#[test]
fn latex() {
    let tree =
        Tree::new(&["fig/plot.pdf", "fig/plot.tex", "img/logo.png", "refs.bib", "ch/two.tex", "ch/url.tex", "own.sty"]);
    tree.write("main.tex", "\\documentclass{book}\n\\graphicspath{{fig/}{img/}}");
    check_all(
        &tree,
        "ch/one.tex",
        &[
            (r"\includegraphics[width=\linewidth]{fig/pl‸ot}", "fig/plot.pdf"),
            (r"\include‸graphics{logo}", "img/logo.png"),
            (r"\input{fig/pl‸ot}", "fig/plot.tex"),
            (r"\bibliography{other, re‸fs}", "refs.bib"),
            (r"\import{ch/}{t‸wo}", "ch/two.tex"),
            (r"\usepackage{url,o‸wn}", "own.sty"),
            (r"\usepackage{u‸rl,own}", "?url"),
        ],
    );
}

#[test]
fn go_and_lua() {
    let tree = Tree::new(&["cart/a.go", "cart/b.go", "cart/a_test.go", "errors.go", "lua/kit/ui/init.lua"]);
    tree.write("go.mod", "module example.org/shop\n");
    check(&tree, "main.go", "import (\n\t\"errors\"\n\t‸c \"example.org/shop/cart\"\n)", "cart/a.go cart/b.go");
    check(&tree, "main.go", "import \"err‸ors\"", "?errors");
    check(&tree, "plugin/a.lua", "local u‸i = require('kit.ui')", "lua/kit/ui/init.lua");
}

#[test]
fn links_and_templates() {
    let tree = Tree::new(&[
        "about/index.html",
        "index.html",
        "blog/index.html",
        "public/logo.svg",
        "blog/a b.md",
        "templates/base.html",
        "_includes/top.html",
        "other/node_modules/kit/kit.js",
    ]);
    check_all(
        &tree,
        "blog/post.html",
        &[
            (r#"<a href="/ab‸out/">"#, "about/index.html"),
            (r#"<a href="../ab‸out?a=1">"#, "about/index.html"),
            (r#"<a href="‸/">"#, "index.html"),
            (r#"<a href="/ind‸ex.html">"#, "index.html"),
            (r#"<i‸mg src=/logo.svg>"#, "public/logo.svg"),
            (r#"<script src="node_modules/kit/k‸it.js">"#, "ask other/node_modules/kit/kit.js"),
            (r#"{% extends "ba‸se.html" %}"#, "templates/base.html"),
            ("{% include to‸p.html %}", "_includes/top.html"),
        ],
    );
    check(&tree, "blog/a.js", "go('/ab‸out/')", "about/index.html");
    tree.write("blog/package.json", "{}");
    check(&tree, "blog/post.html", r#"<a href="‸/">"#, "blog/index.html index.html");
    check(&tree, "blog/post.md", "[the la‸bel](a%20b.md#set-up)", "blog/a b.md 16-16");
}

#[test]
fn without_a_rule_an_imported_name_is_only_offered() {
    let tree = Tree::new(&["far/System.cs", "src/Data/Map.hs"]);
    check(&tree, "A.cs", "using Sys‸tem;", "ask far/System.cs");
    check(&tree, "A.cs", "new Sys‸tem();", "guess far/System.cs");
    check(&tree, "src/A.hs", "import qualified Data.M‸ap as M", "src/Data/Map.hs");
}
