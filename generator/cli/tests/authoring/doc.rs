//! `ll1 doc`

use std::collections::BTreeSet;

use crate::Project;

const GRAMMAR: &str = r#"
/// A word.
%token WORD "a word" = /[a-z]+/;
%skip NOTE = "(*" .. "*)" %nested;
%token QUOTE = "'" -> push(inside);
%mode inside { %token END = "'" -> pop; }

/// Starts `here`.
///
/// And goes on.
list = item' **? "," ( %prefer "!" )?;
item'
  = &( WORD "=" ) WORD "=" QUOTE END
  /// Bare.
  | WORD
  > %left item' "+" item';
"#;

fn page(file: &'static str, grammar: &str) -> String {
    let project = Project::new(file, grammar);
    let run = project.run("doc", &["-o", "out/page.html"]);
    assert_eq!((run.out.as_str(), run.err.as_str(), run.status), ("", "", 0));
    let page = project.read("out/page.html");
    assert_eq!(project.run("doc", &[]).out, page);
    page
}

fn values<'p>(page: &'p str, attribute: &str) -> BTreeSet<&'p str> {
    page.split(attribute).skip(1).filter_map(|rest| rest.split('"').next()).collect()
}

fn tags(page: &str) -> BTreeSet<&str> {
    let tags = page.split('<').skip(1).map(|rest| rest.trim_start_matches('/'));
    tags.filter_map(|rest| rest.split([' ', '>', '\n']).next()).collect()
}

#[test]
fn the_page_holds_diagrams_comments_tokens_sets_and_the_table() {
    let page = page("g.ll1", GRAMMAR);
    assert_eq!(page.matches("<svg").count(), 2);
    let parts = [
        "<p>Starts <code>here</code>.</p>\n<p>And goes on.</p>",
        "<td>Bare.</td>",
        "level 2, %left",
        "if ahead",
        "Errors call it “a word”.",
        "Enters mode <code>inside</code>.",
        "*)&#34; %nested",
        "<th>FOLLOW</th>",
        "<th>PREDICT</th>",
        "multiply-defined",
    ];
    parts.iter().for_each(|part| assert!(page.contains(part), "{part}\n{page}"));
}

#[test]
fn every_link_leads_to_a_place_on_the_page() {
    let page = page("g.ll1", GRAMMAR);
    let (links, places) = (values(&page, "href=\""), values(&page, " id=\""));
    assert!(values(&page, "xlink:href=\"").is_superset(&["#def-WORD", "#def-item-27-"].into()));
    assert!(links.iter().all(|link| link.strip_prefix('#').is_some_and(|it| places.contains(it))));
    assert!(!page.contains("src=") && !page.contains("url(") && !page.contains("@import"));
}

#[test]
fn the_page_says_what_kind_of_grammar_it_is() {
    assert!(page("g.bnf", "S -> a").contains("The grammar is LL(1)."));
    let page = page("g.ll1", "%lookahead 2; s = \"a\" \"b\" | \"a\" \"c\";");
    assert!(page.contains("<li><a href=\"#def-s\"><code>s</code></a> needs 2 tokens"), "{page}");
}

#[test]
fn conflicts_are_explained_and_marked() {
    let page = page("g.bnf", "S -> i S R | a\nR -> e S | ε\n");
    assert!(page.contains("<pre class=\"conflict\">error[first-follow]"), "{page}");
    let cell = "<td class=\"conflict\"><div>! <code>R → e S</code></div><div>! <code>R → ε</code>";
    assert_eq!(page.matches(cell).count(), 1, "{page}");
}

#[test]
fn a_wide_table_is_a_list() {
    let page = page("g.bnf", "S -> W | z\nW -> a | b | c | d | e | f | g | h | i | j | k\n");
    assert!(page.contains("<th>lookahead</th>") && page.contains("<th rowspan=\"11\">"), "{page}");
}

#[test]
fn grammar_text_stays_text() {
    let ll1 = r#"
        /// <blink>`<blink>`
        %token T "<blink>" = /<blink>/;
        /// </p><blink>&amp;
        s = &{ "<blink>".is_empty() } T | "</text><blink>" | "</text><blink>" "\"><blink>";
    "#;
    let bnf = "<blink> -> <blink x=\"y\"> | <blink>' | <blink>'\n<blink x=\"y\"> -> &amp;\n";
    for page in [page("g&amp;.ll1", ll1), page("g.bnf", bnf)] {
        assert!(page.contains("blink") && !tags(&page).contains("blink"), "{page}");
        assert!(!page.contains("&amp;<") && !page.contains("x=\"y\""), "{page}");
    }
}

#[test]
fn deep_nesting_stays_small() {
    let nested =
        (0..30).fold("\"a\"".to_owned(), |inner, _| format!("\"b\" ++? ( \"c\" {inner} )"));
    assert!(page("g.ll1", &format!("s = {nested};")).len() < 1_000_000);
}
