/** What a unit compiles to, in a form that can be compared. */
import { createHash } from 'node:crypto';
import { COUNTED_NAME_PREFIX } from '../../core/linux';
import type { Output } from '../machine/programs';

const MARK = 'include_map_tried_';

/** They show a declaration or a macro that has gone, where the code may come out the same. */
export const WARNINGS = ['-Wimplicit-function-declaration', '-Wmissing-prototypes', '-Wundef'];

/** These names count the declarations before them. */
const COUNTED = new RegExp(
  String.raw`\.L[A-Za-z_$.]*\d[\d_]*|\bL[A-Za-z_]+\d[\d_]*|\b[A-Za-z_]\w*\.\d+\b|${COUNTED_NAME_PREFIX}\w*`,
  'g',
);

export interface Translation {
  readonly error: string | undefined;
  readonly codeHash: string;
  readonly warnings: ReadonlySet<string>;
  /** The numbers of the marks that the compiler came to. */
  readonly marks: ReadonlySet<number>;
}

/** A directive to put in the place of a line. It shows that the compiler read the copy, and took that branch. */
export const markFor = (number: number): string => `#warning ${MARK}${number}`;

export function translationOf({ succeeded, stdout, stderr }: Output): Translation {
  const numbers = new Map<string, number>();
  const code = stdout
    .toString('latin1')
    .replace(/^\s*(?:#|\/\/|@|;).*$/gm, '')
    .replace(COUNTED, (name) => {
      if (!numbers.has(name)) numbers.set(name, numbers.size);
      return `<${numbers.get(name)}>`;
    });
  const warnings = stderr.match(/\bwarning: .*/g) ?? [];
  return {
    error: succeeded ? undefined : (/\berror: (.*)/.exec(stderr)?.[1] ?? 'the compiler failed'),
    codeHash: createHash('sha256').update(code).digest('hex'),
    warnings: new Set(warnings.filter((warning) => !warning.includes(MARK) && !warning.includes('#warning'))),
    marks: new Set(
      [...stderr.matchAll(new RegExp(`warning: .*${MARK}(\\d+)`, 'g'))].map(([, text]) => Number(text)),
    ),
  };
}

/** How the second is worse than the first, if it is. */
export function harmOf(before: Translation, after: Translation): string | undefined {
  const warning = [...after.warnings].find((text) => !before.warnings.has(text));
  return after.error ?? warning ?? (after.codeHash === before.codeHash ? undefined : 'the code differs');
}
