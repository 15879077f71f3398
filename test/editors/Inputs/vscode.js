// Runs the extension in the given folder, with the part of VS Code's interface that it uses.
"use strict";
const assert = require("assert");
const { EventEmitter, once } = require("events");
const Module = require("module");
const path = require("path");

const events = new EventEmitter();
const providers = {};
const disposable = () => ({ dispose() {} });
const event = (name) => (listener) => {
  events.on(name, listener);
  return { dispose: () => events.off(name, listener) };
};
// A class that keeps its arguments in fields of these names.
const holder = (...fields) =>
  class {
    constructor(...values) {
      fields.forEach((field, i) => (this[field] = values[i]));
    }
  };

const document = {
  uri: "untitled:one",
  languageId: "stacc",
  version: 1,
  getText: () => '"é😀"  . [ 2 * ] \'twice :\n3 twice 4 gcd',
};
let program = "stacc";
const vscode = {
  Position: holder("line", "character"),
  Range: holder("start", "end"),
  Location: holder("uri", "range"),
  TextEdit: holder("range", "newText"),
  MarkdownString: holder("value"),
  Diagnostic: holder("range", "message", "severity"),
  DiagnosticRelatedInformation: holder("location", "message"),
  CompletionItem: holder("label", "kind"),
  DocumentSymbol: holder("name", "detail", "kind", "range", "selectionRange"),
  SymbolInformation: holder("name", "kind", "containerName", "location"),
  DocumentHighlight: holder("range", "kind"),
  Hover: holder("contents", "range"),
  InlayHint: holder("position", "label", "kind"),
  CodeAction: holder("title", "kind"),
  CodeActionKind: { QuickFix: "quickfix" },
  WorkspaceEdit: Map,
  EventEmitter: class {
    fire() {}
    dispose() {}
  },
  Uri: { parse: String },
  commands: { registerCommand: (name, run) => event(name)(run) },
  window: { showErrorMessage: (text) => events.emit("shown", text) },
  languages: new Proxy({}, {
    get: (_, name) => (...args) => {
      if (name === "createDiagnosticCollection")
        return { ...disposable(), set: (_uri, problems) => events.emit("problems", problems) };
      Object.assign(providers, args.at(-1));
      return disposable();
    },
  }),
  workspace: {
    textDocuments: [document],
    getConfiguration: () => ({ get: () => program }),
    createFileSystemWatcher: () => ({
      ...disposable(),
      onDidCreate: event("create"),
      onDidChange: event("write"),
      onDidDelete: event("delete"),
    }),
    onDidOpenTextDocument: event("open"),
    onDidCloseTextDocument: event("close"),
    onDidChangeTextDocument: event("change"),
    onDidChangeWorkspaceFolders: event("folders"),
    onDidChangeConfiguration: event("settings"),
  },
};
const load = Module._load;
Module._load = (name, ...rest) => (name === "vscode" ? vscode : load(name, ...rest));

async function main(folder) {
  const manifest = require(path.join(folder, "package.json"));
  assert(manifest.activationEvents.includes("onLanguage:stacc"));
  const extension = require(path.join(folder, manifest.main));
  const firstProblems = once(events, "problems");
  await extension.activate({ subscriptions: [] });
  const [[problem]] = await firstProblems;
  assert.match(problem.message, /undefined word `gcd`/);
  assert.equal(problem.severity, 0);

  const at = new vscode.Position(1, 3);
  const all = new vscode.Range(new vscode.Position(0, 0), new vscode.Position(2, 0));
  const p = providers;
  assert.match((await p.provideHover(document, at)).contents.value, /twice \( number -- number \)/);
  assert.equal((await p.provideInlayHints(document, all))[0].label, "( )");
  assert.equal((await p.provideDefinition(document, at))[0].range.start.character, 18);
  assert.equal((await p.provideReferences(document, at, { includeDeclaration: true })).length, 2);
  assert.equal((await p.provideDocumentHighlights(document, at)).length, 2);
  assert.equal((await p.prepareRename(document, at)).placeholder, "twice");
  assert.equal((await p.provideRenameEdits(document, at, "double")).get(document.uri).length, 2);
  await assert.rejects(p.provideRenameEdits(document, at, "dup"), /built-in/);
  assert.equal((await p.provideDocumentSymbols(document))[0].kind, 11);
  assert.equal((await p.provideWorkspaceSymbols("tw"))[0].name, "twice");
  const gcd = (await p.provideCompletionItems(document, at)).find((item) => item.label === "gcd");
  assert.match(gcd.additionalTextEdits[0].newText, /std\/math/);
  assert.equal((await p.provideCodeActions(document, all))[0].title, "Import std/math");
  assert.equal((await p.provideDocumentFormattingEdits(document, {})).at(-1).newText, "\n");

  const range = new vscode.Range(new vscode.Position(1, 10), new vscode.Position(1, 13));
  events.emit("change", { document, contentChanges: [{ range, text: "+ ." }] });
  assert.deepEqual(await once(events, "problems"), [[]]);

  program = "./no-such-stacc";
  events.emit("settings", { affectsConfiguration: () => true });
  assert.match((await once(events, "shown"))[0], /no-such-stacc --lsp.*stacc\.path/);
  await extension.deactivate();
  process.exitCode = 0;
}

process.exitCode = 1;
main(process.argv[2]);
