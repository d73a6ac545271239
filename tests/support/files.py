"""What FileManager's tests share."""

import os
import stat

UNDO = "ferrite_undo_file_change"


def tree(desk):
    files = (path for path in desk.root.rglob("*") if path.is_file() and path.suffix != ".sublime-project")
    return {path.relative_to(desk.root).as_posix(): path.read_text("utf-8") for path in sorted(files)}


def on(desk, command, *names, **more):
    return desk.command(command, paths=[str(desk.root / name) for name in names], **more)


def everything_under(root):
    """No link is followed."""
    return sorted(root / folder / name for folder, folders, files in os.walk(root) for name in folders + files)


def snapshot(root):
    """All that an undo must bring back. A folder's date is left out: it changes with what is in it."""

    def described(path):
        status = path.lstat()
        if path.is_symlink():
            return ("link", os.readlink(path))
        mode = oct(stat.S_IMODE(status.st_mode))
        return ("folder", mode) if path.is_dir() else (path.read_text("utf-8"), mode, status.st_mtime_ns)

    paths = (path for path in everything_under(root) if path.suffix != ".sublime-project")
    return {path.relative_to(root).as_posix(): described(path) for path in paths}


def views(desk):
    return [view for frame in desk.app.frames.values() for view in frame.window.views()]


def text_of(view):
    return view.substr(view.full_line(0).cover(view.full_line(view.size())))


def open_tabs(desk):
    """Of all windows: each one's path in the project, or its name, and its text."""
    names = (os.path.relpath(it.file_name(), desk.root) if it.file_name() else it.name() for it in views(desk))
    return sorted((name.replace(os.sep, "/"), text_of(view)) for name, view in zip(names, views(desk)))
