import { grouped } from '../core/numerals.js';
import { DataError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import type { Attribute, Mesh, PointSet } from '../mesh/mesh.js';

/** Throws a `DataError` if an input has, or promises, more faces or vertices than the limit. */
export function checkSize(kind: 'faces' | 'vertices', count: number): void {
  if (count > LIMITS[kind])
    throw new DataError(`${grouped(count)} ${kind} are more than the limit of ${grouped(LIMITS[kind])}`);
}

function checkCoordinates(positions: Float64Array, dim: number, item: string): void {
  if (positions.length % dim !== 0)
    throw new DataError(`${positions.length} coordinates are not ${dim} for each ${item}`);
  checkSize('vertices', positions.length / dim);
  for (let i = 0; i < positions.length; i++)
    if (!Number.isFinite(positions[i]))
      throw new DataError(`${item} ${Math.floor(i / dim)} (counting from 0) has the coordinate ${positions[i]}`);
}

/** Throws a `DataError` unless every entry of `indices`, three to a face, is the number of a vertex. */
export function checkIndices(indices: ArrayLike<number>, vertexCount: number, firstFace = 0, size = 3): void {
  for (let i = 0; i < indices.length; i++) {
    const index = indices[i];
    if (Number.isInteger(index) && index >= 0 && index < vertexCount) continue;
    const face = firstFace + Math.floor(i / size);
    throw new DataError(`face ${face} uses vertex ${index}, but there are ${vertexCount} vertices (counting from 0)`);
  }
}

function checkAttributes(attributes: Record<string, Attribute> | undefined, counts: Record<string, number>): void {
  for (const [name, { on, size, data }] of Object.entries(attributes ?? {})) {
    if (!Object.hasOwn(counts, on) || !Number.isInteger(size) || size < 1 || !data)
      throw new DataError(`the attribute "${name}" needs "on" (${Object.keys(counts).join(', ')}), "size" and "data"`);
    if (data.length !== size * counts[on])
      throw new DataError(
        `the attribute "${name}" has ${data.length} numbers; ${size} per ${on} make ${size * counts[on]}`,
      );
  }
}

function checkRegions({ regions, attributes }: Pick<Mesh, 'regions' | 'attributes'>, on: Attribute['on'][]): void {
  if (regions === undefined) return;
  if (!Array.isArray(regions) || regions.some((region) => typeof region?.name !== 'string'))
    throw new DataError('"regions" must be a list of objects, each with a "name"');
  const region = attributes?.region;
  if (region && (region.size !== 1 || !on.includes(region.on)))
    throw new DataError(`the attribute "region" must have one number per ${on[0]}`);
}

function checkCreases({ creases, positions }: Mesh): void {
  if (creases === undefined) return;
  const { edges, curveOf, curves = [] } = creases;
  if (!(edges instanceof Uint32Array) || edges.length % 2 !== 0)
    throw new DataError('"creases" needs "edges": a Uint32Array with two vertex numbers for each');
  const end = edges.findIndex((vertex) => 3 * vertex >= positions.length);
  if (end >= 0)
    throw new DataError(
      `marked edge ${end >> 1} uses vertex ${edges[end]}, but there are ${positions.length / 3} vertices (counting from 0)`,
    );
  if (curveOf && (2 * curveOf.length !== edges.length || curveOf.some((curve) => curve < -1 || curve >= curves.length)))
    throw new DataError('"curveOf" must have an index into "curves", or -1, for each marked edge');
}

/** Returns `mesh`, or throws a `DataError` for NaN, an index out of range or an array of the wrong length. */
export function checkMesh(mesh: Mesh): Mesh {
  const { positions, indices } = mesh;
  checkCoordinates(positions, 3, 'vertex');
  if (indices.length % 3 !== 0) throw new DataError(`${indices.length} indices are not 3 for each face`);
  checkSize('faces', indices.length / 3);
  checkIndices(indices, positions.length / 3);
  checkAttributes(mesh.attributes, { vertex: positions.length / 3, corner: indices.length, face: indices.length / 3 });
  checkRegions(mesh, indices.length > 0 ? ['face'] : ['vertex', 'face']);
  checkCreases(mesh);
  return mesh;
}

/** Returns `points`, or throws a `DataError` for NaN or an array of the wrong length. */
export function checkPoints(points: PointSet): PointSet {
  const { dim, positions, faces, barycentrics } = points;
  if (!Number.isInteger(dim) || dim < 1 || !positions)
    throw new DataError('points need a whole "dim" of 1 or more, and "positions"');
  checkCoordinates(positions, dim, 'point');
  const count = positions.length / dim;
  if ((faces && faces.length !== count) || (barycentrics && barycentrics.length !== 3 * count))
    throw new DataError(`${count} points need ${count} faces and ${3 * count} barycentric coordinates`);
  checkAttributes(points.attributes, { vertex: count });
  checkRegions(points, ['vertex']);
  return points;
}
