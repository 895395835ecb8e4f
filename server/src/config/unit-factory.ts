import { getOrCreate } from '../core/collections';
import { fromWindows, isAbsolute, resolvePath } from '../core/files/paths';
import type { Compiler, Family, SearchFlags, Unit, UnitOrigin } from '../core/preprocess/unit';
import { searchFolder, type SearchFolder } from '../core/resolve/search-path';
import { IAR, KEIL, TI } from './flags/embedded';
import { emptyFlags, type Flags } from './flags/flags';
import { GCC } from './flags/gcc';
import { MSVC } from './flags/msvc';
import { type Dialect, FlagParser } from './flags/parser';
import { languageOf } from './toolchain';

const DIALECTS: Record<Family, Dialect> = { gcc: GCC, msvc: MSVC, iar: IAR, keil: KEIL, ti: TI };

/** A command line, understood. */
export interface Command {
  readonly program: string;
  readonly family: Family;
  readonly flags: Flags;
  readonly directory: string;
  readonly lenient: boolean;
  readonly authoritative: boolean;
  readonly incomplete: boolean;
  readonly origin: UnitOrigin;
}

/** Turns a path as a command writes it into an absolute path on this machine. */
export type Locate = (written: string) => string;

/** Shared flags come from files that people carry between systems, so a backslash separates everywhere. */
export function locatorFor({ directory }: Command): Locate {
  return (written) => resolvePath(directory, fromWindows(written));
}

/** `folder/**` stands for the folder and all under it. */
function folderFor(path: string, isFramework = false): SearchFolder {
  const top = path.replace(/\/\*{1,2}\/?$/, '');
  return searchFolder(
    top || '/',
    isFramework ? 'framework' : /\/\*\*\/?$/.test(path) ? 'recursive' : 'plain',
  );
}

/** Makes units that share all that they have in common, so that the work on it is shared too. */
export class UnitFactory {
  private readonly parsers = new Map<Family, FlagParser>();
  private readonly compilers = new Map<string, Compiler>();
  private readonly searches = new Map<string, SearchFlags>();
  private readonly folders = new Map<string, { readonly id: number; readonly folder: SearchFolder }>();

  parse(args: readonly string[], family: Family): Flags {
    return getOrCreate(this.parsers, family, () => new FlagParser(DIALECTS[family])).parse(
      args,
      emptyFlags(),
    );
  }

  /** Undefined for a source that is not preprocessed. `forcedName` adapts a name that is searched for. */
  unit(
    source: string,
    command: Command,
    locate: Locate,
    forcedName = (name: string): string => name,
  ): Unit | undefined {
    const { family, flags, directory, incomplete, origin } = command;
    const language = languageOf(source, command.program, family, flags.language);
    if (!language) return undefined;
    const isPath = /[\\/]/.test(command.program);
    const program = isPath ? locate(command.program) : command.program;
    const isRelative = isPath && !isAbsolute(fromWindows(command.program));
    const probe = [...flags.probe];
    if (flags.sysroot) probe.push(`--sysroot=${locate(flags.sysroot)}`);
    if (flags.headerSysroot) probe.push('-isysroot', locate(flags.headerSysroot));
    if (!flags.usesBuiltIn) probe.push('-nostdinc');
    const key = [family, program, isRelative, language, ...probe].join('\n');
    const standard = probe.findLast((flag) => flag.startsWith('-std=') || flag === '-ansi') ?? '-std=gnu';
    const isGnuC =
      family === 'gcc' && language !== 'assembler-with-cpp' && /^-std=gnu(?!89|90)/.test(standard);
    return {
      source,
      directory,
      compiler: getOrCreate(this.compilers, key, () => ({
        family,
        program,
        isRelative,
        language,
        flags: probe,
      })),
      search: this.searchFlags(command, locate),
      macros: flags.macros,
      forced: [...flags.macroFiles, ...flags.forced].map(forcedName),
      rawStrings: language.endsWith('++') ? !/(?:98|03|ansi)$/.test(standard) : isGnuC,
      incomplete,
      origin,
    };
  }

  searchFlags({ flags, family, lenient, authoritative, incomplete }: Command, locate: Locate): SearchFlags {
    const sysroot = flags.headerSysroot ?? flags.sysroot ?? '';
    const ids: (number | string)[] = [];
    const folders = (paths: readonly string[]): SearchFolder[] => {
      ids.push('|');
      return paths.map((written) => {
        const isRooted = written[0] === '=' || written.startsWith('$SYSROOT');
        const path = locate(isRooted ? sysroot + written.replace(/^(?:=|\$SYSROOT)/, '') : written);
        const isFramework = flags.frameworks.includes(written);
        const create = (): { id: number; folder: SearchFolder } => ({
          id: this.folders.size,
          folder: folderFor(path, isFramework),
        });
        const { id, folder } = getOrCreate(this.folders, isFramework ? `${path}\n` : path, create);
        ids.push(id);
        return folder;
      });
    };
    const [quote, user, system, after, embed] = [
      folders(flags.quote),
      folders(flags.user),
      folders(flags.system),
      folders(flags.after),
      folders(flags.embed),
    ];
    const quotedFirst = !flags.searchesBeside
      ? 'nowhere'
      : family === 'msvc' || family === 'iar'
        ? 'includers'
        : 'beside';
    const rules = {
      quotedFirst,
      lenient,
      usesBuiltIn: flags.usesBuiltIn,
      authoritative: authoritative && !incomplete,
    } as const;
    return getOrCreate(this.searches, [...Object.values(rules), ...ids].join(), () => ({
      quote,
      user,
      system,
      after,
      embed,
      ...rules,
    }));
  }
}
