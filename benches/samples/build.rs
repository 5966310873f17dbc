fn main() {
    ll1_build::generate("../../sample-project/grammars/java.ll1");
    ll1_build::generate("../../sample-project/grammars/json.ll1");
    ll1_build::generate("../../sample-project/grammars/lua.ll1");
    ll1_build::generate("../../sample-project/grammars/python.ll1");
}
