import { headersOffering } from '../../core/symbols/provides';
import { finish } from '../../core/task';
import { type Answer, tell } from '../output';
import { type Session, UsageError } from '../session';

export function providesAnswer(session: Session, text: string, from: string | undefined): Answer {
  const { map } = session;
  const [, keyword, name] = /^\s*(?:(struct|union|enum)\s+)?([\p{L}_$][\p{L}\d_$]*)\s*$/u.exec(text) ?? [];
  if (!name)
    throw new UsageError(`${text}: it is not a C name. Give one such as strlen, or "struct timeval"`);
  const offerings = finish(
    headersOffering(
      map,
      name,
      from === undefined ? undefined : session.file(from),
      keyword ? true : undefined,
    ),
  );
  const headers = offerings.map(({ wanted, name: { spelling }, link }) => {
    const file = typeof wanted === 'string' ? link.targets[0]?.file : wanted;
    return { path: file ? map.label(file) : null, spelling };
  });
  if (headers.length === 0)
    tell(`note: no header of the workspace declares ${name}, and it is no name of C or POSIX that we know`);
  return {
    json: () => ({ headers }),
    text: () => headers.map(({ path, spelling }) => `#include ${spelling}${path ? `  (${path})` : ''}`),
  };
}
