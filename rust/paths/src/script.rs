//! What ends a path or an address in languages that put no space there.

/// Chinese, Japanese, Korean and Thai letters.
pub fn is_unspaced_script(character: char) -> bool {
    matches!(
        character,
        '\u{e00}'..='\u{e7f}'
            | '\u{3005}'..='\u{3007}'
            | '\u{3040}'..='\u{30ff}'
            | '\u{3400}'..='\u{9fff}'
            | '\u{ac00}'..='\u{d7af}'
            | '\u{f900}'..='\u{faff}'
            | '\u{ff66}'..='\u{ff9f}'
            | '\u{20000}'..='\u{3ffff}'
    )
}

/// Quotes, brackets and stops outside ASCII.
pub fn is_wide_punctuation(character: char) -> bool {
    !character.is_ascii()
        && "、。｡､，．：；！？…—～｀｜＂＇‘’‚“”„«»‹›〈〉《》「」『』｢｣【】〔〕〖〗（）［］｛｝＜＞،؛؟।"
            .contains(character)
}
