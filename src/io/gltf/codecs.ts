// The decoders of compressed glTF. Each is loaded when a file first needs it.
import type { GLTF } from '@gltf-transform/core';
import { DataError } from '../../core/errors.js';
import { MAX_FILE_BYTES } from '../bytes/text.js';

/** The extension that compresses primitives. */
export const DRACO = 'KHR_draco_mesh_compression';

/** The two names of the extension that compresses buffer views. */
export const MESHOPT = ['EXT_meshopt_compression', 'KHR_meshopt_compression'];

/** The package asks for `node:fs`. Importing it by a variable keeps it out of bundles for the web. */
const DRACO_PACKAGE: string = 'draco3d';

let dracoDecoder: Promise<unknown> | undefined;

async function loadDraco(): Promise<unknown> {
  const { DracoDecoderModule } = globalThis as { DracoDecoderModule?: () => Promise<unknown> };
  if (DracoDecoderModule) return DracoDecoderModule();
  const draco = (await import(/* webpackIgnore: true */ /* @vite-ignore */ DRACO_PACKAGE).catch((cause: unknown) => {
    dracoDecoder = undefined;
    throw new DataError(`Draco compression (${DRACO}) needs a decoder; in a browser, load draco_decoder.js first`, {
      cause,
    });
  })) as { default: { createDecoderModule: () => Promise<unknown> } };
  return draco.default.createDecoderModule();
}

/** The Draco decoder. Rejects with a `DataError` where there is none. */
export const dracoModule = (): Promise<unknown> => (dracoDecoder ??= loadDraco());

interface MeshoptView {
  buffer: number;
  byteOffset?: number;
  byteLength: number;
  byteStride: number;
  count: number;
  mode: string;
  filter?: string;
}

const meshoptOf = ({ extensions }: GLTF.IBufferView): MeshoptView | undefined =>
  (extensions?.[MESHOPT[0]] ?? extensions?.[MESHOPT[1]]) as MeshoptView | undefined;

/** Whether buffer `index` only stands in for what meshopt compression holds. It need have no data. */
export function isPlaceholder({ bufferViews = [], buffers = [] }: GLTF.IGLTF, index: number): boolean {
  if (MESHOPT.some((name) => (buffers[index].extensions?.[name] as { fallback?: boolean } | undefined)?.fallback))
    return true;
  return index > 0 && buffers[index].uri === undefined && bufferViews.some(meshoptOf);
}

/** Decodes each compressed buffer view into a new one of `buffers`, and points the view at that. */
export async function decodeMeshopt({ bufferViews = [] }: GLTF.IGLTF, buffers: Uint8Array[]): Promise<void> {
  const views = bufferViews.filter(meshoptOf);
  if (views.length === 0) return;
  const total = views.reduce((sum, view) => sum + Math.abs(meshoptOf(view)!.count * meshoptOf(view)!.byteStride), 0);
  if (total > MAX_FILE_BYTES)
    throw new DataError(`the meshopt data unpacks to more than the limit of ${MAX_FILE_BYTES / 1e9} GB`);
  const { MeshoptDecoder } = await import('meshoptimizer/decoder');
  await MeshoptDecoder.ready;
  for (const view of views) {
    const { buffer, byteOffset = 0, byteLength, byteStride, count, mode, filter } = meshoptOf(view)!;
    const data = new Uint8Array(count * byteStride);
    try {
      const packed = buffers[buffer].subarray(byteOffset, byteOffset + byteLength);
      MeshoptDecoder.decodeGltfBuffer(data, count, byteStride, packed, mode, filter);
    } catch (cause) {
      throw new DataError(`the meshopt data of buffer view ${bufferViews.indexOf(view)} is damaged`, { cause });
    }
    Object.assign(view, {
      buffer: buffers.push(data) - 1,
      byteOffset: 0,
      byteLength: data.length,
      extensions: undefined,
    });
  }
}
