/** Makes a compile database of what make prints in a dry run or a verbose build. Nothing is run. */
import { distinct } from '../../core/collections';
import type { FileSystem } from '../../core/files/file-system';
import { basename, fromWindows, normalize, resolvePath } from '../../core/files/paths';
import { countOf } from '../../core/text';
import { type SimpleCommand, splitShell, textFrom } from '../commands/shell';
import { splitCommand } from '../commands/split-command';
import { exportsIn, unwrap } from '../commands/wrappers';
import { familyOf, isNamedLikeGcc, mayCompile } from '../toolchain';
import { MakeDirectories } from './make-directories';

/** It has `command` where a shell would still have to expand something, which then becomes a doubt. */
export type LoggedEntry = { readonly directory: string; readonly file: string } & (
  { readonly arguments: readonly string[] } | { readonly command: string }
);

export interface LoggedBuild {
  readonly entries: readonly LoggedEntry[];
  /** The numbers, from 1, of the lines that compile something and could not be read. */
  readonly unread: readonly number[];
  /** The sources that are not where their commands say. */
  readonly absent: readonly string[];
}

const LIBTOOL_ECHO = /^libtool: compile:/;
/** Ninja's and CMake's progress, a shell's trace, and colours. */
// eslint-disable-next-line no-control-regex -- the escape that starts a colour
const DECORATION = /^(?:\[[\d/ %]+\] |\++ |libtool: compile:)|\x1b\[[\d;]*[mK]/g;
const SOURCE = /^[^-].*\.(?:c|cc|cp|cpp|cxx|c\+\+|C|m|mm|S|sx|cu)$/;
const TAKES_FILE = /^(?:-o|-M[FTQ]|-include|-imacros)$/;
const KEYWORDS = new Set(['if', 'then', 'else', 'do', '{', '!', '@']);

export function readBuildLog(text: string, start: string, fileSystem: FileSystem): LoggedBuild {
  const entries = new Map<string, LoggedEntry>();
  const unread: number[] = [];
  const lines = logicalLines(text);
  const directories = new MakeDirectories(
    start,
    lines.map(({ line }) => line),
    fileSystem,
  );
  // libtool prints the commands that it really runs, and those are the ones to take.
  const libtoolSpeaks = lines.some(({ line }) => LIBTOOL_ECHO.test(line));
  for (const { line, number } of lines) {
    if (directories.take(line) || line.startsWith('libtool: link:')) continue;

    const folders = ['.'];
    const exported: string[] = [];
    for (const command of commandsIn(line.replace(DECORATION, ''))) {
      while (folders.length <= command.depth) folders.push(folders.at(-1)!);
      folders.length = command.depth + 1;
      const words = withoutLibtool(command.words, libtoolSpeaks);
      if (words[0] === 'cd')
        folders[command.depth] = resolvePath(folders.at(-1)!, fromWindows(words.at(-1)!));
      exported.push(...exportsIn(words));
      const sources = sourcesIn(words);
      if (!sources) continue;
      if (sources.length === 0 || /[$`]/.test(folders.at(-1)! + sources.join())) unread.push(number);
      else {
        const places = directories.paths.map((top) => normalize(resolvePath(top, folders.at(-1)!)));
        const place =
          places.find((each) => fileSystem.realPath(resolvePath(each, sources[0]!))) ?? places[0]!;
        for (const entry of entriesOf(words, sources, place, command, exported))
          entries.set(JSON.stringify(entry), entry);
      }
    }
  }
  const sources = distinct(
    [...entries.values()].map(({ directory, file }) => normalize(resolvePath(directory, fromWindows(file)))),
  );
  return {
    entries: [...entries.values()],
    unread,
    absent: sources.filter((path) => fileSystem.realPath(path) === undefined),
  };
}

function logicalLines(text: string): { line: string; number: number }[] {
  const lines: { line: string; number: number }[] = [];
  let continues = false;
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    if (!continues) lines.push({ line: '', number: index + 1 });
    const trimmed = line.trimEnd();
    continues = trimmed.endsWith('\\');
    lines.at(-1)!.line += continues ? trimmed.slice(0, -1) : line;
  }
  return lines;
}

function commandsIn(line: string): SimpleCommand[] {
  const isForWindows =
    /^\s*(?:"?[A-Za-z]:\\|\S*\.exe"?\s|cl\s)/i.test(line) || /\s[^\s'"\\]*\w\\[\w.]+\.c\b/.test(line);
  return isForWindows
    ? [{ text: line, words: splitCommand(line, 'windows'), depth: 0, expansion: undefined }]
    : splitShell(line, true);
}

/** Also without the shell's keywords in front. Empty for a call of libtool that is not to be taken. */
function withoutLibtool(all: readonly string[], libtoolSpeaks: boolean): readonly string[] {
  const words = all.slice(
    Math.max(
      0,
      all.findIndex((word) => !KEYWORDS.has(word)),
    ),
  );
  const libtool = words.slice(0, 3).findIndex((word) => /^(?:g|s|dolt)?libtool$/.test(basename(word)));
  if (libtool < 0) return words;
  const compiler = words.findIndex(
    (word, index) => index > libtool && !word.startsWith('-') && words[index - 1] !== '--tag',
  );
  const isOwnFlag = (word: string): boolean => /^-(?:prefer-(?:non-)?pic|no-suppress|Xcompiler)$/.test(word);
  return words.includes('--mode=compile') && !libtoolSpeaks
    ? words.slice(compiler).filter((word) => !isOwnFlag(word))
    : [];
}

/** Undefined for a command that compiles nothing. */
function sourcesIn(words: readonly string[]): string[] | undefined {
  const { program, args } = unwrap(words);
  const isKnown = isNamedLikeGcc(program) || familyOf(program) !== 'gcc' || /nvcc$/.test(program);
  const compilesOnly = args.includes('-c') || args.includes('/c');
  const sources = args.filter((word, index) => SOURCE.test(word) && !TAKES_FILE.test(args[index - 1] ?? ''));
  // A quiet build prints `CC a.c`, which is no command.
  if (
    !mayCompile(program) ||
    /^(?:CC|CXX|(?:ba|da)?sh)$/.test(basename(program)) ||
    args.some((word) => /^-(?:E|MM?)$/.test(word))
  )
    return undefined;
  if (sources.length > 0) return isKnown || compilesOnly ? sources : undefined;
  return isKnown && compilesOnly && !args.some((word) => /\.s$|^\/dev\/null$/.test(word)) ? [] : undefined;
}

function entriesOf(
  words: readonly string[],
  sources: readonly string[],
  directory: string,
  command: SimpleCommand,
  exported: readonly string[],
): LoggedEntry[] {
  const prefix = exported.length > 0 ? ['env', ...exported] : [];
  const { expansion } = command;
  // Automake names the file of dependencies by a shell variable, and no reader of a database needs it.
  const isDependencyFile = (index: number): boolean =>
    words[index] === '-MF' && /[$`]/.test(words[index + 1] ?? '');
  const kept = words.filter((_, index) => !isDependencyFile(index) && !isDependencyFile(index - 1));
  const needsShell = expansion !== undefined && kept.some((word) => word.includes(expansion.split(/\s/)[0]!));
  const isSource = new Set(sources);
  return sources.map((file) =>
    needsShell
      ? { directory, file, command: textFrom(command, words[0]!) }
      : {
          directory,
          file,
          arguments: [...prefix, ...kept.filter((word) => word === file || !isSource.has(word))],
        },
  );
}

const HOW_TO_LOG = 'Make the log with make -Bnw V=1 or, if that fails or never ends, a clean make -w V=1';
const WHY_ABSENT =
  'A dry run generates nothing, and -B can make it lose the folders of VPATH: use the log of a clean make -w V=1';

/** A sentence on what was read. */
export function describeLoggedBuild({ entries, unread, absent }: LoggedBuild): string {
  const lines = `line ${unread.slice(0, 5).join(', ')}${unread.length > 5 ? ', …' : ''}`;
  const rest =
    unread.length > 0
      ? `; ${countOf(unread.length, 'compile line')} could not be read (${lines})`
      : ', and none left out';
  const notThere = `. Not there: ${absent[0]}${absent.length > 1 ? ` and ${countOf(absent.length - 1, 'other source')}` : ''}. ${WHY_ABSENT}`;
  const advice = entries.length === 0 ? `. ${HOW_TO_LOG}` : absent.length > 0 ? notThere : '';
  return `${countOf(entries.length, 'compile command')}${rest}${advice}`;
}
