fn main() {
    #[cfg(feature = "parsers")]
    for sample in ["json", "lua"] {
        ll1_build::generate(format!("../sample-project/grammars/{sample}.ll1"));
    }
}
