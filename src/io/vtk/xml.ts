// VTK's XML formats: PolyData (.vtp) and UnstructuredGrid (.vtu), in one piece or several.
import { joined } from '../../core/arrays.js';
import type { Mesh } from '../../mesh/mesh.js';
import { quoted } from '../bytes/text.js';
import type { Warn } from '../formats.js';
import { checkSize } from '../validate.js';
import { Dataset, type ReadArray, TYPES } from './dataset.js';
import { XmlArrays } from './xml-arrays.js';
import { parseXml, type XmlElement } from './xml-tree.js';

/** The lists of cells in a piece, in the order in which its cell arrays count them. A grid's cells state their types. */
const LISTS = {
  Cells: undefined,
  Verts: TYPES.vertices,
  Lines: TYPES.lines,
  Polys: TYPES.polygons,
  Strips: TYPES.strips,
};

const childrenOf = (element: XmlElement, name: string): XmlElement[] =>
  element.children.filter((child) => child.name === name);

/** The arrays in the children of `element` that are called `name`. */
async function arraysIn(file: XmlArrays, dataset: Dataset, element: XmlElement, name: string): Promise<ReadArray[]> {
  const arrays: ReadArray[] = [];
  for (const { children, attributes } of childrenOf(element, name)) {
    for (const child of children.filter((array) => array.name.endsWith('Array'))) {
      const array = await file.read(child);
      const role =
        attributes.get('Normals') === array?.name
          ? 'normal'
          : attributes.get('TCoords') === array?.name
            ? 'uv'
            : undefined;
      if (array) arrays.push({ ...array, role });
      else dataset.skipped.add(child.attributes.get('Name') ?? '');
    }
  }
  return arrays;
}

/** Adds the polyhedra among a piece's cells, in turn. Their faces are in one stream, or in lists of faces and of cells. */
function polyhedronAdder(dataset: Dataset, arrays: Map<string, Float64Array>): (cell: number) => void {
  const get = (name: string): Float64Array => arrays.get(name) ?? new Float64Array(0);
  const [points, faceEnds, faces] = ['face_connectivity', 'face_offsets', 'polyhedron_to_faces'].map(get);
  const ends = arrays.get('faceoffsets') ?? get('polyhedron_offsets');
  let start = 0;
  return (cell) => {
    if (arrays.has('faceoffsets')) dataset.addCell(TYPES.polyhedron, get('faces'), start, ends[cell]);
    else {
      const lists = Array.from(faces.subarray(start, ends[cell] ?? 0), (face) =>
        points.subarray(faceEnds[face - 1] ?? 0, faceEnds[face] ?? 0),
      );
      const stream = [lists.length, ...lists.flatMap((list) => [list.length, ...list])];
      dataset.addCell(TYPES.polyhedron, stream, 0, lists.length > 0 ? stream.length : NaN);
    }
    start = ends[cell];
  };
}

async function readCells(file: XmlArrays, dataset: Dataset, piece: XmlElement): Promise<void> {
  for (const [list, type] of Object.entries(LISTS)) {
    const count = file.count(piece, `NumberOf${list}`, 0);
    const arrays = new Map((await arraysIn(file, dataset, piece, list)).map(({ name, data }) => [name, data]));
    const [points, ends, types] = ['connectivity', 'offsets', 'types'].map(
      (name) => arrays.get(name) ?? new Float64Array(0),
    );
    if (ends.length !== count || (!type && types.length !== count))
      file.fail(
        piece,
        `NumberOf${list} is ${count}, but the list has ${ends.length} offsets${type ? '' : ` and ${types.length} types`}`,
      );
    const addPolyhedron = polyhedronAdder(dataset, arrays);
    for (let cell = 0; cell < count; cell++) {
      if (types[cell] === TYPES.polyhedron) addPolyhedron(cell);
      else dataset.addCell(type ?? types[cell], points, cell > 0 ? ends[cell - 1] : 0, ends[cell]);
    }
  }
}

/** The arrays of all pieces end to end. */
function joinPieces(pieces: ReadArray[][]): ReadArray[] {
  if (pieces.length === 1) return pieces[0];
  const dataOf = (name: string): Float64Array[] =>
    pieces.flatMap((arrays) => arrays.find((array) => array.name === name)?.data ?? []);
  return (pieces.find(({ length }) => length > 0) ?? []).map((array) => ({
    ...array,
    data: joined(dataOf(array.name)),
  }));
}

/** Reads VTP or VTU: narrowed text, which may end in binary data. */
export async function readXmlVtk(bytes: Uint8Array, warn: Warn): Promise<Mesh> {
  const root = parseXml(bytes);
  const file = new XmlArrays(bytes, root);
  const kind = root.attributes.get('type') ?? root.name;
  if (kind !== 'PolyData' && kind !== 'UnstructuredGrid')
    file.fail(
      root,
      `the data set is a ${quoted(kind)}; only PolyData (.vtp) and UnstructuredGrid (.vtu) are read, so save it or its surface as one of those`,
    );
  const body = childrenOf(root, kind)[0] ?? file.fail(root, `expected "<${kind}>"`);
  const dataset = new Dataset();
  const [points, onPoints, onCells]: [Float64Array[], ReadArray[][], ReadArray[][]] = [[new Float64Array(0)], [], []];
  for (const piece of childrenOf(body, 'Piece')) {
    dataset.firstPoint += dataset.pointCount;
    const count = (dataset.pointCount = file.count(piece, 'NumberOfPoints'));
    checkSize('vertices', dataset.firstPoint + count);
    const { data = new Float64Array(0), size = 3 } = (await arraysIn(file, dataset, piece, 'Points')).at(0) ?? {};
    if (data.length !== size * count || size < 2 || size > 3)
      file.fail(piece, `NumberOfPoints is ${count}, but there are ${data.length} coordinates`);
    points.push(
      size === 3
        ? data
        : Float64Array.from({ length: 3 * count }, (_, i) => (i % 3 < 2 ? data[i - Math.floor(i / 3)] : 0)),
    );
    await readCells(file, dataset, piece);
    onPoints.push(await arraysIn(file, dataset, piece, 'PointData'));
    onCells.push(await arraysIn(file, dataset, piece, 'CellData'));
  }
  dataset.positions = joined(points);
  Object.assign(dataset.arrays, {
    vertex: joinPieces(onPoints),
    face: joinPieces(onCells),
    field: await arraysIn(file, dataset, body, 'FieldData'),
  });
  return dataset.toMesh(warn);
}
