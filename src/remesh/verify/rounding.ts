import type { MeshFormat } from '../../io/formats.js';
import { roundAsWritten } from '../../io/rounding.js';
import { toCaller } from '../../mesh/frame.js';
import type { Frame } from '../../mesh/surface.js';

/** Points spread over the working box, with digits that no format holds by chance. */
const PROBES = Float64Array.from({ length: 96 }, (_, i) => (((i + 1) * Math.SQRT2) % 1) - 0.5);
/** Beyond this many diagonals no margin on the angles would help, and the certificate says so instead. */
const GREATEST = 1e-6;

/** About how far, in diagonals, a file of this format may move a vertex. */
export function roundingOf(frame: Frame, format: MeshFormat | undefined): number {
  const exact = toCaller(frame, PROBES);
  const shift = roundAsWritten(exact, format).reduce((most, value, i) => Math.max(most, Math.abs(value - exact[i])), 0);
  return Math.min(GREATEST, (2 * shift) / frame.scale);
}
