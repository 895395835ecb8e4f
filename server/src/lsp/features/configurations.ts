import { describeNamed, selectorOf } from '../../config/builds/selection';
import { PROPERTIES_FILE } from '../../config/editors/cpp-properties';
import { basename } from '../../core/files/paths';
import { printable } from '../../core/text';
import type { ConfigurationChoice } from '../../protocol';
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
      uri: uriOfPath(path),
      unitCount,
      isAutomatic,
    };
  });
}
