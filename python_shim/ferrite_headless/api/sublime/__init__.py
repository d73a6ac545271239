"""The `sublime` module."""

from .constants import *  # noqa: F403
from .functions import *  # noqa: F403
from .items import CompletionItem as CompletionItem
from .items import CompletionList as CompletionList
from .items import Edit as Edit
from .items import Phantom as Phantom
from .items import QuickPanelItem as QuickPanelItem
from .items import Syntax as Syntax
from .region import Region as Region
from .region import Selection as Selection
from .settings import Settings as Settings
from .sheet import HtmlSheet as HtmlSheet
from .sheet import Sheet as Sheet
from .sheet import TextSheet as TextSheet
from .view import PhantomSet as PhantomSet
from .view import View as View
from .window import Window as Window
