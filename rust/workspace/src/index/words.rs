/// Remembers which words a text has, in an eighth of its size: a Bloom filter. It is never wrong about a word that is
/// there, and about one time in a hundred about one that is not.
///
/// A word is a run of ASCII letters, digits, `_` and `$`.
#[derive(Debug, Default)]
pub struct Words(Box<[u64]>);

const BLOCK: usize = 64;

impl Words {
    /// Those of `text`.
    pub fn of(text: &str) -> Self {
        let mut cells = vec![0; text.len().div_ceil(BLOCK) + 1].into_boxed_slice();
        each_word(text.as_bytes(), |hash| cells[cell(hash, cells.len())] |= bits(hash));
        Self(cells)
    }

    /// A test for the texts that may have all the words of `name`.
    pub fn test_for(name: &str) -> impl Fn(&Self) -> bool + Sync + use<> {
        let mut hashes = Vec::new();
        each_word(name.as_bytes(), |hash| hashes.push(hash));
        move |words| hashes.iter().all(|&it| words.0.get(cell(it, words.0.len())).is_some_and(|c| !c & bits(it) == 0))
    }
}

fn cell(hash: u64, cells: usize) -> usize {
    (((hash >> 32) * cells as u64) >> 32) as usize
}

fn bits(hash: u64) -> u64 {
    1 << (hash & 63) | 1 << (hash >> 6 & 63) | 1 << (hash >> 12 & 63)
}

/// This runs on every byte of a project, so it finds the edges of words from a bit mask, and not by branching.
fn each_word(text: &[u8], mut found: impl FnMut(u64)) {
    let (blocks, rest) = text.as_chunks::<BLOCK>();
    let mut last = [0; BLOCK];
    last[..rest.len()].copy_from_slice(rest);
    let (mut open, mut carry) = (0, 0);
    for (number, block) in blocks.iter().chain([&last]).enumerate() {
        let (mask, base) = (word_mask(block), number * BLOCK);
        let shifted = mask << 1 | carry;
        let (mut starts, mut ends) = (mask & !shifted, !mask & shifted);
        let take = |bits: &mut u64| {
            let at = base + bits.trailing_zeros() as usize;
            *bits &= bits.wrapping_sub(1);
            at
        };
        if carry != 0 && ends != 0 {
            found(hash(text, open, take(&mut ends)));
        }
        while ends != 0 {
            found(hash(text, take(&mut starts), take(&mut ends)));
        }
        if starts != 0 {
            open = take(&mut starts);
        }
        carry = mask >> 63;
    }
}

fn word_mask(block: &[u8; BLOCK]) -> u64 {
    let mut flags = [0; BLOCK];
    for (flag, &b) in flags.iter_mut().zip(block) {
        *flag = u8::from(((b | 32).wrapping_sub(b'a') < 26) | (b.wrapping_sub(b'0') < 10) | (b == b'_') | (b == b'$'));
    }
    // The product gathers the low bit of each byte in its top byte.
    let gather = |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags.as_chunks::<8>().0.iter().enumerate().fold(0, |mask, (at, eight)| mask | gather(eight) << (at * 8))
}

/// Of a word's length, and its first and last eight bytes.
#[inline(always)]
fn hash(text: &[u8], start: usize, end: usize) -> u64 {
    let eight_at = |at: usize| match text[at..].first_chunk() {
        Some(eight) => u64::from_le_bytes(*eight),
        None => text[at..].iter().rev().fold(0, |value, &byte| value << 8 | u64::from(byte)),
    };
    let (length, span) = (end - start, (end - start).min(8));
    let spare = 64 - 8 * span;
    let (head, tail) = (eight_at(start) << spare, eight_at(end - span) << spare);
    let product = u128::from(head ^ 0x243F_6A88_85A3_08D3) * u128::from(tail ^ 0x9E37_79B9_7F4A_7C15 ^ length as u64);
    (product >> 64) as u64 ^ product as u64
}
