"""The original's commands for pop-ups and previews."""

from __future__ import annotations

import sublime

from ... import _core
from ...editor.languages import asking, popups
from .request import LANGUAGE, CfmlCommand


class CfmlInlineDocumentationCommand(CfmlCommand):
    def run(self, edit: sublime.Edit, doc_type: str = "inline_doc", pt: int | None = None) -> None:
        point = asking.caret(self.view) if pt is None else pt
        popups.describe(self.view, LANGUAGE, point, is_hover=doc_type == "hover_doc")


class CfmlPreviewMethodCommand(CfmlCommand):
    _shown: tuple[int, int] | None = None

    def run(self, edit: sublime.Edit, pt: int | None = None) -> None:
        shown, self._shown = self._shown, None
        self.view.erase_phantoms(LANGUAGE.marks_key)

        def show(preview: _core.CfmlPreview) -> None:
            if preview.span != shown:
                self._shown = preview.span
                region = sublime.Region(*preview.span)
                self.view.add_phantom(LANGUAGE.marks_key, region, preview.html, sublime.PhantomLayout.BLOCK)

        self.ask(_core.CfmlQuery.method_preview, show, pt)
