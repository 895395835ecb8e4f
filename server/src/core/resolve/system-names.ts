/** The rules that tell the system's headers from the project's. */
import { NONE } from '../collections';
import type { Match } from './files-by-name';
import type { Guess } from './guess';
import { ABSENT_SYSTEM_HEADER, type Link, linkTo, MISSING, tie } from './link';

/** `<string.h>` and `<sys/cdefs.h>` are the system's, unless the project is seen to replace them. */
export function systemName(guess: Guess): Link | undefined {
  const {
    name,
    around,
    knowledge: { replacements },
  } = guess;
  if (name.form !== 'angled' || !name.isPlatformName) return undefined;
  const matches = guess.matches.exact.filter(({ file }) => file !== guess.self);
  const system = (): Link => outsideWorkspace(guess, matches) ?? notFound(guess);
  if (matches.length === 0 || (around.neighbour && name.isStandard)) return system();
  const likely = matches.filter((match) =>
    replacements.isLikely(match, name.isStandard, around.folder, guess.evidence()),
  );
  const own = name.isStandard
    ? likely.length === 1 && linkTo(likely[0]!, 'system-name')
    : guess.among(likely);
  if (own) return own;
  const link = system();
  const isOpen = !around.neighbour && link.targets.length > 0;
  const plausible = isOpen
    ? matches.filter((match) => replacements.isPlausible(match, around.folder, guess.evidence()))
    : NONE;
  return plausible.length > 0 ? tie([...plausible, ...link.targets]) : link;
}

/** On the search path of the nearest unit, or in this machine's folders. It may be one of the `allowed` matches. */
export function outsideWorkspace(guess: Guess, allowed: readonly Match[] = NONE): Link | undefined {
  const { neighbour, system } = guess.around;
  const byFlags = neighbour && guess.find(neighbour.searcher);
  if (
    byFlags &&
    !guess.matches.exact.some((match) => match.file === byFlags.file && !allowed.includes(match))
  )
    return linkTo(byFlags, byFlags.method === 'system-folder' ? 'system-folder' : 'neighbour-flags');
  const found = isOfOtherVariants(guess) ? undefined : guess.find(system);
  return found && linkTo(found, 'system-folder');
}

export function notFound(guess: Guess): Link {
  const isSystems = (guess.around.isSystem || guess.name.supplier !== 'project') && !isOfOtherVariants(guess);
  return isSystems ? ABSENT_SYSTEM_HEADER : MISSING;
}

/** An `asm/` name that the workspace has only for other processors is not this machine's header either. */
function isOfOtherVariants({ name, matches, around, knowledge }: Guess): boolean {
  return (
    name.steps.length > 1 &&
    !name.isStandard &&
    matches.exact.some((match) => knowledge.variants().isForeign(around.folder, match))
  );
}
