/** What the conditions around an include say of when it is read. */
import { NONE } from '../../collections';
import type { Include } from '../../map/records';
import { type FileNames, Flag, keyIn, Role, roleOf } from '../../names/file-names';
import { keyOf, type Vocabulary } from '../../names/vocabulary';

/** `__KERNEL__` divides a header that a kernel shares with programs: no source of the kernel is built without it. */
export function isUnconditional({ condition, state }: Include): boolean {
  return termsOf(condition).every(
    (term) =>
      /^!defined\(__ASSEMBL(?:Y|ER)__\)$/.test(term) ||
      (term === 'defined(__KERNEL__)' && state === 'active'),
  );
}

/** A macro that a file tests and then undefines is no setting of the build. Its includers ask for something by it. */
export function requestOver(
  { condition }: Include,
  names: FileNames,
  vocabulary: Vocabulary,
): number | undefined {
  if (condition?.includes('||')) return undefined;
  return termsOf(condition)
    .flatMap((term) => /^defined\((\w+)\)$/.exec(term)?.[1] ?? [])
    .map((name) => keyOf(vocabulary.idOf(name)))
    .find((key) => names.entries.some((entry) => keyIn(entry) === key && entry & Flag.Undefines));
}

export function definesMacro(names: FileNames | undefined, key: number): boolean {
  for (const entry of names?.entries ?? NONE)
    if (keyIn(entry) === key && roleOf(entry) === Role.Macro) return true;
  return false;
}

function termsOf(condition: string | undefined): readonly string[] {
  const text = condition?.replace(/^#ifdef (.*)/, 'defined($1)').replace(/^#ifndef (.*)/, '!defined($1)');
  return text?.replace(/^#if /, '').split(' && ') ?? NONE;
}
