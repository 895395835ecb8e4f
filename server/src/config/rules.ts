import picomatch from 'picomatch';
import type { FileSystem } from '../core/files/file-system';
import { dirname, resolvePath } from '../core/files/paths';
import { PROBLEM_CODES, type ProblemCode } from '../core/problems/problem';
import type { Patterns, Rules } from '../core/problems/rules';
import { ConfigurationError, isObject, objectOf, readJson, stringsOf, type Warn } from './reading';

export const RULES_FILE = '.include-map.json';

/** A mistake in a rule is an error, since a rule that is silently dropped guards nothing. */
export function readRules(fileSystem: FileSystem, path: string, warn: Warn): Rules {
  const { rules, ignore, public: publics, prelude } = objectOf(readJson(fileSystem, path, warn));
  const given = [rules, ignore].filter((list) => list !== undefined);
  if ((given.length === 0 && publics === undefined && prelude === undefined) || !given.every(Array.isArray))
    throw new ConfigurationError(
      `${path}: it must be an object with a list of "rules", or of what to "ignore", or with "public" or "prelude"`,
    );
  const entriesOf = (list: unknown, noun: string, keys: readonly string[]): Entry[] =>
    ((list ?? []) as unknown[]).map(
      (value, index) => new Entry(value, `${path}: ${noun} ${index + 1}`, keys, fileSystem.caseSensitive),
    );
  const base = dirname(path);
  const preludePath = typeof prelude === 'string' ? resolvePath(base, prelude) : undefined;
  if (prelude !== undefined && preludePath === undefined)
    throw new ConfigurationError(`${path}: "prelude" must be the path of one header`);
  if (preludePath !== undefined && fileSystem.realPath(preludePath) === undefined)
    warn(`${path}: the "prelude" ${preludePath} is not there. Its path starts at the folder of this file`);
  const top = new Entry({ public: publics }, `${path}: it`, ['public'], fileSystem.caseSensitive);
  return {
    publics: publics === undefined ? [] : [{ base, value: top.patterns('public', false) }],
    preludes: preludePath === undefined ? [] : [{ base, value: preludePath }],
    layers: entriesOf(rules, 'rule', ['from', 'forbid', 'except', 'reason']).map((entry) => ({
      base,
      from: entry.patterns('from', true),
      forbid: entry.patterns('forbid', true),
      except: entry.patterns('except', false),
      reason: stringsOf(entry.fields.reason)[0],
    })),
    silencers: entriesOf(ignore, '"ignore" entry', ['paths', 'codes', 'reason']).map((entry) => ({
      base,
      paths: entry.patterns('paths', true),
      codes: entry.codes('codes'),
    })),
  };
}

class Entry {
  readonly fields: Record<string, unknown>;

  constructor(
    value: unknown,
    private readonly place: string,
    keys: readonly string[],
    private readonly caseSensitive: boolean,
  ) {
    if (!isObject(value)) throw this.fault('is not an object');
    const unknownKey = Object.keys(value).find((key) => !keys.includes(key));
    if (unknownKey !== undefined)
      throw this.fault(`has "${unknownKey}", which is none of ${keys.join(', ')}`);
    this.fields = value;
  }

  patterns(key: string, required: boolean): Patterns {
    const globs = stringsOf(this.fields[key]);
    if (globs.length !== [this.fields[key] ?? []].flat().length || (required && globs.length === 0))
      throw this.fault(`needs a pattern or a list of patterns as "${key}"`);
    // A pattern that names a folder covers all that is in it.
    const covering = globs
      .map((glob) => glob.replace(/^\.?\/|\/$/g, '') || '**')
      .flatMap((glob) => [glob, `${glob}/**`]);
    return {
      text: globs.join(', '),
      matches: picomatch(covering, { dot: true, nonegate: true, nocase: !this.caseSensitive }),
    };
  }

  /** All of them when the key is left out. */
  codes(key: string): ProblemCode[] {
    return [this.fields[key] ?? PROBLEM_CODES].flat().map((written: unknown) => {
      const code = PROBLEM_CODES.find((known) => known === written);
      if (!code)
        throw this.fault(
          `has the code ${JSON.stringify(written)}, which is none of ${PROBLEM_CODES.join(', ')}`,
        );
      return code;
    });
  }

  private fault(cause: string): ConfigurationError {
    return new ConfigurationError(`${this.place} ${cause}`);
  }
}
