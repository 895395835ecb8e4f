import {
  type ClientCapabilities,
  type Connection,
  FileChangeType,
  type FileEvent,
  type InitializeParams,
  type Position,
  TextDocuments,
} from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { PROPERTIES_FILE } from '../config/editors/cpp-properties';
import { objectOf } from '../config/reading';
import { parseSettings, type Settings } from '../config/settings';
import { type IncludeContext, workspaceContext } from '../core/context/context';
import { C_LANGUAGES, kindByExtension } from '../core/files/file-kinds';
import type { File } from '../core/files/nodes';
import type { IncludeMap } from '../core/map/include-map';
import type { Include } from '../core/map/records';
import { Revisions } from '../core/revisions';
import { decodeText } from '../core/scan/encoding';
import type { InitializationOptions, Revision } from '../protocol';
import type { Setup } from '../workspace/loader';
import type { Host } from '../workspace/machine/host';
import type { Notice } from '../workspace/notices';
import { Workspace } from '../workspace/workspace';
import { abilitiesOf } from './abilities';
import { ChosenSource } from './chosen-source';
import { ClientSettings } from './client-settings';
import { Notifier } from './notifier';
import { pathOf } from './uris';

/** Keys are gathered for this long before they reach the map, unless a request needs them sooner. */
const TYPING_PAUSE_MILLISECONDS = 150;
const ANSWER_PAUSE_MILLISECONDS = 20;
/** All that git writes for itself, but for where a commit or a checkout shows. */
const GIT_BOOKKEEPING = /\/\.git(?:$|\/(?!HEAD$|refs\/|packed-refs$))/;

/** The state of one editor's connection: its folders, settings and documents, and the workspace made of them. */
export class Session {
  readonly documents = new TextDocuments(TextDocument);
  readonly chosenSource = new ChosenSource();
  readonly notifier: Notifier;
  workspace!: Workspace;
  capabilities: ClientCapabilities = {};
  options: InitializationOptions = {};
  abilities = abilitiesOf({}, {});
  /** Those that hold for the whole window. */
  settings: Settings = parseSettings();
  onChange: () => void = () => undefined;
  /** It outlasts a reindex. */
  readonly revisions = new Revisions();
  /** Some answer since the last refresh came from an unfinished map. */
  gaveProvisionalAnswer = false;
  lastQuickAnswer = -Infinity;

  private folders: string[] = [];
  private folderSettings = new Map<string, Settings>();
  private readonly savedVersions = new WeakMap<TextDocument, number>();
  /** Starting from the clock outdates a dead server's lists too. */
  private readonly firstRevision = Date.now() * 1000;
  private readonly clientSettings: ClientSettings;
  private readonly unsaved = new Set<string>();
  private textChanges = 0;
  private lastKey = -Infinity;
  private typingPause: NodeJS.Timeout | undefined;
  private loading: Promise<void> | undefined;

  constructor(
    readonly connection: Connection,
    private readonly host: Host,
  ) {
    this.notifier = new Notifier(connection);
    this.clientSettings = new ClientSettings(connection, host.fileSystem);
    this.documents.onDidChangeContent(({ document }) => this.documentChanged(document.uri));
    this.documents.onDidOpen(({ document }) => this.markSaved(document));
    this.documents.onDidClose(({ document }) => this.documentChanged(document.uri, true));
    this.documents.onDidSave(({ document }) => {
      this.markSaved(document);
      this.documentChanged(document.uri);
      // For a client that watches no files, saving is the only news of the disk.
      this.filesChanged([{ uri: document.uri, type: FileChangeType.Changed }]);
    });
    this.documents.listen(connection);
  }

  get map(): IncludeMap {
    return this.workspace.map;
  }

  /** The whole workspace, over every branch. */
  get context(): IncludeContext {
    return workspaceContext(this.map);
  }

  /** Goes up when a list may have changed, and not for typing that leaves the includes where they are. */
  get revision(): number {
    return this.firstRevision + this.revisions.of('links');
  }

  get listRevision(): Required<Revision> {
    const { revision, firstRevision, revisions, textChanges } = this;
    return {
      revision,
      lineRevision: firstRevision + revisions.of('lines'),
      textRevision: firstRevision + textChanges,
    };
  }

  /** The files whose open documents differ from the disk. */
  get unsavedFiles(): File[] {
    return [...this.unsaved].flatMap((uri) => this.fileOf(uri) ?? []);
  }

  /** Whether a hover, a completion or a tree level has just been answered. It is still being sent, and more tend to follow. */
  get isAnswering(): boolean {
    return performance.now() - this.lastQuickAnswer < ANSWER_PAUSE_MILLISECONDS;
  }

  /** Whether a document has been edited within the last pause. */
  get isTyping(): boolean {
    return performance.now() - this.lastKey < TYPING_PAUSE_MILLISECONDS;
  }

  /** Whether counts can still grow. */
  get isProvisional(): boolean {
    return this.workspace.phase === 'indexing';
  }

  initialize({ capabilities, initializationOptions, workspaceFolders, rootUri }: InitializeParams): void {
    this.capabilities = capabilities;
    this.options = objectOf(initializationOptions);
    this.abilities = abilitiesOf(capabilities, this.options);
    if (typeof this.options.chosenSource === 'string')
      this.chosenSource.path = this.pathOf(this.options.chosenSource);
    this.clientSettings.canAsk = capabilities.workspace?.configuration ?? false;
    this.clientSettings.initial = this.options.settings;
    this.folders = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
  }

  changeFolders(added: readonly string[], removed: readonly string[]): void {
    this.folders = [
      ...this.folders.filter((uri) => !removed.includes(uri) && !added.includes(uri)),
      ...added,
    ];
    this.reloadSettings();
  }

  grantTrust(): void {
    this.options = { ...this.options, trusted: true };
    this.reloadSettings();
  }

  /** `pushed` is what came with a change notification, for clients that send settings that way. */
  reloadSettings(pushed?: unknown): void {
    if (pushed) this.clientSettings.pushed = pushed;
    this.loading = Promise.resolve(this.loading).then(() => this.loadSettings());
  }

  /** Resolves when there is a workspace, and it has the latest settings. */
  whenConfigured(): Promise<void> {
    return (this.loading ??= this.loadSettings());
  }

  reindex(): void {
    this.workspace?.dispose();
    const listener = {
      notify: (notice: Notice) => this.notifier.notify(notice),
      onChange: () => this.onChange(),
    };
    this.workspace = new Workspace(this.host, this.setup(), listener, this.revisions);
    this.revisions.advance('links');
    for (const { uri } of this.documents.all()) this.documentChanged(uri);
  }

  viewFrom(uri: string | undefined): void {
    this.chosenSource.path = uri === undefined ? undefined : this.requiredFile(uri).path;
    this.revisions.advance('lines');
    this.refreshViews();
  }

  /** For when answers change although the map does not. */
  refreshViews(): void {
    this.revisions.advance('display');
    this.onChange();
  }

  dispose(): void {
    clearTimeout(this.typingPause);
    this.workspace?.dispose();
  }

  filesChanged(events: readonly FileEvent[]): void {
    const changes = events.flatMap(({ uri, type }) => {
      const path = this.pathOf(uri);
      return path === undefined ? [] : { path, replaced: type !== FileChangeType.Changed };
    });
    this.workspace?.pathsChanged(changes);
    if (changes.some(({ path }) => !GIT_BOOKKEEPING.test(path))) this.textChanged();
    if (changes.some(({ path }) => path.endsWith(PROPERTIES_FILE))) this.reloadSettings();
  }

  pathOf(uri: string): string | undefined {
    return pathOf(uri, this.host.fileSystem.windows);
  }

  fileOf(uri: string): File | undefined {
    const path = this.pathOf(uri);
    return path === undefined ? undefined : this.map.tree.fileAt(path);
  }

  requiredFile(uri: string): File {
    const file = this.fileOf(uri);
    if (!file) throw new Error(`${this.pathOf(uri) ?? uri} is not a file on disk`);
    return file;
  }

  requiredInclude({ uri, line }: { readonly uri: string; readonly line: number }): Include {
    const include = this.includesOf(uri).find((each) => each.line === line);
    if (!include) throw new Error(`line ${line + 1} of ${this.requiredFile(uri).name} holds no include now`);
    return include;
  }

  /** As the chosen source sees them, if it reaches the file. */
  includesOf(uri: string): readonly Include[] {
    const file = this.fileOf(uri);
    const context = file && this.chosenSource.contextFor(this.context, file);
    return file ? this.map.includesOf(file).map((include) => context!.see(include)) : [];
  }

  /** The include whose directive the position is in, up to the end of its header name. */
  includeAt(uri: string, { line, character }: Position): Include | undefined {
    return this.includesOf(uri).find(
      (include) =>
        line >= include.line &&
        (line < include.endLine || (line === include.endLine && character <= include.endColumn)),
    );
  }

  private textChanged(): void {
    this.textChanges++;
    if (this.workspace) this.onChange();
  }

  private markSaved(document: TextDocument): void {
    const path = this.pathOf(document.uri);
    if (path !== undefined && this.host.fileSystem.realPath(path) !== undefined)
      this.savedVersions.set(document, document.version);
  }

  /** The protocol does not say whether a change is the user's, or the editor's reloading of the file. */
  private isSaved(document: TextDocument, path: string): boolean {
    if (this.savedVersions.get(document) === document.version) return true;
    const file = this.map.tree.fileAt(path);
    const isOnDisk = (bytes: Buffer): boolean => decodeText(bytes) === document.getText();
    try {
      return file !== undefined && this.map.isMember(file) && this.host.fileSystem.readFile(path, isOnDisk);
    } catch {
      return false;
    }
  }

  private documentChanged(uri: string, isClosed = false): void {
    const path = this.pathOf(uri);
    const document = isClosed ? undefined : this.documents.get(uri);
    if (path === undefined || !this.workspace) return;
    const isC =
      document !== undefined &&
      (C_LANGUAGES.includes(document.languageId) || kindByExtension(path) !== undefined);
    const isSaved = !document || this.isSaved(document, path);
    if (document) this.workspace.setDocument(path, document.getText(), isC, isSaved);
    else this.workspace.closeDocument(path);
    // A file that has just been opened needs its diagnostics, although the map may stay as it is.
    const file = this.map.tree.fileAt(path);
    if (isC || (file && this.map.isMember(file))) this.revisions.advance('display');
    if (!isSaved) this.lastKey = performance.now();
    // Undoing the last change, or closing without saving, changes the text too.
    if (this.unsaved.delete(uri) || !isSaved) this.textChanged();
    if (!isSaved) this.unsaved.add(uri);
    // Opening or closing a file is taken in at once, so that the first request about it need not wait.
    const pause = isSaved ? 0 : TYPING_PAUSE_MILLISECONDS;
    this.typingPause ??= setTimeout(() => {
      this.typingPause = undefined;
      this.workspace.flushDocuments();
    }, pause);
  }

  private async loadSettings(): Promise<void> {
    const { folders } = this;
    const [settings, ...perFolder] = await Promise.all(
      [undefined, ...folders].map((uri) => this.clientSettings.of(uri)),
    );
    this.settings = settings!;
    this.folderSettings = new Map(folders.map((uri, index) => [uri, perFolder[index]!]));
    this.revisions.advance('display');
    if (this.workspace) this.workspace.configure(this.setup());
    else this.reindex();
  }

  private setup(): Setup {
    const folders = [...this.folderSettings].flatMap(([uri, settings]) => {
      const path = this.pathOf(uri);
      return path === undefined ? [] : { path, settings };
    });
    const { queryCompiler, allowWorkspaceCompiler } = this.settings;
    return { folders, trusted: this.options.trusted !== false, queryCompiler, allowWorkspaceCompiler };
  }
}
