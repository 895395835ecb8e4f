import { otherCandidates } from '../../context/candidates';
import type { File } from '../../files/nodes';
import type { IncludeMap } from '../../map/include-map';
import type { Finding } from '../../problems/problem';
import { covers, type LayerRule, type Patterns } from '../../problems/rules';

/** Includes that break a layering rule, in any branch: a rule is about the text, not about one build. */
export function forbiddenIncludes(map: IncludeMap, file: File, rules: readonly LayerRule[]): Finding[] {
  const matches = ({ base }: LayerRule, patterns: Patterns, subject: File): boolean =>
    covers(map, base, patterns, subject);
  const applying = rules.filter((rule) => matches(rule, rule.from, file));
  if (applying.length === 0) return [];
  return map.includesOf(file).flatMap((include) => {
    const { targets, candidates } = include.link;
    for (const rule of include.state === 'dead' ? [] : applying) {
      const isForbidden = (target: File): boolean =>
        matches(rule, rule.forbid, target) && !matches(rule, rule.except, target);
      const target = targets.find((other) => isForbidden(other.file))?.file;
      // An include that could mean several files certainly breaks the rule only when each of them would.
      if ((!target && candidates.length === 0) || !otherCandidates(map, include).every(isForbidden)) continue;
      const subject = target ? map.label(target) : include.name.spelling;
      return {
        include,
        message: `${rule.from.text} may not include ${rule.forbid.text} (${subject})${rule.reason ? `: ${rule.reason}` : '.'}`,
      };
    }
    return [];
  });
}
