import { LineCounter, parseAllDocuments } from 'yaml';
import type { FileSystem } from '../core/files/file-system';
import { childPath, dirname, fromWindows, resolvePath } from '../core/files/paths';
import { ConfigurationError, readText, stringsOf, type Warn } from './reading';

/** The compile databases that a `.clangd` file names. */
export function readClangdDatabases(fileSystem: FileSystem, path: string, warn: Warn): string[] {
  const lineCounter = new LineCounter();
  const text = readText(fileSystem, path, warn).replace(/\r\n?/g, '\n');
  return parseAllDocuments(text, { lineCounter, prettyErrors: false, uniqueKeys: false }).flatMap(
    (document) => {
      const [error] = document.errors;
      if (error) {
        const { line, col } = lineCounter.linePos(error.pos[0]);
        throw new ConfigurationError(`${path}:${line}:${col}: not valid YAML (${error.message})`);
      }
      return stringsOf(document.getIn(['CompileFlags', 'CompilationDatabase']))
        .filter((folder) => folder !== 'None' && folder !== 'Ancestors')
        .map((folder) => childPath(resolvePath(dirname(path), fromWindows(folder)), 'compile_commands.json'));
    },
  );
}
