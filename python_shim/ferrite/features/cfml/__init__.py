"""CFML: the language package for tags and script."""

from __future__ import annotations

from ...editor import deferred, views
from . import request

PLUGINS = [
    *deferred.commands(f"{__name__}.documenting", text="cfml_inline_documentation cfml_preview_method"),
    *deferred.commands(f"{__name__}.colors", application="cfml_color_scheme_styles"),
    *deferred.commands(f"{__name__}.editing", text="cfml_di_property cfml_format ferrite_cfml_doc_comment"),
    *deferred.commands(
        f"{__name__}.navigating",
        text="cfml_cfc_dotted_path cfml_goto_file cfml_toggle_controller_view ferrite_cfml_matching_tag",
        window="cfml_edit_settings cfml_index_project cfml_sidebar_cfc_dotted_path",
    ),
    *deferred.commands(f"{__name__}.testbox", text="testbox_spec_outline", window="testbox"),
    *deferred.commands(
        f"{__name__}.typing_keys",
        text="cfml_auto_insert_closing_tag cfml_between_tag_pair cfml_update_completion_doc close_cfml_tag",
    ),
]

LANGUAGE = request.LANGUAGE
claims = request.is_cfml


def stop() -> None:
    for view in views.everywhere():
        view.erase_phantoms(LANGUAGE.marks_key)


def programs() -> list[str]:
    return ["box"]
