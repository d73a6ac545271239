"""Runs in the user's Python: describes libraries and variable files.

describe.py FOLDER

It reads FOLDER/order.json, and answers its n-th import in FOLDER/n.json. One process does them all, as in a run, so
that what they share is loaded once.
"""

from __future__ import annotations

import json
import os
import sys
import sysconfig
import tempfile
from typing import Any

FOLDER = sys.argv[1]
INSTALLED = tuple({sysconfig.get_path("stdlib"), os.path.dirname(os.__file__)})
MOST_ITEMS, MOST_LEVELS = 200, 4


def literals() -> Any:
    """The built-in variables that an import's arguments may still hold."""
    from robot.variables import Variables

    variables = Variables()
    known = {"True": True, "False": False, "None": None, "null": None, "SPACE": " ", "\\n": os.linesep}
    for name, value in {**known, ":": os.pathsep, "TEMPDIR": tempfile.gettempdir()}.items():
        variables["${" + name + "}"] = value
    return variables


class Importer:
    """Stands in for libdoc's own, which takes only text as arguments."""

    def __init__(self, real: Any, arguments: list[str]) -> None:
        self.real, self.arguments = real, arguments
        self.code: Any = None

    def from_name(self, name: str, *_: Any, **__: Any) -> Any:
        library = getattr(self.real, "from_name", self.real)(name, args=self.arguments, variables=literals())
        self.code = getattr(library, "code", None) or getattr(library, "_libcode", None)
        return library

    # Before Robot 7.
    __call__ = from_name


def describe_library(name: str, arguments: list[str]) -> dict[str, Any]:
    from robot.libdocpkg import robotbuilder

    importer = robotbuilder.TestLibrary = Importer(robotbuilder.TestLibrary, arguments)
    try:
        from robot.libdocpkg import LibraryDocumentation

        path = os.path.join(FOLDER, "library.xml")
        LibraryDocumentation(name).save(path, "XML")
    finally:
        robotbuilder.TestLibrary = importer.real
    with open(path, encoding="utf-8") as file:
        is_dynamic = any(hasattr(importer.code, it) for it in ("get_keyword_names", "getKeywordNames"))
        return {"xml": file.read(), "is_dynamic": is_dynamic}


def plain(value: Any, level: int = 0) -> Any:
    """As JSON can hold it. An empty list stands for anything else."""
    if isinstance(value, str):
        return value if value.isprintable() else []
    if value is None or isinstance(value, bool) or (isinstance(value, (int, float)) and abs(value) < 1e18):
        return value
    if isinstance(value, os.PathLike):
        return plain(os.fspath(value))
    if level < MOST_LEVELS and isinstance(value, dict) and len(value) <= MOST_ITEMS:
        return {str(key): plain(item, level + 1) for key, item in value.items() if str(key).isprintable()}
    if level < MOST_LEVELS and isinstance(value, (list, tuple)) and len(value) <= MOST_ITEMS:
        return [plain(item, level + 1) for item in value]
    return []


def describe_variables(name: str, arguments: list[str]) -> dict[str, Any]:
    from robot.variables import Variables

    variables = Variables()
    variables.set_from_file(name, literals().replace_list(arguments))
    values = {key[2:-1]: plain(value) for key, value in variables.as_dict().items()}
    paths = {key: it for key, it in values.items() if isinstance(it, str) and os.path.isabs(it) and os.path.exists(it)}
    return {"names": list(values), "values": values, "paths": paths}


def reason_for(error: BaseException) -> str:
    first = (str(error).splitlines() or [type(error).__name__])[0]
    return first.split("' failed: ")[-1].encode("utf-8", "replace").decode()


def describe(wanted: dict[str, Any]) -> dict[str, Any]:
    try:
        import robot.libdocpkg  # noqa: F401
    except ImportError:
        return {"error": f"Robot Framework is not installed in {sys.executable}", "lacks_robot": True}
    work = describe_variables if wanted["is_variables"] else describe_library
    try:
        return work(wanted["name"], wanted["arguments"])
    except BaseException as error:
        reason = reason_for(error)
    try:
        # Its keywords are of use even if it will not start with these arguments.
        if wanted["arguments"] and not wanted["is_variables"]:
            return {**work(wanted["name"], []), "error": reason}
    except BaseException:
        pass
    return {"error": reason}


def unload_the_projects_own(kept: set[str]) -> list[str]:
    """Their files. The next library must not find them loaded: its own helper may have the same name."""
    files = []
    for name in set(sys.modules) - kept:
        file = getattr(sys.modules[name], "__dict__", {}).get("__file__")
        is_source = isinstance(file, str) and file.endswith(".py")
        if is_source and not str(file).startswith(INSTALLED) and "-packages" not in str(file):
            files.append(os.path.abspath(str(file)))
            if name.split(".")[0] != "robot":
                del sys.modules[name]
    return files


def main() -> None:
    with open(os.path.join(FOLDER, "order.json"), encoding="utf-8") as file:
        order = json.load(file)
    # Run from there, Robot would find the project's modules too.
    sys.path[:] = module_path = [*filter(None, sys.path), *order["roots"]]
    kept = set(sys.modules)
    open(os.path.join(FOLDER, "started"), "w").close()
    for number, wanted in enumerate(order["imports"]):
        report = {**describe(wanted), "module_path": module_path, "files": unload_the_projects_own(kept)}
        sys.path[:] = module_path
        with open(os.path.join(FOLDER, "partial"), "w", encoding="utf-8") as answer:
            json.dump(report, answer)
        os.replace(answer.name, os.path.join(FOLDER, f"{number}.json"))


main()
# A thread that a library has started must not keep this process.
os._exit(0)
