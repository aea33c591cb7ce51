import {
  type Accessor,
  type Document,
  type GLTF,
  type mat4,
  MathUtils,
  type Node,
  type Primitive,
  type vec3,
  type vec4,
} from '@gltf-transform/core';
import { DataError } from '../../core/errors.js';
import { normalizeRows } from '../../geometry/vectors.js';
import type { Attribute, Material, Mesh } from '../../mesh/mesh.js';
import { convertColors, toSrgb } from '../convert/color.js';
import type { LoadResource, Warn } from '../formats.js';
import { createIo } from './codecs.js';
import { openGltf } from './check.js';
import { joinParts, listTriangles, ownCorners, POINTS, transformPart, TRIANGLES } from '../convert/parts.js';
import { checkMesh, checkSize } from '../validate.js';

interface Source {
  json: GLTF.IGLTF;
  document: Document;
}

function toDoubles(accessor: Accessor): Float64Array {
  const array: ArrayLike<number> | null = accessor.getArray();
  const values = array ? new Float64Array(array) : new Float64Array(accessor.getCount() * accessor.getElementSize());
  const type = accessor.getComponentType();
  return accessor.getNormalized() ? values.map((value) => MathUtils.decodeNormalizedInt(value, type)) : values;
}

/** Applies KHR_texture_transform, and moves the origin from the top left to the bottom left. */
function toUvs(data: Float64Array, transform: unknown): Float64Array {
  const {
    offset = [0, 0],
    scale = [1, 1],
    rotation = 0,
  } = (transform ?? {}) as { offset?: number[]; scale?: number[]; rotation?: number };
  const [cos, sin] = [Math.cos(rotation), Math.sin(rotation)];
  for (let i = 0; i < data.length; i += 2) {
    const u = data[i] * scale[0];
    const v = data[i + 1] * scale[1];
    data[i] = offset[0] + cos * u + sin * v;
    data[i + 1] = 1 - (offset[1] - sin * u + cos * v);
  }
  return data;
}

function readPrimitive(primitive: Primitive, { json, document }: Source): Mesh {
  const material = document.getRoot().listMaterials().indexOf(primitive.getMaterial()!);
  const texture = json.materials?.[material]?.pbrMetallicRoughness?.baseColorTexture;
  const attributes: Record<string, Attribute> = {};
  for (const semantic of primitive.listSemantics()) {
    const accessor = primitive.getAttribute(semantic)!;
    const size = accessor.getElementSize();
    const add = (name: string, convert: (data: Float64Array) => Float64Array): void => {
      attributes[name] = { on: 'vertex', size, data: convert(toDoubles(accessor)) };
    };
    if (semantic === 'NORMAL' && size === 3) add('normal', normalizeRows);
    else if (semantic === 'COLOR_0' && (size === 3 || size === 4))
      add('color', (data) => convertColors(data, size, toSrgb));
    else if (semantic === `TEXCOORD_${texture?.texCoord ?? 0}` && size === 2)
      add('uv', (data) => toUvs(data, texture?.extensions?.KHR_texture_transform));
    else if (/^_(?!(normal|color|uv|material)$)./i.test(semantic)) add(semantic.slice(1).toLowerCase(), (data) => data);
  }
  const position = primitive.getAttribute('POSITION')!;
  if (position.getElementSize() !== 3) throw new DataError('a POSITION accessor is not of type VEC3');
  const order = primitive.getIndices()?.getArray();
  const vertices = order ? new Uint32Array(order) : ownCorners(position.getCount());
  const indices = listTriangles(vertices, primitive.getMode());
  if (material >= 0)
    attributes.material = {
      on: 'face',
      size: 1,
      data: new Float64Array(Math.floor(indices.length / 3)).fill(material),
    };
  return checkMesh({ positions: toDoubles(position), indices, attributes });
}

/** The world matrix of each copy of a node's mesh: one, or as many as EXT_mesh_gpu_instancing lists. */
function placements(node: Node, index: number, { json, document }: Source): mat4[] {
  const instancing = json.nodes?.[index]?.extensions?.EXT_mesh_gpu_instancing as
    { attributes: Record<string, number> } | undefined;
  if (!instancing) return [node.getWorldMatrix()];
  const accessors = document.getRoot().listAccessors();
  const [move, turn, scale] = ['TRANSLATION', 'ROTATION', 'SCALE'].map(
    (key) => accessors[instancing.attributes[key]] as Accessor | undefined,
  );
  return Array.from({ length: (move ?? turn ?? scale)?.getCount() ?? 0 }, (_, i) => {
    const copy = document.createNode();
    if (move) copy.setTranslation(move.getElement(i, []) as unknown as vec3);
    if (turn) copy.setRotation(turn.getElement(i, []) as unknown as vec4);
    if (scale) copy.setScale(scale.getElement(i, []) as unknown as vec3);
    node.addChild(copy);
    return copy.getWorldMatrix();
  });
}

/** Each primitive of the scene, with the matrix that places it. A file without a scene gives all its meshes. */
function listInstances(source: Source): { primitive: Primitive; matrix: mat4 }[] {
  const root = source.document.getRoot();
  if (root.listNodes().length === 0) for (const mesh of root.listMeshes()) source.document.createNode().setMesh(mesh);
  const shown = new Set<Node>();
  (root.getDefaultScene() ?? root.listScenes().at(0))?.traverse((node) => shown.add(node));
  return root.listNodes().flatMap((node, index) => {
    const primitives = shown.size > 0 && !shown.has(node) ? [] : (node.getMesh()?.listPrimitives() ?? []);
    if (primitives.length === 0) return [];
    return placements(node, index, source).flatMap((matrix) =>
      primitives.filter((primitive) => primitive.getAttribute('POSITION')).map((primitive) => ({ primitive, matrix })),
    );
  });
}

function listMaterials(document: Document): Material[] {
  return document
    .getRoot()
    .listMaterials()
    .map((material, i) => {
      const texture = material.getBaseColorTexture();
      const bytes = texture?.getImage();
      return {
        name: String(material.getName() || `material${i + 1}`),
        color: [...convertColors(material.getBaseColorFactor().slice(0, 4).map(Number), 4, toSrgb)],
        ...(texture && {
          texture: { name: String(texture.getName() || `texture${i + 1}`), ...(bytes?.length && { bytes }) },
        }),
      };
    });
}

function readScene(source: Source, warn: Warn): Mesh {
  const instances = listInstances(source);
  const surfaces = instances.filter(({ primitive }) => primitive.getMode() >= TRIANGLES);
  const chosen = surfaces.length > 0 ? surfaces : instances.filter(({ primitive }) => primitive.getMode() === POINTS);
  if (chosen.length < instances.length) warn('primitives of points or lines were skipped');
  if (source.json.skins?.length) warn('skins are not applied: the mesh is read in its bind pose');
  const total = (count: (primitive: Primitive) => number): number =>
    chosen.reduce((sum, { primitive }) => sum + count(primitive), 0);
  checkSize(
    'vertices',
    total((primitive) => primitive.getAttribute('POSITION')!.getCount()),
  );
  checkSize(
    'faces',
    total((primitive) => Math.floor((primitive.getIndices()?.getCount() ?? 0) / 3)),
  );
  const mesh = joinParts(
    chosen.map(({ primitive, matrix }) => transformPart(readPrimitive(primitive, source), matrix)),
  );
  return mesh.attributes?.material ? { ...mesh, materials: listMaterials(source.document) } : mesh;
}

/** Reads the scene of a glTF 2 or GLB file as one mesh, in world coordinates. */
export async function readGltf(bytes: Uint8Array, load: LoadResource | undefined, warn: Warn): Promise<Mesh> {
  try {
    const opened = await openGltf(bytes, load, warn);
    const document = await (await createIo(opened.json)).readJSON(opened);
    return readScene({ json: opened.json, document }, warn);
  } catch (error) {
    // JSON of the wrong shape can trip any step, ours or the library's.
    if (error instanceof DataError) throw error;
    throw new DataError(`not valid glTF (${(error as Error).message})`, { cause: error });
  }
}
