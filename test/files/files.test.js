import { spawnSync } from 'node:child_process';
import {
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readText } from '../../src/files/input.js';
import { checkOutput, writeWhole } from '../../src/files/output.js';
import { byCorner, DRESSED, expectRefusal, TETRAHEDRON, TEXTURE } from '../io/support.js';
import { built, scratch } from '../support/cli.js';

const { readMesh, readPoints, writeMesh, writePoints } = await import(built('node.js'));
const at = scratch();

describe('reading and writing', () => {
  test.each(['a.OBJ', 'a.ply.gz', 'a.v2.Stl', 'a.off', 'a.glb'])('%s', async (name) => {
    await writeMesh(at(name), TETRAHEDRON);
    expect(byCorner(await readMesh(at(name)))).toEqual(byCorner(TETRAHEDRON));
  });

  test('points, gzipped', async () => {
    const points = { dim: 2, positions: Float64Array.of(0.5, 1) };
    await writePoints(at('p.csv.gz'), points);
    expect(gunzipSync(readFileSync(at('p.csv.gz'))).toString()).toBe('x,y\n0.5,1\n');
    expect(await readPoints(at('p.csv.gz'))).toEqual(points);
    await expectRefusal(readMesh(at('p.csv.gz')), /table of points/);
  });

  test("materials go beside an OBJ, and spare another program's file of that name", async () => {
    writeFileSync(at('my_scan.mtl'), 'newmtl theirs');
    await writeMesh(at('my scan.obj'), DRESSED);
    expect((await readMesh(at('my scan.obj'))).materials[1].texture.bytes).toEqual(TEXTURE);
    expect(readFileSync(at('my_scan.mtl'), 'utf8')).toBe('newmtl theirs');
  });

  test('a texture is found beside the mesh in another case, and a URL is never fetched', async () => {
    let requests = 0;
    const server = createServer((_, response) => response.end(String(++requests)));
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    const url = `http://127.0.0.1:${server.address().port}/far`;
    writeFileSync(at('near.png'), TEXTURE);
    writeFileSync(at('t.mtl'), `newmtl a\nmap_Kd C:\\art\\NEAR.PNG\nnewmtl b\nmap_Kd ${url}.png`);
    writeFileSync(at('t.obj'), 'mtllib t.mtl\nv 0 0 0\nusemtl a\nf 1 1 1\nusemtl b\nf 1 1 1');
    writeFileSync(at('t.gltf'), JSON.stringify({ asset: { version: '2.0' }, buffers: [{ uri: `${url}.bin` }] }));
    const { materials } = await readMesh(at('t.obj'));
    await expectRefusal(readMesh(at('t.gltf')), /must be a file on this computer/);
    server.close();
    expect([requests, ...materials.map(({ texture }) => texture.bytes)]).toEqual([0, TEXTURE, undefined]);
  });

  test('errors name the file', async () => {
    writeFileSync(at('bad.obj'), 'v 1 2 x');
    await expectRefusal(readMesh(at('bad.obj')), /bad\.obj: line 1: /);
    await expectRefusal(readMesh(at('gone.obj')), /gone\.obj: no such file/);
    await expectRefusal(readMesh(at()), /folder, not a file/);
  });

  test.each([
    Buffer.from('\ufeffHöhe €'),
    Buffer.from('\ufeffHöhe €', 'utf16le'),
    Buffer.from('H\xf6he \x80', 'latin1'),
  ])('text in encoding %#', async (bytes) => {
    writeFileSync(at('text.yaml'), bytes);
    expect(await readText(at('text.yaml'))).toBe('Höhe €');
  });
});

describe('checkOutput', () => {
  test('finds bad paths', () => {
    writeFileSync(at('file'), '');
    expect(() => checkOutput(at('new.obj'), { extensions: ['.obj'] })).not.toThrow();
    expect(() => checkOutput(at('new.fbx'), { extensions: ['.obj', '.ply'] })).toThrow(/one of \.obj, \.ply/);
    expect(() => checkOutput(at('nowhere', 'new.obj'))).toThrow(/the folder .*nowhere does not exist/);
    expect(() => checkOutput(at('file', 'new.obj'))).toThrow(/not a folder/);
    expect(() => checkOutput(at())).toThrow(/a folder, not a file/);
  });

  test('knows an input under any name', () => {
    const inputs = ['box', at('in.obj')];
    writeFileSync(at('in.obj'), '');
    symlinkSync('in.obj', at('soft.obj'));
    linkSync(at('in.obj'), at('hard.obj'));
    for (const name of ['in.obj', 'soft.obj', 'hard.obj']) {
      expect(() => checkOutput(at(name), { inputs })).toThrow(/--force/);
      expect(() => checkOutput(at(name), { inputs, force: true })).not.toThrow();
    }
  });
});

describe('whole or not at all', () => {
  function folderWithOldOutput(name) {
    mkdirSync(at(name));
    writeFileSync(at(name, 'out.csv'), 'old');
    return () =>
      expect([readdirSync(at(name)), readFileSync(at(name, 'out.csv'), 'utf8')]).toEqual([['out.csv'], 'old']);
  }

  /** Writes 100 MB of points from another process. */
  const writer = (folder, before = '') => `
    import { writePoints } from '${pathToFileURL(built('node.js')).href}';
    import { readdirSync } from 'node:fs';
    process.chdir(${JSON.stringify(at(folder))});
    ${before}
    await writePoints('out.csv', { dim: 1, positions: new Float64Array(5e6).fill(Math.PI) });`;

  test('a link and the permissions stay, and no signal handler does', async () => {
    const handlers = process.listenerCount('SIGINT');
    writeFileSync(at('real.txt'), 'old', { mode: 0o600 });
    symlinkSync('real.txt', at('link.txt'));
    await writeWhole(at('link.txt'), 'new');
    expect(readFileSync(at('real.txt'), 'utf8')).toBe('new');
    expect([lstatSync(at('link.txt')).isSymbolicLink(), statSync(at('real.txt')).mode & 0o777]).toEqual([true, 0o600]);
    expect(process.listenerCount('SIGINT')).toBe(handlers);
  });

  test.each(['out.csv', 'out.csv.gz'])('an error half way through %s', async (name) => {
    const expectUntouched = folderWithOldOutput(`error-${name}`);
    function* failing() {
      yield Buffer.from('new');
      throw new Error('half way');
    }
    await expect(writeWhole(at(`error-${name}`, name), failing())).rejects.toThrow('half way');
    expectUntouched();
  });

  test('no room for the file', () => {
    const expectUntouched = folderWithOldOutput('full');
    const line = ['-c', 'ulimit -f 100 && exec "$0" --input-type=module', process.execPath];
    const { stderr } = spawnSync('sh', line, { input: writer('full'), encoding: 'utf8' });
    expect(stderr).toMatch(/DataError: cannot write out\.csv: the file would be larger/);
    expectUntouched();
  });

  test('no room for what a command prints', () => {
    const command = [process.execPath, built('cli.js'), 'geodesic', 'meshes/double-torus.obj', '--from', '0'];
    const line = ['-c', 'ulimit -f 1 && exec "$@" > "$0"', at('distances.txt'), ...command];
    const { status, stderr } = spawnSync('sh', line, { encoding: 'utf8' });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^bluemesh: cannot write to standard output: .*\n$/)]);
  });

  test('Ctrl-C', () => {
    const expectUntouched = folderWithOldOutput('interrupt');
    const interrupt =
      "setInterval(() => readdirSync('.').length > 1 && process.kill(process.pid, 'SIGINT'), 5).unref();";
    const { signal } = spawnSync(process.execPath, ['--input-type=module'], { input: writer('interrupt', interrupt) });
    expect(signal).toBe('SIGINT');
    expectUntouched();
  });
});
