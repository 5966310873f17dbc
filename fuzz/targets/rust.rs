//! Rust code in a grammar that is otherwise sound. The first byte says where the code goes.

#![no_main]

mod generation;

const PLACES: [&str; 10] = [
    r#"s -> u8 = a:"a" b:t => { CODE }; t = "t";"#,
    r#"%tree; s = a:"a" { CODE } b:t*; t = "t";"#,
    r#"%rust { CODE } s = "a";"#,
    r#"%tree; %state u8; s = &{ CODE } "a" "b" | "a" "c";"#,
    r#"%tree; s = a:"a" t[CODE]; t[p: u8] = "t";"#,
    r#"s = t* t2?; t -> CODE = "a" => { f() }; t2 = "b" t;"#,
    r#"%tree; s[CODE] = "a";"#,
    r#"%tree; %state CODE; s = "a" { state.f(); };"#,
    r#"%derive CODE; s = "a" s?;"#,
    r#"e -> u8 = v:("a" => { CODE })+ => { 0 } > %left l:e "+" r:e => { CODE };"#,
];

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut characters = text.chars();
    let place = PLACES[characters.next().map_or(0, |first| first as usize % PLACES.len())];
    generation::check("fuzzed.ll1", place.replace("CODE", characters.as_str()).as_bytes());
});
