// Offers each request of the server to VS Code, and turns the answers into VS Code's own types.
// Its enumerations count from 0 where the protocol's count from 1.
"use strict";
const vscode = require("vscode");

const position = ({ line, character }) => new vscode.Position(line, character);
const range = ({ start, end }) => new vscode.Range(position(start), position(end));
const location = (place) => new vscode.Location(vscode.Uri.parse(place.uri), range(place.range));
const textEdit = (edit) => new vscode.TextEdit(range(edit.range), edit.newText);
const markdown = (content) => content && new vscode.MarkdownString(content.value);
const each = (convert) => (items) => items.map(convert);

const plainPosition = ({ line, character }) => ({ line, character });
const plainRange = ({ start, end }) => ({ start: plainPosition(start), end: plainPosition(end) });

function diagnostic(problem) {
  return Object.assign(
    new vscode.Diagnostic(range(problem.range), problem.message, problem.severity - 1),
    {
      source: problem.source,
      relatedInformation: problem.relatedInformation?.map(
        (note) => new vscode.DiagnosticRelatedInformation(location(note.location), note.message)
      ),
    }
  );
}

function workspaceEdit({ changes }) {
  const edit = new vscode.WorkspaceEdit();
  for (const [uri, edits] of Object.entries(changes))
    edit.set(vscode.Uri.parse(uri), edits.map(textEdit));
  return edit;
}

function completionItem(item) {
  return Object.assign(new vscode.CompletionItem(item.label, item.kind - 1), {
    detail: item.detail,
    documentation: markdown(item.documentation),
    sortText: item.sortText,
    range: range(item.textEdit.range),
    insertText: item.textEdit.newText,
    additionalTextEdits: item.additionalTextEdits?.map(textEdit),
  });
}

function documentSymbol({ name, detail, kind, range: whole, selectionRange, children = [] }) {
  return Object.assign(
    new vscode.DocumentSymbol(name, detail, kind - 1, range(whole), range(selectionRange)),
    { children: children.map(documentSymbol) }
  );
}

const hover = (card) => new vscode.Hover(markdown(card.contents), card.range && range(card.range));
const inlayHint = (hint) =>
  Object.assign(new vscode.InlayHint(position(hint.position), hint.label, hint.kind), {
    paddingLeft: hint.paddingLeft,
  });
const highlight = (found) => new vscode.DocumentHighlight(range(found.range), found.kind - 1);
const quickFix = (action) =>
  Object.assign(new vscode.CodeAction(action.title, vscode.CodeActionKind.QuickFix), {
    edit: workspaceEdit(action.edit),
  });
const symbolInformation = (symbol) =>
  new vscode.SymbolInformation(symbol.name, symbol.kind - 1, "", location(symbol.location));

// Gives what must be disposed of when the server stops.
function register(connection, onDidChangeInlayHints) {
  const ask = async (method, document, params, cancellation, convert) => {
    const textDocument = { uri: document.uri.toString() };
    const result = await connection.request(
      `textDocument/${method}`,
      { textDocument, ...params },
      cancellation
    );
    return result && convert(result);
  };
  const atCursor = (method, convert) => (document, cursor, cancellation) =>
    ask(method, document, { position: plainPosition(cursor) }, cancellation, convert);

  const { languages } = vscode;
  return [
    languages.registerHoverProvider("stacc", { provideHover: atCursor("hover", hover) }),
    languages.registerInlayHintsProvider("stacc", {
      onDidChangeInlayHints,
      provideInlayHints: (document, shown, cancellation) =>
        ask("inlayHint", document, { range: plainRange(shown) }, cancellation, each(inlayHint)),
    }),
    languages.registerDefinitionProvider("stacc", {
      provideDefinition: atCursor("definition", each(location)),
    }),
    languages.registerReferenceProvider("stacc", {
      provideReferences: (document, cursor, context, cancellation) =>
        ask("references", document, { position: plainPosition(cursor), context }, cancellation,
          each(location)),
    }),
    languages.registerDocumentHighlightProvider("stacc", {
      provideDocumentHighlights: atCursor("documentHighlight", each(highlight)),
    }),
    languages.registerRenameProvider("stacc", {
      prepareRename: atCursor("prepareRename", (name) => ({ ...name, range: range(name.range) })),
      provideRenameEdits: (document, cursor, newName, cancellation) =>
        ask("rename", document, { position: plainPosition(cursor), newName }, cancellation,
          workspaceEdit),
    }),
    languages.registerDocumentSymbolProvider("stacc", {
      provideDocumentSymbols: (document, cancellation) =>
        ask("documentSymbol", document, {}, cancellation, each(documentSymbol)),
    }),
    languages.registerWorkspaceSymbolProvider({
      provideWorkspaceSymbols: async (query, cancellation) =>
        (await connection.request("workspace/symbol", { query }, cancellation))?.map(
          symbolInformation
        ),
    }),
    languages.registerCompletionItemProvider("stacc", {
      provideCompletionItems: atCursor("completion", (list) => list.items.map(completionItem)),
    }),
    languages.registerCodeActionsProvider("stacc", {
      provideCodeActions: (document, chosen, _context, cancellation) =>
        ask("codeAction", document, { range: plainRange(chosen), context: { diagnostics: [] } },
          cancellation, each(quickFix)),
    }),
    languages.registerDocumentFormattingEditProvider("stacc", {
      provideDocumentFormattingEdits: (document, options, cancellation) =>
        ask("formatting", document, { options }, cancellation, each(textEdit)),
    }),
  ];
}

const capabilities = {
  textDocument: {
    hover: { contentFormat: ["markdown"] },
    completion: { completionItem: { documentationFormat: ["markdown"] } },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    publishDiagnostics: { relatedInformation: true },
    rename: { prepareSupport: true },
  },
  workspace: { inlayHint: { refreshSupport: true }, workspaceFolders: true },
};

module.exports = { capabilities, diagnostic, plainRange, register };
