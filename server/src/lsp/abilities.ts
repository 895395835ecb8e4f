import { type ClientCapabilities, DiagnosticTag } from 'vscode-languageserver';
import type { InitializationOptions } from '../protocol';

/** The optional parts of the protocol that a client can be sent. */
export interface Abilities {
  readonly markdown: boolean;
  readonly codeActionLiterals: boolean;
  readonly preferredActions: boolean;
  /** Diagnostics can mark code as unnecessary. */
  readonly fading: boolean;
  readonly applyEdit: boolean;
  readonly versionedEdits: boolean;
  readonly annotatedEdits: boolean;
}

export function abilitiesOf(
  { textDocument, workspace }: ClientCapabilities,
  { extended = false }: InitializationOptions,
): Abilities {
  // Our own messages hold Markdown, so a client that asks for them and describes no feature is taken to be like ours.
  const isLikeOurs = extended && textDocument === undefined;
  const { hover, codeAction, publishDiagnostics } = textDocument ?? {};
  const { documentChanges = false, changeAnnotationSupport } = workspace?.workspaceEdit ?? {};
  return {
    markdown: hover?.contentFormat?.includes('markdown') ?? isLikeOurs,
    codeActionLiterals: codeAction?.codeActionLiteralSupport !== undefined || isLikeOurs,
    preferredActions: codeAction?.isPreferredSupport ?? isLikeOurs,
    fading: publishDiagnostics?.tagSupport?.valueSet?.includes(DiagnosticTag.Unnecessary) ?? isLikeOurs,
    applyEdit: workspace?.applyEdit ?? false,
    versionedEdits: documentChanges,
    annotatedEdits: documentChanges && changeAnnotationSupport !== undefined,
  };
}
