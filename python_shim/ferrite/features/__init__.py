"""One module for each package that Ferrite replaces.

A feature's module lists its commands and listeners in `PLUGINS`, through `deferred` where a module holds only
commands. It may have functions `start`, which runs once the editor is ready, and `stop`, which undoes it and takes
its marks off the views. It is imported only while the feature is on. One whose keys apply only to some views has
`claims(view)`, which answers the `ferrite_claim` context. One that runs outside programs lists them in `programs()`,
for `Ferrite: Status`. One that serves a language has a `LANGUAGE` for the adapter in `editor.languages`.
"""

from __future__ import annotations

from typing import NamedTuple

from .. import package


class Feature(NamedTuple):
    name: str
    """As in Ferrite.sublime-settings and in key contexts. With `_` for `-`, it is the module's name too."""
    original: str
    """The name under which the package that it replaces is installed."""
    syntax: str = ""
    """The file, in its folder of resources, for tabs that had a syntax of the original."""

    @property
    def resources(self) -> str:
        return f"Packages/{package.NAME}/{self.name}/"

    @property
    def originals_resources(self) -> str:
        return f"Packages/{self.original}/"


FEATURES = [
    Feature("cfml", "CFML", "CFML.sublime-syntax"),
    Feature("coffee-complete", "CoffeeComplete Plus (Autocompletion)"),
    Feature("coverage", "PHP Code Coverage"),
    Feature("ctags", "CTags"),
    Feature("drupal", "Drupal Project Autocomplete"),
    Feature("file-manager", "FileManager"),
    Feature("goto-usage", "Goto Usage"),
    Feature("indentx", "IndentX"),
    Feature("insert-date", "InsertDate"),
    Feature("open-include", "Open-Include"),
    Feature("open-url", "Open URL"),
    Feature("override-audit", "OverrideAudit"),
    Feature("plain-tasks", "PlainTasks", "PlainTasks.sublime-syntax"),
    Feature("rester", "RESTer HTTP Client", "HTTP.sublime-syntax"),
    Feature("robot", "Robot Framework Assistant", "Robot.sublime-syntax"),
]
