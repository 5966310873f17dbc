/// Whether each error has a repair, and together they make a sentence of the text.
macro_rules! repairs_hold {
    ($tree:expr, $text:expr $(, $state:expr)?) => {{
        let repairs: Option<Vec<_>> = $tree.errors().iter().map(|error| error.repair()).collect();
        repairs.is_some_and(|repairs| {
            let mut repaired = String::from($text);
            repairs.iter().rev().for_each(|it| repaired.replace_range(it.span().range(), it.text()));
            parser::parse(&repaired $(, $state)?).is_ok()
        })
    }};
}

/// The tree of a text, once it has been checked for all that holds of every tree. Where guards
/// decide, a repair is only a guess.
macro_rules! checked_tree {
    ($text:expr, $is_guess:expr $(, $state:expr)?) => {{
        use parser::tree::NodeKind;
        let text: &str = $text;
        let tree = parser::tree::parse(text $(, $state)?);
        let is_leaf = |kind| matches!(kind, NodeKind::Token(_) | NodeKind::Skipped(_));
        let leaves: Vec<_> = tree.root().descendants().filter(|it| is_leaf(it.kind())).collect();
        assert_eq!(leaves.iter().map(|leaf| leaf.text()).collect::<String>(), text);
        for leaf in leaves.iter().take(50) {
            assert!(tree.root().token_at(leaf.span().start as usize) == Some(*leaf), "{text:?}");
        }
        for node in tree.root().descendants().filter(|node| !is_leaf(node.kind())) {
            let mut end = node.span().start;
            for child in node.children() {
                assert!(child.parent() == Some(node), "{text:?}");
                assert_eq!(child.span().start, end, "{text:?}\n{tree:?}");
                end = child.span().end;
            }
            assert_eq!(end, node.span().end, "{text:?}\n{tree:?}");
        }

        let error = parser::parse(text $(, $state)?).err();
        assert_eq!(tree.errors().first().map(|it| it.span()), error.map(|it| it.span()), "{text:?}");
        assert!(tree.errors().len() <= 100);
        assert!(tree.errors().is_sorted_by_key(|error| error.span().start), "{text:?}");
        assert!($is_guess || repairs_hold!(tree, text $(, $state)?), "{text:?}");
        tree
    }};
}

/// What the repair of each error says.
#[allow(unused_macros)]
macro_rules! repairs {
    ($tree:expr) => {
        Vec::from_iter($tree.errors().iter().map(|error| error.repair().unwrap().to_string()))
    };
}

/// The texts of the nodes of one kind.
#[allow(unused_macros)]
macro_rules! texts {
    ($tree:expr, $kind:ident) => {{
        let nodes = $tree.root().descendants();
        let nodes = nodes.filter(|node| node.kind() == parser::tree::NodeKind::$kind);
        Vec::from_iter(nodes.map(|node| node.text()))
    }};
}
