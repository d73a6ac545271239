"""A stand-in for Sublime Text with no windows, and the `ferrite` command.

| part | job |
|---|---|
| `editor` | the editor's state and behaviour; it knows nothing about Ferrite |
| `api` | `sublime` and `sublime_plugin`: thin handles on that state |
| `player`, `screen` | act out a script, and describe what a person would see |
| `cli` | assembles Ferrite's package, and installs, runs or plays it |
"""
