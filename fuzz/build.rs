fn main() {
    #[cfg(feature = "parsers")]
    {
        for sample in ["java", "json", "lua", "python"] {
            ll1_build::generate(format!("../sample-project/grammars/{sample}.ll1"));
        }
        ll1_build::generate("grammars/script.ll1");
    }
}
