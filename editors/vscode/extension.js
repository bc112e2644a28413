const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const command = workspace.getConfiguration("symabs").get("path");
  client = new LanguageClient("symabs", "symabs", { command, args: ["lsp"] }, {
    documentSelector: [{ language: "symabs" }],
    // A query file is checked again when its model changes on the disk.
    synchronize: { fileEvents: workspace.createFileSystemWatcher("**/*.{mas,xta,xml}") },
  });
  return client.start();
};

exports.deactivate = () => client?.stop();
