import { buffer } from 'node:stream/consumers';
import { describeLoggedBuild, readBuildLog } from '../../config/builds/build-log';
import { selectorOf } from '../../config/builds/selection';
import { readText } from '../../config/reading';
import { decodeText } from '../../core/scan/encoding';
import { countOf } from '../../core/text';
import { listConfigurations } from '../../workspace/configuration/status';
import { type Answer, tell } from '../output';
import { NO_BUILD, type Session } from '../session';

export async function configurationsAnswer({ workspace }: Session): Promise<Answer> {
  const listed = await listConfigurations(workspace);
  if (listed.length === 0) tell(`note: ${NO_BUILD}`);
  return {
    json: () => ({
      configurations: listed.map(({ name, project, unitCount, active }) => ({
        name,
        project,
        unitCount,
        active,
      })),
    }),
    text: () =>
      listed.map(
        (each) => `${each.active ? '*' : ' '} ${selectorOf(each)} (${countOf(each.unitCount, 'source')})`,
      ),
  };
}

/** `log` is a path, or `-` for standard input. */
export async function databaseAnswer(session: Session, log: string | undefined): Promise<Answer> {
  const entries =
    log === undefined ? await session.workspace.builds.database() : await entriesIn(session, log);
  if (entries.length === 0 && log === undefined) tell(`warning: ${NO_BUILD}`);
  return { json: () => entries, text: () => JSON.stringify(entries, undefined, 2).split('\n') };
}

async function entriesIn(session: Session, log: string): Promise<readonly object[]> {
  const { fileSystem } = session.workspace.host;
  const path = session.placesOf(log).findLast((place) => fileSystem.realPath(place)) ?? log;
  const text =
    log === '-'
      ? decodeText(await buffer(process.stdin))
      : readText(fileSystem, path, (message) => tell(`warning: ${message}`));
  const build = readBuildLog(text, session.root, fileSystem);
  tell(
    `${build.unread.length + build.absent.length > 0 || build.entries.length === 0 ? 'warning' : 'note'}: ${describeLoggedBuild(build)}`,
  );
  return build.entries;
}
