import { execFileSync } from 'node:child_process';
import { folderWith } from './on-disk';

/** The environment of a gcc that runs a script before it translates a source. The real one is `$gcc` there. */
export function withGcc(script) {
  const real = execFileSync('sh', ['-c', 'command -v gcc']).toString().trim();
  const bin = folderWith({
    gcc: `#!/bin/sh\ngcc=${real}\ncase " $* " in *" -S "*) ${script} ;; esac\nexec $gcc "$@"\n`,
  });
  return { env: { ...process.env, PATH: `${bin}:${process.env.PATH}`, TMPDIR: folderWith({}) } };
}

export const VITAL = '/* vital */';

/** A gcc for which that comment is code. So it objects to an edit that no reading of C can fault. */
export const fussyGcc = () => withGcc(`$gcc "$@" -E -C | grep -oF '${VITAL}'`);
