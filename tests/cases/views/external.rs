use parser::TokenKind::{Eq, Name};
use parser::tree::{self, typed};

fn main() {
    let (input, tokens) = ("/* A. */ ab = ", [(Name, 9..11), (Eq, 12..13)]);
    let tree = tree::parse(input, tokens.clone());
    let pair = typed::Pair::cast(tree.root()).unwrap();
    assert_eq!((pair.key().unwrap().text, pair.value()), ("ab", None));
    assert_eq!(pair.leading_comments().next().unwrap().text, "/* A. */ ");
    let expected = [10, 11, 14].map(|offset| tree::expected_at(input, offset, tokens.clone()));
    assert_eq!(expected, [[Name], [Eq], [Name]]);
}
