import * as vscode from 'vscode';
import {
  LanguageClient,
  type Middleware,
  type RequestType,
  type RequestType0,
  RevealOutputChannelOn,
  State,
  TransportKind,
  type WorkspaceEdit,
} from 'vscode-languageclient/node';
import {
  ChangedNotification,
  ClientCommand,
  type InitializationOptions,
  ListProgressNotification,
  type MoveReport,
  MoveReportNotification,
  type Revision,
  type Status,
  StatusNotification,
  TrustedNotification,
  ViewFromRequest,
  WhenReadyRequest,
} from '../../server/src/protocol';
import { setContext } from './context';
import { Remembered } from './memory';

/** The connection to the language server, which the library starts again if it dies. */
export class Server {
  /** Undefined while the server is not running. */
  status: Status | undefined;
  /** As last told. */
  revision: Revision | undefined;
  private readonly chosenSource: Remembered<string>;
  private readonly client: LanguageClient;
  private readonly statusChanged = new vscode.EventEmitter<void>();
  private readonly mapChanged = new vscode.EventEmitter<void>();
  private readonly listProgressed = new vscode.EventEmitter<string>();
  private readonly moveReported = new vscode.EventEmitter<MoveReport>();
  readonly onDidProgress = this.listProgressed.event;
  readonly onDidReportMove = this.moveReported.event;
  readonly onDidChangeStatus = this.statusChanged.event;
  readonly onDidChangeMap = this.mapChanged.event;

  constructor(context: vscode.ExtensionContext, middleware: Middleware) {
    this.chosenSource = new Remembered(context.workspaceState, 'chosenSource');
    const run = { module: context.asAbsolutePath('dist/server.js'), transport: TransportKind.ipc };
    this.client = new LanguageClient(
      'includeMap',
      'Include Map',
      {
        run,
        debug: {
          ...run,
          options: {
            execArgv: context.extensionMode === vscode.ExtensionMode.Development ? ['--inspect=6009'] : [],
          },
        },
      },
      {
        // Any file can be included. The server says which of them its features apply to.
        documentSelector: [{ scheme: 'file' }],
        initializationOptions: (): InitializationOptions => ({
          extended: true,
          showsMoveReports: true,
          trusted: vscode.workspace.isTrusted,
          chosenSource: this.chosenSource.get(),
        }),
        markdown: { isTrusted: { enabledCommands: Object.values(ClientCommand) } },
        middleware,
        revealOutputChannelOn: RevealOutputChannelOn.Never,
      },
    );
    context.subscriptions.push(
      this.statusChanged,
      this.mapChanged,
      this.client.onNotification(StatusNotification, (status) => this.setStatus(status)),
      this.moveReported,
      this.listProgressed,
      this.client.onNotification(ListProgressNotification, ({ message }) =>
        this.listProgressed.fire(message),
      ),
      this.client.onNotification(MoveReportNotification, (report) => this.moveReported.fire(report)),
      this.client.onNotification(ChangedNotification, (revision) => {
        this.revision = revision;
        this.mapChanged.fire();
      }),
      this.client.onDidChangeState(({ newState }) => newState !== State.Running && this.setStatus(undefined)),
      vscode.workspace.onDidGrantWorkspaceTrust(() => this.client.sendNotification(TrustedNotification, {})),
    );
  }

  get isStopped(): boolean {
    return this.client.state === State.Stopped;
  }

  start(): Promise<void> {
    return this.client.start();
  }

  async stop(): Promise<void> {
    if (this.client.isRunning()) await this.client.stop();
  }

  ask<Params, Result>(
    type: RequestType<Params, Result, void>,
    params: Params,
    token?: vscode.CancellationToken,
  ): Promise<Result> {
    return this.client.sendRequest<Result>(type.method, params, ...(token ? [token] : []));
  }

  send<Result>(type: RequestType0<Result, void>): Promise<Result> {
    return this.client.sendRequest(type);
  }

  /** Resolves when all that the server has been told is in the map. */
  whenReady(): Promise<Status> {
    return this.send(WhenReadyRequest);
  }

  /** With no URI, headers are shown as they are for all sources. */
  async chooseSource(uri: string | undefined): Promise<void> {
    await this.ask(ViewFromRequest, { uri });
    this.chosenSource.set(uri);
  }

  editOf(edit: WorkspaceEdit): Promise<vscode.WorkspaceEdit> {
    return this.client.protocol2CodeConverter.asWorkspaceEdit(edit);
  }

  showLog(): void {
    this.client.outputChannel.show();
  }

  private setStatus(status: Status | undefined): void {
    this.status = status;
    void setContext({
      hasBuild: (status?.unitCount ?? 0) > 0,
      hasViewpoint: status?.viewpoint !== undefined,
    });
    this.statusChanged.fire();
  }
}
