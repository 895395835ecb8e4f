import picomatch from 'picomatch';
import type { FileSystem } from '../core/files/file-system';
import { dirname } from '../core/files/paths';
import type { LayerRule, Patterns } from '../core/queries/check/forbidden';
import { ConfigurationError, isObject, objectOf, readJson, stringsOf, type Warn } from './reading';

export const RULES_FILE = '.include-map.json';

const KEYS = ['from', 'forbid', 'except', 'reason'];

/** A mistake in a rule is an error, since a rule that is silently dropped guards nothing. */
export function readRules(fileSystem: FileSystem, path: string, warn: Warn): LayerRule[] {
  const { rules } = objectOf(readJson(fileSystem, path, warn));
  if (!Array.isArray(rules))
    throw new ConfigurationError(`${path}: it must be an object with a list of "rules"`);
  return rules.map((rule: unknown, index) => {
    const fault = (cause: string): ConfigurationError =>
      new ConfigurationError(`${path}: rule ${index + 1} ${cause}`);
    if (!isObject(rule)) throw fault('is not an object');
    const unknownKey = Object.keys(rule).find((key) => !KEYS.includes(key));
    if (unknownKey !== undefined) throw fault(`has "${unknownKey}", which is none of ${KEYS.join(', ')}`);
    const patterns = (key: string, required: boolean): Patterns => {
      const globs = stringsOf(rule[key]);
      if (globs.length !== [rule[key] ?? []].flat().length || (required && globs.length === 0)) {
        throw fault(`needs a pattern or a list of patterns as "${key}"`);
      }
      // A pattern that names a folder covers all that is in it.
      const covering = globs
        .map((glob) => glob.replace(/^\.?\/|\/$/g, '') || '**')
        .flatMap((glob) => [glob, `${glob}/**`]);
      return {
        text: globs.join(', '),
        matches: picomatch(covering, { dot: true, nonegate: true, nocase: !fileSystem.caseSensitive }),
      };
    };
    const reason = stringsOf(rule.reason)[0];
    return {
      base: dirname(path),
      from: patterns('from', true),
      forbid: patterns('forbid', true),
      except: patterns('except', false),
      reason,
    };
  });
}
