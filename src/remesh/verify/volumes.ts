// The volume of each closed part, in the input and in its remesh.
import type { Plan } from '../plan.js';
import { sumVolumes } from '../surface/parts.js';
import type { Overlay } from '../surface/overlay.js';

/** A part whose volume over its area is below this, in diagonals, is a doubled sheet with no inside to speak of. */
const FLAT = 1e-5;

/** How the volume of one closed part has changed. */
export interface VolumeError {
  part: number;
  /** Of the input. */
  volume: number;
  area: number;
  /** The share of the volume that the remesh has gained. */
  error: number;
  /** A vertex of the remesh on this part. */
  vertex: number;
}

/** One entry for each part that has no border and no junction. */
export function volumeErrors(overlay: Overlay, { surface, parts: { areas, volumes } }: Plan): VolumeError[] {
  const { parts, partCount } = surface;
  const vertices = new Int32Array(partCount);
  overlay.inputFaces.forEach((face, v) => (vertices[parts[face]] = v));
  const after = sumVolumes(overlay, partCount, (face) => parts[overlay.inputFaces[overlay.indices[3 * face]]]);
  return Array.from(volumes, (volume, part) => ({
    part,
    volume: Math.abs(volume),
    area: areas[part],
    error: after[part] / volume - 1,
    vertex: vertices[part],
  })).filter(({ volume, area }) => volume > FLAT * area);
}
