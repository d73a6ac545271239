//! What no engine would compile.

use super::finding::Finding;
use crate::format::roles::{self, Group, Piece, Role};
use crate::syntax::{Kind, Token, Tokens};

/// They need an end tag.
const PAIRED: [&str; 17] = [
    "cfcase",
    "cfcatch",
    "cfcomponent",
    "cfdefaultcase",
    "cffinally",
    "cffunction",
    "cfif",
    "cfinterface",
    "cflock",
    "cfloop",
    "cfoutput",
    "cfquery",
    "cfsavecontent",
    "cfscript",
    "cfsilent",
    "cfswitch",
    "cftry",
];
/// Two operands may stand side by side if one of them is such a word.
const JOINERS: [&str; 16] = [
    "function",
    "does",
    "not",
    "contain",
    "contains",
    "greater",
    "less",
    "than",
    "or",
    "equal",
    "to",
    "component",
    "castas",
    "instanceof",
    "nct",
    "ct",
];

/// The first of each script and of each tag, and the first tag that lacks its partner.
pub fn faults(tokens: &Tokens) -> Vec<Finding> {
    let mut all: Vec<_> =
        tokens.scripts.iter().filter_map(|it| in_code(tokens, &tokens.with_comments(it.clone()))).collect();
    let is_cfml =
        |it: &Token| it.kind == Kind::TagOpen && it.text.get(1..3).is_some_and(|it| it.eq_ignore_ascii_case("cf"));
    for open in (0..tokens.all.len()).filter(|&it| is_cfml(&tokens[it])) {
        let end = tokens.tag_end(open);
        all.extend(match tokens.all[open..end].iter().find(|it| it.is_cut) {
            Some(cut) => Some(about(cut)),
            None if tokens[end].kind != Kind::TagEnd => Some(Finding::new(tokens[open].span(), "this tag has no >")),
            None if tokens[open].opens_expression_tag() => in_code(tokens, &tokens.all[open + 1..end]),
            None => None,
        });
    }
    all.extend(tokens.comments.iter().find(|it| it.is_cut && all.is_empty()).map(about));
    all.extend(all.is_empty().then(|| lone_tag(tokens)).flatten());
    all
}

fn in_code(tokens: &Tokens, code: &[Token]) -> Option<Finding> {
    match roles::of(code, tokens.source) {
        Ok(pieces) => missing_comma(&pieces),
        Err((at, _)) => {
            let (first, last) = (tokens.count_before(code.first()?.at), tokens.count_before(code.last()?.end()));
            let cut = code.iter().find(|it| it.is_cut).map(|it| it.at);
            let at = cut.or(tokens.first_fault(first..last)).unwrap_or(at);
            let (index, token) = (tokens.count_before(at), code.iter().find(|it| it.at == at)?);
            if token.is_cut || (token.is_any(&["(", ")", "[", "]", "{", "}"]) && tokens.partner(index).is_none()) {
                return Some(about(token));
            }
            // An opening bracket here is only nested too deep to tell.
            let message = format!("something is missing between {} and {}", tokens.before(index).text, token.text);
            (!token.is_any(&["(", "[", "{"])).then(|| Finding::new(token.span(), message))
        }
    }
}

/// Of one that was cut, or of a lone bracket.
fn about(token: &Token) -> Finding {
    let message = match token.kind {
        Kind::String => "this string, or an expression in it, is not closed".to_owned(),
        Kind::Comment => "this comment is not closed".to_owned(),
        Kind::Sign if token.is_any(&[")", "]", "}"]) => format!("this {} closes nothing", token.text),
        Kind::Sign => format!("this {} is not closed", token.text),
        _ => "this block is not closed".to_owned(),
    };
    Finding::new(token.span(), message)
}

fn missing_comma(pieces: &[Piece]) -> Option<Finding> {
    pieces.iter().find_map(|piece| {
        let (open, before) = (&pieces[piece.parent?], &pieces[piece.previous?]);
        let is_tag = open.previous.is_some_and(|it| pieces[it].token.text.to_lowercase().starts_with("cf"));
        let is_lacking = matches!(open.group(), Some(Group::List("struct" | "array" | "function_call")))
            && piece.role == Role::Operand
            && matches!(piece.token.kind, Kind::Word | Kind::String | Kind::Number)
            && matches!(before.role, Role::Operand | Role::Close(Group::List("struct" | "array" | "function_call")))
            && !piece.token.is_any(&JOINERS)
            && !before.token.is_any(&JOINERS);
        (is_lacking && !is_tag)
            .then(|| Finding::new(piece.token.span(), "a comma or an operator is missing before this"))
    })
}

fn lone_tag(tokens: &Tokens) -> Option<Finding> {
    let not_closed = |it: &Token| Finding::new(it.span(), format!("this has no </{}>", it.tag_name()));
    let mut open: Vec<&Token> = Vec::new();
    for (at, token) in tokens.all.iter().enumerate().filter(|(_, it)| matches!(it.kind, Kind::TagOpen | Kind::TagClose))
    {
        let is_same = |it: &&Token| it.tag_name().eq_ignore_ascii_case(token.tag_name());
        if !PAIRED.iter().any(|it| it.eq_ignore_ascii_case(token.tag_name())) {
            continue;
        } else if token.kind == Kind::TagOpen {
            open.extend(Some(token).filter(|_| tokens[tokens.tag_end(at)].text == ">"));
        } else if !open.iter().rev().any(is_same) {
            return Some(Finding::new(token.span(), format!("this closes no <{}>", token.tag_name())));
        } else if let Some(other) = open.pop().filter(|it| !is_same(it)) {
            return Some(not_closed(other));
        }
    }
    open.pop().map(not_closed)
}
