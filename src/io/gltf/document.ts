// What a mesh keeps of the glTF file that it came from. It is plain data, so that it can be sent to a worker.
import type { GLTF } from '@gltf-transform/core';
import { DataError } from '../../core/errors.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { Texture } from '../../mesh/material.js';
import { isOutOfMemory } from '../bytes/text.js';
import { TRIANGLES } from '../convert/parts.js';
import type { Pose } from '../convert/pose.js';

/** The extension that draws a node's mesh many times. */
export const INSTANCING = 'EXT_mesh_gpu_instancing';

/** A checked file. The JSON has no list of buffers, and only images that are missing say where they lie. */
export interface GltfFile {
  json: GLTF.IGLTF;
  buffers: Uint8Array[];
  images: Texture[];
}

/** A node whose triangles are in the mesh. */
export interface PlacedNode {
  /** Its index in the file. */
  node: number;
  /** The name that its region was given. */
  name: string;
  pose: Pose;
}

/** The `document` of a mesh that was read from glTF. */
export interface GltfDocument extends GltfFile {
  format: 'gltf';
  placed: PlacedNode[];
}

/** The glTF file that `mesh` came from, if it did. */
export const documentOf = ({ document }: Mesh): GltfDocument | undefined =>
  document?.format === 'gltf' ? (document as GltfDocument) : undefined;

/** Whether a primitive draws triangles. */
export const isSurface = ({ attributes, mode = TRIANGLES }: GLTF.IMeshPrimitive): boolean =>
  attributes.POSITION !== undefined && mode >= TRIANGLES;

/** Calls `visit` with each object within `value`, parents first, and the object and key that hold it. Skips `extras`. */
export function visitObjects(
  value: object,
  visit: (object: Record<string, unknown>, key: string, holder: Record<string, unknown>) => void,
): void {
  for (const [key, inner] of Object.entries(value) as [string, unknown][]) {
    if (!inner || typeof inner !== 'object' || key === 'extras') continue;
    visit(inner as Record<string, unknown>, key, value as Record<string, unknown>);
    visitObjects(inner, visit);
  }
}

/** Runs `work` on a file's JSON. JSON of the wrong shape can trip any step, so every error becomes a `DataError`. */
export async function blamingGltf<T>(verdict: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    if (cause instanceof DataError) throw cause;
    if (isOutOfMemory(cause)) throw new DataError('there is not enough memory for this glTF', { cause });
    throw new DataError(`${verdict} (${(cause as Error).message})`, { cause });
  }
}
