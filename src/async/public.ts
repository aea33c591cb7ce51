// The long functions as promises. Each takes what its namesake takes, but for functions other than `onProgress`.
import { UsageError } from '../core/errors.js';
import type { Watch } from '../core/progress.js';
import { type MeshLike, toMesh } from '../io/convert/mesh-like.js';
import type { LongFunctions } from './long-functions.js';
// oxlint-disable-next-line import/default -- the build makes this export
import script from './long-functions.js?bundle';
import { Workers } from './workers.js';

const workers = new Workers(script);

/** Arguments whose options, which follow `Count` others, take `onProgress` and `signal`. */
type Watched<Args extends unknown[], Count> = {
  [Place in keyof Args]: Place extends `${Count & number}` ? Args[Place] & Watch : Args[Place];
};

type Promised<Name extends keyof LongFunctions, Count> = (
  ...args: Watched<Parameters<LongFunctions[Name]>, Count>
) => Promise<ReturnType<LongFunctions[Name]>>;

/** The objects of three.js and loaders.gl as plain meshes, and any other value as it is. */
function sendable(label: string, value: unknown, withPixels: boolean): unknown {
  if (typeof value === 'function')
    throw new UsageError(
      `${label} is a function, which cannot be sent to a worker; give its values, or import from "bluemesh"`,
    );
  const { isObject3D, isBufferGeometry, attributes } = Object(value) as Record<string, object | undefined>;
  if (!isObject3D && !isBufferGeometry && !(attributes && 'POSITION' in attributes)) return value;
  const mesh = toMesh(value as MeshLike);
  for (const material of (withPixels && mesh.materials) || [])
    material.texture &&= { ...material.texture, picture: material.texture.picture };
  return mesh;
}

/** `count` is the number of arguments before the options. `withPixels` is for a function that reads textures. */
function promised<Name extends keyof LongFunctions, Count extends 1 | 2>(
  name: Name,
  count: Count,
  withPixels = false,
): Promised<Name, Count> {
  return async (...given) => {
    const { onProgress, signal, ...options } = (given[count] ?? {}) as Watch;
    const args = Array.from({ length: count }, (_, i) => sendable(`argument ${i + 1}`, given[i], withPixels));
    const entries = Object.entries(options).map(([key, value]) => [key, sendable(key, value, false)] as const);
    return workers.call(name, args, { ...Object.fromEntries(entries), onProgress, signal });
  };
}

/**
 * Remeshes a surface with no obtuse triangle, in a worker.
 *
 * @example
 * const input = await readMesh('meshes/double-torus.obj');
 * const { quality } = await remesh(input, { count: 1000, signal: AbortSignal.timeout(60_000) });
 * console.log(quality.angleMax);
 */
export const remesh = promised('remesh', 1);
/** Places well-spaced points, in a worker. */
export const sample = promised('sample', 1, true);
/** Repairs a mesh, in a worker. */
export const repair = promised('repair', 1);
/** Measures a mesh, in a worker. */
export const quality = promised('quality', 1);
/** Measures a point set, in a worker. */
export const analyze = promised('analyze', 2);
/** The Voronoi cells of points on a surface or in a rectangle, in a worker. */
export const voronoi = promised('voronoi', 2);
/** The Delaunay mesh of such points, in a worker. */
export const delaunay = promised('delaunay', 2);
/** The Voronoi diagram of points within a surface, in a worker. */
export const restrictedVoronoi = promised('restrictedVoronoi', 2);
/** The dual mesh of that diagram, in a worker. */
export const restrictedDelaunay = promised('restrictedDelaunay', 2);
/** Exact distances over a surface, in a worker. */
export const geodesicDistances = promised('geodesicDistances', 1);
/** The exact shortest path over a surface, in a worker. */
export const geodesicPath = promised('geodesicPath', 1);
/** The local feature size at each vertex, in a worker. */
export const localFeatureSize = promised('localFeatureSize', 1);
/** Learns how a pattern varies over space, in a worker. */
export const correlations = promised('correlations', 2);
/** Makes points with a pattern, in a worker. */
export const synthesize = promised('synthesize', 1, true);
/** Draws a picture with dots, in a worker. */
export const stipple = promised('stipple', 1);
/** Samples a picture progressively, in a worker. */
export const progressive = promised('progressive', 1);
/** The picture that samples stand for, in a worker. */
export const reconstruct = promised('reconstruct', 1);
