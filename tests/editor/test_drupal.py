import pytest

LIST = "Drupal.sublime-projectcompletions"
NODE = "<?php\n/**\n * Loads a <b>node</b>.\n * @deprecated\n */\nfunction node_load($nid, $vid = NULL) {}\n"
API = "<?php\nfunction hook_menu() {}\nfunction hook_cron() {}\nfunction hook_form_FORM_ID_alter(&$form, $id) {}\n"


def offered(desk, path="index.php", caret="= node_‸"):
    desk.at(path, caret)
    return desk.step(complete=True)["completions"]


@pytest.fixture
def site(desk):
    desk.files({"node.module": NODE, "index.php": "<?php\n$x = node_;\n"})
    return desk


def test_a_row_describes_its_function(site):
    site.at("index.php", "= node_‸")
    answers = list(site.app.plugins.ask("on_query_completions", site.app.frame.active, "node_", [site.view.sel()[0].b]))
    site.step(wait=0)
    ((item,),) = [answer.completions for answer in answers if answer is not None]
    assert (item.trigger, item.annotation) == ("node_load", "deprecated")
    assert "d\u0336($nid, $vid = NULL)</code> Loads a &lt;b&gt;node&lt;/b&gt;. <i>node.module</i>" in item.details


@pytest.mark.parametrize(("setting", "inserted"), [("required", r"node_load(${1:\$nid})"), ("none", "node_load($0)")])
def test_fewer_parameters(site, setting, inserted):
    site.project(settings={"drupal_project_autocomplete_parameters": setting})
    assert offered(site) == [f"node_load => {inserted}"]


def test_hooks_after_the_keyword(site):
    site.files({"system.api.php": API, "shop.admin.install": "<?php\nfunction shop_cron() {}\nfunction sh\n"})
    assert offered(site, "shop.admin.install", "function sh‸\n")[:3] == [
        "shop_form_FORM_ID_alter => shop_form_${1:FORM_ID}_alter(&\\$form, \\$id) {\n\t$0\n}",
        "shop_menu => shop_menu() {\n\t$0\n}",
        "shop_cron => shop_cron()",
    ]


def test_excluded_and_repeated_functions(site):
    site.project(folders=[{"path": ".", "folder_exclude_patterns": ["old"]}])
    hidden = {f"{folder}/a.inc": "<?php function node_hidden() {}" for folder in ("node_modules", ".git", "old")}
    site.files({**hidden, "copy.inc": NODE, "other.theme": "<?php\r\nfunction node_load($é) {}".encode("latin-1")})
    assert [row.partition(" => ")[2] for row in offered(site)] == [
        r"node_load(${1:\$nid}, ${2:\$vid = NULL})",
        r"node_load(${1:\$é})",
    ]


def test_other_lists_are_offered_and_never_rewritten(desk):
    theirs = "\ufeffnode_a\tnode_a(${1:x})\r\nnode_bad\r\nnode_b\tone\ttwo\r\n".encode()
    desk.files(
        {"Mine.sublime-projectcompletions": theirs, LIST: "node_old\tnode_old()\n", "index.php": "<?php $x = node_;"}
    )
    assert offered(desk) == ["node_a => node_a(${1:x})"]
    desk.step(save=True)
    assert ((desk.root / "Mine.sublime-projectcompletions").read_bytes(), (desk.root / LIST).read_text()) == (
        theirs,
        "",
    )


def test_the_list_holds_what_is_saved_and_is_left_alone_when_equal(site):
    site.at("node.module", "<?php‸")
    site.step(type=" function node_new() {}")
    assert "node_new => node_new()" in offered(site)
    site.step(save=True)
    before = (site.root / LIST).stat()
    assert "node_new" not in (site.root / LIST).read_text()
    site.step(save=True)
    assert (site.root / LIST).stat().st_ino == before.st_ino


def test_a_list_that_cannot_be_written_costs_no_completion(site):
    (site.root / LIST).mkdir()
    site.at("index.php")
    assert site.step(save=True)["dialogs"] == []
    assert len(offered(site)) == 1
    assert sorted(path.name for path in site.root.iterdir()) == [
        LIST,
        "app.sublime-project",
        "index.php",
        "node.module",
    ]


@pytest.mark.parametrize("sign", ["core/a.info.yml", "includes/bootstrap.inc", "a/b.module"])
def test_each_sign_of_drupal_is_noticed_when_it_appears(desk, sign):
    desk.files({"index.php": "<?php function node_a() {} $x = node_;"})
    assert offered(desk) == []
    desk.step(write=sign, text="")
    assert offered(desk) == ["node_a => node_a()"]
