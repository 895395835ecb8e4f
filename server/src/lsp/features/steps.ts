/** The edits of a trimming step, for a quick fix and for a row of the plan. */
import type { WorkspaceEdit } from 'vscode-languageserver';
import { describeAction, type Step } from '../../core/features/trim/step';
import { cutOfLine, planCut } from '../../core/features/trim/trim';
import type { Include } from '../../core/map/records';
import { type Fix, fixByLines } from '../../core/problems/problem';
import { lineEditsOf } from '../../core/symbols/trial/changes';
import type { Task } from '../../core/task';
import { capitalized } from '../../core/text';
import type { StepQuery } from '../../protocol';
import type { Request } from '../runner';
import type { Session } from '../session';
import { editOf } from './workspace-edits';

function fixOf({ map }: Session, step: Step): Fix[] {
  return fixByLines(map, capitalized(describeAction(step)), lineEditsOf(step));
}

/** A line that nothing needs has the fix of its hint. */
export function* cutFixes(session: Session, include: Include): Task<Fix[]> {
  const { map, workspace } = session;
  const step = map.isSource(include.file)
    ? undefined
    : yield* cutOfLine(map, workspace.configurations.rules, include);
  return step && 'kind' in step && (step.kind === 'move' || (step.kind !== 'remove' && step.example))
    ? fixOf(session, step)
    : [];
}

/** The step is planned anew, since the plan's rests on the steps before it, and those may not have been made. */
export async function stepEdit(session: Session, query: StepQuery, request: Request): Promise<WorkspaceEdit> {
  await request.whenReady();
  const { map, workspace } = session;
  const lines = query.lines.flatMap(({ uri, line, spelling }) =>
    map
      .includesOf(session.requiredFile(uri))
      .filter(({ name, state }) => name.spelling === spelling && state !== 'dead')
      .sort((a, b) => Math.abs(a.line - line) - Math.abs(b.line - line))
      .slice(0, 1),
  );
  const step =
    lines.length > 0 ? await request.run(planCut(map, workspace.configurations.rules, lines)) : undefined;
  if (!step) throw new Error('its line is no longer there');
  if ('reason' in step) throw new Error(`${step.reason}. Make the steps above it first, or refresh the plan`);
  const [fix] = fixOf(session, step);
  if (!fix) throw new Error('a file has changed meanwhile');
  return editOf(session, undefined, fix);
}
