//! Which blanks of XML and HTML are layout, and which are content.

use ferrite_indent::Action::{Indent, Unindent};
use ferrite_indent::{Fault, Options};
use proptest::prelude::*;

use crate::{check, note, problem, run, run_with};

/// Both commands leave each piece as it is, inside `around` at its `@`.
fn check_kept(around: &str, pieces: &[&str]) {
    for piece in pieces {
        for action in [Indent, Unindent] {
            let done = run(action, &around.replace('@', piece));
            assert!(done.contains(piece), "{action:?} of {piece} gave {done}");
        }
    }
}

#[test]
fn xml_is_indented() {
    check(
        Indent,
        &[
            (
                "<!DOCTYPE a [<!ENTITY b '>'><!-- ' -->]><a\n   x='1  2'\n y />",
                "<!DOCTYPE a [<!ENTITY b '>'><!-- ' -->]>\n<a\n\tx='1  2'\n\ty />",
            ),
            (
                "<a><b xml:space=\"preserve\"> <c/> </b><d> </d><e>\n</e></a>",
                "<a>\n\t<b xml:space=\"preserve\"> <c/> </b>\n\t<d> </d>\n\t<e>\n</e>\n</a>",
            ),
            (
                "<a><script>if(a<b)x('</a>')</script><pre> <i/></pre></a>",
                "<a>\n\t<script>if(a<b)x('</a>')</script>\n\t<pre> <i/></pre>\n</a>",
            ),
            (
                "<a><link>x</link><meta><b/></meta><hr></a>",
                "<a>\n\t<link>x</link>\n\t<meta>\n\t\t<b/>\n\t</meta>\n\t<hr>\n</a>",
            ),
            ("<a><p><br> x</p></a>", "<a>\n\t<p><br> x</p>\n</a>"),
            ("<a><b><c/></x></a><d/>", "<a>\n\t<b>\n\t\t<c/>\n\t\t</x>\n</a>\n<d/>"),
            ("<a><b>text \n</a>", "<a>\n\t<b>text\n</a>"),
        ],
    );
}

#[test]
fn a_pre_in_a_stylesheet_stays_as_it_is() {
    check_kept("<xsl:template>@</xsl:template>", &["<pre>\n <xsl:apply-templates/>\n</pre>", "<pre><a/><b/></pre>"]);
}

#[test]
fn the_blanks_of_an_element_with_no_children_are_its_value() {
    check_kept("<r><x/>@</r>", &["<t> </t>", "<t>\n</t>", "<xsl:text>\n\n\t</xsl:text>", "<t> <?p?></t>"]);
    check(
        Unindent,
        &[
            ("<r><t> <!-- a space --></t></r>", "<r><t> </t></r>"),
            ("<r><xsl:text>\n<!-- c -->\n</xsl:text></r>", "<r><xsl:text>\n\n</xsl:text></r>"),
            ("<r>\n <t>\n  <!-- none yet -->\n </t>\n</r>", "<r><t></t></r>"),
            ("<r>]]<!-- -->></r>", "<r>]]<!-- -->></r>"),
        ],
    );
}

#[test]
fn words_are_neither_joined_nor_split() {
    let sentences = ["<b>un</b><i>able</i>", "<b>Good</b> <i>morning</i>", "<em><b>a</b></em><span>b</span>"];
    for around in ["<html><body>@<div/></body></html>", "<p>@</p>", "<resources><string>@</string></resources>"] {
        check_kept(around, &sentences);
    }
    check_kept("<div>@</div>", &["<a>x</a><img src=y><a>z</a>", "<A>x</A> <CODE>y</CODE>"]);
    check_kept("<feed><c xmlns='http://www.w3.org/1999/xhtml'>@</c></feed>", &["<a>x</a> <a>y</a>"]);
    check_kept("<r xmlns:h='http://www.w3.org/1999/xhtml'><h:p>@</h:p></r>", &["<h:a>x</h:a> <h:a>y</h:a>"]);
    check_kept("<svg><g>@</g></svg>", &["<text><tspan>a</tspan><tspan>b</tspan></text>", "<text> <a>x</a></text>"]);
    check_kept("<book>@</book>", &["<para><filename>a</filename> <option>b</option></para>"]);
    check(Indent, &[("<p><b>un</b><!-- c --><i>able</i></p>", "<p><b>un</b><!-- c --><i>able</i></p>")]);
    check(
        Unindent,
        &[("<div>\n <a>x</a>\n <a>y</a>\n <input>\n <p/>\n</div>", "<div><a>x</a> <a>y</a> <input><p/></div>")],
    );
}

#[test]
fn blocks_around_a_sentence_and_data_with_the_same_names_are_laid_out() {
    check(
        Indent,
        &[
            ("<div><p/><a>x</a> <a>y</a><p/></div>", "<div>\n\t<p/>\n\t<a>x</a> <a>y</a>\n\t<p/>\n</div>"),
            ("<div><label>x</label><input></div>", "<div>\n\t<label>x</label>\n\t<input>\n</div>"),
            ("<r><a>1</a><b>2</b><b>3</b></r>", "<r>\n\t<a>1</a>\n\t<b>2</b>\n\t<b>3</b>\n</r>"),
            ("<font><b/><i/></font>", "<font>\n\t<b/>\n\t<i/>\n</font>"),
            ("<xsl:if><p><b/><i/></p></xsl:if>", "<xsl:if>\n\t<p>\n\t\t<b/>\n\t\t<i/>\n\t</p>\n</xsl:if>"),
        ],
    );
    let html = Options { is_html: true, ..Options::default() };
    assert_eq!(run_with(Indent, &html, "<a>1</a><b>2</b>"), "<a>1</a><b>2</b>");
}

#[test]
fn a_text_may_say_itself_which_elements_are_prose() {
    check_kept("<r><l>@</l><l>the <w>last</w> word</l></r>", &["<w>a</w> <w>b</w>"]);
    check_kept("<!DOCTYPE r [<?p it's?><!ELEMENT l (#PCDATA|w)*>]><r>@</r>", &["<l> <w/> </l>"]);
    check_kept("<!DOCTYPE r [<!ATTLIST l xml:space (preserve) 'preserve'>]><r>@</r>", &["<l> <w/> </l>"]);
    check_kept("<r><l xml:space\n= 'preserve'>@</r>", &[" <w/> </l>"]);
}

#[test]
fn style_and_script_are_special_in_html_alone() {
    check(
        Indent,
        &[
            ("<style><item>1</item></style>", "<style>\n\t<item>1</item>\n</style>"),
            (
                "<r><Script><style><style/></style></Script></r>",
                "<r>\n\t<Script>\n\t\t<style>\n\t\t\t<style/>\n\t\t</style>\n\t</Script>\n</r>",
            ),
        ],
    );
    check(Unindent, &[("<r><style> <!-- c --> <item/></style></r>", "<r><style><item/></style></r>")]);
    check_kept("<html>@</html>", &["<script><!-- go() --></script>", "<STYLE> <!-- a{} --> </STYLE>"]);
    check_kept("@<template/>", &["<script>a = '<!-- b -->'</script>"]);
    for root in ["r", "html"] {
        for content in
            ["<script><![CDATA['</script>']]></script>", "<style><style>a</style></style>", "<script>a<b</script>"]
        {
            assert_eq!(problem(Indent, &format!("<{root}>{content}</{root}>")), None, "{content}");
        }
    }
}

#[test]
fn what_keeps_a_text_from_being_laid_out_is_pointed_at() {
    assert_eq!(note(Indent, "<r><a/> ;<b/></r>"), Some((Fault::TextAmongElements, ";<b/></r>".into())));
    assert_eq!(note(Indent, "<r xml:space='preserve'><a/></r>").unwrap().0, Fault::PreservedElement);
    let padded = |element: &str| format!("<r>{}{element}</r>", "<x/>".repeat(20));
    assert_eq!(note(Indent, &padded("<e><a/>><b/></e>")).unwrap().1, "><b/></e>\n</r>");
    assert_eq!(note(Indent, &padded("<e>Hello <a/> and <b/></e>")), None);
}

#[test]
fn empty_lines_and_the_lines_of_attributes_stay_unless_the_options_say_no() {
    let text = "<r a='1'\n        b\n='2  3'>\n\n \n<x\nc='4' d='5'\n/>\n  \n<y/></r>";
    assert_eq!(run(Indent, text), "<r a='1'\n\tb ='2  3'>\n\n\t<x\n\t\tc='4' d='5'\n\t/>\n\n\t<y/>\n</r>");
    let flat = Options { drop_blank_lines: true, join_attributes: true, ..Options::default() };
    assert_eq!(run_with(Indent, &flat, text), "<r a='1' b ='2  3'>\n\t<x c='4' d='5' />\n\t<y/>\n</r>");
    assert_eq!(run(Unindent, text), "<r a='1' b ='2  3'><x c='4' d='5' /><y/></r>");
}

/// Inline content, in blocks.
fn pages() -> impl Strategy<Value = String> {
    fn nested(leaf: BoxedStrategy<String>, names: &'static [&'static str]) -> BoxedStrategy<String> {
        leaf.prop_recursive(3, 20, 4, move |inner| {
            (prop::sample::select(names), prop::collection::vec(inner, 1..4))
                .prop_map(|(name, content)| format!("<{name}>{}</{name}>", content.concat()))
        })
        .boxed()
    }
    let leaf = prop::sample::select(&["<b>x</b>", "<i>y</i>", "<a>z </a>", "w", " ", "\n", "\n\n", "<!--c-->"][..]);
    let inline = nested(leaf.prop_map(str::to_owned).boxed(), &["a", "span"]);
    prop::collection::vec(nested(inline, &["div"]), 1..4).prop_map(|content| format!("<div>{}</div>", content.concat()))
}

fn words_shown(page: &str) -> Vec<String> {
    let page = page.replace("<div>", " ").replace("</div>", " ");
    let shown: String = page.split('<').map(|piece| piece.split_once('>').map_or(piece, |(_, text)| text)).collect();
    shown.split_whitespace().map(str::to_owned).collect()
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(2000))]

    #[test]
    fn a_browser_shows_the_same_words(page in pages()) {
        for action in [Indent, Unindent] {
            let once = run(action, &page);
            prop_assert_eq!(words_shown(&once), words_shown(&page), "{:?} gave {}", action, &once);
        }
        let once = run(Indent, &page);
        prop_assert_eq!(run(Indent, &once), once);
    }
}
