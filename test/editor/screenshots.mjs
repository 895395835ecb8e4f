// `npm run screenshots`: takes the manual's pictures of the sample project in the real editor.
import { join } from 'node:path';
import { ROOT } from '../../scripts/paths.mjs';
import { copyOfSample } from './sample-copy.mjs';
import { openWorkbench } from './workbench.mjs';

const editor = await openWorkbench(copyOfSample(), { size: { width: 1180, height: 560 } });
const save = (name) =>
  editor.page.screenshot({ path: join(ROOT, 'docs/images', name), animations: 'disabled' });

await editor.whenActive();
await editor.setTheme('Dark Modern');
await editor.open('include/core/event.h');
await editor.showSidebar();
await editor.lens('compiled into').waitFor();
await editor.expand('Includers', 'scheduler.h');
await editor.row('Includers', 'main.c').waitFor();
await (await editor.hoverOn('scheduler.h')).getByText('Cost:').waitFor();
await save('editor.png');

await editor.setTheme('Light Modern');
await editor.command('Include Map: Show Include Graph');
await editor.graph.getByLabel('Depth').fill('2');
await editor.graph.getByLabel('Depth').press('Tab');
await editor.graph.getByRole('button', { name: 'src/main.c' }).waitFor();
await save('graph.png');
await editor.close();
