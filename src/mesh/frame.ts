import { DataError } from '../core/errors.js';
import type { Frame } from './surface.js';

/** The frame in which the `used` vertices are centred, with a bounding-box diagonal of 1. */
export function frameAround(positions: Float64Array, used: Uint8Array): Frame {
  const low = new Float64Array(3).fill(Infinity);
  const high = new Float64Array(3).fill(-Infinity);
  for (let v = 0; v < used.length; v++) {
    if (!used[v]) continue;
    for (let k = 0; k < 3; k++) {
      const value = positions[3 * v + k];
      if (!Number.isFinite(value)) throw new DataError(`vertex ${v} has the coordinate ${value}`);
      if (value < low[k]) low[k] = value;
      if (value > high[k]) high[k] = value;
    }
  }
  const scale = Math.hypot(high[0] - low[0], high[1] - low[1], high[2] - low[2]);
  if (scale === Infinity) throw new DataError('the coordinates are too large to work with');
  return { center: [low[0] / 2 + high[0] / 2, low[1] / 2 + high[1] / 2, low[2] / 2 + high[2] / 2], scale: scale || 1 };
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
