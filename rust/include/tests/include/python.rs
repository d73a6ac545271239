use super::{Asker, check, check_all};
use crate::Tree;

#[test]
fn relative_imports() {
    let tree =
        Tree::new(&["pkg/__init__.py", "pkg/a/__init__.py", "pkg/a/b.py", "pkg/a/c.pyi", "pkg/n/d.py", "far/gone.py"]);
    check_all(
        &tree,
        "pkg/c/main.py",
        &[
            ("import pkg.‸a", "pkg/a/__init__.py"),
            ("import os, pkg.a.b as ‸b", "pkg/a/b.py"),
            ("from ..a import ‸b", "pkg/a/b.py"),
            ("from ..‸a import b", "pkg/a/__init__.py"),
            ("from ..a import ‸name", "pkg/a/__init__.py"),
            ("from ..a import (\n    b,  # not (c)\n    c as ‸d,\n)", "pkg/a/c.pyi"),
            ("from ..a import c, \\\n    ‸b", "pkg/a/b.py"),
            ("from .‸. import a", "pkg/__init__.py"),
            ("from ..‸n import d", "pkg/n/d.py"),
            ("from .go‸ne import x", "?.gone"),
            ("load('pkg.a.‸b')", "pkg/a/b.py"),
        ],
    );
}

#[test]
fn only_a_script_imports_its_siblings() {
    let tree = Tree::new(&[
        "config.py",
        "shop/__init__.py",
        "shop/config.py",
        "shop/sibling.py",
        "shop/bare/sibling.py",
        "bin/config.py",
        "bin/time.py",
    ]);
    check(&tree, "shop/cart.py", "import con‸fig", "config.py");
    check(&tree, "shop/cart.py", "import sib‸ling", "ask shop/sibling.py shop/bare/sibling.py");
    check(&tree, "shop/bare/cart.py", "import sib‸ling", "ask shop/bare/sibling.py shop/sibling.py");
    check(&tree, "bin/run.py", "import con‸fig", "bin/config.py");
    check(&tree, "bin/run.py", "import ti‸me", "?time");
}

#[test]
fn source_folders_and_other_distributions() {
    let tree = Tree::new(&[
        "src/flask/__init__.py",
        "tests/apps/flask.py",
        "plugins/x/setup.py",
        "plugins/x/extra/__init__.py",
        "src/flask/django/__init__.py",
    ]);
    check_all(
        &tree,
        "tests/test_a.py",
        &[
            ("from fla‸sk import x", "src/flask/__init__.py"),
            ("import ext‸ra", "guess plugins/x/extra/__init__.py"),
            ("import dja‸ngo", "ask src/flask/django/__init__.py"),
        ],
    );
}

#[test]
fn a_virtual_environment_and_the_python_that_it_was_made_from() {
    let packages = ".venv/lib/python3.9/site-packages";
    let tree = Tree::new(&[
        "../py/lib/python3.9/os.py",
        "../py/lib/python3.9/json/__init__.py",
        "../py/lib/python3.9/lib-dynload/math.cpython-39.so",
        "../py/lib/python3.9/site-packages/shared.py",
        "../py/lib/python3.12/os.py",
        &format!("{packages}/requests/__init__.py"),
        "../editable/mine.py",
        "shop/__init__.py",
        "shop/json.py",
        "shop/math.py",
    ]);
    let configuration = format!("home = {}\nversion = 3.9.1\n", tree.path("../py/bin").display());
    tree.write(".venv/pyvenv.cfg", &configuration);
    tree.write(&format!("{packages}/mine.pth"), &format!("import evil\n{}\n", tree.path("../editable").display()));
    check_all(
        &tree,
        "shop/a.py",
        &[
            ("import js‸on", "../py/lib/python3.9/json/__init__.py"),
            ("from os.pa‸th import join", "../py/lib/python3.9/os.py"),
            ("import requ‸ests", &format!("{packages}/requests/__init__.py")),
            ("import mi‸ne", "../editable/mine.py"),
            ("import ma‸th", "?math"),
            ("import sha‸red", "?shared"),
        ],
    );
    check(&tree, "a.py", "kind = 'js‸on'", "guess shop/json.py");
    check(&tree, "../py/lib/python3.9/json/a.py", "import o‸s", "../py/lib/python3.9/os.py");
    tree.write(".venv/pyvenv.cfg", &format!("{configuration}include-system-site-packages = true\n"));
    check(&tree, "shop/a.py", "import sha‸red", "../py/lib/python3.9/site-packages/shared.py");
}

#[test]
fn without_one_the_python_on_the_path() {
    let tree = Tree::new(&[
        "../win/python.exe",
        "../win/Lib/os.py",
        "../pyenv/shims/python3",
        "../pyenv/versions/3.8.2/lib/python3.8/os.py",
        "../pyenv/versions/3.12.0/lib/python3.12/os.py",
    ]);
    // A program's links are followed, and the temporary folder may be behind one.
    let library = |folder: &str, expected: &str| {
        let mut asker = Asker::new(&tree);
        asker.set_variable("PATH", folder);
        let outcome = asker.ask("a.py", "import o‸s").outcomes.remove(0);
        let Some(ferrite_paths::Place::Files(files, _)) = outcome.target.place else { panic!("{folder}") };
        assert!(files[0].ends_with(expected), "{files:?}");
    };
    library("../win", "win/Lib/os.py");
    tree.write("../pyenv/version", "3.12.0\n");
    library("../pyenv/shims", "3.12.0/lib/python3.12/os.py");
    tree.write(".python-version", "3.8\n");
    library("../pyenv/shims", "3.8.2/lib/python3.8/os.py");
}

#[test]
fn environments_outside_the_project() {
    let poetry = "home/.cache/pypoetry/virtualenvs/app-AbCd1234-py3.9";
    let tree = Tree::new(&[]);
    for prefix in ["../named", "../active", poetry] {
        tree.write(&format!("{prefix}/pyvenv.cfg"), "version = 3.9.1");
        tree.write(&format!("{prefix}/lib/python3.9/site-packages/lib9.py"), "");
    }
    let mut asker = Asker::new(&tree);
    asker.system.platform = ferrite_workspace::Platform::Linux;
    let finds = |asker: &Asker, prefix: &str| {
        asker.check("a.py", "import li‸b9", &format!("{prefix}/lib/python3.9/site-packages/lib9.py"));
    };
    tree.write("../named/bin/python3", "");
    asker.set_variable("PATH", "../named/bin");
    finds(&asker, "../named");
    asker.set_variable("VIRTUAL_ENV", "../active");
    finds(&asker, "../active");
    tree.write("poetry.lock", "");
    finds(&asker, poetry);
    asker.settings.python_environment = "../named".into();
    finds(&asker, "../named");
    asker.settings.python_environment = "../gone".into();
    assert!(asker.ask("a.py", "import li‸b9").problems[0].contains("python_environment"));
}
