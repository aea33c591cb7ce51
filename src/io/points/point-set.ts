// In files and in three.js, a point's face and barycentric coordinates are attributes like any other.
import type { Attribute, PointSet, Region } from '../../mesh/mesh.js';

/** All that the points carry beside their coordinates. */
export function pointAttributes({ faces, barycentrics, attributes }: PointSet): Record<string, Attribute> {
  return {
    ...(faces && { face: { on: 'vertex', size: 1, data: new Float64Array(faces) } }),
    ...(barycentrics && { barycentrics: { on: 'vertex', size: 3, data: barycentrics } }),
    ...attributes,
  };
}

/** The inverse of `pointAttributes`. Attributes that do not lie on vertices are left out. */
export function toPointSet(
  dim: number,
  positions: Float64Array,
  given: Record<string, Attribute> = {},
  regions?: Region[],
): PointSet {
  const points: PointSet = { dim, positions, ...(regions && given.region?.on === 'vertex' && { regions }) };
  const attributes = Object.entries(given).filter(([name, { on, size, data }]) => {
    if (on !== 'vertex') return false;
    if (name === 'face' && size === 1 && data.every((face) => face >>> 0 === face))
      points.faces = new Uint32Array(data);
    else if (name === 'barycentrics' && size === 3) points.barycentrics = data;
    else return true;
    return false;
  });
  return attributes.length > 0 ? { ...points, attributes: Object.fromEntries(attributes) } : points;
}

/** The points with `dim` coordinates each: the last are cut off, or zeros are added. */
export function withDimension(points: PointSet, dim: number): PointSet {
  if (points.dim === dim) return points;
  const count = points.positions.length / points.dim;
  const positions = new Float64Array(dim * count);
  for (let i = 0; i < count; i++)
    for (let k = 0; k < Math.min(dim, points.dim); k++) positions[dim * i + k] = points.positions[points.dim * i + k];
  return { ...points, dim, positions };
}
