import { fold, fromWindows, isAbsolute } from '../files/paths';

/** The name in an include directive, taken apart once for all the directives that share it. */
export class HeaderName {
  readonly form: 'quoted' | 'angled' | 'computed';
  /** Without delimiters. */
  readonly text: string;
  /** The names between the slashes, of either direction. */
  readonly steps: readonly string[];
  /** The folded file name: only a file with this key can be the target. */
  readonly key: string;
  readonly hasBackslash: boolean;
  readonly absolutePath: string | undefined;

  constructor(readonly spelling: string) {
    this.form = spelling[0] === '"' ? 'quoted' : spelling[0] === '<' ? 'angled' : 'computed';
    this.text = this.form === 'computed' ? spelling : spelling.slice(1, -1);
    this.hasBackslash = this.text.includes('\\');
    const path = this.hasBackslash || this.text[1] === ':' ? fromWindows(this.text) : this.text;
    this.steps = path.split('/');
    this.key = fold(this.steps[this.steps.length - 1]!);
    this.absolutePath = isAbsolute(path) ? path : undefined;
  }

  /** The same delimiters around another text. */
  respelled(text: string): string {
    return this.form === 'angled' ? `<${text}>` : `"${text}"`;
  }
}

/** The steps that must match the end of a file's path, whichever folder the search starts in. */
export function significantSteps({ steps }: HeaderName): readonly string[] {
  if (!steps.some((step) => step === '' || step[0] === '.')) return steps;
  const kept: string[] = [];
  for (const step of steps) {
    if (step === '..') kept.pop();
    else if (step !== '.' && step !== '') kept.push(step);
  }
  return kept;
}

/** Whether the path ends with the name's significant steps, in any letter case. */
export function endsWithName(path: string, name: HeaderName): boolean {
  return fold(path).endsWith(fold(`/${significantSteps(name).join('/')}`));
}
