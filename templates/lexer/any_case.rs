/// The end of the closer, for a token whose opener ends at `at`. It nests if there is an `opener`.
/// Each text holds the cases of one character.
fn find_closer_in_any_case<T: AsRef<str>>(
    input: &str,
    at: usize,
    opener: Option<&[T]>,
    closer: &[T],
) -> Option<usize> {
    fn strip<'i>(text: &'i str, cases: &[impl AsRef<str>]) -> Option<&'i str> {
        cases.iter().try_fold(text, |text, it| text.strip_prefix(|case| it.as_ref().contains(case)))
    }
    let (mut rest, mut depth) = (input.get(at..)?, 1_usize);
    while depth > 0 {
        (rest, depth) = match (strip(rest, closer), opener.and_then(|it| strip(rest, it))) {
            (Some(after), _) => (after, depth - 1),
            (None, Some(after)) => (after, depth + 1),
            (None, None) => (rest.strip_prefix(|_| true)?, depth),
        };
    }
    Some(input.len() - rest.len())
}
