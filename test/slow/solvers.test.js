// Gmsh, meshio and TetGen read what we write, and we read what the first two write.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { byCorner, LABELLED, SOLVER_FORMATS } from '../io/support.js';
import { bluemesh, built, scratch } from '../support/cli.js';
import { box } from '../support/shapes.js';
import { labelled, twoSolids } from '../support/solids.js';

const { measureRegions, quality } = await import(built('index.js'));
const { readMesh, writeMesh } = await import(built('node.js'));
const path = scratch();

const has = (command, ...args) => spawnSync(command, args).status === 0;
/** Debian's meshio belongs to the system's Python, which need not be the first on the path. */
const python = ['python3', '/usr/bin/python3'].find((command) => has(command, '-c', 'import meshio'));
const hasGmsh = has('gmsh', '--version');
const hasTetgen = !spawnSync('tetgen', ['-h']).error;

function run(command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd: path(), encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
  return stdout + stderr;
}

const areasOf = (mesh) =>
  Object.fromEntries(measureRegions(mesh).map(({ name, area }) => [name, Number(area.toFixed(9))]));
const duct = labelled(box({ cells: 3 }), ['inlet', 'side wall', 'outlet'], ([x]) => 1 + Math.trunc(2.001 * x));
const DUCT_AREAS = { inlet: 1, 'side wall': 4, outlet: 1 };

describe.skipIf(!hasGmsh)('Gmsh', () => {
  test.each(SOLVER_FORMATS.filter(([format]) => format === 'msh'))(
    'finds the names in our %s %j, and fills the surface',
    async (_, options) => {
      await writeMesh(path('duct.msh'), duct, options);
      writeFileSync(
        path('duct.geo'),
        'Merge "duct.msh";\nSurface Loop(1) = Surface{:};\nVolume(1) = {1};\nPhysical Volume("fluid") = {1};\n',
      );
      expect(run('gmsh', '-3', 'duct.geo', '-o', 'filled.msh')).not.toMatch(/Warning|Error/);
      expect(readFileSync(path('filled.msh'), 'utf8')).toMatch(/"inlet"\n2 2 "side wall"\n2 3 "outlet"\n3 \d+ "fluid"/);
      const filled = await readMesh(path('filled.msh'));
      expect([areasOf(filled), quality(filled).volume]).toEqual([DUCT_AREAS, expect.closeTo(1)]);

      await writeMesh(path('all.msh'), LABELLED, options);
      writeFileSync(path('all.geo'), 'Merge "all.msh";\nPrintf("views %g", PostProcessing.NbViews);\n');
      const log = run('gmsh', 'all.geo', '-0', '-o', 'again.msh');
      expect(log).toContain('views 12');
      expect(log).not.toMatch(/Warning|Error/);
    },
  );

  const forms = [
    'msh41',
    'msh41 -bin',
    'msh22',
    'msh22 -bin',
    'msh41 -order 2',
    'msh41 -part 2',
    'msh41 -save_parametric',
    'vtk',
    'vtk -bin',
    'mesh',
  ];
  test.each(forms)('we read its %s of two solids', async (form) => {
    const script = [
      'SetFactory("OpenCASCADE");',
      'Box(1) = {0, 0, 0, 1, 1, 1}; Box(2) = {1, 0, 0, 2, 1, 1};',
      'BooleanFragments{ Volume{1, 2}; Delete; }{}',
      'Physical Volume("steel", 21) = {1}; Physical Volume("air", 22) = {2}; Physical Surface("hot", 23) = {1};',
      'Mesh.CharacteristicLengthMax = 0.5;',
    ];
    writeFileSync(path('boxes.geo'), `${script.join('\n')}\n`);
    run('gmsh', '-3', 'boxes.geo', '-format', ...form.split(' '), '-o', 'boxes.out');
    const mesh = await readMesh(path('boxes.out'));
    expect(quality(mesh)).toMatchObject({ volume: expect.closeTo(3), area: expect.closeTo(15), boundaryLoops: 0 });
    expect(Object.values(areasOf(mesh)).toSorted((a, b) => a - b)).toEqual([1, 5, 10]);
    if (form.startsWith('msh')) expect(areasOf(mesh)).toEqual({ hot: 1, steel: 5, air: 10 });
  });
});

/** meshio has no reader for VTP, so its arrays are first put under the tags of a VTU. */
const READ = `
import json, sys, meshio, xml.etree.ElementTree as xml
def as_grid(name):
    tree = xml.parse(name)
    root = tree.getroot()
    root.set('type', 'UnstructuredGrid')
    root[0].tag = 'UnstructuredGrid'
    piece = root.find('*/Piece')
    piece.set('NumberOfCells', piece.get('NumberOfPolys'))
    cells = piece.find('Polys')
    cells.tag = 'Cells'
    xml.SubElement(cells, 'DataArray', type='UInt8', Name='types', format='ascii').text = '5 ' * int(piece.get('NumberOfPolys'))
    tree.write(name + '.vtu')
    return name + '.vtu'
found = {}
for name in sys.argv[1:]:
    mesh = meshio.read(as_grid(name) if name.endswith('.vtp') else name, 'gmsh' if name.endswith('.msh') else None)
    key = next(key for key in ('gmsh:physical', 'medit:ref', 'region') if key in mesh.cell_data)
    label = mesh.point_data.get('label', mesh.point_data.get('medit:ref'))
    found[name] = [mesh.points[mesh.cells_dict['triangle']].ravel().tolist(), mesh.cell_data_dict[key]['triangle'].ravel().tolist(), label.ravel().tolist()]
print(json.dumps(found))
`;

const WRITE = `
import meshio
mesh = meshio.read('source.vtu')
for compression in (None, 'zlib', 'lzma'): meshio.vtu.write(f'meshio-{compression}.vtu', mesh, compression=compression)
meshio.vtu.write('meshio-text.vtu', mesh, binary=False)
for binary in (False, True):
    for version in ('4.2', '5.1'): meshio.vtk.write(f'meshio-{version}-{binary}.vtk', mesh, fmt_version=version, binary=binary)
    for version in ('2.2', '4.1'): meshio.gmsh.write(f'meshio-{version}-{binary}.msh', meshio.read('source.msh', 'gmsh'), version, binary)
for name in ('meshio-text.mesh', 'meshio-binary.meshb'): meshio.write(name, mesh)
`;

describe.skipIf(!python)('meshio', () => {
  test('reads every format with the same triangles and labels', async () => {
    const names = SOLVER_FORMATS.map(([format], i) => `ours${i}.`.concat(format));
    for (const [i, [format, options]] of SOLVER_FORMATS.entries()) {
      // meshio 5.0 fails on any MSH 2.2 that has element data and two types of element.
      const hasLines = format !== 'vtp' && !options.mshVersion;
      await writeMesh(path(names[i]), { ...LABELLED, creases: hasLines ? LABELLED.creases : undefined }, options);
    }
    const found = JSON.parse(/^\{.*/m.exec(run(python, '-c', READ, ...names))[0]);
    for (const name of names)
      expect(found[name], name).toEqual([
        byCorner(LABELLED),
        [name.endsWith('.msh') ? 1 : 0, 7, 20, 20],
        [0, 60, 120, 180],
      ]);
  });

  test.skipIf(!hasGmsh)('writes files that we read with the same triangles and labels', async () => {
    for (const name of ['source.vtu', 'ours.msh']) await writeMesh(path(name), duct, { mshVersion: '2.2' });
    // It writes MSH 4.1 only of a mesh that has nodes in every entity, as Gmsh's have.
    run('gmsh', 'ours.msh', '-0', '-format', 'msh41', '-o', 'source.msh');
    run(python, '-c', WRITE);
    const names = readdirSync(path()).filter((name) => name.startsWith('meshio-'));
    expect(names).toHaveLength(14);
    for (const name of names) {
      const mesh = await readMesh(path(name));
      const sizes = measureRegions(mesh).map(({ tag, faces }) => [tag, faces]);
      expect([sizes, quality(mesh).volume], name).toEqual([
        [
          [1, 18],
          [2, 72],
          [3, 18],
        ],
        expect.closeTo(1),
      ]);
    }
  });
});

describe.skipIf(!hasTetgen)('TetGen', () => {
  /** The volume of each region of tetrahedra that TetGen finds in a file. */
  function fill(name) {
    run('tetgen', '-pAQ', name);
    const [nodes, elements] = ['node', 'ele'].map((extension) =>
      readFileSync(path(name.replace(/\w+$/, `1.${extension}`)), 'utf8')
        .split('\n')
        .slice(1)
        .filter((line) => /^\s*\d/.test(line))
        .map((line) => line.trim().split(/\s+/).map(Number)),
    );
    const volumes = new Map();
    for (const [, ...row] of elements) {
      const [origin, ...others] = row.slice(0, 4).map((node) => nodes[node - nodes[0][0]].slice(1));
      const [u, v, w] = others.map((point) => point.map((x, k) => x - origin[k]));
      const sixfold = [0, 1, 2].reduce(
        (sum, k) => sum + u[k] * (v[(k + 1) % 3] * w[(k + 2) % 3] - v[(k + 2) % 3] * w[(k + 1) % 3]),
        0,
      );
      volumes.set(row[4], (volumes.get(row[4]) ?? 0) + sixfold / 6);
    }
    return [...volumes.values()].toSorted((a, b) => a - b);
  }

  test.each([
    ['repair', 'repaired.mesh', []],
    ['repair', 'repaired.off', []],
    ['repair', 'repaired.stl', ['--ascii']],
    ['repair', 'repaired.ply', ['--ascii']],
    ['remesh', 'remeshed.mesh', ['-n', 800]],
  ])('fills two solids that share a curved wall, after %s to %s', async (command, name, flags) => {
    await writeMesh(path('solids.obj'), twoSolids({ cells: 12 }));
    const { status, stderr } = bluemesh([command, path('solids.obj'), '-o', path(name), ...flags]);
    expect(status, stderr).toBe(0);
    // The wall bulges by 1/9.
    expect(fill(name)).toEqual([expect.closeTo(8 / 9, 2), expect.closeTo(10 / 9, 2)]);
  });
});
