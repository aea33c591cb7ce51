// The volume of each closed part, in the input and in its remesh.
import { crossAt } from '../../geometry/vectors.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { Surface } from '../../mesh/surface.js';
import type { Overlay } from '../surface/overlay.js';

/** A part whose volume over its area is below this, in diagonals, is a doubled sheet with no inside to speak of. */
const FLAT = 1e-5;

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

function sumVolumes({ positions, indices }: Mesh, count: number, partOf: (face: number) => number): Float64Array {
  const volumes = new Float64Array(count);
  const normal = new Float64Array(3);
  for (let h = 0; h < indices.length; h += 3) {
    crossAt(positions, indices[h], indices[h + 1], indices[h + 2], normal);
    for (let k = 0; k < 3; k++) volumes[partOf(h / 3)] += (normal[k] * positions[3 * indices[h] + k]) / 6;
  }
  return volumes;
}

/** One entry for each part that has no border and no junction. */
export function volumeErrors(overlay: Overlay, { surface }: { surface: Surface }): VolumeError[] {
  const { parts, partCount, twins } = surface;
  const areas = new Float64Array(partCount);
  for (let f = 0; f < parts.length; f++)
    areas[parts[f]] += Math.min(twins[3 * f], twins[3 * f + 1], twins[3 * f + 2]) < 0 ? NaN : surface.areas[f];
  const vertices = new Int32Array(partCount);
  overlay.inputFaces.forEach((face, v) => (vertices[parts[face]] = v));
  const before = sumVolumes(surface, partCount, (face) => parts[face]);
  const after = sumVolumes(overlay, partCount, (face) => parts[overlay.inputFaces[overlay.indices[3 * face]]]);
  return Array.from(before, (volume, part) => ({
    part,
    volume: Math.abs(volume),
    area: areas[part],
    error: after[part] / volume - 1,
    vertex: vertices[part],
  })).filter(({ volume, area }) => volume > FLAT * area);
}
