import {
  type DocumentSelector,
  type FileSystemWatcher,
  RegistrationRequest,
  type ServerCapabilities,
  TextDocumentSyncKind,
  UnregistrationRequest,
} from 'vscode-languageserver';
import { distinct } from '../core/collections';
import {
  C_EXTENSIONS,
  C_LANGUAGES,
  extensionOf,
  kindByExtension,
  OTHER_EXTENSIONS,
  TEMPLATE_ENDINGS,
} from '../core/files/file-kinds';
import { COMPLETION_OPTIONS } from './features/completion';
import { APPLY_FIX } from './features/quick-fixes';
import type { Session } from './session';
import { extraWatchers } from './watchers';

const FEATURES = [
  'codeLens',
  'hover',
  'completion',
  'definition',
  'references',
  'documentLink',
  'codeAction',
  'inlayHint',
] as const;
const OPTIONS: Partial<Record<(typeof FEATURES)[number], object>> = {
  codeLens: {},
  completion: COMPLETION_OPTIONS,
  documentLink: {},
  codeAction: { codeActionKinds: ['quickfix'] },
};

/**
 * Our own client sends every open file, since any file may be included. It is told which files the features
 * apply to, so that they do not turn up in the menus of other languages. Other clients decide for themselves.
 */
export function serverCapabilities({ options, abilities }: Session): ServerCapabilities {
  const everyFile = { filters: [{ scheme: 'file', pattern: { glob: '**' } }] };
  const features = options.extended
    ? []
    : FEATURES.map((feature) => [`${feature}Provider`, OPTIONS[feature] ?? true]);
  const fixesByCommand = {
    codeActionProvider: abilities.applyEdit,
    executeCommandProvider: abilities.applyEdit ? { commands: [APPLY_FIX] } : undefined,
  };
  return {
    ...(Object.fromEntries(features) as ServerCapabilities),
    ...(abilities.codeActionLiterals ? {} : fixesByCommand),
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    workspace: {
      workspaceFolders: { supported: true, changeNotifications: true },
      fileOperations: { willRename: everyFile, didRename: everyFile },
    },
  };
}

/** Keeps what is registered with the client in step with the map. */
export class Registrations {
  private readonly current = new Map<string, { readonly id: string; readonly text: string }>();
  private count = 0;

  constructor(private readonly session: Session) {}

  /** What does not depend on the map. */
  start(): void {
    const { workspace } = this.session.capabilities;
    if (workspace?.didChangeConfiguration?.dynamicRegistration)
      this.set('settings', 'workspace/didChangeConfiguration', {});
    // Not only C files: a folder that is renamed or deleted is one event, for the folder.
    this.watch('workspace', [{ globPattern: '**/*' }]);
    this.registerFeatures([]);
  }

  update(): void {
    this.registerFeatures(this.extraPatterns());
    if (this.session.capabilities.workspace?.didChangeWatchedFiles?.relativePatternSupport)
      this.watch('extra', extraWatchers(this.session));
  }

  private registerFeatures(extraPatterns: readonly string[]): void {
    if (!this.session.options.extended) return;
    const templates = TEMPLATE_ENDINGS.flatMap((ending) => [`h.${ending}`, `c.${ending}`]);
    const extensions = [
      ...C_EXTENSIONS,
      ...C_EXTENSIONS.map((extension) => extension.toUpperCase()),
      ...OTHER_EXTENSIONS,
      ...templates,
    ];
    const documentSelector: DocumentSelector = [
      ...C_LANGUAGES.map((language) => ({ scheme: 'file', language })),
      ...[`**/*.{${extensions.join()}}`, ...extraPatterns].map((pattern) => ({ scheme: 'file', pattern })),
    ];
    // VS Code asks a less specific provider only when the others have nothing, so clangd's list is not doubled.
    this.set('completion', 'textDocument/completion', {
      documentSelector: [{ scheme: '*' }],
      ...COMPLETION_OPTIONS,
    });
    // In VS Code a link would overrule clangd's answer. A definition stands beside it, and also takes Ctrl-click.
    for (const feature of FEATURES.filter((name) => name !== 'documentLink' && name !== 'completion'))
      this.set(feature, `textDocument/${feature}`, { documentSelector, ...OPTIONS[feature] });
  }

  /** For the included files that are not C by their name, such as `ops.def`. */
  private extraPatterns(): string[] {
    const names = [...this.session.map.records.unlisted]
      .filter(({ file }) => this.session.map.isWorkspaceFile(file))
      .map(({ file }) => file.name)
      .filter((name) => !kindByExtension(name));
    const patterns = names.map((name) =>
      /^\w+$/.test(extensionOf(name)) ? `**/*.${extensionOf(name)}` : `**/${name.replace(/[^\w.-]/g, '?')}`,
    );
    return distinct(patterns).sort();
  }

  private watch(name: string, watchers: readonly FileSystemWatcher[]): void {
    if (this.session.capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration)
      this.set(name, 'workspace/didChangeWatchedFiles', { watchers });
  }

  /** The new registration comes before the old one goes, so that no event falls between them. */
  private set(name: string, method: string, registerOptions: object): void {
    const { connection } = this.session;
    const old = this.current.get(name);
    const text = JSON.stringify(registerOptions);
    if (old?.text === text) return;
    const id = `${name}-${++this.count}`;
    this.current.set(name, { id, text });
    const refused = (error: Error): void =>
      connection.console.info(`The editor refused ${method}: ${error.message}`);
    connection
      .sendRequest(RegistrationRequest.type, { registrations: [{ id, method, registerOptions }] })
      .catch(refused);
    if (old)
      connection
        .sendRequest(UnregistrationRequest.type, { unregisterations: [{ id: old.id, method }] })
        .catch(refused);
  }
}
