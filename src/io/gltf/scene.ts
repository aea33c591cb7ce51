// Which nodes a glTF file shows, and where.
import { Accessor, type GLTF, type mat4, MathUtils, type vec3, type vec4 } from '@gltf-transform/core';
import { DataError } from '../../core/errors.js';
import { grouped } from '../../core/numerals.js';
import { TRIANGLES } from '../convert/parts.js';
import { checkSize } from '../validate.js';
import { INSTANCING, type PlacedNode } from './document.js';
import { IDENTITY, type Matrix, type MorphLayout, multiply } from '../convert/pose.js';
import { toDoubles } from './read-primitive.js';
import { morphLayout } from './semantics.js';

/** The most primitives that the nodes of a scene may place. Each costs about a kilobyte while it is read. */
const MAX_PRIMITIVES = 1_000_000;

/** Picks the primitives that are read. */
export type Chooser = (primitive: GLTF.IMeshPrimitive) => boolean;

/** The nodes that have no parent. */
export function rootsOf({ nodes = [] }: GLTF.IGLTF): number[] {
  const children = new Set(nodes.flatMap((node) => node.children ?? []));
  return [...nodes.keys()].filter((node) => !children.has(node));
}

/** The nodes of the default scene that have a mesh, in the file's order. Without a scene, all that have one. */
export function shownNodes(json: GLTF.IGLTF): number[] {
  const { nodes = [], scenes = [], scene = 0 } = json;
  const shown = new Set((scenes[scene] ?? scenes[0])?.nodes);
  for (const node of shown) for (const child of nodes[node].children ?? []) shown.add(child);
  return [...nodes.keys()].filter((node) => nodes[node].mesh !== undefined && (shown.size === 0 || shown.has(node)));
}

const instancesOf = ({ extensions }: GLTF.INode): Record<string, number> | undefined =>
  (extensions?.[INSTANCING] as { attributes: Record<string, number> } | undefined)?.attributes;

/** How often a node draws its mesh. */
export function copyCount(node: GLTF.INode, { accessors = [] }: Pick<GLTF.IGLTF, 'accessors'>): number {
  const instances = instancesOf(node);
  return instances ? (accessors[Object.values(instances)[0]]?.count ?? 0) : 1;
}

/** Throws a `DataError` if the chosen primitives of `shown`, with all their copies, pass a limit. It reads no data. */
export function checkSceneSize(json: GLTF.IGLTF, shown: number[], isChosen: Chooser): void {
  const { nodes = [], meshes = [], accessors = [] } = json;
  const sizes = meshes.map(({ primitives }) => {
    const size = { primitives: 0, vertices: 0, faces: 0 };
    for (const { attributes, indices = attributes.POSITION, mode = TRIANGLES } of primitives.filter(isChosen)) {
      const { count } = accessors[indices];
      size.primitives++;
      size.vertices += accessors[attributes.POSITION].count;
      size.faces += mode === TRIANGLES ? Math.floor(count / 3) : mode > TRIANGLES ? Math.max(0, count - 2) : 0;
    }
    return size;
  });
  for (const kind of ['vertices', 'faces'] as const)
    checkSize(
      kind,
      shown.reduce((sum, node) => sum + copyCount(nodes[node], json) * sizes[nodes[node].mesh!][kind], 0),
    );
  const placed = shown.reduce((sum, node) => sum + sizes[nodes[node].mesh!].primitives, 0);
  if (placed > MAX_PRIMITIVES)
    throw new DataError(`${grouped(placed)} placed primitives are more than the limit of ${grouped(MAX_PRIMITIVES)}`);
}

function localMatrix({
  matrix,
  translation = [0, 0, 0],
  rotation = [0, 0, 0, 1],
  scale = [1, 1, 1],
}: GLTF.INode): Matrix {
  return matrix ?? MathUtils.compose(translation as vec3, rotation as vec4, scale as vec3, [...IDENTITY] as mat4);
}

/** The map from copy `copy` of an instanced node's mesh to the node. */
export function copyMatrix(node: GLTF.INode, accessors: Accessor[], copy: number): Matrix {
  const read = (key: string): number[] | undefined => accessors[instancesOf(node)?.[key] ?? -1]?.getElement(copy, []);
  return localMatrix({ translation: read('TRANSLATION'), rotation: read('ROTATION'), scale: read('SCALE') });
}

function worldMatrices(json: GLTF.IGLTF): Matrix[] {
  const { nodes = [] } = json;
  const matrices = nodes.map(localMatrix);
  const reached = rootsOf(json);
  for (const parent of reached) {
    for (const child of nodes[parent].children ?? []) {
      matrices[child] = multiply(matrices[parent], matrices[child]);
      reached.push(child);
    }
  }
  return matrices;
}

/** The poses of the nodes `shown`, and a distinct name for each: its own, its mesh's, or one made of its number. */
export function placeNodes(json: GLTF.IGLTF, accessors: Accessor[], shown: number[], isChosen: Chooser): PlacedNode[] {
  const { nodes = [], meshes = [], skins = [] } = json;
  const world = worldMatrices(json);
  const skeletons = skins.map(({ joints, inverseBindMatrices = -1 }) => {
    const inverses = accessors[inverseBindMatrices] && toDoubles(accessors[inverseBindMatrices]);
    return joints.map((joint, i) => multiply(world[joint] ?? IDENTITY, inverses?.subarray(16 * i) ?? IDENTITY));
  });
  const layouts: MorphLayout[] = [];
  const names = new Set<string>();
  return shown.map((node) => {
    const { mesh = 0, skin = -1, weights = meshes[mesh].weights ?? [] } = nodes[node];
    layouts[mesh] ??= morphLayout(meshes[mesh].primitives.filter(isChosen), (i) =>
      Accessor.getElementSize(json.accessors![i].type),
    );
    let name = String(nodes[node].name || meshes[mesh].name || `node${node}`);
    while (names.has(name)) name += `_${node}`;
    names.add(name);
    return { node, name, pose: { matrix: world[node], joints: skeletons[skin], morphs: layouts[mesh], weights } };
  });
}
