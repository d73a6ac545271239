"""Open URL: opens the file, folder or address at the caret, and writes links to places."""

from __future__ import annotations

from .clipboard import CopyDeepLinkCommand, CopyTransformedPathCommand, PasteRelativePathCommand, SelectUrlCommand
from .opening import OpenUrlCommand

PLUGINS = [CopyDeepLinkCommand, CopyTransformedPathCommand, OpenUrlCommand, PasteRelativePathCommand, SelectUrlCommand]
