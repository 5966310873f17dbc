fn main() {
    ll1_build::generate("grammars");
}
