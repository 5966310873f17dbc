// Runs the TextMate grammars with the engine that VS Code uses.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const { INITIAL, Registry } = require("vscode-textmate");
const manifest = require("../package.json");

const engine = fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"));
const registry = new Registry({
  onigLib: oniguruma.loadWASM(engine).then(() => oniguruma),
  loadGrammar: async (scope) =>
    require(`../${manifest.contributes.grammars.find((it) => it.scopeName === scope).path}`),
});

/** Each token's text and innermost scope, and whether the text leaves anything open. */
async function tokenize(language, text) {
  const grammar = await registry.loadGrammar(`source.${language}`);
  const tokens = [];
  let stack = INITIAL;
  for (const line of text.split(/\r?\n/)) {
    const result = grammar.tokenizeLine(line, stack);
    for (const { startIndex, endIndex, scopes } of result.tokens) {
      tokens.push({ text: line.slice(startIndex, endIndex), scope: scopes.at(-1) });
    }
    stack = result.ruleStack;
  }
  return { tokens, isOpen: stack.depth > 1 };
}

/** `expected` maps the start of a scope to the texts that have it, with spaces between them. */
async function assertScopes(language, text, expected) {
  const { tokens, isOpen } = await tokenize(language, text);
  for (const [scope, texts] of Object.entries(expected)) {
    const found = tokens.filter((token) => token.scope.startsWith(scope));
    assert.equal(found.map((token) => token.text).join(" "), texts, scope);
  }
  assert(!isOpen);
}

test("rules", () =>
  assertScopes("ll1", `/// Doc.\ne' "sum" = größe:NUM_1 | ε > %left e' '+' list<x> @Add; // End`, {
    comment: "/// Doc. // End",
    "entity.name.function": "e' e' list x",
    "entity.name.type": "NUM_1",
    "variable.other.label": "größe",
    "variable.other.enummember": "@Add",
    "keyword.control": "%left",
    "constant.language": "ε",
    string: `" sum " ' + '`,
  }));

test("a pattern may hold quotes, slashes and the start of a comment", () =>
  assertScopes("ll1", String.raw`%skip C = /\/\/["/*](?&D)/ | "/*" .. "*/"; /* c */ a = b;`, {
    comment: "/*  c  */",
    "constant.character.escape": String.raw`\/ \/`,
    "entity.name.type": "C D",
    "entity.name.function": "a b",
  }));

test("only a pattern with the flag x runs over several lines", () =>
  assertScopes("ll1", `%token A = /(?x) a # [\n b/;\n%token B = /b\n%token C = "c\nd = e;`, {
    comment: "# [",
    "entity.name.type": "A B C",
    "entity.name.function": "d e",
  }));

test("the braces of a mode hold no Rust", () =>
  assertScopes("ll1", `%mode a, b { %token T = "}" -> push(c); } %lookahead auto; r = T;`, {
    "keyword.control": "%mode %token push %lookahead",
    "entity.name.namespace": "a b c",
    "constant.language": "auto",
    "entity.name.function.rule": "r",
  }));

test("Rust ends where the notation goes on", () =>
  assertScopes(
    "ll1",
    String.raw`a[n: [u8; 2]] -> Box<dyn Fn(&'a str) -> X<Y = Z>> = b[n[0] / 2] => {
      fn f() { ('}', '\'', r#""}"#, "\"}") } /* /* } */ } */ // }
    } | c;`,
    {
      "entity.name.function.rule": "a b c",
      "entity.name.type.rust": "u8 Box Fn str X Y Z",
      "keyword.other.rust": "dyn fn",
      "storage.modifier.lifetime": "'a",
      "string.regexp": "",
    },
  ));

test("a textbook grammar", () =>
  assertScopes("bnf", `# Sums\nE' -> + T E' | ε // Tail\n<a list> ::= '|' <item>`, {
    comment: "# Sums // Tail",
    "entity.name.function": "E' <a list> <item>",
    "keyword.operator": "-> | ::=",
    "constant.language": "ε",
    string: "'|'",
  }));

for (const folder of ["sample-project/grammars", "tests/cases"]) {
  test(`no grammar in ${folder} leaves anything open`, async () => {
    const root = path.join(__dirname, "../../..", folder);
    const names = fs.readdirSync(root, { recursive: true }).filter((it) => it.endsWith(".ll1"));
    assert(names.length > 5);
    for (const name of names) {
      const { isOpen } = await tokenize("ll1", fs.readFileSync(path.join(root, name), "utf8"));
      assert(!isOpen, name);
    }
  });
}
