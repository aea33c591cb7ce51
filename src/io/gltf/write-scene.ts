// Gives each region of a mesh its node in the JSON of a glTF file: the one that it came from, or a new one.
import type { GLTF } from '@gltf-transform/core';
import type { Mesh } from '../../mesh/mesh.js';
import { nameOf, type Partition } from '../../mesh/regions/regions.js';
import { quoted } from '../bytes/text.js';
import type { Warn } from '../formats.js';
import { DRACO } from './codecs.js';
import { type GltfDocument, INSTANCING, isSurface, visitObjects } from './document.js';
import { IDENTITY, isInvertible, type Pose, rigidPose } from '../convert/pose.js';
import { rootsOf } from './scene.js';

/** A node that gets new triangles. */
export interface Assignment {
  node: number;
  pose: Pose;
  faces: number[];
}

const QUANTIZATION = 'KHR_mesh_quantization';
const FLOAT = 5126;

/** Names for a warning: the first few, and how many more there are. */
function few(names: string[]): string {
  const shown = names.slice(0, 5).map(quoted).join(', ');
  return names.length > 5 ? `${shown} and ${names.length - 5} more` : shown;
}

/** Adds a node to the default scene, with an empty mesh. */
function addNode(json: GLTF.IGLTF, name: string | undefined, origin: number[]): Omit<Assignment, 'faces'> {
  const scenes = (json.scenes ??= []);
  const scene = (scenes[(json.scene ??= 0)] ??= { nodes: [] });
  if (!scene.nodes?.length) scene.nodes = rootsOf(json);
  const mesh = (json.meshes ??= []).push({ name, primitives: [] }) - 1;
  const node = (json.nodes ??= []).push({ name, mesh, ...(origin.some(Boolean) && { translation: origin }) }) - 1;
  scene.nodes.push(node);
  const matrix = [...IDENTITY.slice(0, 12), ...origin, 1];
  return { node, pose: rigidPose(matrix) };
}

/** Takes a node's mesh away, with all that needs one. */
function emptyNode(json: GLTF.IGLTF, node: number): void {
  for (const key of ['mesh', 'skin', 'weights'] as const) delete json.nodes![node][key];
  for (const animation of json.animations ?? [])
    animation.channels = animation.channels.filter(({ target }) => target.node !== node || target.path !== 'weights');
  json.animations = json.animations?.filter(({ channels }) => channels.length > 0);
}

/** Gives each of the nodes `rebuilt` a mesh that no other node uses. */
function unshareMeshes({ nodes = [], meshes = [] }: GLTF.IGLTF, rebuilt: Set<number>): void {
  const taken = new Set(nodes.filter((_, node) => !rebuilt.has(node)).map(({ mesh }) => mesh));
  for (const node of rebuilt) {
    const { mesh = 0 } = nodes[node];
    if (taken.has(mesh)) nodes[node].mesh = meshes.push(structuredClone(meshes[mesh])) - 1;
    taken.add(mesh);
  }
}

/**
 * Sorts the faces of `mesh` into nodes of `json`, a copy of the source's. New nodes are translated by `origin`. A node
 * that is left without faces is assigned none if it has points or lines, and otherwise loses its mesh.
 */
export function assignNodes(
  json: GLTF.IGLTF,
  { placed }: GltfDocument,
  mesh: Mesh,
  partition: Partition | undefined,
  origin: number[],
  warn: Warn,
): Assignment[] {
  const facesOf = new Map<number, number[]>(mesh.indices.length === 0 ? [[-1, []]] : []);
  for (let face = 0; face < mesh.indices.length / 3; face++) {
    const region = partition?.ofFace[face] ?? -1;
    if (!facesOf.has(region)) facesOf.set(region, []);
    facesOf.get(region)!.push(face);
  }
  const old = new Map(placed.map((place) => [place.node, { ...place, faces: [] as number[] }]));
  const added: Assignment[] = [];
  for (const [index, faces] of [...facesOf].toSorted(([a], [b]) => a - b)) {
    const region = partition?.regions[index];
    const own = old.get(region?.node ?? (!partition && placed.length === 1 ? placed[0].node : -1));
    const name = region && nameOf(region);
    if (!own || faces.length === 0) added.push({ ...addNode(json, name, origin), faces });
    else own.faces = own.faces.concat(faces);
    if (own && name && name !== own.name) json.nodes![own.node].name = name;
  }

  const { nodes = [], meshes = [] } = json;
  const flat = [...old.values()].filter(({ pose }) => !isInvertible(pose));
  const posed = [...old.values()].filter(({ pose }) => isInvertible(pose));
  const report = (which: typeof posed, what: string): void => {
    if (which.length > 0) warn(`${what}: ${few(which.map(({ name }) => name))}`);
  };
  report(flat, 'nodes with a scale of 0 keep their old triangles');
  report(
    posed.filter(({ faces }) => faces.length === 0),
    'nodes that have no triangle left',
  );
  report(
    posed.filter(({ node }) => nodes[node].extensions?.[INSTANCING]),
    'the instances of these nodes became one mesh each',
  );
  for (const { node, faces, pose } of posed) {
    delete nodes[node].extensions?.[INSTANCING];
    if (pose.joints && !mesh.attributes?.joints?.blend) delete nodes[node].skin;
    if (faces.length === 0 && meshes[nodes[node].mesh!].primitives.every(isSurface)) emptyNode(json, node);
  }
  const rebuilt = posed.filter(({ node }) => nodes[node].mesh !== undefined);
  unshareMeshes(json, new Set(rebuilt.map(({ node }) => node)));
  return [...rebuilt, ...added];
}

/** The extension of a primitive that still holds when its triangles change. */
export const VARIANTS = 'KHR_materials_variants';

/** Removes the extensions that point into the old buffers in ways that are not known here, and names them. */
export function dropBoundExtensions(json: GLTF.IGLTF, warn: Warn): void {
  visitObjects(json, (extensions, key) => {
    if (key !== 'extensions') return;
    for (const [name, content] of Object.entries(extensions)) {
      if (name === DRACO || !/"(\w*bufferView|\w*accessors?|propertyTables)":/i.test(JSON.stringify(content) ?? ''))
        continue;
      warn(`the extension ${quoted(name)} was left out, since it refers to the old buffers`);
      delete extensions[name];
    }
  });
}

/** Makes the lists of extensions say what the finished JSON uses, and removes the empty lists that glTF forbids. */
export function declareExtensions(json: GLTF.IGLTF): void {
  const used = new Set<string>();
  visitObjects(json, (extensions, key, holder) => {
    if (key !== 'extensions') return;
    for (const name of Object.keys(extensions)) if (extensions[name]) used.add(name);
    if (!Object.values(extensions).some(Boolean)) delete holder.extensions;
  });
  // Quantisation has no object of its own. It shows in the types of the primitives that were not rebuilt.
  const isQuantized = ([semantic, accessor]: [string, number]): boolean =>
    /^(POSITION|NORMAL|TANGENT|TEXCOORD)/.test(semantic) && json.accessors![accessor].componentType !== FLOAT;
  const primitives = json.meshes?.flatMap((mesh) => mesh.primitives) ?? [];
  if (
    json.extensionsUsed?.includes(QUANTIZATION) &&
    primitives.some(({ attributes }) => Object.entries(attributes).some(isQuantized))
  )
    used.add(QUANTIZATION);
  json.extensionsRequired = [...new Set(json.extensionsRequired)].filter((name) => used.has(name));
  json.extensionsUsed = [...used].toSorted();
  for (const holder of [json, ...(json.scenes ?? [])] as unknown as Record<string, unknown>[])
    for (const [key, list] of Object.entries(holder))
      if (key !== 'extras' && Array.isArray(list) && list.length === 0) delete holder[key];
}
