/** What the conditions around an include say of when it is read. */
import { NONE } from '../../collections';
import { ASSEMBLY_MACRO, KERNEL_MACRO } from '../../linux';
import type { Include } from '../../map/records';
import { type FileNames, Flag, keyIn, Role, roleOf } from '../../names/file-names';
import { keyOf, type Vocabulary } from '../../names/vocabulary';
import { macroTestOf, type Test } from '../../scan/condition';

/** No C source is assembly, and every source of a kernel is built with its macro. */
export function isUnconditional({ condition, state }: Include): boolean {
  return (
    !condition?.isCut &&
    (condition?.tests ?? NONE)
      .flatMap(conjunctsOf)
      .every((test) =>
        test?.isDefined
          ? test.macro === KERNEL_MACRO && state === 'active'
          : [ASSEMBLY_MACRO, '__ASSEMBLER__'].includes(test?.macro ?? ''),
      )
  );
}

/** A macro that a file tests and then undefines is no setting of the build. Its includers ask for something by it. */
export function requestOver(
  { condition }: Include,
  names: FileNames,
  vocabulary: Vocabulary,
): number | undefined {
  return (condition?.tests ?? NONE)
    .flatMap(conjunctsOf)
    .flatMap((test) => (test?.isDefined ? keyOf(vocabulary.idOf(test.macro)) : []))
    .find((key) => names.entries.some((entry) => keyIn(entry) === key && entry & Flag.Undefines));
}

export function definesMacro(names: FileNames | undefined, key: number): boolean {
  for (const entry of names?.entries ?? NONE)
    if (keyIn(entry) === key && roleOf(entry) === Role.Macro) return true;
  return false;
}

/** What `#if defined(A) && !defined(B)` asks of each macro. */
function conjunctsOf(test: Test): ReturnType<typeof macroTestOf>[] {
  const parts = test.holds && !test.operand.includes('||') ? test.operand.split(' && ') : [test.operand];
  return parts.map((operand) => macroTestOf({ ...test, operand }));
}
