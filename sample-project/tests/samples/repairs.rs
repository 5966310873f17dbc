//! All the repairs of a text can be applied together.

use crate::lua;

#[test]
fn a_repair_right_after_another_neither_overlaps_it_nor_joins_two_tokens() {
    for stray in ["]=]r", ")=)r)"] {
        let text = format!("do break end{stray} k, v in pairs{{1; x = 2}} do f() end");
        let tree = lua::tree::parse(&text);
        let repairs: Vec<_> = tree.errors().iter().map(|error| error.repair().unwrap()).collect();
        let [first, second] = repairs[..] else { panic!("{repairs:?}") };
        assert_eq!(first.span().end, second.span().start, "{repairs:?}");
        let mut repaired = text.clone();
        for repair in [second, first] {
            repaired.replace_range(repair.span().range(), repair.text());
        }
        assert!(lua::parse(&repaired).is_ok(), "{repaired}");
    }
}
