import type { Accessor, Document, GLTF, Primitive } from '@gltf-transform/core';
import { joined } from '../../core/arrays.js';
import { DataError } from '../../core/errors.js';
import { boxAround, sidesOf } from '../../geometry/boxes.js';
import type { Attribute, Mesh } from '../../mesh/mesh.js';
import { encodeText, quoted } from '../bytes/text.js';
import { attributeIf } from '../convert/corners.js';
import { partOf, POINTS } from '../convert/parts.js';
import { type Encoded, type Warn, warnOfDropped } from '../formats.js';
import { regionsToWrite, warnOfCreases } from '../regions.js';
import { checkRounding, gltfOrigin } from '../rounding.js';
import { sameField } from '../textures.js';
import { fromDocument, toDocument } from './carry.js';
import { DRACO } from './codecs.js';
import { blamingGltf, documentOf, type GltfDocument, type GltfFile, isSurface } from './document.js';
import { type Pose, scaleOf } from '../convert/pose.js';
import { baseTextureOf } from './read-materials.js';
import { attributeName, bindingOf } from './semantics.js';
import { writeMaterials } from './write-materials.js';
import { columns, type LocalPart, storableAttributes, toPrimitive } from './write-primitive.js';
import { assignNodes, declareExtensions, dropBoundExtensions, VARIANTS } from './write-scene.js';

const NO_SOURCE: GltfDocument = {
  format: 'gltf',
  json: { asset: { version: '2.0' } },
  buffers: [],
  images: [],
  placed: [],
};
const TYPES: GLTF.AccessorType[] = ['SCALAR', 'VEC2', 'VEC3', 'VEC4'];
/** The types that a vertex attribute may have besides floats. */
const INTEGER_ARRAYS = { int8: Int8Array, uint8: Uint8Array, int16: Int16Array, uint16: Uint16Array };

/** The new primitives of one mesh of the file, each with the fields that go into its JSON as they are. */
interface Rebuilt {
  node: number;
  pose: Pose;
  parts: { part: LocalPart; fields: Partial<GLTF.IMeshPrimitive> }[];
}

/** The names of the attributes that reading `source` gave. */
function attributesRead({ json: { nodes = [], meshes = [], materials = [] }, placed }: GltfDocument): Set<string> {
  const names = new Set(placed.some(({ pose }) => pose.morphs.stride > 0) ? ['morphs'] : []);
  for (const { node } of placed) {
    for (const { attributes, material = -1 } of meshes[nodes[node].mesh!].primitives.filter(isSurface)) {
      const base = bindingOf(baseTextureOf(materials[material]));
      for (const semantic of Object.keys(attributes)) names.add(attributeName(semantic, base) ?? '');
      if (`TEXCOORD_${base.set}` in attributes) names.add('uv');
    }
  }
  return names;
}

/** What a new primitive inherits from those whose place it takes. */
function inheritedFields(templates: GLTF.IMeshPrimitive[], warn: Warn): Partial<GLTF.IMeshPrimitive> {
  const [fields, ...others] = templates.map(({ extras, extensions = {} }) => {
    for (const name of Object.keys(extensions))
      if (name !== VARIANTS && name !== DRACO)
        warn(`the extension ${quoted(name)} was left out, since it describes the old triangles`);
    return { extras, extensions: { [VARIANTS]: extensions[VARIANTS] } };
  });
  if (others.some((other) => !sameField(other, fields)))
    warn('primitives of one mesh and material were joined, and keep the variants and extras of the first');
  return fields;
}

/** Turns the faces of `mesh` into primitives, and prepares `file`, a copy of `source`, for them. */
async function rebuild(file: GltfFile, source: GltfDocument, mesh: Mesh, warn: Warn): Promise<Rebuilt[]> {
  const { json } = file;
  const fromSource = attributesRead(source);
  const partition = regionsToWrite(mesh);
  const { material, region, joints, morphs } = mesh.attributes ?? {};
  const ofFace = mesh.materials?.length ? attributeIf(mesh, 'material', [1], ['face'])?.data : undefined;
  const structural = [ofFace && material, partition?.attribute === 'region' ? region : undefined];
  const deforming = [
    source !== NO_SOURCE && joints?.blend ? joints : undefined,
    fromSource.has('morphs') ? morphs : undefined,
  ];
  const pick = (test: (attribute: Attribute) => boolean): Record<string, Attribute> =>
    Object.fromEntries(Object.entries(mesh.attributes ?? {}).filter(([, attribute]) => test(attribute)));
  const plain = pick((attribute) => !structural.includes(attribute) && !deforming.includes(attribute));
  warnOfDropped(
    'glTF',
    plain,
    Object.values(plain).filter(({ size }) => size <= 4),
    warn,
  );
  const attributes = {
    ...storableAttributes({ ...mesh, attributes: plain }, warn),
    ...pick((attribute) => deforming.includes(attribute)),
  };
  const whole: Mesh = { positions: mesh.positions, indices: mesh.indices, attributes };

  const materials = writeMaterials(file, source, mesh.materials ?? [], attributes.uv?.size === 2, warn);
  const rebuilt: Rebuilt[] = [];
  for (const { node, pose, faces } of assignNodes(json, source, mesh, partition, gltfOrigin(mesh.positions), warn)) {
    const groups = new Map<number, number[]>(mesh.indices.length === 0 && !source.json.nodes?.[node] ? [[-1, []]] : []);
    for (const face of faces) {
      const index = ofFace && materials[ofFace[face]] ? ofFace[face] : -1;
      if (!groups.has(index)) groups.set(index, []);
      groups.get(index)!.push(face);
    }
    const old = json.meshes![json.nodes![node].mesh!].primitives.filter(isSurface);
    const parts: Rebuilt['parts'] = [];
    const uses = (number: number) => (primitive: GLTF.IMeshPrimitive) =>
      source.json.materials?.[primitive.material ?? -1] === materials[number]?.original;
    // Primitives are drawn in order, so they keep it.
    const place = (number: number): number => old.findIndex(uses(number));
    for (const [number, group] of [...groups].toSorted(([a], [b]) => place(a) - place(b) || a - b)) {
      const { index, original } = materials[number] ?? {};
      const same = old.filter(uses(number));
      const templates = same.length > 0 ? same : old;
      const target = {
        pose,
        templates,
        material: json.materials?.[index],
        base: bindingOf(baseTextureOf(original)),
        fromSource,
      };
      // A mesh that makes one primitive keeps the order of its vertices.
      const part = 3 * group.length === mesh.indices.length ? structuredClone(whole) : partOf(whole, group);
      parts.push({
        part: await toPrimitive(part, target, warn),
        fields: { ...inheritedFields(same, warn), material: index },
      });
    }
    rebuilt.push({ node, pose, parts });
  }
  return rebuilt;
}

/** The most that single precision moves a coordinate of these primitives, in the world's units. */
function roundingShift({ pose, parts }: Rebuilt): number {
  let shift = 0;
  for (const { part } of parts)
    for (const value of part.positions) shift = Math.max(shift, Math.abs(Math.fround(value) - value));
  return shift * scaleOf(pose);
}

/** Moves a rigid mesh that lies far from its node's origin into a child node near it, where it keeps more digits. */
function recentre({ nodes = [], meshes = [] }: GLTF.IGLTF, rebuilt: Rebuilt): void {
  const { node, pose, parts } = rebuilt;
  const { mesh = 0 } = nodes[node];
  if (pose.joints || pose.morphs.count > 0 || !meshes[mesh].primitives.every(isSurface)) return;
  const translation = gltfOrigin(joined(parts.map(({ part }) => part.positions)));
  if (!translation.some(Boolean)) return;
  for (const { part } of parts) part.positions = part.positions.map((value, i) => value - translation[i % 3]);
  rebuilt.node = nodes.push({ mesh, translation }) - 1;
  (nodes[node].children ??= []).push(rebuilt.node);
  delete nodes[node].mesh;
}

function createPrimitive(
  document: Document,
  { part, fields }: Rebuilt['parts'][number],
  { morphs: layout }: Pose,
): Primitive {
  const accessor = ({ size, data, type }: Pick<Attribute, 'size' | 'data' | 'type'>): Accessor => {
    const Stored = INTEGER_ARRAYS[type as keyof typeof INTEGER_ARRAYS] ?? Float32Array;
    return document
      .createAccessor()
      .setType(TYPES[size - 1])
      .setArray(new Stored(data));
  };
  const count = part.positions.length / 3;
  const { morphs, ...attributes } = part.attributes;
  const primitive = document
    .createPrimitive()
    .setExtras(fields)
    .setAttribute('POSITION', accessor({ size: 3, data: part.positions }));
  for (const [semantic, attribute] of Object.entries(attributes)) primitive.setAttribute(semantic, accessor(attribute));
  // The largest number of a type is reserved.
  const indices = count < 0xffff ? new Uint16Array(part.indices) : new Uint32Array(part.indices);
  if (indices.length === 0) primitive.setMode(POINTS);
  else primitive.setIndices(document.createAccessor().setArray(indices));
  for (let i = 0; i < layout.count; i++) {
    const target = document.createPrimitiveTarget();
    for (const { semantic, size, offset } of layout.fields.filter((field) => primitive.getAttribute(field.semantic))) {
      const shifts = morphs
        ? columns(morphs, i * layout.stride + offset, size)
        : { size, data: new Float64Array(count * size) };
      target.setAttribute(semantic, accessor(shifts));
    }
    if (target.listSemantics().length === 0)
      target.setAttribute('POSITION', accessor({ size: 3, data: new Float64Array(3 * count) }));
    primitive.addTarget(target);
  }
  return primitive;
}

/** Rounding by this share of the mesh's longest side is some 20 times what a mesh about its node's origin suffers. */
const FAR = 1e-6;

async function assemble(mesh: Mesh, source: GltfDocument, warn: Warn): ReturnType<typeof fromDocument> {
  const json = structuredClone(source.json);
  json.asset = { ...json.asset, version: '2.0', minVersion: undefined, generator: 'bluemesh' };
  const file = { json, buffers: source.buffers, images: [...source.images] };
  dropBoundExtensions(json, warn);
  const rebuilt = await rebuild(file, source, mesh, warn);
  const box = boxAround(mesh.positions);
  const side = Math.max(...sidesOf(box));
  for (const entry of rebuilt)
    if (source.json.nodes?.[entry.node] && roundingShift(entry) > FAR * side) recentre(json, entry);
  const shift = rebuilt.reduce((most, entry) => Math.max(most, roundingShift(entry)), 0);
  checkRounding(
    box,
    box.map((value) => value + shift),
    'glTF',
    warn,
  );

  const document = await toDocument(file);
  const shapes = document.getRoot().listMeshes();
  const discard = (primitive: Primitive): void => {
    for (const target of primitive.listTargets()) target.dispose();
    primitive.dispose();
  };
  for (const { node, pose, parts } of rebuilt) {
    const index = json.nodes![node].mesh!;
    for (const [i, old] of shapes[index].listPrimitives().entries())
      if (isSurface(json.meshes![index].primitives[i])) discard(old);
    for (const part of parts) shapes[index].addPrimitive(createPrimitive(document, part, pose));
  }
  const inUse = new Set(json.nodes?.map((node) => node.mesh));
  for (const { node } of source.placed) {
    const index = source.json.nodes![node].mesh!;
    if (inUse.has(index) || shapes[index].isDisposed()) continue;
    shapes[index].listPrimitives().forEach(discard);
    shapes[index].dispose();
  }
  const written = await fromDocument(document);
  declareExtensions(written.json);
  return written;
}

function toDataUri(bytes: Uint8Array): string {
  const pieces: string[] = [];
  for (let at = 0; at < bytes.length; at += 3 * 4096)
    pieces.push(btoa(String.fromCharCode(...bytes.subarray(at, at + 3 * 4096))));
  return `data:application/octet-stream;base64,${pieces.join('')}`;
}

/** A GLB: its header, then the JSON and the buffer, each with its length and kind, and padded to four bytes. */
function toGlb(text: Uint8Array, binary: Uint8Array): Uint8Array[] {
  const words = (...values: number[]): Uint8Array => new Uint8Array(Uint32Array.from(values).buffer);
  const chunk = (kind: string, data: Uint8Array, filler: number): Uint8Array[] => {
    const padding = new Uint8Array(-data.length & 3).fill(filler);
    return [words(data.length + padding.length), encodeText(kind), data, padding];
  };
  const chunks = [...chunk('JSON', text, 0x20), ...chunk('BIN\0', binary, 0)];
  const length = chunks.reduce((sum, piece) => sum + piece.length, 12);
  if (length >= 2 ** 32) throw new DataError('the mesh is too large for GLB, which holds 4 GB; write PLY');
  return [encodeText('glTF'), words(2, length), ...chunks];
}

/**
 * Writes GLB, or glTF with its data embedded. A mesh that came from glTF goes back into that file, in the place of its
 * triangles. Any other gets a node for each region, in single precision about a point near the mesh, which the node adds.
 */
export async function writeGltf(mesh: Mesh, format: 'gltf' | 'glb', warn: Warn): Promise<Encoded> {
  const warnings = new Set<string>();
  const source = documentOf(mesh);
  const work = (): ReturnType<typeof assemble> =>
    assemble(mesh, source ?? NO_SOURCE, (message) => warnings.add(message));
  const { json, binary } = await (source
    ? blamingGltf('the glTF that this mesh came from is not valid', work)
    : work());
  for (const message of warnings) warn(message);
  warnOfCreases('glTF', mesh, warn);
  if (format === 'glb') return { chunks: toGlb(encodeText(JSON.stringify(json)), binary) };
  if (binary.length > 3e8) throw new DataError('the mesh is too large for glTF as text; write GLB');
  json.buffers![0].uri = toDataUri(binary);
  return { chunks: [encodeText(`${JSON.stringify(json, null, 2)}\n`)] };
}
