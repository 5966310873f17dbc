//! Tells a misspelled keyword by its edit distance (Damerau–Levenshtein).

/// Whether `word` is `keyword` but for its case and one edit: a letter too many, too few or wrong,
/// or two swapped. A long keyword may have two.
pub fn is_misspelling(word: &[u8], keyword: &[u8]) -> bool {
    differ_by(word, keyword, 1 + usize::from(keyword.len() > 5 && word.len() > 3))
}

/// The letters of a word as bits, whatever their case. An edit changes at most two.
pub fn letters(word: &[u8]) -> u32 {
    word.iter().fold(0, |letters, byte| letters | 1 << (byte % 32))
}

fn differ_by(left: &[u8], right: &[u8], edits: usize) -> bool {
    if left.len().abs_diff(right.len()) > edits {
        return false;
    }
    let same = left.iter().zip(right).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
    match (&left[same..], &right[same..]) {
        ([], _) | (_, []) => true,
        _ if edits == 0 => false,
        ([a, b, left @ ..], [c, d, right @ ..]) if (a, b) == (d, c) => {
            differ_by(left, right, edits - 1)
        }
        (left, right) => [(1, 1), (1, 0), (0, 1)]
            .into_iter()
            .any(|(a, b)| differ_by(&left[a..], &right[b..], edits - 1)),
    }
}
