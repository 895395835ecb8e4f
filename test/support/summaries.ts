import { printSummary } from '../../server/src/core/symbols/print-summary';
import { read } from '../../server/src/core/symbols/reading/read';
import { startAlone } from '../../server/src/core/symbols/reading/start';
import { Store } from '../../server/src/core/symbols/reading/store';
import { finish } from '../../server/src/core/task';
import { project } from './fixture';

/** Gives a function that summarizes a text by itself, with none of its includes. That gives undefined past a limit. */
export async function summarizer() {
  const { map, disk, path, file } = await project({ 'a.h': '' });
  return (text) => {
    disk.write(path('a.h'), text);
    const { root, vocabulary } = finish(read(map, startAlone(file('a.h')), new Store(map)));
    const { summary, course } = root;
    const declared = summary.segments.flatMap(({ declarations }) =>
      declarations.map(({ key }) => vocabulary.textOfKey(key)),
    );
    const includes = course?.outline.stops.filter(({ kind }) => kind === 'include');
    return course && { summary, declared, includes, printed: printSummary(summary, vocabulary) };
  };
}
