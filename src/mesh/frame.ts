import { DataError } from '../core/errors.js';
import { boxAround, sidesOf } from '../geometry/boxes.js';
import type { Frame } from './surface.js';
import { compiled, residentCopy, scoped } from '../wasm/compiled.js';
import type { int } from '../core/int.js';

/** The place of the first coordinate of a `used` vertex that is not finite, or -1. */
function firstUnbounded(positions: Float64Array, used: Uint8Array): int {
  for (let at = 0; at < 3 * used.length; at++)
    if (!(Math.abs(positions[at]) < Infinity) && used[(at / 3) | 0] > 0) return at;
  return -1;
}

/** The frame in which the `used` vertices are centred, with a bounding-box diagonal of 1. */
export function frameAround(positions: Float64Array, used: Uint8Array): Frame {
  const at = compiled({ firstUnbounded })(positions, used);
  if (at >= 0) throw new DataError(`vertex ${Math.floor(at / 3)} has the coordinate ${positions[at]}`);
  const box = compiled({ boxAround })(positions, used);
  const scale = Math.hypot(...sidesOf(box));
  if (scale === Infinity) throw new DataError('the coordinates are too large to work with');
  return { center: [box[0] / 2 + box[3] / 2, box[1] / 2 + box[4] / 2, box[2] / 2 + box[5] / 2], scale: scale || 1 };
}

function recentre(positions: Float64Array, center: Float64Array, scale: number): void {
  for (let i = 0; i < positions.length; i += 3)
    for (let k = 0; k < 3; k++) positions[i + k] = (positions[i + k] - center[k]) / scale;
}

/** The caller's `positions` in working coordinates, as a resident copy. */
export function toResidentWorking({ center, scale }: Frame, positions: Float64Array): Float64Array {
  const copy = residentCopy(positions);
  compiled({ recentre })(copy, Float64Array.from(center), scale);
  return copy;
}

/** A copy of the caller's `positions` in working coordinates. */
export const toWorking = (frame: Frame, positions: Float64Array): Float64Array =>
  scoped(() => toResidentWorking(frame, positions).slice());

/** A copy of working `positions` in the caller's coordinates. */
export function toCaller({ center, scale }: Frame, positions: Float64Array): Float64Array {
  const result = new Float64Array(positions.length);
  for (let i = 0; i < positions.length; i += 3)
    for (let k = 0; k < 3; k++) result[i + k] = center[k] + scale * positions[i + k];
  return result;
}
