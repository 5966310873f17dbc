// Starts `ll1 lsp` for grammars, and `ll1 lsp --grammar` for each entry of `ll1.languages`.

const path = require("node:path");
const { commands, window, workspace } = require("vscode");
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

async function start() {
  const grammars = client("ll1", [], [{ language: "ll1" }, { language: "bnf" }]);
  clients = [grammars, ...(workspace.workspaceFolders ?? []).flatMap(languageClients)];
  const [{ status }] = await Promise.allSettled(clients.map((it) => it.start()));
  if (status === "rejected") {
    window.showErrorMessage("Install the ll1 command, or give its path in the setting ll1.path.");
  }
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
