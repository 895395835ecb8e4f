// Talks to the real bundled server, for the tests and the benchmark.
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import {
  createProtocolConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-languageserver/node';
import { URI } from 'vscode-uri';
import { CLI } from '../../scripts/paths.mjs';

export const FULL_CAPABILITIES = {
  workspace: {
    configuration: true,
    workspaceFolders: true,
    didChangeWatchedFiles: { dynamicRegistration: true, relativePatternSupport: true },
    codeLens: { refreshSupport: true },
  },
};

export class LspClient {
  /** Every request and notification from the server. */
  received = [];
  waiters = [];
  versions = new Map();

  /** A `plain` client has no capabilities, and knows nothing of our messages. */
  static async start(
    root,
    {
      plain = false,
      settings = {},
      options = {},
      folders = [root],
      nodeArguments = [],
      env,
      capabilities: own,
    } = {},
  ) {
    const client = new LspClient(root, settings, nodeArguments, env);
    const { capabilities } = await client.request('initialize', {
      processId: process.pid,
      rootUri: null,
      workspaceFolders: folders.map((path) => ({ uri: URI.file(path).toString(), name: path })),
      capabilities: own ?? (plain ? {} : FULL_CAPABILITIES),
      initializationOptions: plain ? options : { extended: true, ...options },
    });
    client.capabilities = capabilities;
    await client.notify('initialized', {});
    return client;
  }

  constructor(root, settings, nodeArguments, env) {
    Object.assign(this, { root, settings });
    this.process = spawn(process.execPath, [...nodeArguments, CLI, 'lsp'], {
      env: { ...process.env, ...env },
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    this.connection = createProtocolConnection(
      new StreamMessageReader(this.process.stdout),
      new StreamMessageWriter(this.process.stdin),
    );
    const record = (method, params) => {
      this.received.push({ method, params });
      this.waiters = this.waiters.filter((waiter) => !waiter({ method, params }));
      return method === 'workspace/configuration'
        ? params.items.map(({ section }) => (section === 'includeMap' ? this.settings : null))
        : null;
    };
    this.connection.onRequest(record);
    this.connection.onNotification(record);
    this.connection.listen();
  }

  uri = (name) => URI.file(isAbsolute(name) ? name : join(this.root, name)).toString();
  request = (method, ...params) => this.connection.sendRequest(method, ...params);
  notify = (method, params) => this.connection.sendNotification(method, params);
  ready = () => this.request('includeMap/whenReady');
  all = (method) => this.received.filter((message) => message.method === method).map(({ params }) => params);

  /** The next message of that method that satisfies the test. */
  next(method, test = () => true) {
    return new Promise((resolve) =>
      this.waiters.push(
        (message) => message.method === method && test(message.params) && (resolve(message.params), true),
      ),
    );
  }

  open(name, text = readFileSync(join(this.root, name), 'utf8'), languageId = 'c') {
    this.versions.set(name, 1);
    return this.notify('textDocument/didOpen', {
      textDocument: { uri: this.uri(name), languageId, version: 1, text },
    });
  }

  change(name, text) {
    const version = this.versions.get(name) + 1;
    this.versions.set(name, version);
    return this.notify('textDocument/didChange', {
      textDocument: { uri: this.uri(name), version },
      contentChanges: [{ text }],
    });
  }

  close = (name) => this.notify('textDocument/didClose', { textDocument: { uri: this.uri(name) } });
  filesChanged = (names, type = 1) =>
    this.notify('workspace/didChangeWatchedFiles', {
      changes: names.map((name) => ({ uri: this.uri(name), type })),
    });
  about = (feature, name, more) =>
    this.request(`textDocument/${feature}`, { textDocument: { uri: this.uri(name) }, ...more });
  at = (feature, name, line, character = 10) =>
    this.about(feature, name, { position: { line, character }, context: {} });
  lenses = async (name) => (await this.about('codeLens', name)).map(({ command }) => command.title);
  hover = async (name, line) => (await this.at('hover', name, line))?.contents.value;
  list = (query) => this.request('includeMap/list', query);
  tree = (name, more) =>
    this.request('includeMap/tree', {
      kind: 'neighbours',
      uri: this.uri(name),
      direction: 'includers',
      scope: 'all',
      ...more,
    });

  stop() {
    this.connection.dispose();
    this.process.kill();
  }
}
