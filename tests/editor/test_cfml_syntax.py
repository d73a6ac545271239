from pathlib import Path

import pytest

from ferrite import _core

RESOURCES = Path(__file__).parents[2] / "sublime_package/cfml"
SCRIPT = "source.cfml.script"


@pytest.fixture(scope="module")
def check():
    syntaxes = _core.SyntaxSet([it.read_text("utf-8") for it in RESOURCES.glob("CF*.sublime-syntax")])

    def check(text, selector, base="embedding.cfml"):
        tokens = syntaxes.tokens(base, text.replace("‸", ""))
        scopes = next(it for end, it in zip(tokens.ends, tokens.scopes) if end > text.index("‸"))
        assert _core.score_selector(scopes, selector), scopes

    return check


@pytest.mark.parametrize(
    "text, selector",
    [
        ("component singleton a='b' { ‸x }", f"{SCRIPT} meta.class.body"),
        ("component parts are ‸sold.<p>", "text.html.cfml - source"),
        ("<cfoutput><style>a { top: #‸n#px }</style></cfoutput>", f"source.css {SCRIPT}"),
        ("<cfoutput><img src='#a.$.f('b')#' ‸alt></cfoutput>", "entity.other.attribute-name - string"),
        ("<a href='#‸top#'>", f"string - {SCRIPT}"),
        ("<cfoutput><!-- #‸a# --></cfoutput>", SCRIPT),
        ("<script>\n<cfoutput>\n‸var a = #b#;</cfoutput></script>", "source.js storage.type"),
        ("<script>\na('<cfif b>c</cfif>', ‸1)</script>", "source.js constant.numeric - string"),
        ("<cfoutput><script>a = '#b#'</script>‸c</cfoutput>", "text.html.cfml - source.js"),
        ("<cfquery>-- it's\n‸from '#a#'</cfquery>", "source.sql keyword - string"),
        ("<cfquery>'open</cfquery>‸a", "text.html.cfml - source.sql"),
        ("<cffunction name='‸f'>", "entity.name.function"),
    ],
)
def test_templates(check, text, selector):
    check(text, selector)


@pytest.mark.parametrize(
    "text, selector",
    [
        ("‸throw(message='a')", "support.function"),
        ("‸throw 'a'", "keyword.control"),
        ("a.‸append(1)", "support.function.member"),
        ("‸listUsers()", "variable.function"),
        ("f((‸a, b) => a)", "variable.parameter.function"),
        ("return {‸a: b}", "meta.struct-literal.key"),
        ("f(a ? ‸b : c)", "variable.other - entity"),
        ("a = '\n‸select * from b'", "source.sql keyword"),
        ("a = '‸select a colour'", "string - source.sql"),
        ("function f() type='java' { a = \"#\"; } ‸g()", "variable.function - meta.java"),
        ("if (f(a { } function ‸g() {}", "entity.name.function"),
    ],
)
def test_script(check, text, selector):
    check(text, f"{SCRIPT} {selector}", "embedding.cfml.script")
