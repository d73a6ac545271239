"""The Rust core. Calls that do real work release the GIL. Points and columns count code points."""

from typing import Any, Literal, TypedDict, final

from typing_extensions import Self

__version__: str

class CoreError(Exception):
    """The work failed; the message is written for the user."""

class Cancelled(Exception):
    """The work was stopped through its task."""

class Panic(Exception):
    """A bug in the core."""

@final
class Task:
    def cancel(self) -> None: ...
    @property
    def is_cancelled(self) -> bool: ...
    @property
    def percent(self) -> int | None: ...

def edit_between(old: str, new: str) -> tuple[int, int, str] | None: ...
def escape_html(text: str) -> str: ...
def escape_snippet(text: str) -> str: ...
def write_atomically(path: str, content: bytes) -> None: ...

# The typed dictionaries exist only here. Each mirrors the Rust struct of its name, where the fields are described.

class FolderPatterns(TypedDict):
    root: str
    folders: list[str]
    files: list[str]

# CTags

class Search(TypedDict):
    file: str | None
    folders: list[str]
    tag_file: str
    extra_tag_paths: list[str]
    extra_tag_files: list[str]

class Caret(TypedDict):
    row: int
    column: int
    before: str
    line: str
    base_scope: str

class DefinitionQuery(TypedDict):
    name: str
    caret: Caret | None
    filters: list[dict[str, str]]
    definition_filters: list[dict[str, str]]
    language_syntax: dict[str, Any]
    scope_re: str
    current_first: bool
    narrow: str

class SymbolQuery(TypedDict):
    of: Literal["file", "language", "all"]
    filters: list[dict[str, str]]
    narrow: str

class Recipe(TypedDict):
    command: str
    opts: list[str]
    shell_line: str | None
    shell_line_is_projects: bool
    recursive: bool
    skip_ignored: bool
    excludes: list[FolderPatterns]

@final
class TagHits:
    def __len__(self) -> int: ...
    @property
    def is_cut(self) -> bool: ...
    @property
    def searched(self) -> list[str]: ...
    @property
    def warnings(self) -> list[str]: ...
    def rows(self) -> list[tuple[str, str, str, str]]:
        """Each hit's label, its file and source line as minihtml, and its kind."""
    def name(self, index: int) -> str: ...
    def path(self, index: int) -> str: ...
    def locate(self, index: int, text: str, recipe: Recipe, task: Task) -> tuple[int, int] | None: ...

@final
class TagStore:
    def __new__(cls, cache: str) -> Self: ...
    def definitions(self, search: Search, query: DefinitionQuery, task: Task) -> TagHits: ...
    def symbols(self, search: Search, query: SymbolQuery, task: Task) -> TagHits: ...
    def completions(
        self, search: Search, prefix: str, task: Task
    ) -> tuple[list[tuple[str, str, str]], bool, list[str]]:
        """Each name with its kind and its signature as minihtml; whether some were left out; warnings."""
    def build(
        self, paths: list[str], tag_file: str, recipe: Recipe, task: Task
    ) -> tuple[list[str], list[str], list[str]]:
        """The tags files written; why the others failed; notes on source files left out."""
    def retag(self, search: Search, fallback: Recipe, task: Task) -> None: ...
    def take_unindexed(self) -> list[str]: ...
    def index(self, tags: str, task: Task) -> None: ...

# Only with the Cargo feature `headless`

@final
class SyntaxSet:
    def __new__(cls, sources: list[str]) -> Self: ...
    def tokens(self, base_scope: str, text: str) -> list[tuple[int, str]]: ...

def stock_syntaxes() -> list[tuple[str, str, list[str], str | None, bool]]: ...
def syntax_header(source: str) -> tuple[str, str, list[str], str | None, bool]: ...
def score_selector(scopes: str, selector: str) -> int: ...
def panic_for_test(message: str) -> None: ...
