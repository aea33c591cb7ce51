import { validateBytes } from 'gltf-validator';

/** The JSON of a GLB. */
export function jsonOf(glb) {
  const bytes = Buffer.from(glb);
  return JSON.parse(bytes.subarray(20, 20 + bytes.readUInt32LE(12)).toString());
}

/** The codes of the errors that the Khronos validator finds. Any file that the model names is a picture. */
export async function errorsOf(bytes) {
  const externalResourceFunction = async () => new Uint8Array(Buffer.from(RED_PNG, 'base64'));
  const { issues } = await validateBytes(new Uint8Array(bytes), { maxIssues: 0, externalResourceFunction });
  return [...new Set(issues.messages.filter(({ severity }) => severity === 0).map(({ code }) => code))];
}

/** A red PNG of 4 by 4 pixels. */
export const RED_PNG =
  'iVBORw0KGgoAAAANSUhEUgAAAAQAAAAECAIAAAAmkwkpAAAACXBIWXMAAAPoAAAD6AG1e1JrAAAAEUlEQVQImWP4z8AARwgWXg4ArpMP8bh5W0YAAAAASUVORK5CYII=';

const SIZES = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT4: 16 };
const COMPONENTS = { Uint8Array: 5121, Uint16Array: 5123, Float32Array: 5126 };

/** The bytes of a glTF file. `define` gives its JSON, and gets a function that makes an accessor of rows of numbers. */
export function gltfFile(define) {
  const json = { asset: { version: '2.0' }, accessors: [], bufferViews: [], buffers: [] };
  const accessor = (rows, Type = Float32Array) => {
    const array = Type.from(rows.flat());
    const size = array.length / rows.length;
    const uri = `data:application/octet-stream;base64,${Buffer.from(array.buffer).toString('base64')}`;
    const buffer = json.buffers.push({ uri, byteLength: array.byteLength }) - 1;
    const bound = (pick) => Array.from({ length: size }, (_, k) => pick(...array.filter((_, i) => i % size === k)));
    return (
      json.accessors.push({
        bufferView: json.bufferViews.push({ buffer, byteLength: array.byteLength }) - 1,
        componentType: COMPONENTS[Type.name],
        type: Object.keys(SIZES).find((type) => SIZES[type] === size),
        count: rows.length,
        min: bound(Math.min),
        max: bound(Math.max),
      }) - 1
    );
  };
  const defined = define(accessor);
  return Buffer.from(JSON.stringify({ ...json, scene: 0, scenes: [{ nodes: [0] }], ...defined }));
}

const CORNERS = [
  [0, 0, 0],
  [1, 0, 0],
  [1, 1, 0],
  [0, 1, 0],
];

/** The unit square as a primitive. Each of `attributes` is a function of x and y. */
export function square(accessor, attributes = {}, fields = {}) {
  const rows = (value, semantic = '') =>
    accessor(
      CORNERS.map(([x, y]) => value(x, y)),
      semantic.startsWith('JOINTS') ? Uint8Array : Float32Array,
    );
  const given = Object.entries(attributes).map(([semantic, value]) => [semantic, rows(value, semantic)]);
  return {
    attributes: { POSITION: accessor(CORNERS), ...Object.fromEntries(given) },
    indices: accessor([0, 1, 2, 0, 2, 3], Uint16Array),
    ...fields,
    ...(fields.targets && { targets: fields.targets.map((shift) => ({ POSITION: rows(shift) })) }),
  };
}

/** For each vertex of a primitive of a GLB, its attributes by semantic, and in `targets` the shifts of its position. */
export function verticesOf(glb, mesh = 0, primitive = 0) {
  const bytes = Buffer.from(glb);
  const { meshes, accessors, bufferViews } = jsonOf(glb);
  const row = (index, i) => {
    const { bufferView, byteOffset = 0, componentType, type } = accessors[index];
    const view = bufferViews[bufferView];
    const at = 28 + bytes.readUInt32LE(12) + view.byteOffset + byteOffset + i * view.byteStride;
    return Array.from({ length: SIZES[type] }, (_, k) =>
      componentType === 5126 ? bytes.readFloatLE(at + 4 * k) : bytes.readUInt16LE(at + 2 * k),
    );
  };
  const { attributes, targets = [] } = meshes[mesh].primitives[primitive];
  return Array.from({ length: accessors[attributes.POSITION].count }, (_, i) => ({
    ...Object.fromEntries(Object.entries(attributes).map(([semantic, index]) => [semantic, row(index, i)])),
    targets: targets.map(({ POSITION }) => row(POSITION, i)),
  }));
}
