//! Places, comments and markup.

use std::path::Path;

use ferrite_language::{Block, Comment, Description, Details, Locator, Parameter, Run, Signature, render};
use proptest::prelude::*;

fn plain(text: &str) -> Run {
    Run::Plain(text.into())
}

#[test]
fn a_long_line_is_cut_around_the_name() {
    let text = format!("first\n{}name{}\n", "é".repeat(500), "b".repeat(500));
    let place = Locator::new(None, "a".into(), &text).place(1006..1010);
    assert_eq!((place.label(), place.column, place.span), ("a:2".into(), 501, (506, 510)));
    assert_eq!(place.source, format!("…{}name{}…", "é".repeat(30), "b".repeat(136)));
}

#[test]
fn a_listing_names_each_file_once() {
    let mut here = Locator::new(None, "a".into(), "x y\n  x");
    let mut there = Locator::new(Some(Path::new("/p/b")), "b".into(), "z x");
    let mut places = [here.place(0..1), here.place(6..7), there.place(2..3)];
    places[2].doubt = Some("possibly");
    let expected = "Uses\n\n/p/a:\n     1:1: x y\n     2:3: x\n\n/p/b:\n     1:3: z x  (possibly)\n";
    assert_eq!(render::listing("Uses", &places, "/p/a"), expected);
}

#[test]
fn a_docblock_has_prose_lists_examples_and_tags() {
    let comment = Comment::read(
        "/**\n * Weighs\n * a `parcel`.\n *\n * - one\n *   more\n * @code\n * if (a)\n *   @b\n * @endcode\n \
         * @return int\n *   Grams.\n * @ingroup post\n */",
    );
    let expected = [
        Block::Paragraph(vec![plain("Weighs a "), Run::Code("parcel".into()), plain(".")]),
        Block::Item(vec![plain("one more")]),
        Block::Code("if (a)\n  @b".into()),
        Block::Paragraph(vec![Run::Italic("@return".into()), plain(" "), plain("int Grams.")]),
    ];
    assert_eq!(comment.text, expected);
}

#[test]
fn parameters_in_each_dialect() {
    for (comment, label, facts) in [
        ("/** @param {{a: number}} size - How big. */", "size", "{a: number}"),
        ("// @param {number} [size=1] How big.", "size", "number"),
        ("# @param [Number] size How big.", "size", "Number"),
        ("/**\n * @param int|null &$size\n *   How big.\n */", "$size", "int|null"),
        ("/**\n * @param $size\n *   How big.\n */", "$size", ""),
    ] {
        let expected = Parameter { label: label.into(), facts: facts.into(), text: "How big.".into() };
        assert_eq!(Comment::read(comment).parameters, [expected], "{comment}");
    }
}

proptest! {
    #[test]
    fn places_in_any_order_agree_with_counting(text in "[aé😀 \n]{0,40}", offsets in prop::collection::vec(0..200_usize, 0..8)) {
        let mut locator = Locator::new(None, String::new(), &text);
        for offset in offsets {
            let before = &text[..text.floor_char_boundary(offset)];
            let place = locator.place(offset..offset);
            let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
            prop_assert_eq!((place.line, place.column), (before.matches('\n').count() + 1, column));
            prop_assert_eq!(place.span.0, before.chars().count());
            prop_assert_eq!(Some(&*place.source), text.split('\n').nth(place.line - 1).map(str::trim));
        }
    }

    #[test]
    fn no_text_becomes_markup(text in r#"(<q>|"q|@param |@code|@example|`|- |[{}\[\]*#/$é \n])*"#) {
        let Comment { text: blocks, parameters } = Comment::read(&text);
        let place = Locator::new(None, text.clone(), &text).place(0..0);
        let shown = [
            render::row_details(&place),
            render::details(Details { code: text.clone(), text: text.clone(), origin: text.clone(), is_deprecated: false }),
            render::signature(&Signature { name: text.clone(), parameters: parameters.clone(), current: Some(0) }),
            render::description(&Description {
                signature: text.clone(),
                origin: text.clone(),
                text: blocks,
                parameters,
                members: vec![text.clone()],
                source: text.clone(),
                place: Some(place),
                link: Some(format!("https://{text}")),
                span: (0, 0),
            }),
        ];
        prop_assert!(shown.iter().all(|html| !html.contains("<q") && !html.contains("\"q")));
    }
}
