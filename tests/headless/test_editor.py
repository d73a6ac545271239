"""The headless editor is as strict as the real one. These run on small packages of their own, without Ferrite."""

import textwrap

import pytest

from ferrite_headless.api import sublime
from ferrite_headless.editor.application import App
from support.plugins import plugin
from support.systems import with_sh


def in_command(desk, body):
    """Runs `body` as a text command on a.txt, with `view` and `edit` at hand."""
    source = "class ProbeCommand(sublime_plugin.TextCommand):\n  def run(self, edit):\n    view = self.view\n"
    plugin(desk, source + textwrap.indent(textwrap.dedent(body), "    "))
    desk.at("a.txt", "one‸")
    return desk.attempt(command="probe")


def test_discovery_and_command_names(bare):
    names = ["Base64EncodeCommand", "OpenURLCommand", "FerriteCTagsCommand", "lower", "_Hidden"]
    plugin(bare, "".join(f"class {name}(sublime_plugin.WindowCommand): pass\n" for name in names))
    plugin(bare, "__all__ = ['A']\nclass A(sublime_plugin.TextCommand): pass\nclass B(A): pass\n", "Probe/all.py")
    plugin(bare, "class Deep(sublime_plugin.TextCommand): pass\n", "Probe/deep/deep.py")
    assert bare.step(list="commands")["commands"] == ["a", "base64_encode", "ferrite_cTags", "lower", "open_uRLCommand"]


def test_a_window_lists_its_panels_but_not_the_unlisted(bare):
    bare.at("a.txt")
    window = bare.view.window()
    window.create_output_panel("shown")
    window.create_output_panel("hidden", unlisted=True)
    assert [name for name in window.panels() if name.startswith("output.")] == ["output.shown"]


def test_an_unsaved_setting_outlasts_a_change_of_the_defaults(bare):
    bare.step(wait=0)
    settings = sublime.load_settings("A.sublime-settings")
    settings.set("own", 1)
    bare.data_files({"Packages/A/A.sublime-settings": '{"shipped": 2}'})
    bare.step(wait=0)
    assert settings.to_dict() == {"own": 1, "shipped": 2}


def test_an_inherited_handler_aborts_the_file(bare):
    plugin(
        bare,
        """
        class _Base(sublime_plugin.EventListener):
            def on_load(self, view): pass
        class Listener(_Base): pass
        def plugin_loaded(): sublime.message_dialog("loaded")
        """,
    )
    state = bare.attempt(wait=0)
    assert "KeyError: 'on_load'" in state["errors"][0]
    assert state["dialogs"] == []


@pytest.mark.parametrize(
    "body, error",
    [
        ("sublime.set_timeout(lambda: view.insert(edit, 0, 'x'))", "ValueError: Edit objects"),
        ("view.window().new_file().insert(edit, 0, 'x')", "another view"),
        ("view.run_command('insert', {'characters': sublime.Region(0)})", "TypeError: Value required"),
        ("view.run_command('sort_lines')", "NotImplementedError"),
        ("view.export_to_html()", "AttributeError"),
        ("{sublime.Region(0)}", "unhashable"),
        ("import threading; threading.Thread(target=lambda: 1 / 0).start()", "ZeroDivisionError"),
        ("sublime.set_timeout_async(lambda: 1 / 0, 50)", "ZeroDivisionError"),
    ],
)
def test_misuse_and_gaps_are_errors(bare, body, error):
    (reported,) = in_command(bare, body)["errors"]
    assert error in reported


def test_is_enabled_must_return_a_bool_and_is_retried_without_arguments(bare):
    plugin(
        bare,
        """
        class LaxCommand(sublime_plugin.WindowCommand):
            def is_enabled(self): return 1
        class PlainCommand(sublime_plugin.WindowCommand):
            def is_enabled(self): return True
            def run(self, **args): sublime.status_message(str(args))
        """,
    )
    assert "must return a bool" in bare.attempt(command="lax")["errors"][0]
    assert bare.command("plain", a=1, event={})["status"] == ["{'a': 1}"]


def test_a_view_reaches_only_text_commands(bare):
    state = in_command(bare, "view.run_command('new_file'); view.run_command('no_such_command')")
    assert (state["name"], state["errors"]) == ("a.txt", [])


def test_one_command_is_one_undo_step_and_one_event(bare):
    plugin(
        bare,
        "class L(sublime_plugin.EventListener):\n  def on_modified(self, view): sublime.message_dialog('m')",
        "Probe/l.py",
    )
    state = in_command(bare, "view.insert(edit, 0, 'a'); view.run_command('insert', {'characters': 'b'})")
    assert (state["text"], state["dialogs"]) == ("aoneb two\n", ["m"])
    assert bare.keys("ctrl+z")["text"] == "one two\n"
    assert bare.command("redo")["text"] == "aoneb two\n"


def test_inserted_text_keeps_returns_but_not_tabs(bare):
    bare.project(settings={"translate_tabs_to_spaces": True})
    state = in_command(bare, r"sublime.status_message(str(view.insert(edit, 1, '\t\r')))")
    assert (state["text"], state["status"]) == ("o   \rne two\n", ["4"])


def test_replacing_at_the_caret_selects_the_text_and_marks_move(bare):
    in_command(bare, "view.add_regions('k', [sublime.Region(4, 7)]); view.replace(edit, view.sel()[0], '😀\\n')")
    assert list(bare.view.sel()) == [sublime.Region(3, 5)]
    assert bare.step(wait=0)["regions"] == {"k": [2]}
    assert (bare.view.rowcol(4), bare.view.rowcol_utf16(4), bare.view.rowcol_utf8(4)) == ((0, 4), (0, 5), (0, 7))
    assert bare.view.substr(bare.view.size()) == "\0"


def test_snippets_indent_and_have_fields(bare):
    bare.files({"b.txt": "\tx"})
    bare.at("b.txt", "«x»")
    assert bare.command("insert_snippet", contents="${1:a}\n\\$$SELECTION ${2:b}$0.")["text"] == "\ta\n\t$x b."
    bare.keys("tab")
    assert bare.step(type="c")["text"] == "\ta\n\t$x c."


def test_files_load_late_and_keep_their_form(bare):
    bare.files({"b.txt": b"\xff\xfe" + "é\r\n".encode("utf-16-le")})
    bare.step(wait=0)
    view = sublime.active_window().open_file(f"{bare.root}/b.txt:1:2", sublime.ENCODED_POSITION)
    assert (view.is_loading(), view.size()) == (True, 0)
    bare.step(wait=0)
    assert bare.step(type="!")["text"] == "é!\n"
    bare.step(save=True)
    assert (bare.root / "b.txt").read_bytes().decode("utf-16") == "é!\r\n"
    assert bare.step(write="b.txt", text="outside")["text"] == "outside"
    view.close()
    assert view
    assert not view.is_valid()


def test_settings_layers(bare):
    system = App.platform_title
    layers = ["A/Preferences", f"A/Preferences ({system})", "User/Preferences", "project", "A/Python", "User/Python"]
    for number, layer in enumerate(layers):
        values = {f"key{n}": layer for n in range(number, len(layers))}
        if layer == "project":
            bare.project(settings=values)
        else:
            bare.data_files({f"Packages/{layer}.sublime-settings": {"json": values}})
    bare.data_files({f"Packages/User/Python ({system}).sublime-settings": '{"key5": "ignored", /* a */ "list": [1,],}'})
    bare.at("a.py")
    settings = bare.view.settings()
    assert [settings.get(f"key{n}") for n in range(len(layers))] == layers
    assert sublime.load_settings("Preferences.sublime-settings").get("key3") == "User/Preferences"
    settings.set("list", [1])
    settings.get("list").append(2)
    assert settings.get("list") == [1]


def test_the_last_binding_whose_context_holds_wins(bare):
    def binding(text, *context):
        return {"keys": ["ctrl+alt+k", "+"], "command": "insert", "args": {"characters": text}, "context": context}

    bindings = [
        binding("plain"),
        binding("string", {"key": "selector", "operand": "string"}),
        binding("mine", {"key": "mine"}, {"key": "preceding_text", "operator": "regex_contains", "operand": "#$"}),
        binding("never", {"key": "nobodys"}),
    ]
    bare.data_files({"Packages/A/deep/Default.sublime-keymap": {"json": bindings}})
    plugin(
        bare,
        "class L(sublime_plugin.EventListener):\n  def on_query_context(self, view, key, *_): return key == 'mine'",
    )
    bare.files({"a.py": "x = 'a' #\n"})
    for marked in ("x‸", "'a‸", "#‸"):
        bare.at("a.py", marked)
        state = bare.keys("alt+ctrl+k +")
    assert state["text"] == "xplain = 'astring' #mine\n"


def test_a_packages_own_syntax_gives_scopes_and_an_unsupported_one_refuses(bare):
    syntax = "---\nscope: text.own\nfile_extensions: [own]\ncontexts: {main: [{match: '@[a-z]', scope: tag}]}"
    bare.data_files({"Packages/A/Own.sublime-syntax": syntax})
    bare.data_files({"Packages/A/New.sublime-syntax": syntax.replace("own", "new").replace("---", "---\nversion: 2")})
    bare.files({"a.own": "😀 @a\n@b", "a.new": "x"})
    bare.at("a.own")
    assert bare.view.scope_name(2) == "text.own tag "
    assert bare.view.find_by_selector("tag") == [sublime.Region(2, 4), sublime.Region(5, 7)]
    bare.at("a.new")
    with pytest.raises(NotImplementedError, match="version: 2"):
        bare.view.scope_name(0)


def test_a_second_quick_panel_neither_opens_nor_calls_back(bare):
    body = (
        "for name in 'ab': view.window().show_quick_panel([[name, '<x>']], lambda i, n=name: sublime.message_dialog(n))"
    )
    assert in_command(bare, body)["panel"] == ["a | <x>"]
    state = bare.step(pick=-1)
    assert (state["dialogs"], state["panel"]) == (["a"], [])


def test_a_step_waits_for_its_threads_and_polls_but_not_for_idle_workers(bare):
    body = """
        import queue, threading, time
        jobs = queue.Queue()
        def work():
            while True:
                jobs.get()()
        def later():
            time.sleep(0.2)
            sublime.set_timeout(lambda: sublime.set_timeout_async(lambda: view.set_status('k', 'done'), 100), 100)
        threading.Thread(target=work, daemon=True).start()
        jobs.put(later)
        sublime.set_timeout(lambda: view.erase_status('k'), 600_000)
        """
    assert in_command(bare, body)["status"] == ["done"]


@with_sh
def test_launches_are_recorded_and_not_opened(bare):
    body = """
        import subprocess, webbrowser
        webbrowser.open('http://a'); view.window().run_command('open_url', {'url': 'http://b'})
        subprocess.Popen(['xdg-open', 'c d'])
        """
    assert in_command(bare, body)["launched"] == ["http://a", "http://b", "c d"]


def test_folds_popups_output_and_completions_are_described(bare):
    bare.files({"a.txt": "one\n2\n3\n4\n"})
    bare.data_files({"Packages/A/a.sublime-completions": {"json": {"scope": "text", "completions": ["file"]}}})
    listener = """
        class L(sublime_plugin.ViewEventListener):
            def on_query_completions(self, prefix, _): return [[prefix + '\\tnote', '$1']]
        """
    plugin(bare, listener, "Probe/l.py")
    body = """
        view.fold(sublime.Region(3, 7)); view.show_popup('<br>')
        view.window().create_output_panel('o').run_command('append', {'characters': 'out'})
        view.window().run_command('show_panel', {'panel': 'output.o'})
        """
    state = in_command(bare, body)
    assert (state["folded"], state["popup"], state["output"]) == ([2, 3], "<br>", "out")
    assert bare.step(complete=True)["completions"] == ["one => $1", "file => file"]


@pytest.mark.parametrize(
    "step",
    [{"command": "nope"}, {"select": ["nope"]}, {"pick": 0}, {"input": ""}, {"keys": ["f19"]}, {"palette": "nope"}, {}],
)
def test_a_step_that_cannot_be_acted_out_is_an_error(bare, step):
    bare.at("a.txt")
    assert len(bare.attempt(**step)["errors"]) == 1
