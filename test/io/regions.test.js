// Regions, labels, marked edges and walls in every format.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { bluemesh, built, scratch } from '../support/cli.js';
import { box, merge, objText, soup } from '../support/shapes.js';
import { labelled, twoSolids } from '../support/solids.js';
import { byCorner, expectClose, expectRefusal, LABELLED, SOLVER_FORMATS, TETRAHEDRON } from './support.js';

const { measureRegions, measureTopology, parseMesh, quality, repair, serializeMesh } = await import(built('index.js'));
const path = scratch();

async function through(mesh, format, options) {
  const warnings = [];
  const { bytes, companions } = await serializeMesh(mesh, format, {
    ...options,
    onWarning: (text) => warnings.push(text),
  });
  const read = await parseMesh(bytes, {
    loadResource: (name) => companions[name],
    onWarning: (text) => expect.unreachable(text),
  });
  return { ...read, warnings: warnings.join('\n') };
}

const namesOf = (mesh) => Array.from(mesh.attributes.region.data, (index) => mesh.regions[index]?.name);
const sizesOf = (mesh) => Object.fromEntries(measureRegions(mesh).map(({ name, faces }) => [name, faces]));
const WITH_PROPERTIES = [
  ...SOLVER_FORMATS.filter(([format]) => !format.startsWith('mesh')),
  ['ply', {}],
  ['ply', { ascii: true }],
];
const WITH_NAMES = [...WITH_PROPERTIES, ['mesh', {}], ['stl', { ascii: true }]];

describe('round trips', () => {
  test.each(WITH_PROPERTIES)('%s %j keeps regions, labels, properties and marked edges', async (format, options) => {
    const { warnings, ...mesh } = await through(LABELLED, format, options);
    expect([mesh, warnings]).toEqual([LABELLED, '']);
  });

  test('Medit keeps the numbers, one vertex label and the marked edges, and says what it does with the names', async () => {
    const [text, binary] = [await through(LABELLED, 'mesh'), await through(LABELLED, 'meshb')];
    expect(text).toMatchObject({ regions: LABELLED.regions, creases: LABELLED.creases });
    expect(text.attributes.label).toEqual({ ...LABELLED.attributes.label, type: 'int32' });
    expect(binary.regions).toEqual([7, 20].map((tag) => ({ name: '', tag })));
    for (const { warnings, attributes } of [text, binary]) {
      expect(attributes.region).toEqual(LABELLED.attributes.region);
      expect(warnings).toMatch(/20 wall, 4 rim; .*MSH keeps them\n.*: patch, stress, flux, uv, color$/);
    }
  });

  test.each(WITH_NAMES)('%s %j has the names of regions and of materials', async (format, options) => {
    expect(namesOf(await through(LABELLED, format, options))).toEqual(namesOf(LABELLED));
    const painted = {
      ...TETRAHEDRON,
      attributes: { material: LABELLED.attributes.region },
      materials: [{ name: 'a' }, { name: 'b' }],
    };
    const mesh = await through(painted, format, options);
    expect(namesOf(mesh)).toEqual([undefined, 'a', 'b', 'b']);
    expect(mesh.warnings).not.toMatch(/left out/);
  });

  test.each([
    ['msh', {}],
    ['mesh', {}],
    ['stl', { ascii: true }],
  ])('an integer property gives %s its regions', async (format, options) => {
    const patch = { on: 'face', size: 1, type: 'int32', data: Float64Array.of(5, 0, 5, 0) };
    const mesh = await through({ ...TETRAHEDRON, attributes: { patch } }, format, options);
    expect([sizesOf(mesh), mesh.warnings]).toEqual([{ patch_0: 2, patch_5: 2 }, '']);
  });

  test.each([
    ['stl', /the regions .*wall \(text STL keeps them/],
    ['off', /the regions .*wall \(MSH, /],
  ])('%s says what would hold the names', async (format, advice) => {
    const { warnings } = await through(LABELLED, format);
    expect(warnings).toMatch(advice);
    expect(warnings).toMatch(/marked edges/);
  });
});

describe('a shared wall', () => {
  const { mesh: walled } = repair(twoSolids({ cells: 2 }), { junctions: 'join' });

  test.each(WITH_NAMES)('is written once in %s %j, as a region of its own', async (format, options) => {
    const mesh = await through(walled, format, options);
    expect(sizesOf(mesh)).toEqual({ left: 40, right: 40, 'left+right': 8 });
    expect(mesh.warnings).not.toMatch(/left out/);
  });

  test.each([
    ['obj', {}],
    ['glb', {}],
    ['vtu', { walls: 'twice' }],
  ])('is written twice in %s %j', async (format, options) => {
    const mesh = await through(walled, format, options);
    expect([sizesOf(mesh), mesh.warnings]).toEqual([{ left: 48, right: 48 }, '']);
    expect(quality(mesh).volume).toBeCloseTo(2);
  });
});

describe('files of other programs', () => {
  // VTK wrote these: two unit cubes side by side, in zones 1 and 2.
  test.each(readdirSync('test/io/files'))('%s gives the boundary and the wall between its zones', async (name) => {
    const mesh = await parseMesh(readFileSync(`test/io/files/${name}`));
    expect(quality(mesh)).toMatchObject({ vertices: 12, faces: 22, area: 11, volume: 2, boundaryLoops: 0 });
    expect(sizesOf(mesh)).toEqual({ zone_1: 12, zone_2: 12 });
  });

  const msh = (elements, nodes = '10 0 0 0\n3 1 0 0\n7 0 1 0\n90 0 0 1\n91 5 5 5') =>
    `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n3\n2 1 "base"\n2 2 "cold"\n3 1 "air"\n$EndPhysicalNames\n$Nodes\n5\n${nodes}\n$EndNodes\n$Elements\n${elements.length}\n${elements.join('\n')}\n$EndElements\n`;

  test('the boundary of a volume faces outward, and its faces take their own groups before its', async () => {
    const mesh = await parseMesh(msh(['1 2 2 1 1 10 3 7', '2 2 2 2 1 10 3 7', '3 4 2 1 1 3 10 7 90']));
    expect(namesOf(mesh)).toEqual(['base+cold', 'air', 'air', 'air']);
    expect(byCorner(mesh).slice(0, 9)).toEqual([0, 1, 0, 1, 0, 0, 0, 0, 0]);
    expect(quality(mesh)).toMatchObject({ listedVertices: 4, volume: expect.closeTo(1 / 6) });
    expect((await through(mesh, 'msh')).regions.find(({ groups }) => groups).groups.map(({ name }) => name)).toEqual([
      'base',
      'cold',
    ]);
  });

  test('the name of an STL solid is the rest of its line', async () => {
    const facet = 'facet normal 0 0 1 outer loop vertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop endfacet';
    const solids = ['solid #1 in\0\n', 'solid\n', 'solid out ', 'solid #1 in\n'].map(
      (start) => `${start}${facet}\nendsolid\n`,
    );
    expect(namesOf(await parseMesh(solids.join('')))).toEqual(['#1 in', undefined, 'out', '#1 in']);
  });

  const vtk = (body) => `# vtk DataFile Version 3.0\n\nASCII\nDATASET ${body}`;
  const square = 'POINTS 4 float\n0 0 0 1 0 0 1 1 0 0 1 0\n';

  test('the cell arrays of a PolyData count lines before polygons', async () => {
    const mesh = await parseMesh(
      vtk(
        `POLYDATA\n${square}POLYGONS 1 5\n4 0 1 2 3\nLINES 1 3\n2 0 2\nCELL_DATA 2\nSCALARS my%20id short\nLOOKUP_TABLE default\n8 9`,
      ),
    );
    expect(mesh.attributes['my id']).toEqual({ on: 'face', size: 1, type: 'int16', data: Float64Array.of(9, 9) });
    expect([...mesh.creases.edges]).toEqual([0, 2]);
  });

  test.each([
    [msh(['1 2 2 1 1 10 3 8']), /^line 20: an element uses node 8/],
    [msh(['1 140 2 1 1 10 3 7']), /type 140 are not supported/],
    ['$MeshFormat\n4 0 8\n$EndMeshFormat\n', /MSH 4 is not supported; save the mesh as version 4.1/],
    [vtk(`POLYDATA\n${square}POLYGONS 1 4\n3 0 1 4`), /cell 0 .* uses point 4, but there are 4/],
    [vtk('POLYDATA\nPOINTS 999999999 float\n0'), /^line \d: .* are promised, but the file has only/],
    [vtk('STRUCTURED_POINTS\n'), /only POLYDATA and UNSTRUCTURED_GRID/],
    ['<VTKFile type="ImageData"></VTKFile>', /only PolyData/],
    [
      'MeshVersionFormatted 2\nDimension 2\nVertices 1\n0 0 0\nTriangles 1\n1 1 2 0\nEnd',
      /^line 6: expected a vertex number from 1 to 1/,
    ],
  ])('a fault is named (%#)', (text, message) => expectRefusal(parseMesh(text), message));
});

describe('colours', () => {
  async function stlColors(header, words) {
    const { bytes } = await serializeMesh(TETRAHEDRON, 'stl');
    bytes.set(Buffer.from(header, 'latin1'));
    words.forEach((word, face) => new DataView(bytes.buffer).setUint16(132 + 50 * face, word, true));
    return parseMesh(bytes);
  }

  test('STL facets have them in two dialects', async () => {
    const viscam = await stlColors('', [0xfc00, 0x801f, 0, 0x83e0]);
    expect([...viscam.attributes.color.data]).toEqual([1, 0, 0, 0, 0, 1, 1, 1, 1, 0, 1, 0]);
    expect(await through(viscam, 'stl')).toEqual({ ...viscam, warnings: '' });
    const materialise = await stlColors('COLOR=\0\xff\0\xff', [0x001f, 0x7c00, 0x8000, 0]);
    expect([...materialise.attributes.color.data]).toEqual([1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0]);
    expect((await stlColors('', [0x2020, 0x2020, 0x2020, 0x2020])).attributes).toBeUndefined();
  });

  test('each has its own range in OFF, and each type in PLY', async () => {
    const off = await parseMesh('OFF\n3 3 0\n0 0 0\n1 0 0\n1 1 0\n3 0 1 2 1.0 0.0 0.0\n3 0 1 2 0 0 255\n3 0 1 2 0 1 0');
    expect([...off.attributes.color.data]).toEqual([1, 0, 0, 0, 0, 1, 0, 1 / 255, 0]);
    const properties = ['x', 'y', 'z', 'red', 'green', 'blue'].map((name) => `property float ${name}\n`).join('');
    const ply = await parseMesh(
      `ply\nformat ascii 1.0\nelement vertex 1\n${properties}property uchar alpha\nend_header\n0 0 0 255 51 0 255`,
    );
    expectClose(ply.attributes.color.data, [1, 0.2, 0, 1]);
  });
});

test('the repair command converts, and tells what it did', async () => {
  const solids = twoSolids({ cells: 2 });
  writeFileSync(path('two.stl'), (await serializeMesh(solids, 'stl', { ascii: true })).bytes);
  const { status, stdout, stderr } = bluemesh([
    'repair',
    path('two.stl'),
    '-o',
    path('two.msh'),
    '--msh-version',
    '2.2',
  ]);
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/43 vertices, 88 faces, closed\n.*welded .* shared wall of 8 faces[^]*regions: left, right/);
  expect(readFileSync(path('two.msh'), 'utf8')).toMatch(/^\$MeshFormat\n2\.2 0 8[^]*"left\+right"/);

  const copy = labelled(merge(box(), box()), ['part', 'copy'], (_, face) => +(face >= 12));
  writeFileSync(path('copy.vtk'), (await serializeMesh(copy, 'vtk')).bytes);
  expect(bluemesh(['repair', path('copy.vtk'), '-o', path('copy.ply')]).stderr).toMatch(
    /every face of these regions: copy/,
  );

  const cracked = { positions: soup(box()).positions, indices: Uint32Array.of(0, 1, 2, 3, 4, 5, 0, 2, 8) };
  writeFileSync(path('cracked.obj'), objText(cracked));
  expect(bluemesh(['repair', path('cracked.obj'), '-o', path('cracked.vtp'), '--no-weld']).status).toBe(0);
  expect(measureTopology(await parseMesh(readFileSync(path('cracked.vtp'))), { weld: false }).components).toBe(2);
});
