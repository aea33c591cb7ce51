// glTF-Transform carries a file from its JSON to a `Document` and back. It knows only some extensions, merges textures
// and rounds transforms, but it passes `extras` on untouched. So what must come back to the letter travels in those.
import { type Document, Format, type GLTF, Logger, PropertyType, WebIO } from '@gltf-transform/core';
import { DRACO, dracoModule } from './codecs.js';
import { type GltfFile, INSTANCING } from './document.js';

/** For each list of a file, the fields of its items that travel as they are, beside `extras` and `extensions`. */
const VERBATIM = {
  nodes: ['name', 'matrix', 'translation', 'rotation', 'scale'],
  meshes: [],
  primitives: ['material'],
  channels: ['target'],
  animations: [],
  scenes: [],
  cameras: ['perspective', 'orthographic'],
  skins: [],
  root: ['asset', 'materials', 'images', 'textures', 'samplers', 'extensionsUsed', 'extensionsRequired'],
} as const;

type Item = Record<string, unknown> & { extras?: Record<string, unknown>; extensions?: Record<string, unknown> };

function forEachItem(json: GLTF.IGLTF, visit: (item: Item, fields: readonly string[]) => void): void {
  const lists = {
    ...json,
    primitives: json.meshes?.flatMap(({ primitives }) => primitives),
    channels: json.animations?.flatMap(({ channels }) => channels),
    root: [json],
  };
  for (const list of Object.keys(VERBATIM) as (keyof typeof VERBATIM)[])
    for (const item of lists[list] ?? []) visit(item as Item, [...VERBATIM[list], 'extras', 'extensions']);
}

async function createIo(extensions: string[]): Promise<WebIO> {
  const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT));
  if (extensions.length === 0) return io;
  const { EXTMeshGPUInstancing, KHRDracoMeshCompression } = await import('@gltf-transform/extensions');
  if (extensions.includes(DRACO)) io.registerDependencies({ 'draco3d.decoder': await dracoModule() });
  return io.registerExtensions([EXTMeshGPUInstancing, KHRDracoMeshCompression]);
}

/** The file as a `Document` with its accessors decoded. Nodes, meshes and accessors keep their order. */
export async function toDocument({ json: original, buffers, images }: GltfFile): Promise<Document> {
  const json = structuredClone(original);
  // These two extensions refer to accessors, so the library must see them.
  const seen = new Set<string>();
  forEachItem(json, (item, fields) => {
    const { [DRACO]: draco, [INSTANCING]: instancing, ...others } = item.extensions ?? {};
    if (draco) seen.add(DRACO);
    if (instancing) seen.add(INSTANCING);
    item.extensions = Object.keys(others).length > 0 ? others : undefined;
    item.extras = Object.fromEntries(fields.map((field) => [field, item[field]]));
    item.extensions = { [DRACO]: draco, [INSTANCING]: instancing };
  });
  // The library's typed arrays need aligned offsets.
  const resources = Object.fromEntries(
    buffers.map((data, i) => [
      `buffer${i}`,
      (data.byteOffset % 4 === 0 ? data : data.slice()) as Uint8Array<ArrayBuffer>,
    ]),
  );
  const handed: GLTF.IGLTF = {
    ...json,
    asset: { version: '2.0' },
    buffers: buffers.map(({ length }, i) => ({ uri: `buffer${i}`, byteLength: length })),
    images: [],
    materials: [],
    extensionsUsed: [...seen],
    extensionsRequired: [],
  };
  const document = await (await createIo([...seen])).readJSON({ json: handed, resources });
  for (const { bytes } of images) if (bytes) document.createTexture().setImage(bytes as Uint8Array<ArrayBuffer>);
  for (const extension of document.getRoot().listExtensionsUsed())
    if (extension.extensionName === DRACO) extension.dispose();
  return document;
}

/** The JSON and the one buffer of a document from `toDocument`, uncompressed and without accessors that nothing uses. */
export async function fromDocument(document: Document): Promise<{ json: GLTF.IGLTF; binary: Uint8Array }> {
  const root = document.getRoot();
  const oldBuffers = root.listBuffers();
  const buffer = document.createBuffer();
  for (const accessor of root.listAccessors()) {
    if (accessor.listParents().every(({ propertyType }) => propertyType === PropertyType.ROOT)) accessor.dispose();
    else accessor.setBuffer(buffer).setSparse(false);
  }
  for (const old of oldBuffers) old.dispose();
  const io = await createIo(root.listExtensionsUsed().map(({ extensionName }) => extensionName));
  const { json, resources } = await io.writeJSON(document, { format: Format.GLB });
  const views = json.images?.map(({ bufferView }) => bufferView) ?? [];
  forEachItem(json, (item, fields) => {
    const { extras: carried = {}, extensions } = item;
    for (const field of fields) item[field] = carried[field];
    if (extensions) item.extensions = { ...item.extensions, ...extensions };
  });
  json.images?.filter(({ uri }) => uri === undefined).forEach((image, i) => (image.bufferView = views[i]));
  return { json, binary: Object.values(resources)[0] };
}
