//! The gap before each piece while every list is on one line, and each piece's own text.

use std::ops::Range;

use super::gap::Gap;
use super::ignored::Ignored;
use super::roles::{Group, Piece, Role, is_tag_call};
use super::settings::Settings;
use crate::syntax::{Kind, strings};

/// With nothing `chosen`, all is.
pub fn choose<'a, 'c>(
    mut pieces: Vec<Piece<'a>>,
    settings: &Settings,
    chosen: &[Range<usize>],
    ignored: &Ignored,
    casing: &dyn Fn(&str) -> Option<&'c str>,
) -> Vec<Piece<'a>> {
    for index in 0..pieces.len() {
        let token = pieces[index].token;
        let around = chosen.iter().find(|it| it.start <= token.at && token.end() <= it.end);
        let is_left = ignored.holds(token.at) || (!chosen.is_empty() && around.is_none());
        let is_java = pieces[index.saturating_sub(1)..=index].iter().any(|it| it.token.kind == Kind::Java);
        let gap_start = token.at - pieces[index].blanks.len();
        pieces[index].is_frozen = is_left || is_java || index == 0 || around.is_some_and(|it| gap_start < it.start);
        if !pieces[index].is_frozen {
            pieces[index].gap = allowed(&pieces[index - 1], &pieces[index], wanted(&pieces, index, settings));
        }
        if let Some(text) = (!is_left).then(|| respelled(&pieces, index, settings, casing)).flatten() {
            pieces[index].text = text.into();
        }
    }
    pieces
}

/// Never one that would move a comment, pull code into one, or join two tokens into one.
pub fn allowed(left: &Piece, right: &Piece, gap: Gap) -> Gap {
    let (last, first) = (left.token.text.as_bytes()[left.token.text.len() - 1], right.token.text.as_bytes()[0]);
    let is_solid = |piece: &Piece| matches!(piece.token.kind, Kind::Word | Kind::Number | Kind::String);
    let would_join = (is_solid(left) && is_solid(right))
        || (left.token.kind == Kind::Number && first == b'.')
        || (b"+-*/%&|<>=!?:.".contains(&last)
            && b"+-*/&|<>=?:.!".contains(&first)
            && !(last == b'=' && b"+-!".contains(&first)));
    match gap {
        _ if right.is_frozen => Gap::Kept,
        Gap::Lines(_) if right.role != Role::Comment || right.blanks.contains('\n') => gap,
        _ if left.role == Role::Comment || right.role == Role::Comment => Gap::Kept,
        Gap::None if would_join => Gap::Space,
        _ => gap,
    }
}

fn wanted(pieces: &[Piece], index: usize, settings: &Settings) -> Gap {
    let (right, Some(previous)) = (&pieces[index], pieces[index].previous) else { return Gap::Kept };
    let left = &pieces[previous];
    let unless_broken = |gap: Gap, strips: bool| if right.blanks.contains('\n') && !strips { Gap::Kept } else { gap };
    let operator = || {
        let strips = settings.flag("binary_operators", "", "padding_strip_newlines");
        unless_broken(settings.gap("binary_operators", "", "padding"), strips)
    };
    let around = right.parent.and_then(|it| pieces[it].group());
    match (left.role, right.role) {
        (Role::Open(group), _) | (_, Role::Close(group)) => {
            let is_empty = left.partner == index && previous + 1 == index;
            match group {
                Group::Block("") => Gap::Kept,
                Group::Block(kind) if is_empty => settings.gap("blocks", kind, "empty_spacing"),
                Group::Block(kind) if matches!(right.role, Role::Close(_)) => {
                    settings.gap("blocks", kind, "end_spacing")
                }
                Group::Block(kind) if previous + 1 == index || !pieces[index - 1].blanks.contains('\n') => {
                    settings.gap("blocks", kind, "start_spacing")
                }
                Group::Block(_) => Gap::Kept,
                Group::List(name) => settings.padding(name, if is_empty { "empty_spacing" } else { "padding_inside" }),
                Group::Condition(word) if is_empty => settings.gap("keywords", word, "empty_group_spacing"),
                Group::Condition(word) => unless_broken(
                    settings.gap("keywords", word, "padding_inside_group"),
                    settings.flag("keywords", word, "padding_strip_newlines"),
                ),
                _ if is_empty => Gap::Kept,
                Group::Parentheses | Group::Index => {
                    let name = if group == Group::Index { "brackets" } else { "parentheses" };
                    unless_broken(settings.gap(name, "", "padding"), settings.flag(name, "", "padding_strip_newlines"))
                }
            }
        }
        (Role::Comma, _) | (_, Role::Comma) => match around {
            Some(Group::List(_)) if right.role == Role::Comma => Gap::None,
            Some(Group::List(name)) => settings.padding(name, "after_comma_spacing"),
            _ => Gap::Kept,
        },
        (Role::Semicolon, _) if around == Some(Group::Condition("for")) && right.role != Role::Semicolon => {
            unless_broken(settings.gap("for_loop_semicolons", "", "padding"), false)
        }
        (_, Role::Semicolon) => unless_broken(Gap::None, false),
        (Role::Separator, _) | (_, Role::Separator) => {
            let gap = match (left.role, right.token.text) {
                (Role::Separator, _) if left.token.is(":") => settings.padding("struct", "key_value_colon"),
                (Role::Separator, _) | (_, "=") => settings.padding("struct", "key_value_equals"),
                _ => settings.padding("struct", "before_colon"),
            };
            unless_broken(gap, false)
        }
        (Role::Assignment { .. }, _) | (_, Role::Assignment { .. }) => {
            let is_on = ["format_assignment_operator", "align_sequential_assignments"]
                .map(|it| settings.flag("binary_operators", "", it));
            if is_on.contains(&true) { operator() } else { Gap::Kept }
        }
        (Role::Binary, _) | (_, Role::Binary) => operator(),
        _ => around_keywords(pieces, previous, index, settings),
    }
}

fn around_keywords(pieces: &[Piece], previous: usize, index: usize, settings: &Settings) -> Gap {
    let (left, right) = (&pieces[previous], &pieces[index]);
    let only_lines = |gap: Gap| if let Gap::Lines(_) = gap { gap } else { Gap::Kept };
    match (left.role, right.role) {
        (Role::Keyword(word), Role::Open(Group::Condition(_))) => settings.gap("keywords", word, "spacing_to_group"),
        (Role::Keyword(word), Role::Open(Group::Block(_))) => settings.gap("keywords", word, "spacing_to_block"),
        (Role::Keyword("else"), Role::Keyword("elseif")) => Gap::Space,
        (Role::Close(Group::Condition(word)), Role::Open(Group::Block(_))) => {
            settings.gap("keywords", word, "group_to_block_spacing")
        }
        (Role::Close(Group::List(name)), Role::Open(Group::Block("function"))) => {
            settings.gap(name, "", "group_to_block_spacing")
        }
        (_, Role::Open(Group::List(name @ ("function_declaration" | "function_anonymous"))))
            if left.role == Role::Operand =>
        {
            settings.gap(name, "", "spacing_to_group")
        }
        (Role::Close(Group::Block(_)), Role::Keyword(word @ ("else" | "catch" | "finally")))
        | (Role::Close(Group::Block("do")), Role::Keyword(word @ "while")) => {
            let is_else_if = pieces.get(index + 1).is_some_and(|it| it.role == Role::Keyword("elseif"));
            settings.gap("keywords", if is_else_if { "elseif" } else { word }, "block_to_keyword_spacing")
        }
        (Role::Keyword(_), _) if right.token.is(":") => Gap::Kept,
        (Role::Keyword(_) | Role::Close(Group::Condition(_)), _) if !right.blanks.contains('\n') => Gap::Space,
        // What follows a comment is the comment's, and is not set apart from it.
        _ if previous + 1 != index => Gap::Kept,
        (Role::Semicolon | Role::Close(Group::Block(_)), Role::Keyword(word))
            if word != "else" && settings.gap("keywords", word, "to_keyword_spacing") != Gap::Kept =>
        {
            only_lines(settings.gap("keywords", word, "to_keyword_spacing"))
        }
        (Role::Close(Group::Block(kind)), _)
            if matches!(right.parent.and_then(|it| pieces[it].group()), None | Some(Group::Block(_))) =>
        {
            only_lines(settings.gap("blocks", kind, "after_block_spacing"))
        }
        _ => Gap::Kept,
    }
}

fn respelled<'c>(
    pieces: &[Piece],
    index: usize,
    settings: &Settings,
    casing: &dyn Fn(&str) -> Option<&'c str>,
) -> Option<String> {
    let piece = &pieces[index];
    if piece.token.kind == Kind::String {
        let call = piece.parent.and_then(|it| pieces[it].previous);
        let is_attribute = piece.head.is_some() || call.is_some_and(|it| is_tag_call(&pieces[it].token));
        return match settings.word("normalize_strings", if is_attribute { "script-tag-attributes" } else { "script" }) {
            "single" => Some(strings::requoted(piece.token.text, "'")),
            "double" => Some(strings::requoted(piece.token.text, "\"")),
            _ => None,
        };
    }
    let is_call = piece.token.is_word() && pieces.get(index + 1)?.role == Role::Open(Group::List("function_call"));
    let is_bare = piece.previous.is_none_or(|it| pieces[it].role != Role::Dot && !pieces[it].token.is("new"));
    let applies = is_call && is_bare && settings.word("", "normalize_builtin_functions") == "cfdocs";
    applies.then(|| casing(piece.token.text)).flatten().filter(|it| piece.token.is(it)).map(String::from)
}
