"""The Rust core. Calls that do real work release the GIL. Points and columns count code points."""

from pathlib import Path
from typing import Any, Callable, Literal, NamedTuple, Protocol, Sequence, TypedDict, final

from typing_extensions import Self

__version__: str
__repository__: str | None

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

class Span(NamedTuple):
    """In a selection, the caret is at `b`."""

    a: int
    b: int

class TextEdit(NamedTuple):
    begin: int
    end: int
    text: str

def edit_between(old: str, new: str) -> TextEdit | None: ...
def escape_html(text: str) -> str: ...
def escape_snippet(text: str) -> str: ...
def line_start(text: str, line: int) -> int:
    """The point at which a line starts. Lines count from 1, and one that the text lacks is the nearest."""

def write_atomically(path: str, content: bytes) -> None: ...

# The typed dictionaries exist only here. Each mirrors the Rust struct of its name, where the fields are described.

class FolderPatterns(TypedDict):
    root: str
    folders: list[str]
    files: list[str]

# The index

class Buffer(TypedDict):
    path: str
    text: str
    is_current: bool

@final
class IndexSize:
    @property
    def owner(self) -> str:
        """The crate that reads for it."""

    @property
    def roots(self) -> list[Path]: ...
    @property
    def files(self) -> int: ...

@final
class Workspace:
    def sizes(self) -> list[IndexSize]: ...
    def keep_only(self, folders: list[str], closed: list[str]) -> None: ...

# Languages

DEFINITION_LINK: str

class NoAnswer(CoreError):
    """The language looked, and there is none."""

class Unsure(NoAnswer):
    """There may be an answer, but the language cannot tell."""

class NeedsConsent(Unsure):
    """It could tell if it were allowed to run the project's code."""

class Obstructed(CoreError):
    """A refusal, with a list of what stands in the way."""

    obstacles: Places

@final
class Completion:
    @property
    def trigger(self) -> str: ...
    @property
    def annotation(self) -> str: ...
    @property
    def snippet(self) -> str: ...
    @property
    def kind(self) -> str: ...
    @property
    def details(self) -> str:
        """In minihtml."""

@final
class Addition:
    """What one row adds elsewhere in the buffer."""

    @property
    def row(self) -> int: ...
    @property
    def imports(self) -> list[str]: ...
    @property
    def above(self) -> str: ...
    @property
    def below(self) -> str: ...

@final
class Completions:
    @property
    def additions(self) -> list[Addition]: ...
    @property
    def rows(self) -> list[Completion]: ...
    @property
    def is_ordered(self) -> bool: ...
    @property
    def warnings(self) -> list[str]: ...
    @property
    def signature(self) -> str | None:
        """A pop-up to show beside the list."""

@final
class Place:
    """With the parts of its row in a quick panel."""

    @property
    def path(self) -> str | None:
        """None for the buffer that was asked about."""

    @property
    def span(self) -> Span: ...
    @property
    def label(self) -> str:
        """Its file and line."""

    @property
    def title(self) -> str: ...
    @property
    def details(self) -> str:
        """In minihtml."""

    @property
    def annotation(self) -> str: ...
    @property
    def kind(self) -> str: ...

@final
class Places:
    @property
    def name(self) -> str: ...
    @property
    def caveat(self) -> str | None:
        """What the list may lack, or that it is a guess."""

    def __len__(self) -> int: ...
    def all(self) -> list[Place]: ...
    def listing(self, heading: str, current: str) -> str:
        """As text, grouped by file. `current` names the buffer that was asked about."""

@final
class Description:
    @property
    def html(self) -> str: ...
    @property
    def span(self) -> Span: ...
    @property
    def place(self) -> Place | None:
        """Where `DEFINITION_LINK` leads."""

    @property
    def link(self) -> str | None:
        """The pop-up's only other link."""

@final
class Replacement:
    @property
    def span(self) -> Span: ...
    @property
    def old(self) -> str: ...
    @property
    def new(self) -> str: ...

@final
class FileEdit:
    @property
    def path(self) -> str | None: ...
    @property
    def changes(self) -> list[Replacement]: ...

class Language:
    """One request to one language. A question with no answer raises `NoAnswer`."""

    def complete(self) -> Completions: ...
    def definition(self) -> Places: ...
    def describe(self, looks_around: bool) -> Description: ...
    def signature(self) -> str:
        """A pop-up."""

    def references(self) -> Places: ...
    def name_to_rename(self) -> str: ...
    def rename(self, new: str) -> list[FileEdit]: ...
    def problems(self, is_whole_project: bool) -> Places:
        """Each title is a message."""

    def symbols(self) -> Places: ...

# Goto Usage

class UsageSettings(TypedDict):
    root: list[str]
    alias: dict[str, str]
    file_extensions: list[str]
    excluded_folders: list[str]
    disable_dep_graph: bool
    bases: list[str]

class UsageProject(TypedDict):
    folders: list[FolderPatterns]
    settings: UsageSettings

class UsageRequest(TypedDict):
    project: UsageProject
    buffers: list[Buffer]
    selection: tuple[int, int]

@final
class UsageQuery(Language):
    def __new__(cls, workspace: Workspace, request: UsageRequest, task: Task) -> Self: ...
    def usages(self) -> Places: ...

def forget_usages(workspace: Workspace) -> None: ...
def rebuild_usages(workspace: Workspace, project: UsageProject, task: Task) -> int: ...

# Drupal

class DrupalRequest(TypedDict):
    folders: list[FolderPatterns]
    buffers: list[Buffer]
    point: int
    parameters: str

@final
class DrupalQuery(Language):
    def __new__(cls, workspace: Workspace, request: DrupalRequest, task: Task) -> Self: ...

def drupal_additions(
    text: str, point: int, imports: list[str], above: str, below: str, indent: str
) -> list[TextEdit]: ...
def refresh_drupal(
    workspace: Workspace, folders: list[FolderPatterns], file: str, writes: bool, task: Task
) -> None: ...

# CoffeeComplete Plus

class CoffeeRequest(TypedDict):
    folders: list[FolderPatterns]
    buffers: list[Buffer]
    point: int
    excluded_dirs: list[str]
    restricted_to_paths: list[str]
    return_types: dict[str, str]
    member_exclusions: list[str]
    this_aliases: list[str]

@final
class CoffeeTypes:
    def __new__(cls, lists: list[list[Any] | str]) -> Self:
        """Each is a list of types, or the text of a shipped settings file that holds one."""

@final
class CoffeeQuery(Language):
    def __new__(cls, types: CoffeeTypes, workspace: Workspace, request: CoffeeRequest, task: Task) -> Self: ...

# Robot Framework

class RobotRequest(TypedDict):
    folders: list[FolderPatterns]
    workspace: str
    buffers: list[Buffer]
    point: int
    extensions: list[str]
    python: str
    is_trusted: bool
    awaits_own_python: bool
    profiles: list[str]
    search_path: list[str]
    xml_folder: str
    builtin_variables: list[str]
    prefixes: list[str]
    arguments_inline: bool

@final
class Robot:
    def __new__(cls, cache_folder: str) -> Self: ...
    def log_file(self) -> str: ...
    def forget(self, workspace: Workspace) -> None: ...

@final
class RobotScan:
    @property
    def summary(self) -> str: ...
    @property
    def wants_consent(self) -> bool: ...

@final
class RobotImport:
    @property
    def name(self) -> str: ...
    @property
    def text(self) -> str: ...

@final
class RobotEntry:
    @property
    def kind(self) -> str: ...
    @property
    def name(self) -> str: ...
    @property
    def arguments(self) -> list[str]: ...

@final
class RobotFix:
    @property
    def title(self) -> str: ...
    @property
    def edit(self) -> TextEdit: ...
    @property
    def wants_more(self) -> bool:
        """It leaves something for the user to fill in, at its end."""

@final
class RobotProfile:
    @property
    def name(self) -> str: ...
    @property
    def description(self) -> str: ...

@final
class RobotQuery(Language):
    def __new__(cls, robot: Robot, workspace: Workspace, request: RobotRequest, task: Task) -> Self: ...
    def scan(self, is_whole_project: bool) -> RobotScan: ...
    def documentation_text(self) -> str: ...
    def importable(self) -> list[RobotImport]: ...
    def fixes(self) -> list[RobotFix]: ...
    def unused_keywords(self) -> Places: ...
    def profiles(self) -> list[RobotProfile]: ...
    def run_test(self, show: Callable[[str], object]) -> None:
        """Calls `show` with the output as it comes."""

    def last_log(self) -> str: ...
    def format(self) -> list[TextEdit]: ...
    def lint(self) -> Places: ...

def robot_outline(text: str) -> list[RobotEntry]: ...

# CFML

class CfmlRequest(TypedDict):
    folders: list[FolderPatterns]
    buffers: list[Buffer]
    point: int
    settings: dict[str, Any]

class CfmlFormat(TypedDict):
    selections: list[tuple[int, int]]
    current_method: bool
    overrides: dict[str, Any]
    defaults: dict[str, Any]
    tab_size: int
    uses_tabs: bool

@final
class CfmlDocs:
    def __new__(cls, bundled: str, cache: str) -> Self: ...
    def provide(self, url: str, retries: bool, task: Task) -> None: ...

@final
class CfmlChange:
    @property
    def edits(self) -> list[TextEdit]: ...
    @property
    def selection(self) -> list[Span]: ...
    @property
    def note(self) -> str:
        """What was left as it is."""
    @property
    def line_endings(self) -> str | None: ...

@final
class CfmlCounterpart:
    @property
    def place(self) -> Place | None: ...
    @property
    def missing(self) -> str:
        """Without a place, the path of a view that could be made."""

@final
class CfmlDeclaration:
    @property
    def name(self) -> str: ...
    @property
    def parameters(self) -> list[str] | None:
        """None for a property."""

@final
class CfmlInjectable:
    @property
    def at_caret(self) -> str | None: ...
    @property
    def names(self) -> list[str]: ...

@final
class CfmlPreview:
    @property
    def html(self) -> str: ...
    @property
    def span(self) -> Span: ...

@final
class CfdocsCounts:
    @property
    def functions(self) -> int: ...
    @property
    def tags(self) -> int: ...

@final
class TagColors:
    @property
    def scheme(self) -> str: ...
    @property
    def are_on(self) -> bool: ...

@final
class TestboxRunner:
    @property
    def name(self) -> str: ...
    @property
    def address(self) -> str: ...

@final
class CfmlQuery(Language):
    def __new__(cls, docs: CfmlDocs, workspace: Workspace, request: CfmlRequest, task: Task) -> Self: ...
    def method_preview(self) -> CfmlPreview: ...
    def counterpart(self) -> CfmlCounterpart: ...
    def spec_outline(self) -> Places: ...
    def dot_paths(self) -> list[str]: ...
    def reindex(self) -> str: ...
    def closings(self, points: list[int]) -> list[str]: ...
    def end_tags(self, points: list[int]) -> list[str]: ...
    def is_between_pair(self) -> bool: ...
    def matching_tag(self) -> Span: ...
    def doc_comment(self) -> CfmlChange: ...
    def names_to_inject(self) -> CfmlInjectable: ...
    def inject(self, name: str, templates: list[str], sorts: bool, unit: str) -> CfmlChange: ...
    def format(self, format: CfmlFormat) -> CfmlChange: ...

@final
class Testbox:
    def __new__(cls, project: object, package: object, base: str, folders: list[str]) -> Self: ...
    def runners(self) -> list[TestboxRunner]: ...
    def run(self, runner: str, kind: str, file: str | None, task: Task) -> str: ...

def cfml_outline(name: str, text: str) -> list[CfmlDeclaration]: ...
def compact_cfdocs(source: str, target: str) -> CfdocsCounts: ...
def toggle_tag_colors(scheme: str, styles: list[dict[str, Any]]) -> TagColors: ...

# CTags

class Search(TypedDict):
    file: str | None
    folders: list[str]
    tag_file: str
    extra_tag_paths: list[str]
    extra_tag_files: list[str]
    variables: dict[str, str]

class Caret(TypedDict):
    text: str
    point: int
    row: int
    column: int
    is_selection: bool
    scope: str

class DefinitionQuery(TypedDict):
    name: str
    caret: Caret | None
    filters: list[dict[str, str]]
    definition_filters: list[dict[str, str]]
    language_syntax: dict[str, Any]
    scope_re: str
    current_first: bool
    all: bool
    narrow: str

class SymbolQuery(TypedDict):
    of: Literal["file", "language", "all"]
    filters: list[dict[str, str]]
    source: str | None
    narrow: str

class Recipe(TypedDict):
    command: str
    opts: list[str]
    shell_line: str | None
    shell_line_is_projects: bool
    recursive: bool
    skip_ignored: bool
    included: list[str]
    excludes: list[FolderPatterns]

class Upkeep(TypedDict):
    fallback: Recipe
    follows_changes: bool

def tag_file_in(search: Search, folder: str) -> str: ...

@final
class TagCatchUp:
    @property
    def is_behind(self) -> bool: ...
    @property
    def notes(self) -> list[str]:
        """Why some files keep their old tags."""

@final
class TagIgnored:
    @property
    def root(self) -> str: ...
    @property
    def folders(self) -> list[str]: ...
    @property
    def summary(self) -> str | None: ...

@final
class TagCompletion:
    @property
    def name(self) -> str: ...
    @property
    def kind(self) -> str: ...
    @property
    def signature_html(self) -> str: ...

@final
class TagCompletions:
    @property
    def items(self) -> list[TagCompletion]: ...
    @property
    def is_cut(self) -> bool: ...
    @property
    def warnings(self) -> list[str]: ...

@final
class TagBuild:
    @property
    def tags_files(self) -> list[str]:
        """Those that were written."""

    @property
    def failures(self) -> list[str]:
        """Why the others were not."""

    @property
    def notes(self) -> list[str]:
        """On what was left out, and what ctags warned of."""

@final
class TagRow:
    @property
    def label(self) -> str: ...
    @property
    def file_html(self) -> str: ...
    @property
    def source_html(self) -> str: ...
    @property
    def kind(self) -> str: ...

@final
class TagHits:
    def __len__(self) -> int: ...
    @property
    def is_cut(self) -> bool: ...
    @property
    def sought(self) -> str:
        """Empty if there is no name at the caret."""

    @property
    def are_suggestions(self) -> bool: ...
    @property
    def gone(self) -> str | None:
        """A file that had the name."""

    @property
    def searched(self) -> list[str]: ...
    @property
    def warnings(self) -> list[str]: ...
    def rows(self) -> list[TagRow]: ...
    def name(self, index: int) -> str: ...
    def path(self, index: int) -> str: ...
    def locate(self, index: int, text: str, recipe: Recipe, task: Task) -> Span | None: ...
    def peek(self, index: int, text: str | None, recipe: Recipe, task: Task) -> str | None: ...

@final
class TagStore:
    def __new__(cls, cache: str) -> Self: ...
    def definitions(self, search: Search, query: DefinitionQuery, task: Task) -> TagHits: ...
    def symbols(self, search: Search, query: SymbolQuery, task: Task) -> TagHits: ...
    def completions(self, search: Search, prefix: str, scope: str | None, task: Task) -> TagCompletions: ...
    def build(self, paths: list[str], search: Search, recipe: Recipe, task: Task) -> TagBuild: ...
    def catch_up(
        self, workspace: Workspace, search: Search, upkeep: Upkeep, is_hurried: bool, task: Task
    ) -> TagCatchUp: ...
    def ignored(self, search: Search) -> list[TagIgnored]: ...
    def take_unindexed(self) -> list[str]: ...
    def index(self, tags: str, task: Task) -> None: ...

# IndentX

class IndentOptions(TypedDict, total=False):
    spaces: int | None
    expand_arrays: bool
    sort_keys: bool
    drop_comments: bool
    drop_blank_lines: bool
    join_attributes: bool
    is_html: bool

class IndentMessage(TypedDict):
    text: str
    point: int | None
    """In the buffer after the edits."""

class IndentOutcome(TypedDict):
    edits: list[TextEdit]
    selection: list[Span]
    message: IndentMessage | None
    is_whole: bool
    """The whole buffer was taken as one text."""

class DataPlace(TypedDict):
    path: str
    excerpt: str
    begin: int
    end: int

class DataPlaces(TypedDict):
    places: list[DataPlace]
    total: int
    """With those over the limit, which are left out."""

class DataMatches(TypedDict):
    text: str
    language: Literal["json", "xml"]
    count: int

def indent(
    text: str,
    action: Literal["indent", "format", "unindent", "yaml"],
    options: IndentOptions,
    selection: list[tuple[int, int]],
) -> IndentOutcome: ...
def data_path(text: str, caret: int) -> str: ...
def data_places(text: str, caret: int, path: str | None) -> DataPlaces:
    """Where a path leads in JSON or XML; with None, every place that has one."""

def data_query(text: str, caret: int, path: str, options: IndentOptions) -> DataMatches: ...

# InsertDate

class DateRequest(TypedDict, total=False):
    format: str
    default_format: str | None
    tz_in: str | None
    tz_out: str | None
    shift: dict[str, float] | None
    locale: str | None
    when: str | None

class DateStep(TypedDict):
    by: int
    unit: str | None
    formats: list[str]
    locale: str | None

class _FixedClock(TypedDict):
    microseconds: int
    zone: str

class _DateSelection(TypedDict):
    anchor: int
    caret: int

class DateExcerpt(TypedDict):
    """A selection, and the text around it from the point `start`."""

    start: int
    text: str
    selection: _DateSelection

@final
class DateChange:
    @property
    def edits(self) -> list[TextEdit]: ...
    @property
    def selection(self) -> list[Span]: ...
    @property
    def summary(self) -> str: ...

@final
class ZoneTime:
    @property
    def name(self) -> str: ...
    @property
    def time(self) -> str: ...

@final
class ZoneDatabase:
    """The bundled one has no folder."""

    @property
    def release(self) -> str: ...
    @property
    def folder(self) -> str | None: ...

def format_date(request: DateRequest, clock: _FixedClock | None = None) -> str:
    """`clock` stands in for the computer's; it counts from 1970."""

def step_dates(step: DateStep, excerpts: list[DateExcerpt]) -> DateChange: ...
def rewrite_dates(request: DateRequest, excerpts: list[DateExcerpt], task: Task) -> DateChange: ...
def zone_times() -> list[ZoneTime]: ...
def zone_databases() -> list[ZoneDatabase]:
    """The one in use is first."""

def date_locale(name: str) -> str:
    """Describes the locale that a setting leads to."""

# PlainTasks

class Change(TypedDict):
    edits: list[TextEdit]
    selection: list[Span]
    message: str | None
    finished: list[object]

class TaskLabel(TypedDict):
    point: int
    text: str

class Display(TypedDict):
    stats: str
    marked: Span
    regions: dict[str, list[Span]]
    remaining: list[TaskLabel]
    counts: list[TaskLabel]
    timer: str | None

class DuePreview(TypedDict):
    span: Span
    meant: str | None
    left: str | None

class OpenTag(TypedDict):
    span: Span
    tag: str
    line: int
    excerpt: str

class TaskFilter(TypedDict):
    hidden: list[Span]
    matches: int

class AgendaItem(TypedDict):
    standing: Literal["overdue", "today", "coming"]
    date: str
    text: str
    path: str
    line: int

class Agenda(TypedDict):
    items: list[AgendaItem]
    skipped: list[str]

class TaskLinkTargets(TypedDict):
    paths: list[str]
    spot: Spot | None

class AgendaRequest(TypedDict):
    folders: list[FolderPatterns]
    extensions: list[str]
    buffers: dict[str, str]

@final
class TaskLists:
    """Reads lists by one view's settings. Each call parses its text once."""

    def __new__(cls, settings: dict[str, object]) -> Self: ...
    def edit(
        self, text: str, action: dict[str, object], selection: list[tuple[int, int]], history: list[object]
    ) -> Change: ...
    def archive_to_file(self, text: str, path: str, selection: list[tuple[int, int]], unsaved: list[str]) -> Change: ...
    def display(self, text: str, near: int) -> Display: ...
    def stats(self, text: str) -> str: ...
    def due_preview(self, text: str, point: int) -> DuePreview | None: ...
    def open_tags(self, text: str) -> list[OpenTag]: ...
    def tag_names(self, text: str, typed_at: int) -> dict[str, int]: ...
    def filter_by_tags(self, text: str, selection: list[tuple[int, int]], include_finished: bool) -> TaskFilter: ...
    def filter_by_due(self, text: str) -> TaskFilter: ...
    def search(self, text: str, query: str) -> TaskFilter: ...
    def html(self, text: str, title: str, palette: dict[str, dict[str, str]]) -> str: ...
    def place(
        self, line: str, column: int
    ) -> Literal["OpenBullet", "FinishedBullet", "BareDateTag", "InDue", "FinishedTags", "Tag", "Text"]: ...
    def calendar(self, link: str) -> str: ...
    def agenda(self, workspace: Workspace, request: AgendaRequest, task: Task) -> Agenda: ...

@final
class TaskLink:
    @property
    def path(self) -> str: ...
    def resolve(
        self, workspace: Workspace, own_folder: str | None, folders: list[FolderPatterns], task: Task
    ) -> TaskLinkTargets: ...

def find_task_link(line: str, column: int) -> TaskLink | None: ...
def find_task_url(line: str, column: int) -> str | None: ...

# Coverage

class CoverageRequest(TypedDict):
    file: str
    folders: list[str]
    report_paths: list[str] | None
    path_mappings: dict[str, str]
    marks_outdated_files: bool

@final
class CoverageFilter:
    def __new__(cls, include: list[str] | None, exclude: list[str] | None) -> Self: ...
    @property
    def problems(self) -> list[str]: ...
    def includes(self, file: str) -> bool: ...

@final
class CoverageVersions:
    """The last few saved versions of one open file."""

    def __new__(cls) -> Self: ...
    def note(self, file: str) -> None: ...

@final
class CoverageSpans:
    @property
    def uncovered(self) -> list[Span]: ...
    @property
    def partial(self) -> list[Span]: ...
    @property
    def covered(self) -> list[Span]: ...

@final
class CoverageRow:
    @property
    def path(self) -> str: ...
    @property
    def label(self) -> str: ...
    @property
    def detail(self) -> str: ...
    def line_in(self, text: str) -> int:
        """Where its line is in a buffer that may have unsaved changes."""

@final
class CoverageOverview:
    @property
    def totals(self) -> str: ...
    @property
    def files(self) -> list[CoverageRow]:
        """The least covered come first."""
    @property
    def folders(self) -> list[CoverageRow]: ...
    @property
    def reports(self) -> int: ...
    @property
    def unreadable(self) -> int: ...

@final
class CoverageChanges:
    @property
    def branch(self) -> str: ...
    @property
    def totals(self) -> str: ...
    @property
    def gaps(self) -> list[CoverageRow]: ...
    @property
    def reports(self) -> int: ...

@final
class Coverage:
    @property
    def totals(self) -> str | None: ...
    def warning(self) -> str | None: ...
    def spans(self, text: str, is_dirty: bool) -> CoverageSpans: ...
    def describe(self, text: str, is_dirty: bool, line: int) -> str | None:
        """As minihtml."""
    def explanation(self) -> str: ...

@final
class CoverageStore:
    def __new__(cls, on_change: Callable[[list[int]], object]) -> Self:
        """`on_change` runs on another thread, with the keys whose reports have changed since `watch`."""
    def look_up(
        self, request: CoverageRequest, filter: CoverageFilter, versions: CoverageVersions, task: Task
    ) -> Coverage: ...
    def overview(self, request: CoverageRequest, task: Task) -> CoverageOverview: ...
    def changes(self, request: CoverageRequest, branch: str | None, task: Task) -> CoverageChanges: ...
    def watch(self, key: int, coverage: Coverage) -> None: ...
    def forget(self, key: int) -> None: ...
    def stop(self) -> None: ...

# OverrideAudit

class _Target(Protocol):
    """A file of a package, as the core takes it."""

    @property
    def package(self) -> str: ...
    @property
    def file(self) -> str: ...

class OverrideName(TypedDict):
    """The same, as the core gives it."""

    package: str
    file: str

def report_part_at(
    line: str, column: int, package: str | None
) -> Literal["name", "expired", "unknown", "archive", "complete", "letters"] | None: ...
def merge_conflicts(text: str) -> list[Conflict]: ...
def settle_conflicts(text: str, selections: list[tuple[int, int]], choice: str) -> list[TextEdit]:
    """`choice` is `mine`, `theirs` or `both`."""

@final
class DiffFileMarkers:
    """What stands for the packed file and the override in a tool's `shell_cmd`."""

    @property
    def packed(self) -> str: ...
    @property
    def own(self) -> str: ...

def diff_file_markers() -> DiffFileMarkers: ...

class AuditConfig(TypedDict):
    shipped: str
    installed: str
    unpacked: str
    vault: str
    ignored_packages: list[str]
    ignore_overrides_in: list[str]
    ignore_unknown_overrides: bool | list[str]
    binary_file_patterns: list[str]
    diff_context_lines: int
    diff_empty_hdr: bool

class ReportRow(TypedDict):
    first: int
    end: int
    package: str
    file: str | None
    mark: str

class Report(TypedDict):
    title: str
    text: str
    rows: list[ReportRow]
    has_expired: bool
    failures: list[str]
    lacking_bases: list[str]

class About(TypedDict):
    version: str | None
    description: str | None
    url: str | None
    python: str | None
    dependencies: list[str]
    is_shipped: bool
    overrides: int
    expired: int
    unknown: int

class Diff(TypedDict):
    text: str
    is_unchanged: bool
    is_binary: bool

class Stale(TypedDict):
    target: OverrideName
    is_needless: bool

class Outcome(TypedDict):
    done: list[OverrideName]
    failures: list[str]

class Expired(TypedDict):
    overrides: list[OverrideName]
    archives: list[str]

class Tracked(TypedDict):
    packed_text: str | None
    has_conflicts: bool

class PackedMove(TypedDict):
    to: str
    likeness: int

@final
class MergeEdits:
    @property
    def edits(self) -> list[TextEdit]: ...
    @property
    def conflicts(self) -> int: ...
    @property
    def is_partial(self) -> bool: ...
    @property
    def checksum(self) -> int: ...

class Conflict(TypedDict):
    begin: int
    end: int

class KeptVersion(TypedDict):
    target: OverrideName
    id: int
    until: str

class Restored(TypedDict):
    path: str
    lost_link: str | None

class DiffTool(TypedDict):
    shell_cmd: str
    names: dict[str, str]
    working_dir: str | None
    env: dict[str, str]

@final
class BaseCopy:
    @property
    def path(self) -> str: ...

@final
class Auditor:
    def __new__(cls, config: AuditConfig) -> Self: ...
    @property
    def problems(self) -> list[str]: ...
    def report(self, kind: dict[str, Any], task: Task) -> Report: ...
    def about(self, package: str, selectors: list[str], build: int) -> About: ...
    def enabled_packages(self, must_be_packed: bool) -> list[str]: ...
    def packages_with_overrides(self, or_complete: bool, task: Task) -> list[str]: ...
    def resources(self, package: str) -> dict[str, str]:
        """Each file, by name, as `packed`, `override` or `loose`."""
    def expired_in(self, packages: list[str]) -> Expired: ...
    def stale_overrides(self, task: Task) -> list[Stale]: ...
    def path_of(self, target: _Target) -> str: ...
    def track(self, target: _Target) -> Tracked: ...
    def diff(self, target: _Target, upstream: bool) -> Diff: ...
    def merge(self, target: _Target, own: str, ancestor: dict[str, Any], style: str) -> MergeEdits: ...
    def move_of(self, target: _Target) -> PackedMove | None: ...
    def follow_move(self, target: _Target, to: str) -> None: ...
    def keep_missing_bases(self, packages: list[str] | None, task: Task) -> Outcome: ...
    def keep_missing_base(self, target: _Target) -> None: ...
    def propose_base(self, target: _Target) -> int:
        """The packed file's checksum."""
    def accept_base(self, target: _Target, checksum: int | None) -> int | None:
        """The id of the base that was replaced."""
    def retract_base(self, target: _Target, id: int) -> None: ...
    def replaced_bases(self) -> list[KeptVersion]: ...
    def restore_base(self, target: _Target, id: int) -> None: ...
    def freshen(self, targets: Sequence[_Target], task: Task) -> Outcome: ...
    def freshen_archive(self, package: str) -> None: ...
    def count_extractable(self, package: str) -> int: ...
    def extract(self, package: str, task: Task) -> Outcome: ...
    def revert(self, targets: Sequence[_Target], task: Task) -> Outcome: ...
    def delete(self, targets: Sequence[_Target], discard: Callable[[str], object], task: Task) -> Outcome: ...
    def removed(self) -> list[KeptVersion]: ...
    def restore(self, target: _Target, id: int) -> Restored: ...
    def copy_base(self, target: _Target) -> BaseCopy: ...
    def diff_externally(self, target: _Target, tool: DiffTool, task: Task) -> None: ...

# Only with the Cargo feature `headless`

@final
class SyntaxHeader:
    @property
    def name(self) -> str: ...
    @property
    def scope(self) -> str: ...
    @property
    def extensions(self) -> list[str]: ...
    @property
    def first_line(self) -> str | None: ...
    @property
    def is_hidden(self) -> bool: ...

@final
class SyntaxTokens:
    """Each list has an entry for each token."""

    @property
    def ends(self) -> list[int]: ...
    @property
    def scopes(self) -> list[str]: ...

@final
class SyntaxSet:
    def __new__(cls, sources: list[str]) -> Self: ...
    def tokens(self, base_scope: str, text: str) -> SyntaxTokens: ...

def stock_syntaxes() -> list[SyntaxHeader]: ...
def syntax_header(source: str) -> SyntaxHeader: ...
def score_selector(scopes: str, selector: str) -> int: ...
def run_in_shell(arguments: list[str], python: str | None) -> int:
    """A command line with the program's name, and a Python that has Robot Framework. It gives the exit status."""

def panic_for_test(message: str) -> None: ...

# Paths and links

class Document(TypedDict):
    text: str
    selections: list[tuple[int, int]]
    path: str | None
    folders: list[FolderPatterns]

@final
class Spot:
    @property
    def line(self) -> int | None: ...
    @property
    def sought(self) -> str | None: ...
    def locate(self, text: str) -> Span | None: ...

@final
class Target:
    """Only a file has several places."""

    @property
    def text(self) -> str: ...
    @property
    def kind(self) -> Literal["file", "folder", "web", "address", "nothing"]: ...
    @property
    def places(self) -> list[str]: ...
    @property
    def spot(self) -> Spot | None: ...

class LaunchRecipe(TypedDict):
    commands: str | list[str]
    placeholder: str
    appends: bool
    pre_command: str | None
    terminal: bool
    pause: bool

@final
class Launch:
    @property
    def command(self) -> str | list[str]:
        """To start without a shell."""

    @property
    def variables(self) -> dict[str, str]: ...

def plan_launch(recipe: LaunchRecipe, text: str) -> Launch:
    """It raises `CoreError` if the text could run as code."""

def has_scheme(text: str) -> bool: ...
def may_run(path: str) -> bool: ...
def path_inside(folder: str, path: str) -> str | None: ...
def search_pattern(pattern: str, text: str) -> bool: ...

# Open URL

class OpenerSettings(TypedDict):
    delimiters: str
    trailing_delimiters: str
    aliases: dict[str, str]
    search_paths: list[str]
    file_prefixes: list[str]
    file_suffixes: list[str]
    deep_link_line_number_only: bool

@final
class Found:
    """A target, and what to offer if it names nothing."""

    @property
    def target(self) -> Target: ...
    @property
    def namesakes(self) -> list[str]: ...
    @property
    def namesakes_spot(self) -> Spot | None: ...
    @property
    def creatable(self) -> str | None: ...

def find_targets(
    workspace: Workspace, document: Document, settings: OpenerSettings, given: str | None, task: Task
) -> list[Found]: ...
def link_spans(
    workspace: Workspace, document: Document, settings: OpenerSettings, with_paths: bool, task: Task
) -> list[Span]: ...
def hovered_link(
    workspace: Workspace, document: Document, settings: OpenerSettings, with_paths: bool, task: Task
) -> Found | None: ...
def may_have_links(text: str, path: str | None) -> bool: ...
def target_spans(workspace: Workspace, document: Document, settings: OpenerSettings, task: Task) -> list[Span]: ...
def deep_link(number: int, line: str, selected: str, lines_only: bool) -> str: ...
def encode_term(text: str, encoding: str) -> str | None: ...
def shortest_path(clipboard: str, folder: str | None, in_backticks: bool, lines_only: bool) -> str: ...

# Open-Include

class IncludeAffixes(TypedDict):
    prefix: str
    extension: str

class IncludeSettings(TypedDict):
    use_strict: bool
    maximum_folder_up: int
    expand_tilde: bool
    expand_env_var: bool
    auto_extension: list[IncludeAffixes]
    include_folders: list[str]
    python_environment: str

@final
class Include:
    """What a caret means. The properties after `certainty` are about a miss."""

    @property
    def target(self) -> Target: ...
    @property
    def certainty(self) -> Literal["sure", "guessed", "doubtful"]: ...
    @property
    def creatable(self) -> str | None: ...
    @property
    def is_quoted(self) -> bool: ...
    @property
    def tried(self) -> list[str]: ...
    @property
    def searched_project(self) -> bool: ...
    @property
    def reason(self) -> str | None: ...

@final
class IncludeFindings:
    @property
    def includes(self) -> list[Include]: ...
    @property
    def problems(self) -> list[str]: ...

def find_includes(
    workspace: Workspace, document: Document, scope: str, settings: IncludeSettings, open_folders: list[str], task: Task
) -> IncludeFindings: ...

class Environment(TypedDict):
    name: str
    roots: list[str]

@final
class EnvironmentTwin:
    @property
    def name(self) -> str:
        """Its environment's."""

    @property
    def path(self) -> str: ...

def environment_of(environments: list[Environment], file: str) -> str | None: ...
def environment_twins(environments: list[Environment], file: str, open: list[str] | None) -> list[EnvironmentTwin]: ...
def is_for_editor(place: str) -> bool: ...

# FileManager

class PathInputContext(TypedDict):
    base: str
    folders: list[str]
    index_separator: str
    aliases: dict[str, str]
    variables: dict[str, str]
    expands_braces: bool
    extension: str
    is_literal: bool

@final
class FolderEntry:
    @property
    def name(self) -> str:
        """With a final `/` for a folder."""

    @property
    def path(self) -> str:
        """For a completion, the whole input once it is finished."""

    @property
    def is_folder(self) -> bool: ...

@final
class PathInput:
    def __new__(cls, input: PathInputContext) -> Self: ...
    def paths(self, typed: str, keeps_unknown: bool) -> list[str]: ...
    def unknown_names(self, typed: str) -> list[str]: ...
    def loops(self, typed: str) -> bool: ...
    def completions(self, typed: str, case_sensitive: bool) -> list[FolderEntry]: ...
    def typed_form(self, path: str) -> str: ...
    def abbreviate(self, path: str) -> str: ...

class FileExcerpt(TypedDict):
    text: str
    selection: tuple[int, int]
    file: str
    folders: list[str]

@final
class FileReference:
    @property
    def text(self) -> str: ...
    @property
    def kind(self) -> Literal["exact", "local", "maybe_library", "package"]: ...
    @property
    def new_file(self) -> str: ...
    def existing(self) -> list[str]: ...

class FileDestination(TypedDict):
    kind: Literal["name", "folder"]
    path: str

class FileRequest(TypedDict):
    mode: Literal["move", "copy"]
    sources: list[str]
    destination: FileDestination
    answers: dict[str, Literal["proceed", "skip"]]
    """By the target of a clash."""

@final
class FileClash:
    @property
    def target(self) -> str: ...
    @property
    def kind(self) -> Literal["files", "folders", "unlike"]: ...

@final
class FileFate:
    @property
    def kind(self) -> Literal["stays", "moved", "deleted", "replaced"]: ...
    @property
    def path(self) -> str: ...

@final
class UndoReview:
    @property
    def objections(self) -> list[str]: ...
    @property
    def is_possible(self) -> bool: ...

@final
class FileChange:
    def __new__(cls) -> Self: ...
    def watch(self, paths: list[str]) -> None:
        """Notes where paths lead before the work, for `fate`."""

    def create(self, path: str, is_folder: bool, task: Task) -> None: ...
    def delete(self, paths: list[str], task: Task) -> None: ...
    def transfer(self, request: FileRequest, task: Task) -> list[FileClash]:
        """While there are clashes without an answer, it returns them and does nothing."""

    def reverse(self, earlier: FileChange, task: Task) -> None: ...
    def review(self, task: Task) -> UndoReview: ...
    def tidy_up(self) -> None: ...
    def is_empty(self) -> bool: ...
    def made(self) -> list[str]: ...
    def fate(self, path: str) -> FileFate: ...

def browser_url(path: str, site: str | None, folders: list[str]) -> str: ...
def copied_path(which: str, path: str, folders: list[str]) -> str | None: ...
def create_path(path: str, is_folder: bool) -> None: ...
def file_reference(excerpt: FileExcerpt) -> FileReference | None: ...
def list_folder(folder: str) -> list[FolderEntry]: ...
def outermost_paths(paths: list[str]) -> list[str]: ...
def paths_depending_on(items: list[str], paths: list[str]) -> list[str]: ...
def project_folders(workspace: Workspace, folders: list[FolderPatterns], task: Task) -> list[FolderEntry]: ...

# The HTTP client

_BodyKind = Literal["json", "html", "xml", "css", "javascript", "plain", "binary"]

@final
class Fetched:
    @property
    def kind(self) -> _BodyKind: ...
    @property
    def text(self) -> str: ...

def fetch(url: str, task: Task) -> Fetched: ...

# RESTer

class HttpSource(TypedDict):
    block: str
    document: str
    path: str | None
    folders: list[str]
    window: int
    encoding: str
    environment: str | None
    answers: dict[str, str]

class FormMarks(TypedDict):
    start: str
    end: str

class HttpRun(TypedDict, total=False):
    """Only `file` is needed. `settings` has keys of RESTer.sublime-settings."""

    file: str
    environment: str | None
    variables: dict[str, str]
    request: str | None
    folders: list[str]
    allows_concerns: bool
    settings: dict[str, Any]

@final
class HttpConcern:
    @property
    def question(self) -> str: ...
    @property
    def is_asked_each_time(self) -> bool: ...

@final
class HttpEnvironments:
    @property
    def names(self) -> list[str]: ...
    @property
    def in_use(self) -> str | None: ...

@final
class HttpPiece:
    @property
    def status_line(self) -> str | None: ...
    @property
    def text(self) -> str: ...

@final
class HttpPrompt:
    @property
    def name(self) -> str: ...
    @property
    def description(self) -> str: ...
    @property
    def is_secret(self) -> bool: ...

@final
class HttpSuggestion:
    @property
    def trigger(self) -> str: ...
    @property
    def annotation(self) -> str: ...
    @property
    def text(self) -> str: ...

@final
class HttpTest:
    @property
    def name(self) -> str: ...
    @property
    def failure(self) -> str | None: ...

@final
class HttpOutcome:
    @property
    def name(self) -> str | None: ...
    @property
    def request(self) -> str: ...
    @property
    def line(self) -> int: ...
    @property
    def status(self) -> int | None: ...
    @property
    def seconds(self) -> float: ...
    @property
    def error(self) -> str | None: ...
    @property
    def tests(self) -> list[HttpTest]: ...
    @property
    def tally(self) -> str | None: ...
    @property
    def log(self) -> list[str]: ...
    @property
    def notes(self) -> list[str]: ...
    @property
    def passed(self) -> bool: ...
    @property
    def text(self) -> str: ...

@final
class HttpRequest:
    @property
    def concerns(self) -> list[HttpConcern]: ...
    @property
    def is_unlogged(self) -> bool: ...
    def masked(self) -> str: ...
    def as_curl(self) -> str: ...

@final
class HttpReply:
    @property
    def title(self) -> str: ...
    @property
    def head(self) -> str: ...
    @property
    def kind(self) -> _BodyKind: ...
    @property
    def masked_head(self) -> str: ...
    @property
    def masked_body(self) -> str: ...
    @property
    def outcome(self) -> HttpOutcome: ...
    @property
    def size(self) -> int: ...
    def take_text(self) -> str:
        """The head and the body as they are shown. A second call gives nothing."""

    def save(self, path: str) -> None: ...

@final
class HttpClient:
    def prepare(self, source: HttpSource, settings: dict[str, Any], task: Task) -> HttpRequest: ...
    def send(self, request: HttpRequest, on_piece: Callable[[HttpPiece], object], task: Task) -> HttpReply:
        """Once a head has come there is a reply, even if the task is cancelled."""

    def run(
        self,
        source: HttpSource,
        settings: dict[str, Any],
        allows: Callable[[HttpConcern], bool],
        report: Callable[[HttpOutcome], object],
        task: Task,
    ) -> list[HttpOutcome]: ...
    def complete(self, source: HttpSource, point: int) -> list[HttpSuggestion]: ...
    def clear_cookies(self) -> None: ...

def chosen_request(document: str, selections: list[tuple[int, int]]) -> str: ...
def encode_form(block: str, marks: FormMarks) -> str: ...
def request_environments(source: HttpSource) -> HttpEnvironments: ...
def request_prompts(text: str) -> list[HttpPrompt]: ...
def run_request_file(run: HttpRun, task: Task) -> list[HttpOutcome]: ...
def run_summary(outcomes: list[HttpOutcome]) -> str: ...
def request_overrides(source: HttpSource) -> dict[str, Any]: ...
def opens_with_request(document: str) -> bool: ...
def request_points(document: str) -> list[int]: ...
