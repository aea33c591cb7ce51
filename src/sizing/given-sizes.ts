// Sizes that the caller gives: a property of the mesh, an array, or a function of place.
import { DataError, UsageError } from '../core/errors.js';
import { readCorner } from '../mesh/attributes/corner-values.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Surface } from '../mesh/surface.js';

/** The spacing at a place, up to a factor. */
export type SizeFunction = (x: number, y: number, z: number) => number;

const isSize = (value: unknown): value is number => typeof value === 'number' && value > 0 && value < Infinity;

function propertyValues({ attributes = {} }: Mesh, name: string): Float64Array {
  const names = Object.keys(attributes).filter((key) => attributes[key].on === 'vertex' && attributes[key].size === 1);
  if (names.includes(name)) return attributes[name].data;
  const offered = names.length > 0 ? `the mesh has ${names.join(', ')}` : 'the mesh has none';
  throw new UsageError(
    `sizing must be uniform, lfs, curvature or a property with one number per vertex (${offered}), not "${name}"`,
  );
}

/** The size at each of the surface's vertices, from a property's name or one value per source vertex. */
export function sizesFromValues(surface: Surface, given: string | ArrayLike<number>): Float64Array {
  const { source, indices } = surface;
  const named = typeof given === 'string';
  const data = named ? propertyValues(source, given) : Float64Array.from(given);
  if (3 * data.length !== source.positions.length)
    throw new UsageError(`sizing has ${data.length} values, but the mesh has ${source.positions.length / 3} vertices`);
  const bad = source.indices.find((v) => !isSize(data[v]));
  if (bad !== undefined) {
    const fault = `is ${data[bad]} at vertex ${bad}, but a size must be a positive number`;
    throw named ? new DataError(`the property "${given}" ${fault}`) : new UsageError(`sizing ${fault}`);
  }
  // Where welded vertices disagree, the least wins.
  const sizes = new Float64Array(surface.positions.length / 3).fill(Infinity);
  const attribute = { on: 'vertex', size: 1, data } as const;
  const value = new Float64Array(1);
  for (let h = 0; h < indices.length; h++) {
    readCorner(surface, attribute, h, value, 0);
    sizes[indices[h]] = Math.min(sizes[indices[h]], value[0]);
  }
  return sizes;
}

/** The caller's function as one of working coordinates, which throws a `UsageError` unless it gives a size. */
export function inWorkingCoordinates({ frame: { center, scale } }: Surface, sizeAt: SizeFunction): SizeFunction {
  return (x, y, z) => {
    const place = [center[0] + scale * x, center[1] + scale * y, center[2] + scale * z] as const;
    const size: unknown = sizeAt(...place);
    if (isSize(size)) return size;
    throw new UsageError(
      `the sizing function gave ${String(size)} at (${place.join(', ')}), but a size must be a positive number`,
    );
  };
}
