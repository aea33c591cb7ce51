import type { Accessor, GLTF } from '@gltf-transform/core';
import { DataError } from '../../core/errors.js';
import { grouped } from '../../core/numerals.js';
import type { Attribute, Mesh } from '../../mesh/mesh.js';
import { faceLabels } from '../../mesh/regions/regions.js';
import { completeNormals, joinParts, POINTS } from '../convert/parts.js';
import type { LoadResource, Warn } from '../formats.js';
import { toDocument } from './carry.js';
import { blamingGltf, type GltfDocument, type GltfFile, INSTANCING, isSurface, type PlacedNode } from './document.js';
import { openGltf } from './open.js';
import { multiply, toWorld } from '../convert/pose.js';
import { baseTextureOf, readMaterial } from './read-materials.js';
import { readPrimitive } from './read-primitive.js';
import { checkSceneSize, type Chooser, copyCount, copyMatrix, placeNodes, shownNodes } from './scene.js';
import { bindingOf } from './semantics.js';

/** The most numbers that the morph targets of a scene may take up: 8 GB. Every vertex has room for them. */
const MAX_MORPH_NUMBERS = 1e9;

/** The `count` copies of `part`, whose attributes are on its vertices, as one mesh. `place` moves each, in place. */
function repeat(part: Mesh, count: number, place: (copy: Mesh, index: number) => void): Mesh {
  const tile = <T extends Float64Array | Uint32Array>(from: T, to: T): T => {
    for (let i = 0; i < count; i++) to.set(from, i * from.length);
    return to;
  };
  const mapped = (mesh: Mesh, change: (data: Float64Array) => Float64Array): Omit<Mesh, 'indices'> => ({
    positions: change(mesh.positions),
    attributes: Object.fromEntries(
      Object.entries(mesh.attributes ?? {}).map(([name, values]) => [name, { ...values, data: change(values.data) }]),
    ),
  });
  const whole: Mesh = {
    ...mapped(part, (data) => tile(data, new Float64Array(count * data.length))),
    indices: tile(part.indices, new Uint32Array(count * part.indices.length)),
  };
  for (let i = 0; i < count; i++) {
    const share = <T extends Float64Array | Uint32Array>(data: T): T =>
      data.subarray((i * data.length) / count, ((i + 1) * data.length) / count) as T;
    const indices = share(whole.indices);
    place({ ...mapped(whole, share), indices }, i);
    for (let k = 0; k < indices.length; k++) indices[k] += (i * part.positions.length) / 3;
  }
  return whole;
}

/** One primitive of a node, in the world. */
function placePrimitive(
  json: GLTF.IGLTF,
  accessors: Accessor[],
  { node, pose }: PlacedNode,
  primitive: GLTF.IMeshPrimitive,
): Mesh {
  const base = bindingOf(baseTextureOf(json.materials?.[primitive.material ?? -1]));
  const part = readPrimitive(primitive, accessors, base, pose);
  const entry = json.nodes![node];
  if (entry.extensions?.[INSTANCING])
    return repeat(part, copyCount(entry, json), (copy, i) =>
      toWorld(copy, { ...pose, matrix: multiply(pose.matrix, copyMatrix(entry, accessors, i)) }),
    );
  toWorld(part, pose);
  return part;
}

function checkMorphSize(
  { nodes = [], meshes = [], accessors = [] }: GLTF.IGLTF,
  placed: PlacedNode[],
  isChosen: Chooser,
): void {
  let [vertices, widest] = [0, 0];
  for (const { node, pose } of placed) {
    widest = Math.max(widest, pose.morphs.count * pose.morphs.stride);
    const copies = copyCount(nodes[node], { accessors });
    for (const { attributes } of meshes[nodes[node].mesh!].primitives.filter(isChosen))
      vertices += copies * accessors[attributes.POSITION].count;
  }
  if (vertices * widest > MAX_MORPH_NUMBERS)
    throw new DataError(
      `the morph targets need ${grouped(vertices * widest)} numbers, more than the limit of ${grouped(MAX_MORPH_NUMBERS)}`,
    );
}

async function readScene(file: GltfFile, warn: Warn): Promise<Mesh> {
  const { json } = file;
  const { nodes = [], meshes = [], materials = [] } = json;
  const all = shownNodes(json);
  const drawn = [...new Set(all.map((node) => nodes[node].mesh!))]
    .flatMap((mesh) => meshes[mesh].primitives)
    .filter(({ attributes }) => attributes.POSITION !== undefined);
  const hasFaces = drawn.some(isSurface);
  const isChosen: Chooser = hasFaces
    ? isSurface
    : ({ attributes, mode }) => attributes.POSITION !== undefined && mode === POINTS;
  if (!drawn.every(isChosen)) warn('primitives of points or lines were skipped');
  checkSceneSize(json, all, isChosen);

  const accessors = (await toDocument({ ...file, json: { ...json, animations: [] } })).getRoot().listAccessors();
  const isRead = meshes.map(({ primitives }) => primitives.some(isChosen));
  const placed = placeNodes(
    json,
    accessors,
    all.filter((node) => isRead[nodes[node].mesh!]),
    isChosen,
  );
  checkMorphSize(json, placed, isChosen);
  const isNamed = ({ node }: PlacedNode): boolean => Boolean(nodes[node].name || meshes[nodes[node].mesh!].name);
  const hasRegions = hasFaces && (placed.length > 1 || placed.some(isNamed));
  const parts = placed.flatMap((place, region) =>
    meshes[nodes[place.node].mesh!].primitives.filter(isChosen).map((primitive) => {
      const part = placePrimitive(json, accessors, place, primitive);
      const everywhere = (value: number): Float64Array => new Float64Array(part.indices.length / 3).fill(value);
      const attributes: Record<string, Attribute> = { ...part.attributes };
      const { material = -1 } = primitive;
      if (materials[material]) attributes.material = { on: 'face', size: 1, data: everywhere(material) };
      if (hasRegions) attributes.region = faceLabels(everywhere(region));
      return { ...part, attributes };
    }),
  );
  const mesh = completeNormals(joinParts(parts));
  if (mesh.attributes?.material) mesh.materials = materials.map((_, i) => readMaterial(file, i));
  if (hasRegions) mesh.regions = placed.map(({ name, node }) => ({ name, node }));
  const document: GltfDocument = { ...file, format: 'gltf', placed };
  return hasFaces ? { ...mesh, document } : mesh;
}

/**
 * Reads the scene of a glTF 2 or GLB file as one mesh, in world coordinates and in the pose that it has before any
 * animation. Each node is a region. The rest of the file goes along as the mesh's `document`.
 */
export function readGltf(bytes: Uint8Array, load: LoadResource | undefined, warn: Warn): Promise<Mesh> {
  return blamingGltf('not valid glTF', async () => readScene(await openGltf(bytes, load, warn), warn));
}
