/// The value of a call such as `parse("1", &mut 0)`. A tree parser must find no error either.
macro_rules! accepted {
    ($entry:ident($input:expr $(, $argument:expr)*)) => {{
        with_tree! {
            let input: &str = $input;
            let tree = parser::tree::$entry(input $(, $argument)*);
            assert!(tree.errors().is_empty(), "{:?}", tree.errors());
            assert!(leaves!(tree) == input);
        }
        parser::$entry($input $(, $argument)*).unwrap()
    }};
}

/// The error of such a call, which must also be a tree parser's first.
macro_rules! rejected {
    ($entry:ident($input:expr $(, $argument:expr)*)) => {{
        let error = parser::$entry($input $(, $argument)*).unwrap_err();
        with_tree! {
            let input: &str = $input;
            let tree = parser::tree::$entry(input $(, $argument)*);
            let first = &tree.errors()[0];
            assert_eq!((first.kind(), first.span()), (error.kind(), error.span()));
            assert_eq!(first.expected(), error.expected());
            assert_eq!(first.is_incomplete(), error.is_incomplete());
            assert!(leaves!(tree) == input);
        }
        error
    }};
}

/// The names of the tokens that the error of such a call expects, sorted.
macro_rules! expected {
    ($($call:tt)*) => {{
        let error = rejected!($($call)*);
        let mut names: Vec<String> = error.expected().iter().map(ToString::to_string).collect();
        names.sort();
        names.join(" ")
    }};
}

with_tree! {
    /// The texts of a tree's leaves, joined.
    macro_rules! leaves {
        ($tree:expr) => {{
            use parser::tree::NodeKind::{Skipped, Token};
            let all = $tree.root().descendants();
            let leaves = all.filter(|node| matches!(node.kind(), Token(_) | Skipped(_)));
            leaves.map(|leaf| leaf.text()).collect::<String>()
        }};
    }

    /// A tree on one line, without its trivia: `Sum(Number(1) + Number(2))`.
    macro_rules! shape {
        ($tree:expr) => {{
            fn shape(node: parser::tree::Node) -> Option<String> {
                if let parser::tree::NodeKind::Token(kind) = node.kind() {
                    return (!kind.is_trivia()).then(|| node.text().to_owned());
                }
                let children: Vec<String> = node.children().filter_map(shape).collect();
                Some(format!("{:?}({})", node.kind(), children.join(" ")))
            }
            shape($tree.root()).unwrap()
        }};
    }
}
