// Starts `ll1 lsp` for grammars, and `ll1 lsp --grammar` for each entry of `ll1.languages`.

const path = require("node:path");
const { commands, workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let clients = [];
// Restarts wait for one another, so that none loses track of a server.
let restarting = Promise.resolve();

function client(name, args, documentSelector) {
  const command = workspace.getConfiguration("ll1").get("path");
  return new LanguageClient("ll1", name, { command, args: ["lsp", ...args] }, { documentSelector });
}

function languageClients(folder) {
  const root = folder.uri.fsPath;
  const languages = workspace.getConfiguration("ll1", folder.uri).get("languages");
  return languages.map(({ grammar, files, start }) => {
    const args = ["--grammar", path.resolve(root, grammar), ...(start ? ["--start", start] : [])];
    const pattern = { baseUri: folder.uri.toString(), pattern: files };
    return client(`ll1 (${grammar})`, args, [{ scheme: "file", pattern }]);
  });
}

// A client shows its own failure to start, and that must not keep the others from starting.
function start() {
  const grammars = client("ll1", [], [{ language: "ll1" }, { language: "bnf" }]);
  clients = [grammars, ...(workspace.workspaceFolders ?? []).flatMap(languageClients)];
  return Promise.allSettled(clients.map((it) => it.start()));
}

function stop() {
  return Promise.allSettled(clients.splice(0).map((it) => it.dispose()));
}

function restart() {
  restarting = restarting.then(stop, stop).then(start);
  return restarting;
}

exports.activate = async (context) => {
  context.subscriptions.push(
    commands.registerCommand("ll1.restart", restart),
    workspace.onDidChangeWorkspaceFolders(restart),
    workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("ll1") && restart()),
  );
  await restart();
};

exports.deactivate = stop;
