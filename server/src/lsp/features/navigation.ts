import type {
  DefinitionParams,
  DocumentLink,
  DocumentLinkParams,
  Location,
  LocationLink,
  ReferenceParams,
} from 'vscode-languageserver';
import { distinct } from '../../core/collections';
import { Reason } from '../../core/context/candidates';
import { byPlace } from '../../core/context/hops';
import { linesThatCouldMean } from '../../core/context/last-resort';
import { includingLines } from '../../core/features/neighbours/neighbours';
import type { File } from '../../core/files/nodes';
import type { Include } from '../../core/map/records';
import type { Request } from '../runner';
import type { Session } from '../session';
import { locationOf, rangeOf, topOf, uriOf } from '../uris';

function destinationsOf(include: Include | undefined): File[] {
  return include ? [...include.link.targets.map(({ file }) => file), ...include.link.candidates] : [];
}

export function definition(
  session: Session,
  { textDocument, position }: DefinitionParams,
): Location[] | LocationLink[] {
  const include = session.includeAt(textDocument.uri, position);
  const locations = destinationsOf(include).map((file) => topOf(session.map, file));
  if (!include || !session.capabilities.textDocument?.definition?.linkSupport) return locations;
  return locations.map(({ uri, range }) => ({
    originSelectionRange: rangeOf(include),
    targetUri: uri,
    targetRange: range,
    targetSelectionRange: range,
  }));
}

export function documentLinks(session: Session, { textDocument }: DocumentLinkParams): DocumentLink[] {
  return session
    .includesOf(textDocument.uri)
    .filter(({ link }) => link.targets.length === 1)
    .map((include) => ({
      range: rangeOf(include),
      target: uriOf(session.map, include.link.targets[0]!.file),
    }));
}

/** A list of references cannot say that it is unfinished, so it waits. */
export async function references(
  session: Session,
  { textDocument, position }: ReferenceParams,
  request: Request,
): Promise<Location[] | null> {
  if (!session.includeAt(textDocument.uri, position) && !session.isProvisional) return null;
  await request.whenIndexed();
  const include = session.includeAt(textDocument.uri, position);
  return include ? linesIncluding(session, destinationsOf(include)) : null;
}

export async function includerLocations(
  session: Session,
  { uri }: { readonly uri: string },
  request: Request,
): Promise<Location[]> {
  const file = session.fileOf(uri);
  const known = file ? linesIncluding(session, [file]) : [];
  if (!file || known.length > 0 || session.isProvisional) return known;
  const lines = await request.run(linesThatCouldMean(session.map, file));
  return lines.map(({ include }) => locationOf(session.map, include));
}

/** Those that the lens counts; where there are none, the possible and the forced ones. */
function linesIncluding({ map, context }: Session, files: readonly File[]): Location[] {
  const all = files.flatMap((file) => includingLines(context, file));
  const certain = all.filter(
    ({ reason, include }) => reason === Reason.Target && include.keyword !== 'forced',
  );
  const includes = distinct(
    (certain.length > 0 && files.length === 1 ? certain : all).map(({ include }) => include),
  );
  return includes.sort(byPlace).map((include) => locationOf(map, include));
}
