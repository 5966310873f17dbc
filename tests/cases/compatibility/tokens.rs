fn main() {
    let input = "12 #X3 SAY Sayer (* (* *) *) [=[ ]] ]=] -- 4\n` 5 say` <6 7> 8";
    assert_eq!(accepted!(parse(input)), ["12", "#X3", "Sayer", "[=[ ]] ]=]", " 5 say", "6 7>", "8"]);
    assert_eq!(accepted!(parse("//αβ\t¶\\")), ["//αβ", "\t", "¶\\"]);
    assert_eq!(rejected!(parse("1 [==[ ]=]")).to_string(), "1:3: unterminated RAW");
}
