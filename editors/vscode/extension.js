// Starts `dlproof lsp`, and keeps a panel with the goals at the cursor.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const LANGUAGES = ["dl", "kyx"];

let client;
let panel;
let statusItem;
/** Counts requests for goals, so that a late answer cannot replace a newer one. */
let latest = 0;
/** The latest `dlproof/status` of each document. */
const statuses = new Map();

function page(text) {
  const escaped = text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<!DOCTYPE html><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<pre style="white-space: pre-wrap; font: var(--vscode-editor-font-size) var(--vscode-editor-font-family)">${escaped}</pre>`;
}

function proofEditor() {
  const editor = vscode.window.activeTextEditor;
  return editor && LANGUAGES.includes(editor.document.languageId) ? editor : undefined;
}

async function update() {
  const editor = proofEditor();
  const status = editor && statuses.get(editor.document.uri.toString());
  if (status) {
    const icon = status.pending.length ? "sync~spin" : status.proved === status.theorems ? "check" : "warning";
    statusItem.text = `$(${icon}) ${status.proved} of ${status.theorems} proved`;
    statusItem.show();
  } else {
    statusItem.hide();
  }
  if (!editor || !panel || !client?.isRunning()) return;
  const request = ++latest;
  const place = client.code2ProtocolConverter.asTextDocumentPositionParams(editor.document, editor.selection.active);
  // The server refuses a document that it has not been sent yet; its status will follow.
  const goals = await client.sendRequest("dlproof/goals", place).catch(() => null);
  if (panel && request === latest) panel.webview.html = page(goals?.text ?? "The cursor is in no theorem.");
}

function showGoals() {
  if (panel) return panel.reveal(undefined, true);
  const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
  panel = vscode.window.createWebviewPanel("dlproof.goals", "Goals", beside);
  panel.onDidDispose(() => (panel = undefined));
  return update();
}

async function start() {
  await deactivate();
  const settings = vscode.workspace.getConfiguration("dlproof");
  const server = { command: settings.get("path"), args: ["lsp", "--timeout", String(settings.get("timeout"))] };
  const documentSelector = LANGUAGES.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme })));
  client = new LanguageClient("dlproof", "dlproof", server, { documentSelector });
  client.onNotification("dlproof/status", (status) => {
    statuses.set(status.uri, status);
    update();
  });
  try {
    await client.start();
  } catch (error) {
    vscode.window.showErrorMessage(`Cannot start "${server.command}". Install dlproof, or set dlproof.path. (${error.message ?? error})`);
  }
}

function activate(context) {
  statusItem = vscode.window.createStatusBarItem(vscode.StatusBarAlignment.Left);
  statusItem.command = "dlproof.showGoals";
  const watcher = vscode.workspace.createFileSystemWatcher("**/*.dl");
  // The server reads its imports again, whichever file it was.
  const changed = () => client?.isRunning() && client.sendNotification("workspace/didChangeWatchedFiles", { changes: [] });
  context.subscriptions.push(
    statusItem,
    watcher,
    watcher.onDidChange(changed),
    watcher.onDidCreate(changed),
    watcher.onDidDelete(changed),
    vscode.commands.registerCommand("dlproof.showGoals", showGoals),
    vscode.commands.registerCommand("dlproof.restart", start),
    vscode.window.onDidChangeTextEditorSelection(update),
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("dlproof") && start()),
  );
  return start();
}

async function deactivate() {
  if (client?.isRunning()) await client.stop();
}

module.exports = { activate, deactivate };
