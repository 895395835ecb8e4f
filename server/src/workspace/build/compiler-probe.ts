/** The text that we give a compiler to preprocess, and how we read what it prints. */
import { fromWindows, isWindowsPath, normalize } from '../../core/files/paths';
import type { CommandDoubt } from '../../core/preprocess/doubts';
import {
  type Compiler,
  COMPILER_OPERATORS,
  type CompilerFacts,
  COMPUTED_MACROS,
  FILE_OPERATORS,
  type MacroFlag,
  type Trait,
} from '../../core/preprocess/unit';
import { type SearchFolder, searchFolderAt } from '../../core/resolve/search-path';
import { macroName } from '../../core/scan/keywords';
import type { Output } from '../machine/programs';

const OPERATORS = [...COMPILER_OPERATORS, ...FILE_OPERATORS, ...COMPUTED_MACROS];
const KNOWS = 'include_map_knows';

/** A specs file may put folders ahead of the command's `-isystem`. One that has no headers shows where those go. */
const MARKER = '/';

export function describeArguments({ flags, language }: Compiler): string[] {
  const marker = flags.some((flag) => flag.startsWith('-specs=')) ? ['-isystem', MARKER] : [];
  // The text that tests for traits is not standard in every dialect.
  const lenient = flags.includes('-pedantic-errors') ? ['-w'] : [];
  return [...flags, ...marker, ...lenient, '-E', '-dM', '-v', '-x', language, '-'];
}

/** For each trait, a text in which the line `define` counts only for a compiler that has it. */
const TRAIT_TESTS: Record<Trait, (define: string) => string> = {
  trigraphs: (define) => define.replace('#', '??='),
  no_elifdef: (define) => `#if 0\n#elifndef ${KNOWS}\n#else\n${define}\n#endif`,
  no_line_comments: (define) => `#if 0\n//*\n#elif 1 /* */\n#else\n${define}\n#endif`,
  no_digit_separators: (define) => `#if 0\n0'a /*\n#elif 1\n${define}\n#else /* */\n#endif`,
  no_dollars: (define) => `#define ${KNOWS}_dollar$\n#ifdef ${KNOWS}_dollar\n${define}\n#endif`,
  no_ascii: (define) => `#if 'A' != 65 || L'A' != 65\n${define}\n#endif`,
};
const TRAITS = Object.keys(TRAIT_TESTS) as Trait[];

/** Operators and traits are not in the list of macros, so each that is known defines one that is. */
export const DESCRIBE_INPUT = [
  ...OPERATORS.map((name) => `#ifdef ${name}\n#define ${KNOWS}${name}\n#endif\n`),
  ...TRAITS.map((trait) => `${TRAIT_TESTS[trait](`#define ${KNOWS}_${trait}`)}\n`),
].join('');

export function parseDescription({ stdout, stderr }: Output, doubts: readonly CommandDoubt[]): CompilerFacts {
  const definitions = [...stdout.toString().matchAll(/^#define (.*?)\r?$/gm)].map(([, operand]) => operand!);
  const list = /^#include <\.\.\.> search starts here:\r?\n([^]*?)^End of search list/m.exec(stderr)?.[1];
  const macros = definitions.filter((operand) => !operand.startsWith(KNOWS));
  if (macros.length === 0) throw new Error('it printed no macros');
  const names = new Set(definitions.map(macroName));
  const defines = (name: string): boolean => names.has(name);
  const knows = (name: string): boolean => defines(KNOWS + name);
  const folders = (list ?? '')
    .split('\n')
    .filter((line) => line.startsWith(' '))
    .map(parseFolder);
  const marker = folders.findIndex(({ path }) => path === MARKER);
  return {
    answered: true,
    silence: undefined,
    doubts,
    isClang: defines('__clang__'),
    searchesIncluders:
      defines('__clang__') && (defines('_MSC_VER') || /"?-fms-compatibility"? /.test(stderr)),
    traits: TRAITS.filter((trait) => knows(`_${trait}`)),
    folders: folders.filter((_, index) => index !== marker),
    leadingFolders: Math.max(0, marker),
    // Old compilers define `__has_include` as a macro for an operator of another name; we keep it an operator.
    macros: macros
      .filter((operand) => !operand.startsWith('__has_include'))
      .map((operand): MacroFlag => ({ keyword: 'define', operand })),
    operators: OPERATORS.filter((name) => knows(name) && (FILE_OPERATORS.includes(name) || !defines(name))),
    answers: new Map(),
  };
}

function parseFolder(line: string): SearchFolder {
  const path = line.trim().replace(/ \(framework directory\)$/, '');
  const layout = line.includes('(framework directory)') ? 'framework' : 'plain';
  return searchFolderAt(isWindowsPath(path) ? normalize(fromWindows(path)) : path, layout, true);
}

export function questionArguments({ flags, language }: Compiler): string[] {
  return [...flags, '-E', '-P', '-w', '-x', language, '-'];
}

export function questionInput(questions: readonly string[]): string {
  return questions.map((question, index) => `include_map_answer_${index} ${question}\n`).join('');
}

/** One for each question; null where the compiler gave no number. */
export function parseAnswers({ stdout }: Output, count: number): (string | null)[] {
  const answers = new Array<string | null>(count).fill(null);
  for (const [, index, value] of stdout.toString().matchAll(/include_map_answer_(\d+)\s+(\d+)L?\b/g))
    answers[Number(index)] = value!;
  return answers;
}
