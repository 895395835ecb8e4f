/** Problems in the forms that CI services take. Both name files from the top of the repository. */
import { pathToFileURL } from 'node:url';
import type { Log, Result } from 'sarif';
import { displayName, version } from '../../../../../package.json';
import type { File } from '../../../core/files/nodes';
import { childPath, dirname, isWithin, pathBelow } from '../../../core/files/paths';
import { type Problem, PROBLEM_CODES, PROBLEM_MEANINGS } from '../../../core/problems/problem';
import { inert } from '../../../core/text';
import type { Session } from '../../session';

const GITHUB_LEVELS = { hint: 'notice', information: 'notice', warning: 'warning', error: 'error' } as const;
const SARIF_LEVELS = { hint: 'note', information: 'note', warning: 'warning', error: 'error' } as const;

export function githubAnnotations(session: Session, problems: readonly Problem[]): string[] {
  const pathOf = pathsFrom(session, topOf(session));
  const escape = (text: string, special: RegExp): string => text.replace(special, encodeURIComponent);
  return problems.map(({ include, code, message, severity }) => {
    const { startLine, startColumn, endLine, endColumn } = include;
    const columns = startLine === endLine && endColumn > 0 ? { col: startColumn + 1, endColumn } : {};
    const properties = {
      file: pathOf(include.file),
      line: startLine + 1,
      ...columns,
      title: `include-map ${code}`,
    };
    const written = Object.entries(properties).map(
      ([key, value]) => `${key}=${escape(String(value), /[%\r\n:,]/g)}`,
    );
    return `::${GITHUB_LEVELS[severity]} ${written.join()}::${escape(message, /[%\r\n]/g)}`;
  });
}

export function sarifReport(session: Session, problems: readonly Problem[]): Log {
  const top = topOf(session);
  const pathOf = pathsFrom(session, top);
  const results = problems.map(({ include, code, message, severity }): Result => {
    const { startLine, startColumn, endLine, endColumn } = include;
    const uri = pathOf(include.file).split('/').map(encodeURIComponent).join('/');
    const region = {
      startLine: startLine + 1,
      startColumn: startColumn + 1,
      endLine: endLine + 1,
      endColumn: endColumn + 1,
    };
    return {
      ruleId: code,
      ruleIndex: PROBLEM_CODES.indexOf(code),
      level: SARIF_LEVELS[severity],
      // Even in plain text, SARIF has placeholders in braces and links in brackets.
      message: { text: inert(message).replace(/[{}]/g, '$&$&') },
      locations: [{ physicalLocation: { artifactLocation: { uri, uriBaseId: 'SRCROOT' }, region } }],
    };
  });
  const rules = PROBLEM_CODES.map((id) => ({ id, shortDescription: { text: PROBLEM_MEANINGS[id] } }));
  return {
    $schema: 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: displayName, version, rules } },
        originalUriBaseIds: { SRCROOT: { uri: pathToFileURL(childPath(top, '')).href } },
        columnKind: 'utf16CodeUnits',
        results,
      },
    ],
  };
}

/** Outside a repository, the root. */
function topOf({ root, map }: Session): string {
  for (let folder = root; folder !== dirname(folder); folder = dirname(folder))
    if (map.tree.fileSystem.realPath(childPath(folder, '.git'))) return folder;
  return root;
}

function pathsFrom({ map }: Session, top: string): (file: File) => string {
  return (file) => {
    const path = map.layout.visiblePath(file);
    return isWithin(top, path) ? pathBelow(top, path) : path;
  };
}
