import {
  type CompletionItem,
  CompletionItemKind,
  type CompletionList,
  type CompletionParams,
  Range,
} from 'vscode-languageserver';
import { getOrCreate } from '../../core/collections';
import { completions } from '../../core/features/complete/complete';
import type { Folder } from '../../core/files/nodes';
import { nameBeingTyped, printable } from '../../core/text';
import type { Session } from '../session';

export const COMPLETION_OPTIONS = { triggerCharacters: ['"', '<', '/'] };

/** In VS Code, it opens the list again for what lies in the folder. */
const GO_ON = { title: 'Suggest', command: 'editor.action.triggerSuggest' };

export function completion(
  session: Session,
  { textDocument: { uri }, position }: CompletionParams,
): CompletionList | null {
  const { map, documents, capabilities, options } = session;
  const { line, character } = position;
  const text = documents.get(uri)?.getText(Range.create(line, 0, line + 1, 0)) ?? '';
  const typed = nameBeingTyped(text.slice(0, character));
  const file = session.fileOf(uri);
  if (typed === undefined || !file || !map.isMember(file)) return null;
  const closer = typed.startsWith('<') ? '>' : '"';
  const rest = text.slice(character);
  // Some editors close the quotes by themselves. Whatever is left of the old name goes with them.
  const oldName = rest.split(/\s\/[/*]/)[0]!.indexOf(closer) + 1 || /^[\w.+-]*/.exec(rest)![0].length;
  const oldStep = /^[^/\\">\s]*[/\\]?/.exec(rest)![0].length;
  const start = character - /[^/\\]*$/.exec(typed.slice(1))![0].length;
  const rangeOver = (length: number): Range => Range.create(line, start, line, character + length);
  const hasDefaults =
    capabilities.textDocument?.completion?.completionList?.itemDefaults?.includes('editRange');
  const holders = new Map<Folder, { label: string; isOwn: boolean }>();
  const describe = (folder: Folder): { label: string; isOwn: boolean } =>
    getOrCreate(holders, folder, () => ({
      label: printable(map.layout.label(folder)),
      isOwn: !!map.layout.rootOf(folder),
    }));
  const items = completions(session.context, file, typed).map(
    ({ name, isFolder, holder }): CompletionItem => {
      const newText = name + (isFolder ? '/' : closer);
      return {
        label: isFolder ? newText : name,
        kind: isFolder ? CompletionItemKind.Folder : CompletionItemKind.File,
        // The project's own come before the system's hundreds.
        sortText: describe(holder).isOwn ? undefined : `~${name}`,
        detail: describe(holder).label,
        // A kernel has thousands of headers in one folder, and a range for each would be most of the message.
        ...(hasDefaults && !isFolder
          ? { textEditText: newText }
          : { textEdit: { range: rangeOver(isFolder ? oldStep : oldName), newText } }),
        command: isFolder && options.extended ? GO_ON : undefined,
      };
    },
  );
  return {
    isIncomplete: session.isProvisional,
    items,
    itemDefaults: hasDefaults ? { editRange: rangeOver(oldName) } : undefined,
  };
}
