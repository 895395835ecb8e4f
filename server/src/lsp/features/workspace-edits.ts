import type { WorkspaceEdit } from 'vscode-languageserver';
import { groupBy } from '../../core/collections';
import type { Fix } from '../../core/problems/problem';
import { inert } from '../../core/text';
import type { Session } from '../session';
import { rangeOf, uriOf } from '../uris';

/** An edit of other files than the one that was asked about needs the user's word, where the client can ask for it. */
export function editOf(session: Session, uri: string | undefined, { title, edits }: Fix): WorkspaceEdit {
  const uris = [...(uri === undefined ? [] : [uri]), ...session.documents.keys()];
  const documents = [...groupBy(edits, ({ file }) => file)].map(([file, own]) => ({
    uri: uris.find((open) => session.fileOf(open) === file) ?? uriOf(session.map, file),
    edits: own.map(({ span, text }) => ({ range: rangeOf(span), newText: text })),
  }));
  if (!session.abilities.annotatedEdits || documents.every((document) => document.uri === uri))
    return { changes: Object.fromEntries(documents.map((document) => [document.uri, document.edits])) };
  return {
    changeAnnotations: { fix: { label: inert(title), needsConfirmation: true } },
    documentChanges: documents.map((document) => ({
      textDocument: { uri: document.uri, version: session.documents.get(document.uri)?.version ?? null },
      edits: document.edits.map((edit) => ({ ...edit, annotationId: 'fix' })),
    })),
  };
}
