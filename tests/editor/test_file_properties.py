"""FileManager's promises, over seeded random changes to a tree with links, modes, dates and unsaved tabs.

FERRITE_FILE_SEEDS=500 explores further than the few seeds that run by default.
"""

import os
import random
import re
import tempfile
from pathlib import Path

import pytest

from support.desk import message
from support.files import UNDO, everything_under, snapshot, text_of, views
from support.systems import on_linux

SEEDS = int(os.environ.get("FERRITE_FILE_SEEDS", "5"))
STEPS = 45
# Few names, so that they often clash.
FILES = ["a.txt", "b.txt", "é $x.txt"]
FOLDERS = ["lib", "src", "in"]
EDIT = re.compile(r"<edit \d+>")


class Game:
    def __init__(self, desk, chance, other_device):
        self.desk, self.chance, self.other_device = desk, chance, other_device
        self.root = desk.root / "tree"
        self.edits = set()
        self.given_up = [set()]
        """For each change that can be undone, the edits that its question said would be lost."""
        self.plant()
        self.contents = self.all_contents()
        self.states = [self.state()]
        desk.settings("FileManager", ask_for_confirmation_on_delete=chance.random() < 0.7)

    def plant(self):
        chance = self.chance
        for number in range(12):
            path = self.root.joinpath(*chance.choices(FOLDERS, k=chance.randrange(3)), chance.choice(FILES))
            path.parent.mkdir(parents=True, exist_ok=True)
            path.parent.chmod(chance.choice([0o755, 0o750, 0o700]))
            path.write_text(f"content {number}")
            path.chmod(chance.choice([0o644, 0o600, 0o755]))
            os.utime(path, ns=(0, chance.randrange(10**18, 17 * 10**17)))
        for _ in range(6):
            link, target = self.folder() / chance.choice([*FILES, *FOLDERS, "link"]), self.item()
            if not os.path.lexists(link):
                link.symlink_to(chance.choice([target, os.path.relpath(target, link.parent.resolve()), "nowhere"]))

    def state(self):
        return snapshot(self.root), snapshot(self.other_device)

    def all_contents(self):
        places = (self.root, self.other_device, self.desk.root.parent / "share/Trash/files")
        paths = (path for place in places for path in everything_under(place))
        return {path.read_text("utf-8") for path in paths if not path.is_symlink() and path.is_file()}

    def items(self):
        """Some by way of a linked folder."""
        direct = everything_under(self.root)
        linked = [path for path in direct if path.is_symlink() and path.is_dir()]
        return direct + [inner for link in linked for inner in sorted(link.iterdir())]

    def item(self):
        return self.chance.choice(self.items())

    def some_items(self):
        return [self.item() for _ in range(self.chance.choice([1, 1, 2, 3]))]

    def folder(self):
        return self.chance.choice([self.root, *filter(Path.is_dir, self.items())])

    def new_path(self):
        name = self.chance.choice([*FILES, *FOLDERS, "link", "made/up/a.txt"])
        return str(self.folder() / name).replace("$", "$$")

    def ask(self, command, items, typed=None):
        state = self.desk.command(command, paths=list(map(str, items)))
        return state if typed is None else self.desk.step(input=typed)

    def create(self):
        state = self.ask("fm_create", [self.root], self.new_path() + self.chance.choice(["", "", "/"]))
        return self.desk.step(pick=-1) if state["panel"] else state

    def rename(self):
        return self.ask("fm_rename", [self.item()], self.new_path())

    def duplicate(self):
        return self.ask("fm_duplicate", [self.item()], self.new_path())

    def move(self):
        state = self.ask("fm_move", self.some_items(), str(self.folder()).replace("$", "$$"))
        return self.desk.step(pick="Move here") if state["panel"] else state

    def move_to_another_device(self):
        return self.ask("fm_move", [self.item()], str(self.other_device / str(len(self.states))))

    def paste(self):
        self.ask(self.chance.choice(["ferrite_cut_files", "ferrite_copy_files"]), self.some_items())
        return self.ask("ferrite_paste_files", [self.folder()])

    def delete(self):
        return self.ask("fm_delete", self.some_items())

    def change(self, act):
        edits, is_warned = self.open_edits(), False
        state = act()
        while state["panel"]:
            is_warned |= "will be lost" in state["panel"][0]
            rows = [row for row in state["panel"] if row.startswith(("Confirm", "Overwrite", "Merge", "Skip"))]
            state = self.desk.step(pick=self.chance.choice([rows[0], *rows]))
        if (
            re.search("File Manager: (renamed|moved|copied|dupl|sent)", message(state))
            or self.state() != self.states[-1]
        ):
            self.states.append(self.state())
            self.given_up.append(edits - self.open_edits() if is_warned else set())

    def undo(self):
        if len(self.states) > 1:
            assert "File Manager: undid" in message(self.desk.command(UNDO))
            self.states.pop()
            self.given_up.pop()
            assert self.state() == self.states[-1]

    def open_and_edit(self):
        files = list(filter(Path.is_file, self.items()))
        if files:
            if self.chance.random() < 0.1:
                self.desk.command("new_window")
            self.desk.at(str(self.chance.choice(files)))
            if self.chance.random() < 0.2:
                self.desk.step(split=True)
            if self.chance.random() < 0.7:
                edit = f"<edit {len(self.edits)}>"
                self.edits.add(edit)
                self.desk.step(type=edit)

    def open_edits(self):
        return {edit for view in views(self.desk) for edit in EDIT.findall(text_of(view))}

    def check(self):
        assert self.contents <= self.all_contents(), "content is lost"
        assert self.open_edits() == self.edits.difference(*self.given_up), "unsaved edits are lost"
        named = [view for view in views(self.desk) if view.file_name()]
        buffers = {(view.window().id(), view.file_name(), view.buffer_id()) for view in named}
        assert len(buffers) == len({buffer[:2] for buffer in buffers}), "two tabs share a path"
        for view in named:
            path = Path(view.file_name())
            if path.is_file():
                assert path.read_text("utf-8") == EDIT.sub("", text_of(view)), f"a save would destroy {path}"
            else:
                assert view.is_dirty(), f"the tab of {path} is left behind"
                assert not self.desk.app.settings("FileManager.sublime-settings").get("ask_for_confirmation_on_delete")

    def play(self):
        changes = [self.create, self.rename, self.rename, self.duplicate, self.move, self.move, self.paste]
        changes += [self.delete, self.move_to_another_device]
        for _ in range(5):
            self.open_and_edit()
        for _ in range(STEPS):
            roll = self.chance.random()
            if roll < 0.15 or not self.items():
                self.undo()
            elif roll < 0.35:
                self.open_and_edit()
            else:
                self.change(self.chance.choice(changes))
            self.check()
        while len(self.states) > 1:
            self.undo()
            self.check()
        assert "nothing to undo" in message(self.desk.command(UNDO))


@on_linux
@pytest.mark.parametrize("seed", range(SEEDS))
def test_nothing_is_lost_no_tabs_share_a_path_and_undoing_all_restores_the_tree(desk, seed):
    with tempfile.TemporaryDirectory(dir="/dev/shm") as other_device:
        Game(desk, random.Random(seed), Path(other_device)).play()
