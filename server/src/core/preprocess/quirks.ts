/** What in a file some compilers read otherwise than we do. */
import { NONE } from '../collections';
import type { File } from '../files/nodes';
import { isLegacyText } from '../scan/encoding';
import { Field, KeywordCode } from '../scan/layout';
import type { DirectiveTable } from '../scan/lexer';
import { type Doubt, doubts } from './doubts';
import type { CompilerFacts, Unit } from './unit';

export type Quirk =
  | 'trigraph'
  | 'elifdef'
  | 'trailing byte'
  | 'pragma in a macro'
  | 'pragma in code'
  | 'comment in a warning'
  | 'import';

export interface QuirkyFile {
  readonly file: File;
  readonly quirks: readonly Quirk[];
  readonly isLegacy: boolean;
  readonly charset: string | undefined;
}

/** One that makes a backslash or a `#`, or any in a directive. */
const TRIGRAPH = /\?\?[/=]|^[ \t]*#[^\n]{0,2000}\?\?[!'\-()<>]/m;
const PRAGMA_IN_MACRO = /^[ \t]*#[ \t]*define(?:[^\n]|\\\r?\n){0,2000}_Pragma\s*\(\s*"(?:once|pop_macro)/m;
const PRAGMA_IN_CODE = /[;{})][ \t]*_Pragma\s*\(\s*"pop_macro|\b__pragma\s*\(\s*pop_macro/;
/** To clang it is part of the message. */
const COMMENT_IN_WARNING = /^[ \t]*#warning[^"\n]{0,2000}\/\*(?![^\n]{0,2000}\*\/)/m;

/** `text` is as it was lexed. */
export function quirksOf(text: Buffer, table: DirectiveTable): readonly Quirk[] {
  const quirks: Quirk[] = [];
  const has = (hint: string, pattern: RegExp, part = text): boolean =>
    part.includes(hint) && pattern.test(part.toString('latin1'));
  const directives = text.subarray(0, table.count === 0 ? 0 : table.get(table.count - 1, Field.End));
  if (has('??', TRIGRAPH)) quirks.push('trigraph');
  if (has('Pragma', PRAGMA_IN_MACRO, directives)) quirks.push('pragma in a macro');
  else if (has('pop_macro', PRAGMA_IN_CODE, directives)) quirks.push('pragma in code');
  if (has('#warning', COMMENT_IN_WARNING)) quirks.push('comment in a warning');
  if (isLegacyText(text) && has('\\', /[\x81-\xfe]\\[\r\n]/)) quirks.push('trailing byte');
  for (let index = 0; index < table.count; index++) {
    const code = table.code(index);
    const quirk =
      code === KeywordCode.Import
        ? 'import'
        : code === KeywordCode.Elifdef || code === KeywordCode.Elifndef
          ? 'elifdef'
          : undefined;
    if (quirk && !quirks.includes(quirk)) quirks.push(quirk);
  }
  return quirks.length > 0 ? quirks : NONE;
}

export function doubtAbout(
  quirk: Quirk,
  name: string,
  { compiler }: Unit,
  facts: CompilerFacts,
): Doubt | false {
  switch (quirk) {
    case 'trigraph':
      return facts.hasTrigraphs && doubts.unfollowed('A trigraph', name);
    case 'elifdef':
      return facts.lacksElifdef && doubts.unfollowed('#elifdef, which this compiler does not know,', name);
    case 'pragma in a macro':
      return doubts.unfollowed('A _Pragma inside a macro', name);
    case 'pragma in code':
      return doubts.unfollowed('A _Pragma or __pragma among the code', name);
    case 'comment in a warning':
      return facts.isClang && doubts.unfollowed('A /* in a #warning', name);
    case 'import':
      return compiler.family === 'msvc' && doubts.unfollowed('#import of a type library', name);
    case 'trailing byte':
      // gcc and clang go by bytes unless they are told otherwise. The others go by the code page of the machine.
      return compiler.family !== 'gcc' && doubts.codePage(name);
  }
}
