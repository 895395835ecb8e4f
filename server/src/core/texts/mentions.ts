import { fold } from '../files/paths';
import { decodeSlice } from '../scan/encoding';
import { escapeRegExp } from '../text';

/** A file name in a text of unknown syntax, with as much of a path as stands before it. */
export interface Mention {
  /** From 0. */
  readonly line: number;
  /** Folded, and without those that a variable or `..` leaves open. The last is the file's name. */
  readonly steps: readonly string[];
  /** The path as it is written. */
  readonly text: string;
  /** What stands before it on its line, or the end of that. */
  readonly lead: string;
}

const PATH_CHARACTER = /[\w.+\-/\\\u0080-\uffff]/;
const LONGEST_PATH = 400;
const LONGEST_LEAD = 100;
/** `-Iinc`, `/FIpre.h`, and Eclipse's resource filter `1.0-name-matches-false-false-a.c`. */
const JOINED_OPTION = /^(?:-I|-i(?:quote|system|nclude|macros)|[-/]FI|1\.0-\w+-matches-\w+-\w+-)(?=.)/;

const TAKES_IN_A_FILE =
  /(?:#\s*(?:include|import)|\.inc(?:lude|bin)|^\s*(?:INCLUDE|GET)|extern from)\s*["'<]?$/;

/** Whether it stands where C, an assembler or Cython takes in a file. */
export function isIncludeLine({ lead }: Mention): boolean {
  return TAKES_IN_A_FILE.test(lead);
}

/** Finds the paths that end in one of some endings, such as `.h` or `/inc`, in any letter case. */
export function mentionFinder(endings: Iterable<string>): (source: Buffer) => Mention[] {
  const choices = [...new Set(endings)].map(escapeRegExp);
  const pattern = new RegExp(`(?:${choices.join('|')})(?![\\w+-]|\\.\\w)`, 'gi');
  return (source) => {
    const text = decodeSlice(source, 0, source.length);
    const mentions: Mention[] = [];
    let [line, lineStart, lineEnd] = [0, 0, text.indexOf('\n')];
    for (const match of text.matchAll(pattern)) {
      for (; lineEnd >= 0 && lineEnd < match.index; line++)
        lineEnd = text.indexOf('\n', (lineStart = lineEnd + 1));
      const end = match.index + match[0].length;
      let start = match.index;
      while (start > lineStart && end - start < LONGEST_PATH && PATH_CHARACTER.test(text[start - 1]!))
        start--;
      start += JOINED_OPTION.exec(text.slice(start, end))?.[0].length ?? 0;
      // Eclipse escapes the braces of a variable.
      if (text.startsWith('%7D', start - 1)) start += 2;
      const [path, lead] = [
        copyOf(text, start, end),
        copyOf(text, Math.max(lineStart, start - LONGEST_LEAD), start),
      ];
      mentions.push({ line, steps: certainSteps(path, lead), text: path, lead });
    }
    return mentions;
  };
}

/** Whether a mention can mean the file or folder with this label: they agree as far back as both go. */
export function mayName({ steps }: Mention, label: string): boolean {
  const own = fold(label).split('/');
  return steps.every((step, index) => {
    const counterpart = own[own.length - steps.length + index];
    // A mention is taken to start after a space, which a name may hold.
    return (
      counterpart === undefined || counterpart === step || (index === 0 && lastWordOf(counterpart) === step)
    );
  });
}

/** The last step of every mention of a file with this name. */
export function lastWordOf(name: string): string {
  return fold(/[\w.+\-\u0080-\uffff]*$/.exec(name)![0]);
}

function certainSteps(path: string, lead: string): string[] {
  const steps = fold(path).split(/[/\\]/);
  // In `$(DIR)inc/a.h`, `$DIR/a.h` and Eclipse's `PARENT-2-PROJECT_LOC/a.h`, the first step is not all there.
  if (steps.length > 1 && (/[)}$@%]$/.test(lead) || steps[0]!.endsWith('_loc'))) steps.shift();
  return steps.slice(steps.lastIndexOf('..') + 1).filter((step) => step !== '' && step !== '.');
}

/** A slice would keep the whole text alive. */
function copyOf(text: string, start: number, end: number): string {
  return Buffer.from(text.slice(start, end)).toString();
}
