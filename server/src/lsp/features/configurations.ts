import { describeLoggedBuild, readBuildLog } from '../../config/builds/build-log';
import { describeNamed, selectorOf } from '../../config/builds/selection';
import { PROPERTIES_FILE } from '../../config/editors/cpp-properties';
import { readText } from '../../config/reading';
import { basename } from '../../core/files/paths';
import { countOf, printable } from '../../core/text';
import type { ConfigurationChoice, Database } from '../../protocol';
import { listConfigurations } from '../../workspace/configuration/status';
import type { Request } from '../runner';
import type { Session } from '../session';
import { uriOfPath } from '../uris';

export async function configurationChoices(
  session: Session,
  _: unknown,
  request: Request,
): Promise<ConfigurationChoice[]> {
  const { workspace, map } = session;
  if (!workspace.setup.listsAll) workspace.configure({ ...workspace.setup, listsAll: true });
  await request.whenIndexed();
  return (await listConfigurations(workspace)).map((listed) => {
    const { name, project, root, path, isDatabase, unitCount, active, isAutomatic } = listed;
    const isProperties = project === PROPERTIES_FILE;
    const label = isDatabase
      ? map.layout.labelOfPath(path)
      : describeNamed({ name, project: isProperties ? basename(project) : project });
    return {
      folderUri: uriOfPath(root),
      label: printable(label),
      inUse: active,
      ...(isDatabase && { compileCommands: project }),
      ...(isProperties && { configurationName: name }),
      selector: selectorOf(listed),
      name: printable(name),
      project: printable(project),
      unitCount,
      isAutomatic,
    };
  });
}

export async function database(
  session: Session,
  { log }: { log?: { uri: string; folderUri: string } },
  request: Request,
): Promise<Database> {
  const { builds, host } = session.workspace;
  const answer = (entries: readonly object[], summary: string): Database => ({
    text: `${JSON.stringify(entries, undefined, 2)}\n`,
    count: entries.length,
    summary,
  });
  if (!log) {
    await request.whenReady();
    const entries = await builds.database();
    return answer(entries, countOf(entries.length, 'active unit'));
  }
  const warn = (message: string): void => session.notifier.notify({ level: 'warning', message });
  const text = readText(host.fileSystem, session.pathOf(log.uri) ?? log.uri, warn);
  const build = readBuildLog(text, session.pathOf(log.folderUri) ?? '/', host.fileSystem);
  return answer(build.entries, describeLoggedBuild(build));
}
