/** The parts of a hover that can take a while. Our own client asks for each apart, and shows it when it comes. */
import type { TextDocumentPositionParams } from 'vscode-languageserver';
import type { Include } from '../../core/map/records';
import { atMost, type Handler, type Request } from '../runner';
import type { Session } from '../session';
import { describeCost } from './cost';
import { describeUses } from './uses';

export interface Part {
  describe(session: Session, include: Include, request: Request): Promise<string | undefined>;
  /** How long another client's hover waits for it, and says instead. The work goes on, and serves the next hover. */
  readonly milliseconds: number;
  readonly pending: string;
}

export const USES: Part = {
  describe: describeUses,
  milliseconds: 250,
  pending: 'Still reading what it is used for',
};
export const COST: Part = {
  describe: describeCost,
  milliseconds: 50,
  pending: 'Still measuring what it adds',
};

export function whenDone(part: Part): Handler<TextDocumentPositionParams, string | null> {
  return async (session, { textDocument, position }, request) => {
    if (!session.includeAt(textDocument.uri, position)?.link.targets.length) return null;
    await request.whenReady();
    const include = session.includeAt(textDocument.uri, position);
    return (include && (await part.describe(session, include, request))) ?? null;
  };
}

export async function ifQuick(
  part: Part,
  session: Session,
  include: Include,
  request: Request,
): Promise<string | undefined> {
  if (session.options.extended || session.workspace.phase !== 'ready' || include.link.targets.length === 0)
    return undefined;
  const working = part.describe(session, include, request).then(
    (text) => text ?? '',
    () => '',
  );
  return (await atMost(part.milliseconds, working)) ?? `${part.pending}; hover again in a moment.`;
}
