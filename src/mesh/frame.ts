import { DataError } from '../core/errors.js';
import { boxAround, sidesOf } from '../geometry/boxes.js';
import type { Frame } from './surface.js';

/** The frame in which the `used` vertices are centred, with a bounding-box diagonal of 1. */
export function frameAround(positions: Float64Array, used: Uint8Array): Frame {
  for (let at = 0; at < 3 * used.length; at++) {
    if (Number.isFinite(positions[at]) || !used[Math.floor(at / 3)]) continue;
    throw new DataError(`vertex ${Math.floor(at / 3)} has the coordinate ${positions[at]}`);
  }
  const box = boxAround(positions, used);
  const scale = Math.hypot(...sidesOf(box));
  if (scale === Infinity) throw new DataError('the coordinates are too large to work with');
  return { center: [box[0] / 2 + box[3] / 2, box[1] / 2 + box[4] / 2, box[2] / 2 + box[5] / 2], scale: scale || 1 };
}

/** A copy of the caller's `positions` in working coordinates. */
export function toWorking({ center, scale }: Frame, positions: Float64Array): Float64Array {
  const result = new Float64Array(positions.length);
  for (let i = 0; i < positions.length; i += 3)
    for (let k = 0; k < 3; k++) result[i + k] = (positions[i + k] - center[k]) / scale;
  return result;
}

/** A copy of working `positions` in the caller's coordinates. */
export function toCaller({ center, scale }: Frame, positions: Float64Array): Float64Array {
  const result = new Float64Array(positions.length);
  for (let i = 0; i < positions.length; i += 3)
    for (let k = 0; k < 3; k++) result[i + k] = center[k] + scale * positions[i + k];
  return result;
}
