/** For the lists that read the code of a file, a folder or the workspace. */
import type { File } from '../../core/files/nodes';
import { isWithin } from '../../core/files/paths';
import type { ProblemCode } from '../../core/problems/problem';
import { withoutSilenced } from '../../core/problems/silencing';
import type { Progress } from '../../core/task';
import { countOf, formatNumber } from '../../core/text';
import { ListProgressNotification } from '../../protocol';
import { describeFile } from '../phrases';
import type { Session } from '../session';

const PROGRESS_MILLISECONDS = 200;

/** With no URI, the workspace's. `where` goes on from "in". */
export function filesUnder(
  session: Session,
  uri: string | undefined,
  code: ProblemCode,
): { readonly files: File[]; readonly where: string } {
  const { map, workspace } = session;
  const place = uri === undefined ? undefined : map.tree.entryAt(session.pathOf(uri) ?? '');
  if (uri !== undefined && !place) throw new Error(`${session.pathOf(uri) ?? uri} is not on disk`);
  const inside = map.files().filter((file) => !place || isWithin(place.path, file.path));
  return {
    files: withoutSilenced(map, inside, workspace.configurations.rules.silencers, code),
    where: !place
      ? 'the workspace'
      : place.kind === 'file'
        ? describeFile(map, place)
        : map.layout.label(place),
  };
}

export function progressOf({
  options,
  connection,
}: Session): (...args: [...Parameters<Progress>, lead?: string]) => void {
  let lastTold = performance.now();
  return (done, total, noun, lead = '') => {
    if (!options.extended || performance.now() - lastTold < PROGRESS_MILLISECONDS) return;
    lastTold = performance.now();
    void connection.sendNotification(ListProgressNotification, {
      message: `${lead}${formatNumber(done)} of ${countOf(total, noun)}`,
    });
  };
}
