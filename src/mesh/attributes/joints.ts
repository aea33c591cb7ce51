// The attribute `joints` binds a vertex to a skeleton. A row holds pairs of a joint's number and its weight, with the
// heaviest first and zeros after the last. Numbers of joints cannot be averaged, so rows are blended joint by joint.

/** The pairs of up to three rows, merged. It grows to the longest row that was seen. */
let merged = new Float64Array(0);

/** Adds `share` of the row at `start` to the first `length` numbers of `merged`. Returns their new length. */
function mergeRow(data: Float64Array, start: number, size: number, share: number, length: number): number {
  for (let i = start; i < start + size; i += 2) {
    if (!(share * data[i + 1] > 0)) continue;
    let at = 0;
    while (at < length && merged[at] !== data[i]) at += 2;
    if (at === length) {
      merged[length++] = data[i];
      merged[length++] = 0;
    }
    merged[at + 1] += share * data[i + 1];
  }
  return length;
}

/**
 * Writes to `out`, from index `to`, the blend of the rows of `size` numbers that start at `a`, `b` and `c` in `data`,
 * with the shares `wa`, `wb` and `wc`. The heaviest joints that fit are kept, and their weights sum to 1.
 */
export function blendJoints(
  data: Float64Array,
  size: number,
  a: number,
  b: number,
  c: number,
  wa: number,
  wb: number,
  wc: number,
  out: Float64Array,
  to: number,
): void {
  if (merged.length < 3 * size) merged = new Float64Array(3 * size);
  const length = mergeRow(data, c, size, wc, mergeRow(data, b, size, wb, mergeRow(data, a, size, wa, 0)));
  let sum = 0;
  out.fill(0, to, to + size);
  for (let i = to; i < to + Math.min(size, length); i += 2) {
    let best = 0;
    for (let at = 2; at < length; at += 2) {
      const lead = merged[at + 1] - merged[best + 1];
      if (lead > 0 || (lead === 0 && merged[at] < merged[best])) best = at;
    }
    out[i] = merged[best];
    sum += out[i + 1] = merged[best + 1];
    merged[best + 1] = -1;
  }
  for (let i = to + 1; sum > 0 && i < to + size; i += 2) out[i] /= sum;
}
