// What a user meant by a word that we do not know.

/** Our options and commands, each with the words that other tools have for it. Earlier entries are tried first. */
const SYNONYMS: Readonly<Record<string, string>> = {
  count: 'n faces triangles tris vertices verts points samples dots number num target targetcount',
  output: 'out outfile save',
  out: 'output outdir',
  force: 'overwrite',
  quiet: 'silent',
  ascii: 'text',
  edgeLength: 'edge length resolution spacing targetlength',
  radius: 'spacing distance mindistance',
  maxError: 'error deviation distance',
  tolerance: 'error deviation hausdorff',
  crease: 'angle sharp features featureangle',
  border: 'boundary boundaries',
  sizing: 'adaptive density curvature',
  method: 'algorithm sampler',
  reference: 'against compare original',
  threads: 'cores cpus workers',
  remesh: 'simplify decimate retopologize',
  sample: 'scatter poisson',
  quality: 'info stats check inspect measure',
  repair: 'convert fix clean',
  app: 'gui ui web page view viewer',
};

/** A misspelling has at most one slip in this many letters. With more, "faces" would pass for "force". */
const LETTERS_PER_SLIP = 3;

/** The letters inserted, dropped, replaced or swapped with the next, to get from `a` to `b`. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const swapped = i > 0 && j > 0 && a[i] === b[j - 1] && a[i - 1] === b[j] ? rows[i - 1][j - 1] + 1 : Infinity;
      next.push(Math.min(next[j] + 1, rows[i][j + 1] + 1, rows[i][j] + Number(a[i] !== b[j]), swapped));
    }
    rows.push(next);
  }
  return rows[a.length][b.length];
}

const plain = (word: string): string => word.toLowerCase().replace(/[-_]/g, '');

/** The candidate that `word` is a known synonym of, misspells or alone begins. Undefined if none is close. */
export function closeWord(word: string, candidates: readonly string[]): string | undefined {
  const [typed, known] = [plain(word), candidates.map(plain)];
  if (known.includes(typed)) return candidates[known.indexOf(typed)];
  for (const [ours, theirs] of Object.entries(SYNONYMS))
    if (known.includes(plain(ours)) && theirs.split(' ').includes(typed)) return candidates[known.indexOf(plain(ours))];
  const distances = known.map((candidate) => editDistance(typed, candidate));
  const least = Math.min(...distances);
  if (least * LETTERS_PER_SLIP <= typed.length) return candidates[distances.indexOf(least)];
  const begun = candidates.filter((_, i) => known[i].startsWith(typed));
  return begun.length === 1 && typed.length >= LETTERS_PER_SLIP ? begun[0] : undefined;
}
