import json
import re
import sys

import pytest

LIST = "Drupal.sublime-projectcompletions"
NODE = "<?php\n/**\n * Loads a <b>node</b>.\n * @deprecated\n */\nfunction node_load($nid, $vid = NULL) {}\n"
API = """<?php
use Drupal\\State;
function hook_menu() {}
function hook_cron() {}
function hook_form_FORM_ID_alter(&$form, State $state) {}
"""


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


def choose(desk, trigger):
    """As the editor commits a row: the typed word goes, and then the snippet or the command follows."""
    view, caret = desk.view, desk.view.sel()[0].b
    answers = list(desk.app.plugins.ask("on_query_completions", desk.app.frame.active, "", [caret]))
    desk.step(wait=0)
    (item,) = [it for answer in answers if answer is not None for it in answer.completions if it.trigger == trigger]
    for _ in re.search(r"\w*$", view.substr(view.line(caret))[: view.rowcol(caret)[1]])[0]:
        desk.command("left_delete")
    if item.completion_format.name == "SNIPPET":
        return desk.command("insert_snippet", contents=item.completion)
    command, _, args = item.completion.partition(" ")
    return desk.command(command, **json.loads(args))


def test_a_hook_its_comment_and_its_import_are_one_undo_step(site):
    site.project(settings={"translate_tabs_to_spaces": True, "tab_size": 2})
    start = "<?php\n\n// \U0001f6d2\nfunction shop_cron() {}\n\nfunction "
    site.files({"system.api.php": API, "shop.admin.install": f"{start}sh\n"})
    assert [row.partition(" => ")[0] for row in offered(site, "shop.admin.install", "function sh‸\n")] == [
        "shop_form_FORM_ID_alter",
        "shop_menu",
    ]
    assert choose(site, "shop_form_FORM_ID_alter")["text"] == (
        "<?php\n\nuse Drupal\\State;\n\n// \U0001f6d2\nfunction shop_cron() {}\n\n"
        "/**\n * Implements hook_form_FORM_ID_alter().\n */\n"
        "function shop_form_FORM_ID_alter(&$form, State $state) {\n  \n}\n"
    )
    assert site.view.substr(site.view.sel()[0]) == "FORM_ID"
    assert site.step(undo=True)["text"] == f"{start}\n"


def test_a_class_brings_its_use_line_and_its_members_follow(site):
    mailer = "<?php\nnamespace Drupal\\post;\nclass Mailer {\n  public static function send($to) {}\n}\n"
    site.files({"src/Mailer.php": mailer, "index.php": "<?php\n\nMai\n"})
    site.at("index.php", "Mai‸")
    choose(site, "Mailer")
    site.step(type="::")
    assert choose(site, "send")["text"] == "<?php\n\nuse Drupal\\post\\Mailer;\n\nMailer::send($to)\n"


def test_unsaved_yaml_counts(site):
    site.files({"a.services.yml": "services:\n", "index.php": "<?php \\Drupal::service('');"})
    site.at("a.services.yml", "services:‸")
    site.step(type="\n  mail.sender: ~")
    assert offered(site, caret="('‸") == ["mail.sender => mail.sender"]


def test_saving_another_file_reads_and_writes_nothing(site):
    site.files({"app.js": ""})
    site.at("app.js")
    site.step(save=True)
    assert not (site.root / LIST).exists()
    assert "drupal" not in indexed(site)
    site.at("index.php")
    assert "drupal" in indexed(site)


def test_a_php_project_that_is_not_drupals_is_not_indexed(desk):
    desk.files({"index.php": "<?php function node_a() {} $x = node_;", "repo/widget-1.0.module": "{}"})
    assert offered(desk) == []
    desk.step(save=True)
    assert (indexed(desk), (desk.root / LIST).exists()) == ([], False)


def indexed(desk):
    return [size.owner for size in sys.modules["Ferrite.ferrite.editor.index"].workspace().sizes()]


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


@pytest.mark.parametrize("sign", ["core/a.info.yml", "includes/bootstrap.inc", "modules/b/b.module"])
def test_each_sign_of_drupal_is_noticed_when_it_appears(desk, sign):
    desk.files({"index.php": "<?php function node_a() {} $x = node_;"})
    assert offered(desk) == []
    desk.step(write=sign, text="")
    assert offered(desk) == ["node_a => node_a()"]
