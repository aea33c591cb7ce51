// The decoders of compressed glTF. Each is loaded when a file first needs it.
import { type GLTF, Logger, WebIO } from '@gltf-transform/core';
import { DataError } from '../../core/errors.js';

/** The extension that compresses primitives. */
export const DRACO = 'KHR_draco_mesh_compression';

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

/** A silent reader and writer for `json`. */
export async function createIo({ extensionsUsed = [] }: GLTF.IGLTF): Promise<WebIO> {
  const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT));
  if (!extensionsUsed.includes(DRACO)) return io;
  const { KHRDracoMeshCompression } = await import('@gltf-transform/extensions');
  return io
    .registerExtensions([KHRDracoMeshCompression])
    .registerDependencies({ 'draco3d.decoder': await (dracoDecoder ??= loadDraco()) });
}
