"""What kind of place in the text a point is."""

from __future__ import annotations

from ..api.sublime.constants import PointClassification as Class

_BLANK, _PUNCTUATION, _WORD = range(3)


def classify(text: str, point: int, separators: str, sub_word_separators: str) -> Class:
    before = text[point - 1] if 0 < point <= len(text) else "\n"
    after = text[point] if 0 <= point < len(text) else "\n"
    left, right = (_BLANK if it.isspace() else _PUNCTUATION if it in separators else _WORD for it in (before, after))
    is_hump = before.islower() and after.isupper()
    is_inside_word = left == right == _WORD
    holds = {
        Class.WORD_START: right == _WORD != left,
        Class.WORD_END: left == _WORD != right,
        Class.PUNCTUATION_START: right == _PUNCTUATION != left,
        Class.PUNCTUATION_END: left == _PUNCTUATION != right,
        Class.SUB_WORD_START: right == _WORD != left or (is_inside_word and (is_hump or before in sub_word_separators)),
        Class.SUB_WORD_END: left == _WORD != right or (is_inside_word and (is_hump or after in sub_word_separators)),
        Class.LINE_START: before == "\n",
        Class.LINE_END: after == "\n",
        Class.EMPTY_LINE: before == after == "\n",
    }
    return Class(sum(kind for kind, does_hold in holds.items() if does_hold))
