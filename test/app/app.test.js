import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { findFile, sourceOf } from '../../src/app/dropped.js';
import { commandOf, settingsOf } from '../../src/app/settings.js';
import { bluemesh, scratch } from '../support/cli.js';

const at = scratch();
const files = (...paths) => paths.map((path) => ({ path }));

test('the command prints the path of the page, or copies it', () => {
  const page = readFileSync(bluemesh(['app']).stdout.trim(), 'utf8');
  expect(page).toContain('Drop a mesh here');
  expect(bluemesh(['app', '-o', at('copy.html')]).status).toBe(0);
  expect(readFileSync(at('copy.html'), 'utf8') === page).toBe(true);
  expect(bluemesh(['app', '-o', at('copy.obj')]).status).toBe(2);
});

test('the mesh is told from its companions, which may follow later', () => {
  const first = sourceOf(files('a.png', 'notes.txt', 'A.OBJ.gz'));
  expect(first.mesh.path).toBe('A.OBJ.gz');
  expect(sourceOf(files('a.mtl'), first)).toEqual({ mesh: first.mesh, others: files('a.mtl', 'a.png', 'notes.txt') });
  expect(sourceOf(files('broken'), first).mesh.path).toBe('broken');
});

test('a texture is found in any case, and in the folder that is most alike', () => {
  const source = { others: files('m/old/wood.png', 'm/textures/wood.png') };
  const found = ['C:\\Textures\\Wood.PNG', 'wood.png', 'ood.png'].map((name) => findFile(source, name)?.path);
  expect(found).toEqual(['m/textures/wood.png', 'm/old/wood.png', undefined]);
});

test('a shell reads the command as it is meant, whatever the name', () => {
  const settings = settingsOf({
    task: 'remesh',
    format: 'ply',
    size: 'edgeLength',
    amount: ' 0.5',
    sizing: '',
    crease: '40',
  });
  const command = commandOf("-it's $HOME.stl", settings);
  const { stdout } = spawnSync('sh', ['-c', `printf '%s|' ${command}`], { encoding: 'utf8' });
  expect(stdout).toBe("bluemesh|remesh|./-it's $HOME.stl|--edge-length|0.5|--crease|40|-o|./-it's $HOME-remeshed.ply|");
});
