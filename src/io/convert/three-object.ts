// A three.js object, with all that hangs below it, as one mesh. three.js is never imported: objects are known by their fields.
import { DataError } from '../../core/errors.js';
import { measureFaces } from '../../geometry/vectors.js';
import type { Material, Picture, Texture, Wrap } from '../../mesh/material.js';
import type { Mesh } from '../../mesh/mesh.js';
import { RegionCollector } from '../../mesh/regions/regions.js';
import { toSrgb } from './color.js';
import { joinParts, transformPart } from './parts.js';
import { fromGeometry, type ThreeGeometry } from './three-geometry.js';

/** A three.js `Object3D`: a mesh, a group or a scene. */
export interface ThreeObject {
  /** The mark by which it is known. */
  isObject3D: boolean;
  /** It may be empty. */
  name: string;
  /** Whether it is drawn. */
  visible: boolean;
  /** The objects below it. */
  children: readonly ThreeObject[];
  /** Its place in the scene: 16 numbers, column by column. */
  matrixWorld: { elements: ArrayLike<number> };
  /** Brings `matrixWorld` up to date, and if asked those of its parents and children. */
  updateWorldMatrix(updateParents: boolean, updateChildren: boolean): void;
  /** Brings `matrixWorld` up to date, here and below. */
  updateMatrixWorld(force?: boolean): void;
}

interface Vector {
  x: number;
  y: number;
  z: number;
  clone(): Vector;
}

interface ThreeTexture {
  name: string;
  image?: { width: number; height: number; data?: unknown } | null;
  flipY: boolean;
  wrapS: number;
  wrapT: number;
  offset: Vector;
  repeat: Vector;
  rotation: number;
  channel?: number;
}

interface ThreeMaterial {
  name: string;
  color?: { r: number; g: number; b: number };
  opacity: number;
  transparent: boolean;
  vertexColors: boolean;
  roughness?: number;
  metalness?: number;
  map?: ThreeTexture | null;
}

interface ThreeMesh extends ThreeObject {
  geometry: ThreeGeometry;
  material: ThreeMaterial | ThreeMaterial[];
  position: Vector;
  isSkinnedMesh?: boolean;
  morphTargetInfluences?: number[];
  getVertexPosition(index: number, target: Vector): Vector;
  /** Of an `InstancedMesh`. */
  instanceMatrix?: { array: ArrayLike<number> };
  count?: number;
}

/** By the values of three.js's constants. */
const WRAPS: Record<number, Wrap> = { 1000: 'repeat', 1001: 'clamp', 1002: 'mirror' };

function visibleMeshes(root: ThreeObject): ThreeMesh[] {
  const meshes: ThreeMesh[] = [];
  const visit = (object: ThreeObject): void => {
    if ('isBatchedMesh' in object)
      throw new DataError('a BatchedMesh cannot be read; pass the meshes that it was made of');
    // Wide lines are meshes only in how they are drawn.
    if ('isMesh' in object && !('isLineSegments2' in object)) meshes.push(object as unknown as ThreeMesh);
    for (const child of object.children) if (child.visible) visit(child);
  };
  visit(root);
  return meshes;
}

/**
 * The three.js materials of an object's visible meshes, each once. They are in the order of the groups that
 * `toGeometry` gives a remesh of the object, so `new THREE.Mesh(geometry, materialsOf(object))` looks as it did.
 */
// oxlint-disable-next-line typescript/no-unnecessary-type-parameters -- the caller names three.js's own type
export function materialsOf<Each = never>(object: ThreeObject): Each[] {
  return [...new Set(visibleMeshes(object).flatMap(({ material }) => material))] as Each[];
}

/** Undefined for a picture that is compressed, not yet loaded or from another origin, or where there is no canvas. */
function pixelsOf({ image }: ThreeTexture): Picture | undefined {
  if (!image?.width) return undefined;
  const { width, height, data } = image;
  if (data instanceof Uint8Array || data instanceof Uint8ClampedArray)
    return { width, height, channels: data.length / width / height, data };
  try {
    const context = new OffscreenCanvas(width, height).getContext('2d')!;
    context.drawImage(image as ImageBitmap, 0, 0);
    return { width, height, channels: 4, data: context.getImageData(0, 0, width, height).data };
  } catch {
    return undefined;
  }
}

function textureOf(map: ThreeTexture): Texture {
  const { name, offset, repeat, flipY, wrapS, wrapT } = map;
  // Without flipY, v counts from the picture's first row.
  const transform = {
    offset: [offset.x, flipY ? offset.y : 1 - offset.y],
    scale: [repeat.x, flipY ? repeat.y : -repeat.y],
  };
  let picture: Picture | undefined;
  // Reading pixels back is slow, and only sampling needs them. So that waits until they are asked for.
  return Object.defineProperty(
    { name: name || 'texture', wrap: [WRAPS[wrapS], WRAPS[wrapT]] as const, transform },
    'picture',
    { get: () => (picture ??= pixelsOf(map)) },
  );
}

function materialOf(source: ThreeMaterial, index: number, textures: Map<ThreeTexture, Texture>): Material {
  const { name, color, opacity, transparent, roughness, metalness, map } = source;
  const isPlain = map && map.rotation === 0 && !map.channel;
  if (isPlain && !textures.has(map)) textures.set(map, textureOf(map));
  return {
    name: name || `material${index + 1}`,
    ...(color && { color: [...[color.r, color.g, color.b].map(toSrgb), transparent ? opacity : 1] }),
    ...(roughness !== undefined && { roughness, metallic: metalness }),
    ...(isPlain && { texture: textures.get(map) }),
    ...(map && !isPlain && { untranslated: ['a texture that is turned or on a second UV set'] }),
  };
}

/** The mesh in its own frame and its present pose, with each face's place in `materials`. */
function localPart(object: ThreeMesh, materials: Map<ThreeMaterial, number>): Mesh {
  const { positions, indices, attributes: given = {} } = fromGeometry(object.geometry);
  // The pose is baked in, and tangents would no longer fit the new faces.
  const { skinIndex: _joints, skinWeight: _weights, tangent: _tangent, ...attributes } = given;
  if (object.isSkinnedMesh || object.morphTargetInfluences?.some(Boolean)) {
    const point = object.position.clone();
    for (let v = 0; v < positions.length / 3; v++) {
      object.getVertexPosition(v, point);
      [positions[3 * v], positions[3 * v + 1], positions[3 * v + 2]] = [point.x, point.y, point.z];
    }
    attributes.normal &&= { on: 'vertex', size: 3, data: posedNormals(positions, indices) };
  }
  const own = [object.material].flat();
  if (!own.some(({ vertexColors }) => vertexColors)) delete attributes.color;
  const groups = Array.isArray(object.material) ? attributes.material?.data : undefined;
  const data = new Float64Array(indices.length / 3).map((_, face) => materials.get(own[groups?.[face] ?? 0]) ?? -1);
  return { positions, indices, attributes: { ...attributes, material: { on: 'face', size: 1, data } } };
}

/** Not yet of unit length: `transformPart` sees to that. */
function posedNormals(positions: Float64Array, indices: Uint32Array): Float64Array {
  const normals = new Float64Array(positions.length);
  const { normals: ofFace, areas } = measureFaces(positions, indices);
  for (let h = 0; h < indices.length; h++) {
    const face = Math.floor(h / 3);
    for (let k = 0; k < 3; k++) normals[3 * indices[h] + k] += areas[face] * ofFace[3 * face + k];
  }
  return normals;
}

/**
 * The visible meshes of `root` as one, in world coordinates and in their present pose, with every instance. Materials
 * are listed as by `materialsOf`, and the meshes' names become regions.
 */
export function fromObject(root: ThreeObject): Mesh {
  root.updateWorldMatrix(true, false);
  root.updateMatrixWorld(true);
  const objects = visibleMeshes(root).filter(({ geometry }) => 'position' in geometry.attributes);
  const materials = new Map(materialsOf<ThreeMaterial>(root).map((material, i) => [material, i]));
  const regions = new RegionCollector();
  const parts = objects.flatMap((object) => {
    const local = localPart(object, materials);
    const { name, instanceMatrix, count = 1 } = object;
    const placed = Array.from({ length: instanceMatrix ? count : 1 }, (_, i) => {
      if (!instanceMatrix) return local;
      return transformPart(
        structuredClone(local),
        Array.from({ length: 16 }, (__, k) => instanceMatrix.array[16 * i + k]),
      );
    });
    regions.enter(name ? { name } : undefined);
    regions.add((placed.length * local.indices.length) / 3);
    return placed.map((part) => transformPart(part, Array.from(object.matrixWorld.elements)));
  });
  if (parts.length === 0) throw new DataError('the three.js object has no visible mesh');
  const textures = new Map<ThreeTexture, Texture>();
  return {
    ...regions.attach(joinParts(parts)),
    materials: [...materials].map(([material, i]) => materialOf(material, i, textures)),
  };
}
