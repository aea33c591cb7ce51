// The script of the page's workers: reading, remeshing, sampling and writing. It keeps nothing, so it can be ended at will.
import { zipSync } from 'fflate';
import { serve } from '../async/serve.js';
import { DataError, naming } from '../core/errors.js';
import { counted } from '../core/numerals.js';
import { tick, type Watch } from '../core/progress.js';
import type { MeshFormat, PointFormat, Warn } from '../io/formats.js';
import { parseMesh, serializeMesh } from '../io/meshes.js';
import { serializePoints } from '../io/points/points.js';
import { roundAsWritten } from '../io/rounding.js';
import type { Mesh, Picture, PointSet } from '../mesh/mesh.js';
import { describeRepairs, type Repairs } from '../mesh/prepare.js';
import { measureShape } from '../mesh/shape.js';
import { remesh, resolveRemeshOptions } from '../remesh/remesh.js';
import { meshScene } from '../report/scenes/mesh-scenes.js';
import { pointsScene, sampleFacts } from '../report/scenes/point-scenes.js';
import type { Scene } from '../report/scenes/scene.js';
import { resolveSampleOptions } from '../sample/options.js';
import { sample } from '../sample/sample.js';
import { findFile, formatOf, nameOf, type Source } from './dropped.js';
import type { Settings } from './settings.js';

/** What the page shows of a mesh that was opened, or of a result. */
export interface Shown {
  scene: Scene;
  /** One line on how it went. */
  status: string;
  tone: 'good' | 'note' | 'bad';
  facts?: [string, string][];
  warnings: string[];
  /** What can be downloaded. */
  product?: Mesh | PointSet;
}

async function read(source: Source, onWarning: Warn, watch: Watch): Promise<Mesh> {
  tick(watch, 'reading', 0);
  const { path, blob } = source.mesh;
  const bytesOf = async (file: Blob): Promise<Uint8Array> => new Uint8Array(await file.arrayBuffer());
  const loadResource = (name: string): Promise<Uint8Array> | undefined => {
    const found = findFile(source, name);
    return found && bytesOf(found.blob);
  };
  try {
    const mesh = await parseMesh(await bytesOf(blob), { format: formatOf(path), loadResource, onWarning });
    if (mesh.indices.length === 0) throw new DataError('there are points but no faces; this needs a surface');
    return mesh;
  } catch (error) {
    throw new DataError(`${nameOf(path)}: ${(error as Error).message}`);
  }
}

async function decodePicture(bytes: Uint8Array): Promise<Picture> {
  const image = await createImageBitmap(new Blob([bytes as BlobPart]), { colorSpaceConversion: 'none' });
  const { width, height } = image;
  const context = new OffscreenCanvas(width, height).getContext('2d')!;
  context.drawImage(image, 0, 0);
  return { width, height, channels: 4, data: context.getImageData(0, 0, width, height).data };
}

async function decodeTextures({ materials = [] }: Mesh, warn: Warn): Promise<void> {
  const pictures = new Map<Uint8Array, Picture | undefined>();
  for (const { texture } of materials) {
    if (!texture?.bytes) continue;
    const skip = (): undefined => {
      warn(`the texture "${texture.name}" was skipped: this browser cannot decode it`);
    };
    if (!pictures.has(texture.bytes)) pictures.set(texture.bytes, await decodePicture(texture.bytes).catch(skip));
    texture.picture = pictures.get(texture.bytes);
  }
}

function repairNotes(repairs: Repairs | undefined): string[] {
  const done = repairs && describeRepairs(repairs);
  return done ? [`to repair the input, bluemesh ${done}`] : [];
}

async function open(source: Source, watch: Watch): Promise<Shown> {
  const warnings: string[] = [];
  const mesh = await read(source, (message) => warnings.push(message), watch);
  const passed = source.others.filter(({ path }) => formatOf(path)).length;
  if (passed > 0) warnings.push(`the page takes one mesh at a time, and passed over ${counted(passed, 'other')}`);
  tick(watch, 'measuring', 0);
  const name = nameOf(source.mesh.path);
  return { scene: naming(name, () => meshScene(name, mesh)), status: '', tone: 'good', warnings };
}

async function remeshed(source: Source, { options, format }: Settings, watch: Watch): Promise<Shown> {
  const settings = { ...options, format: format as MeshFormat, ...watch };
  resolveRemeshOptions(settings);
  const notes: string[] = [];
  const input = await read(source, (message) => notes.push(message), watch);
  const result = naming(nameOf(source.mesh.path), () => remesh(input, settings));
  tick(watch, 'comparing', 0);
  const scene = meshScene('Result', result.mesh, input, { ...result, figures: result.quality });
  const warnings = [...notes, ...repairNotes(result.repairs), ...result.warnings];
  return { scene, status: scene.verdict!.headline, tone: scene.verdict!.tone, warnings, product: result.mesh };
}

async function sampled(source: Source, { options }: Settings, watch: Watch): Promise<Shown> {
  const settings = resolveSampleOptions({ ...options, ...watch });
  const notes: string[] = [];
  const warn = (message: string): void => void notes.push(message);
  const input = await read(source, warn, watch);
  await decodeTextures(input, warn);
  const samples = naming(nameOf(source.mesh.path), () => sample(input, settings));
  const { count, unmet, repairs } = samples;
  tick(watch, 'finding cells', 0);
  return {
    scene: pointsScene('Points', input, samples),
    status: `${counted(count, 'point')} placed${unmet.length > 0 ? ', but not every promise is kept' : ''}.`,
    tone: unmet.length > 0 ? 'bad' : 'good',
    facts: sampleFacts(samples),
    warnings: [...unmet, ...notes, ...samples.warnings, ...repairNotes(repairs)],
    product: samples,
  };
}

/** The format may be another than the run was checked for. */
function warnOfSpoiltFaces(mesh: Mesh, format: MeshFormat, warn: Warn): void {
  const positions = roundAsWritten(mesh.positions, format);
  if (positions === mesh.positions) return;
  const [before, after] = [mesh, { ...mesh, positions }].map((mesh) => measureShape(mesh));
  const spoilt = after.obtuse + after.degenerateFaces - before.obtuse - before.degenerateFaces;
  if (spoilt > 0)
    warn(`${format} holds single precision, which makes ${counted(spoilt, 'triangle')} obtuse or flat; try OBJ or PLY`);
}

/** A result as one file. A mesh with materials or textures beside it is a ZIP archive of them all. */
async function save(product: Mesh | PointSet, name: string): Promise<{ name: string; blob: Blob; warnings: string[] }> {
  const warnings: string[] = [];
  const onWarning = (message: string): void => void warnings.push(message);
  const [stem, format] = name.split(/\.(?=[^.]+$)/);
  const file = (called: string, bytes: Uint8Array) => ({ name: called, blob: new Blob([bytes as BlobPart]), warnings });
  if ('dim' in product) return file(name, serializePoints(product, format as PointFormat, { onWarning }));
  warnOfSpoiltFaces(product, format as MeshFormat, onWarning);
  const { bytes, companions } = await serializeMesh(product, format as MeshFormat, {
    name: stem.replace(/[\s#]+/g, '_'),
    onWarning,
  });
  if (Object.keys(companions).length === 0) return file(name, bytes);
  return file(`${stem}.zip`, zipSync({ [name]: bytes, ...companions }, { level: 1 }));
}

const FUNCTIONS = { open, remesh: remeshed, sample: sampled, save };

/** What the page can ask of a worker. */
export type Engine = typeof FUNCTIONS;

serve(FUNCTIONS);
