"""All that another package can notice of its surroundings, to compare with and without Ferrite."""

import os

from ferrite_headless.editor import commands, completions, keymap, menus, mouse

SAMPLES = ["a.txt", "a.js", "a.php", "a.cfm", "a.cfc", "a.coffee", "a.todo", "a.robot", "a.resource", "a.http"]


def observe(player, app, root, name):
    """By subject. The package is `name`, and the project's folder is `root`."""
    folder = f"Packages/{name}/"
    own = [path for path in app.packages.resources if path.startswith(folder)]
    seen = {}
    for path in own:
        if path.endswith(".sublime-settings"):
            file = path.rpartition("/")[2].replace(" (Linux)", "")
            seen[f"settings {file}"] = app.settings(file).merged()
    names = _command_names(app, name)
    entries = (entry for path in app.packages.find("*.sublime-commands") for entry in app.read_value(path, list))
    seen["palette"] = [entry.get("caption") for entry in entries if entry.get("command") in names]
    owners = {it.name(it.__new__(it)): it.__module__ for kind in _kinds() for it in app.plugins._classes(kind)}
    seen["commands"] = {command: owners[command] for command in names}
    for sample in SAMPLES:
        (root / sample).write_text("a\n", "utf-8")
        player.play({"open": str(root / sample)})
        tab = app.frame.active
        seen[f"whose {sample} is"] = tab.settings.get("syntax").split("/")[1]
        if tab.settings.get("syntax").startswith(folder):
            seen[f"the syntax of {sample}"] = tab.settings.get("syntax")
            seen[f"the settings of {sample}"] = tab.settings.merged()
            seen[f"the snippets of {sample}"] = _unless_unsupported(lambda tab=tab: _snippets(tab))
        seen[f"the main menu in {sample}"] = [it for it in menus.main(app.frame) if it.call.name in names]
        for chord, live in _live_bindings(app, own):
            if live and any(
                live[-1] == it for path in own if path.endswith("map") for it in app.read_value(path, list)
            ):
                seen[f"{chord} in {sample}"] = live[-1]
    return seen


def differences(alone, together):
    """A kind of file that nobody had a syntax for, and now Ferrite has, is no longer plain text. That is no harm."""
    owners = {subject: owner for subject, owner in together.items() if "whose " in subject}
    gained = [it.split()[-2] for it, owner in owners.items() if (alone[it], owner) == ("Text", "Ferrite")]
    subjects = [it for it in {**alone, **together} if not set(it.split()) & set(gained)]
    return [subject for subject in subjects if alone.get(subject) != together.get(subject)]


def _snippets(tab):
    return tab.view.scope_name(0), sorted(completions.from_files(tab, 0))


def _kinds():
    return commands.sublime_plugin.Command.__subclasses__()


def _command_names(app, name):
    classes = (it for kind in _kinds() for it in app.plugins._classes(kind))
    return {it.name(it.__new__(it)) for it in classes if it.__module__.startswith(f"{name}.")}


def _live_bindings(app, own):
    for path in own:
        if os.path.splitext(path.rpartition("/")[2])[0] not in ("Default", "Default (Linux)"):
            continue
        for it in app.read_value(path, list) if path.endswith(".sublime-keymap") else []:
            yield " ".join(it["keys"]), _unless_unsupported(lambda it=it: keymap.live_bindings(app.frame, it["keys"]))
        for it in app.read_value(path, list) if path.endswith(".sublime-mousemap") else []:
            chord, count = "+".join([*it.get("modifiers", []), it["button"]]), it.get("count", 1)
            yield f"{count} {chord}", mouse.live_bindings(app.frame, chord, count)


def _unless_unsupported(ask):
    """The headless editor cannot run every syntax."""
    try:
        return ask()
    except NotImplementedError:
        return None
