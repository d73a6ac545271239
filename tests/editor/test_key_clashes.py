"""No key or click has two live bindings at once.

What depends on the kind of file is worked out at every point of a sample of each kind. Any other condition may be true
or false, so two bindings that can meet in a file must contradict each other in one of those.
"""

import itertools
import re

from ferrite_headless.editor import keymap

SAMPLES = {
    "a.cfm": '<cfif a></cfif><cfoutput>#a#</cfoutput><cfscript>f("a", 1);</cfscript>',
    "a.cfc": "component { function a() { f(1); } }",
    "a.todo": "☐ *a* @due(1) @started\n✔ @done(1)\nc",
    **dict.fromkeys(["a.robot", "a.coffee", "a.http", "a.js", "a.php", "a.txt", "a.html", "a.json"], "a"),
}
BY_PLACE = ("selector", "ferrite_claim", "ferrite_tasks_", "override_audit_", "setting.ferrite_")


def chord(binding):
    if "keys" in binding:
        return tuple(keymap._chord(binding["keys"]))
    return ((frozenset(binding["modifiers"]), binding["button"], binding.get("count", 1)),)


def contradict(a, b):
    if a["key"] != b["key"]:
        return False
    operators, operands = (
        {it.get(key, default) for it in (a, b)} for key, default in [("operator", "equal"), ("operand", True)]
    )
    if operators == {"regex_contains"}:
        # Each names the one character before the caret.
        return len(operands) == 2 and all(re.fullmatch(r"\\?\W\$|_\$", it) for it in operands)
    return (
        operands == {True, False}
        if operators == {"equal"}
        else operators == {"equal", "not_equal"} and len(operands) == 1
    )


def visit_places(desk):
    desk.files(SAMPLES)
    desk.data_files({"Installed Packages/P.sublime-package": {"zip": {"a.todo": "a", "a.cfm": "a"}}})
    desk.data_files({"Packages/P/a.todo": "b", "Packages/P/a.cfm": "b"})
    steps = [
        {"open": name} for name in [*SAMPLES, str(desk.data / "Packages/P/a.todo"), str(desk.data / "Packages/P/a.cfm")]
    ]
    for step in [*steps, {"command": "override_audit_package_report"}, {"command": "fm_create"}]:
        desk.step(**step)
        buffer = desk.app.frame.focused.buffer
        for start, length in itertools.product(range(min(len(buffer.text), 80) + 1), (0, 1)):
            buffer.select([(start, min(start + length, len(buffer.text)))])
            yield


def test_no_two_bindings_can_be_live_together(desk):
    desk.step(wait=0)
    packages, pairs = desk.app.packages, []
    for platform, kind in itertools.product(["Linux", "Windows", "OSX"], ["keymap", "mousemap"]):
        paths = packages.named(f"Default.sublime-{kind}", f"Default ({platform}).sublime-{kind}")
        bindings = [it for path in paths if path.startswith("Packages/Ferrite/") for it in packages.value(path)]
        for a, b in itertools.combinations(bindings, 2):
            # A key that starts another's chord clashes with it too, unless it is there to be the chord's fallback.
            is_prefix = all(left == right for left, right in zip(chord(a), chord(b)))
            is_fallback = len(chord(a)) != len(chord(b)) and "transpose" in (a["command"], b["command"])
            if (
                is_prefix
                and not is_fallback
                and not any(itertools.starmap(contradict, itertools.product(a["context"], b["context"])))
            ):
                pairs.append((platform, a, b))
    assert len(pairs) > 20

    def can_be_live(binding):
        return all(keymap._holds(desk.app.frame, it) for it in binding["context"] if it["key"].startswith(BY_PLACE))

    clashes, met = set(), set()
    for _ in visit_places(desk):
        live = {id(it) for it in {id(it): it for _, *both in pairs for it in both}.values() if can_be_live(it)}
        met |= live
        clashes |= {(platform, a["command"], b["command"]) for platform, a, b in pairs if {id(a), id(b)} <= live}
    assert clashes == set()
    # Or the samples prove nothing about them.
    assert {(it["command"], str(it["context"])) for _, *both in pairs for it in both if id(it) not in met} == set()
