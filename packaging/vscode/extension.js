// Starts `stacc --lsp`, and keeps it told of the open Stacc files.
"use strict";
const vscode = require("vscode");
const { Connection } = require("./connection");
const features = require("./features");

const plainFolder = ({ uri, name }) => ({ uri: uri.toString(), name });

function forwardChanges(connection) {
  const tell = (method, document, fields, params) => {
    const textDocument = { uri: document.uri.toString(), version: document.version, ...fields };
    if (document.languageId === "stacc")
      connection.notify(`textDocument/${method}`, { textDocument, ...params });
  };
  const open = (document) =>
    tell("didOpen", document, { languageId: document.languageId, text: document.getText() });
  const fileEvent = (type) => (uri) =>
    connection.notify("workspace/didChangeWatchedFiles", { changes: [{ uri: uri.toString(), type }] });

  const { workspace } = vscode;
  workspace.textDocuments.forEach(open);
  const watcher = workspace.createFileSystemWatcher("**/*.stacc");
  return [
    workspace.onDidOpenTextDocument(open),
    workspace.onDidCloseTextDocument((document) => tell("didClose", document)),
    workspace.onDidChangeTextDocument(({ document, contentChanges }) =>
      tell("didChange", document, {}, {
        contentChanges: contentChanges.map(({ range, text }) => ({
          range: features.plainRange(range),
          text,
        })),
      })
    ),
    workspace.onDidChangeWorkspaceFolders(({ added, removed }) =>
      connection.notify("workspace/didChangeWorkspaceFolders", {
        event: { added: added.map(plainFolder), removed: removed.map(plainFolder) },
      })
    ),
    watcher,
    watcher.onDidCreate(fileEvent(1)),
    watcher.onDidChange(fileEvent(2)),
    watcher.onDidDelete(fileEvent(3)),
  ];
}

// Gives the function that stops the server.
async function start() {
  const program = vscode.workspace.getConfiguration("stacc").get("path");
  const problems = vscode.languages.createDiagnosticCollection("stacc");
  const hintsChanged = new vscode.EventEmitter();
  const held = [problems, hintsChanged];
  let isWanted = true;

  const connection = new Connection(program, ["--lsp"], {
    message(method, params) {
      if (method === "textDocument/publishDiagnostics")
        problems.set(vscode.Uri.parse(params.uri), params.diagnostics.map(features.diagnostic));
      else if (method === "workspace/inlayHint/refresh") hintsChanged.fire();
    },
    lost(reason) {
      for (const item of held) item.dispose();
      if (isWanted)
        vscode.window.showErrorMessage(
          `"${program} --lsp" is not running: ${reason}. Check the setting stacc.path, ` +
            `or run "Stacc: Restart the Language Server".`
        );
    },
  });
  await connection.request("initialize", {
    processId: process.pid,
    rootUri: null,
    workspaceFolders: vscode.workspace.workspaceFolders?.map(plainFolder) ?? null,
    capabilities: features.capabilities,
  });
  if (connection.isOpen) {
    connection.notify("initialized", {});
    held.push(...forwardChanges(connection), ...features.register(connection, hintsChanged.event));
  }
  return async () => {
    isWanted = false;
    await connection.request("shutdown");
    connection.notify("exit");
  };
}

// The promise of what `start` gives. Restarts queue up behind it.
let running;

exports.activate = async (context) => {
  const restart = () => (running = running.then((stop) => stop()).then(start));
  running = start();
  context.subscriptions.push(
    vscode.commands.registerCommand("stacc.restart", restart),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("stacc.path")) restart();
    })
  );
  await running;
};

exports.deactivate = () => running?.then((stop) => stop());
