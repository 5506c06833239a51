// The webview that holds the screen page, and passes its requests to the debug session.
import * as vscode from "vscode";

interface PageRequest {
  id: number;
  command: "screen" | "keys";
  args: object;
}

const SCREEN_BELOW_SOURCE = { orientation: 1, groups: [{ size: 0.6 }, { size: 0.4 }] };

function pageHtml(webview: vscode.Webview, root: vscode.Uri): string {
  const link = (file: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(root, file)).toString();
  const policy =
    `default-src 'none'; img-src data:; style-src ${webview.cspSource}; ` +
    `script-src ${webview.cspSource}; base-uri 'none'; form-action 'none'`;
  return `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="${policy}">
  <link rel="stylesheet" href="${link("page/panel.css")}">
  <script type="module" src="${link("page/webview.mjs")}"></script>
</head>
<body></body>
</html>`;
}

export class ScreenPanel implements vscode.Disposable {
  session: vscode.DebugSession | undefined;
  private panel: vscode.WebviewPanel | undefined;

  constructor(private readonly root: vscode.Uri) {}

  async show(): Promise<void> {
    // These screens are wide, so they go below the source, unless the user has a layout already.
    if (!this.panel && vscode.window.tabGroups.all.length === 1)
      await vscode.commands.executeCommand("vscode.setEditorLayout", SCREEN_BELOW_SOURCE);
    if (this.panel) this.panel.reveal(undefined, true);
    else this.panel = this.create();
  }

  dispose(): void {
    this.panel?.dispose();
  }

  // VS Code discards the page while the panel is hidden, which ends its polling.
  private create(): vscode.WebviewPanel {
    const panel = vscode.window.createWebviewPanel(
      "z80dbg.screen",
      "Screen",
      { viewColumn: vscode.ViewColumn.Two, preserveFocus: true },
      {
        enableScripts: true,
        localResourceRoots: [vscode.Uri.joinPath(this.root, "page")],
      },
    );
    const { webview } = panel;
    webview.onDidReceiveMessage(async (request: PageRequest) => {
      const answer = await this.answer(request);
      if (this.panel === panel) await webview.postMessage({ id: request.id, ...answer });
    });
    panel.onDidDispose(() => (this.panel = undefined));
    webview.html = pageHtml(webview, this.root);
    return panel;
  }

  private async answer({ command, args }: PageRequest): Promise<object> {
    if (!this.session) return { error: "No machine is running." };
    try {
      return { body: (await this.session.customRequest(`z80dbg/${command}`, args)) as unknown };
    } catch (error) {
      return { error: error instanceof Error ? error.message : String(error) };
    }
  }
}
