import type { Summary } from '../summary';
import type { Course } from '../text/course';
import type { MacroHistory } from '../text/macro-history';
import type { Vocabulary } from '../text/vocabulary';
import { Cursor } from './cursor';
import { Expansion } from './expansion';
import { MacroView } from './macro-view';
import { Notes } from './notes';
import { Parser } from './statements';

export interface Summarized {
  readonly summary: Summary;
  /** The macros that it rests on, for `readsHold`. */
  readonly reads: Int32Array;
}

/** Of a file that is not C, every name may be a use or a declaration. */
export function summarize(
  course: Course,
  history: MacroHistory,
  vocabulary: Vocabulary,
  isC: boolean,
): Summarized {
  const notes = new Notes(course, vocabulary);
  const view = new MacroView(history, course, notes);
  const stream = new Expansion(course, view, notes).ofFile();
  const cursor = new Cursor(stream, notes);
  if (isC) new Parser(cursor).file();
  else {
    if (stream.tokens.length > 0) notes.fail(cursor.next());
    cursor.guessAll();
  }
  return { summary: notes.finish(), reads: Int32Array.from(view.reads) };
}
