// VTK has no regions. Ours are a cell array `region`, and for each name an array "region:NAME" that holds its number.
import { zlibSync } from 'fflate';
import { joined } from '../../core/arrays.js';
import type { Mesh, Region } from '../../mesh/mesh.js';
import { arrayRows, type Encoding, numberRows } from '../bytes/number-writer.js';
import { typeToWrite } from '../bytes/scalars.js';
import { concatenate, encodeText } from '../bytes/text.js';
import { propertiesToWrite, withLines } from '../cells/properties.js';
import type { Encoded, Warn, WriteContext } from '../formats.js';
import { numberedAttributes, numberedCreases, oneLine, regionsToWrite } from '../regions.js';
import { toBase64 } from './codecs.js';
import { CORNER_PREFIX, type DataArray, TYPES } from './dataset.js';
import { TYPE_NAMES } from './legacy.js';
import { escapeXml } from './xml-tree.js';

type Chunks = Iterable<Uint8Array>;

/** A mesh as VTK holds it. The cells are its triangles, then its marked edges. */
interface Content {
  points: DataArray;
  triangles: Uint32Array;
  lines: Uint32Array;
  onPoints: DataArray[];
  onCells: DataArray[];
  names: DataArray[];
}

/** The bytes of an array that are compressed together. */
const BLOCK_BYTES = 1 << 16;

function nameArrays(kind: string, named: Region[]): DataArray[] {
  const tags = new Map<string, number[]>();
  for (const { name, tag = 0 } of named) tags.set(oneLine(name), [...(tags.get(oneLine(name)) ?? []), tag]);
  return Array.from(tags, ([name, data]) => ({ name: `${kind}:${name}`, type: 'int32', size: 1, data }));
}

function contentOf(mesh: Mesh, warn: Warn): Content {
  const { positions, indices } = mesh;
  const { attributes, named } = numberedAttributes(mesh);
  const curves = numberedCreases(mesh);
  const [onPoints, onCells]: DataArray[][] = [[], []];
  const properties = propertiesToWrite('VTK', mesh, mesh.regions && regionsToWrite(mesh), warn);
  if (named.length + curves.named.length > 0) {
    const ofFaces = named.length > 0 ? attributes!.region.data : new Float64Array(indices.length / 3);
    onCells.push({ name: 'region', type: 'int32', size: 1, data: joined([ofFaces, curves.tags]) });
  }
  for (const [given, attribute] of properties) {
    const { on, size, data } = attribute;
    const [name, type] = [
      given === 'region' && curves.named.length > 0 ? `${on}_region` : oneLine(given),
      typeToWrite(attribute),
    ];
    if (on === 'vertex') onPoints.push({ name, type, size, data });
    else {
      const padded = withLines(attribute, undefined, curves.tags.length);
      onCells.push(
        on === 'face'
          ? { name, type, size, data: padded }
          : { name: CORNER_PREFIX + name, type, size: 3 * size, data: padded },
      );
    }
  }
  const names = [...nameArrays('region', named), ...nameArrays('curve', curves.named)];
  return {
    points: { name: 'Points', type: 'float64', size: 3, data: positions },
    triangles: indices,
    lines: curves.edges,
    onPoints,
    onCells,
    names,
  };
}

function cellTypes({ triangles, lines }: Content): Uint8Array {
  return new Uint8Array(triangles.length / 3 + lines.length / 2)
    .fill(TYPES.triangle)
    .fill(TYPES.line, triangles.length / 3);
}

/** An UNSTRUCTURED_GRID, since more programs read that than POLYDATA. */
function* legacyChunks(content: Content, binary: boolean): Chunks {
  const { points, triangles, lines, onPoints, onCells, names } = content;
  const encoding: Encoding = binary ? 'big-endian' : 'text';
  const types = cellTypes(content);
  function* block(heading: string, ...rows: Chunks[]): Chunks {
    yield encodeText(`${heading}\n`);
    for (const chunks of rows) yield* chunks;
    if (binary) yield encodeText('\n');
  }
  function* field(heading: string, arrays: DataArray[]): Chunks {
    if (arrays.length > 0) yield encodeText(`${heading}FIELD FieldData ${arrays.length}\n`);
    for (const { name, type, size, data } of arrays) {
      const word = name.replace(/\p{Cs}/gu, '?').replace(/[^!-~]|["%#\\]/gu, encodeURIComponent) || '_';
      yield* block(`${word} ${size} ${data.length / size} ${TYPE_NAMES[type]}`, arrayRows(encoding, type, data, size));
    }
  }
  const cells = (corners: Uint32Array, size: number): Chunks =>
    numberRows(encoding, corners.length / size, (put, cell) => {
      put('int32', size);
      for (let k = 0; k < size; k++) put('int32', corners[size * cell + k]);
    });

  yield encodeText(
    `# vtk DataFile Version 4.2\nwritten by bluemesh\n${binary ? 'BINARY' : 'ASCII'}\nDATASET UNSTRUCTURED_GRID\n`,
  );
  yield* field('', names);
  yield* block(`POINTS ${points.data.length / 3} double`, arrayRows(encoding, 'float64', points.data, 3));
  yield* block(
    `CELLS ${types.length} ${types.length + triangles.length + lines.length}`,
    cells(triangles, 3),
    cells(lines, 2),
  );
  yield* block(`CELL_TYPES ${types.length}`, arrayRows(encoding, 'int32', types, 1));
  yield* field(`POINT_DATA ${points.data.length / 3}\n`, onPoints);
  yield* field(`CELL_DATA ${types.length}\n`, onCells);
}

function* compressed({ type, size, data }: DataArray): Chunks {
  const bytes = concatenate(arrayRows('little-endian', type, data, size));
  const blocks = Array.from({ length: Math.ceil(bytes.length / BLOCK_BYTES) }, (_, i) =>
    zlibSync(bytes.subarray(i * BLOCK_BYTES, (i + 1) * BLOCK_BYTES), { level: 1 }),
  );
  const header = [
    blocks.length,
    BLOCK_BYTES,
    bytes.length % BLOCK_BYTES || BLOCK_BYTES,
    ...blocks.map(({ length }) => length),
  ];
  yield toBase64(concatenate(arrayRows('little-endian', 'uint32', header, 1)));
  yield toBase64(concatenate(blocks));
  yield encodeText('\n');
}

/** The `connectivity` and `offsets` of lists of cells, each with its number of corners. */
function cellArrays(...lists: [corners: Uint32Array, size: number][]): DataArray[] {
  let end = 0;
  const offsets = joined(
    lists.map(([corners, size]) => new Uint32Array(corners.length / size).map(() => (end += size))),
  );
  return [
    { name: 'connectivity', type: 'int32', size: 1, data: joined(lists.map(([corners]) => corners)) },
    { name: 'offsets', type: 'int32', size: 1, data: offsets },
  ];
}

function* xmlChunks(content: Content, isGrid: boolean, binary: boolean): Chunks {
  const { points, triangles, lines, onPoints, names } = content;
  function* element(tag: string, arrays: DataArray[], roles = ''): Chunks {
    if (arrays.length === 0) return;
    yield encodeText(`<${tag}${roles}>\n`);
    for (const array of arrays) {
      const { name, type, size, data } = array;
      const typeName = type.replace(/^u?[if]/, (letters) => letters.toUpperCase());
      const shape = `${size > 1 ? ` NumberOfComponents="${size}"` : ''}${tag === 'FieldData' ? ` NumberOfTuples="${data.length}"` : ''}`;
      yield encodeText(
        `<DataArray type="${typeName}" Name="${escapeXml(name)}"${shape} format="${binary ? 'binary' : 'ascii'}">\n`,
      );
      yield* binary ? compressed(array) : arrayRows('text', type, data, size);
      yield encodeText('</DataArray>\n');
    }
    yield encodeText(`</${tag}>\n`);
  }
  // A PolyData counts its lines before its polygons.
  const linesFirst = (array: DataArray): DataArray => {
    const cut = (array.size * triangles.length) / 3;
    return { ...array, data: Float64Array.from(array.data, (_, i) => array.data[(i + cut) % array.data.length]) };
  };
  const has = (name: string): boolean => onPoints.some((array) => array.name === name);
  const kind = isGrid ? 'UnstructuredGrid' : 'PolyData';
  const types = cellTypes(content);
  const counts = isGrid
    ? `NumberOfCells="${types.length}"`
    : `NumberOfLines="${lines.length / 2}" NumberOfPolys="${triangles.length / 3}"`;
  const compressor = binary ? ' compressor="vtkZLibDataCompressor"' : '';

  yield encodeText(
    `<?xml version="1.0"?>\n<VTKFile type="${kind}" version="0.1" byte_order="LittleEndian"${compressor}>\n<${kind}>\n`,
  );
  yield* element('FieldData', names);
  yield encodeText(`<Piece NumberOfPoints="${points.data.length / 3}" ${counts}>\n`);
  yield* element('Points', [points]);
  if (isGrid)
    yield* element('Cells', [
      ...cellArrays([triangles, 3], [lines, 2]),
      { name: 'types', type: 'uint8', size: 1, data: types },
    ]);
  else {
    if (lines.length > 0) yield* element('Lines', cellArrays([lines, 2]));
    if (triangles.length > 0) yield* element('Polys', cellArrays([triangles, 3]));
  }
  yield* element(
    'PointData',
    onPoints,
    `${has('normal') ? ' Normals="normal"' : ''}${has('uv') ? ' TCoords="uv"' : ''}`,
  );
  yield* element('CellData', isGrid || lines.length === 0 ? content.onCells : content.onCells.map(linesFirst));
  yield encodeText(`</Piece>\n</${kind}>\n</VTKFile>\n`);
}

/** Writes one of VTK's formats with every attribute. In binary, the XML formats are compressed too. */
export function writeVtk(mesh: Mesh, format: 'vtk' | 'vtp' | 'vtu', { binary = false, warn }: WriteContext): Encoded {
  const content = contentOf(mesh, warn);
  return { chunks: format === 'vtk' ? legacyChunks(content, binary) : xmlChunks(content, format === 'vtu', binary) };
}
