"""What the tests of CTags share."""

from .desk import message

JUMP = "ctrl+t ctrl+t"
OLD_TAGS = "old\tmain.c\t/^int old(void) { return area(); }$/\n"


def function(name):
    return f"int {name}(void) {{ return 0; }}\n"


def with_code(desk):
    desk.files({"main.c": "int old(void) { return area(); }\n", "lib/geo.c": "\n" + function("area")})
    return desk


def rebuild(desk):
    return desk.command("rebuild_tags", dirs=[str(desk.root)])


def tagged(desk, name=".tags"):
    lines = (desk.root / name).read_text("utf-8", "replace").splitlines()
    return {line.split("\t")[0] for line in lines if not line.startswith("!_") and ".sublime-project" not in line}


def search(desk, name):
    desk.command("search_for_definition")
    state = desk.step(input=name)
    return None if "can't find" in message(state) else desk.place(state)


def add_and_save(desk, path, name):
    desk.at(path, "‸")
    desk.step(type=function(name))
    desk.step(save=True)


def rows(state):
    """Each as its name and its file."""
    return [" ".join(row.split(" | ")[:2]) for row in state["panel"]]
