// The command's entry point, and the scripts and bytecode that src/cli/start/script.ts opens.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { COMMON, root, selfContained } from './inlining.mjs';
import { programModule } from './wasm/compile.mjs';

/** The commands that get a script, each with the runs whose functions are compiled beforehand. */
const TRIALS = {
  remesh: [
    ['genus3.off', '-n', '1500', '-o', 'out.obj'],
    ['bracket.stl', '-n', '1000', '-o', 'out.stl'],
    ['creature.ply', '-n', '1000', '--sizing', 'lfs', '-o', 'out.ply'],
  ],
};

/** Packages that every run needs. Finding and loading one takes Node longer than running it. */
const INLINED = /^(delaunator|earcut|flatqueue|robust-predicates)$/;

const otherPackages = {
  name: 'other-packages',
  setup(plugin) {
    plugin.onResolve({ filter: /^[^.]/ }, ({ path }) => (INLINED.test(path) ? undefined : { path, external: true }));
  },
};

/** The compiled code in a file of its own. In a script, it would be loaded once as source and once as bytecode. */
const programBeside = (outdir) => ({
  name: 'program-beside',
  setup(plugin) {
    plugin.onLoad({ filter: /./, namespace: 'wasm' }, async () => {
      const text = await programModule(Boolean(process.env.BLUEMESH_CHECKED));
      const { default: program } = await import(`data:text/javascript,${encodeURIComponent(text)}`);
      writeFileSync(join(outdir, 'program.wasm'), program.binary, 'base64');
      const read = `require('node:fs').readFileSync(new URL('program.wasm', import.meta.url))`;
      const layout = `JSON.parse(${JSON.stringify(JSON.stringify(program.layout))})`;
      return { contents: `export default { layout: ${layout}, get binary() { return ${read}; } };` };
    });
  },
});

const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** One file of CommonJS, in which `ownUrl` stands for `import.meta.url`. */
async function commonJs(entry, options) {
  const define = { ...COMMON.define, 'import.meta.url': 'ownUrl' };
  const { outputFiles } = await build({ ...options, entryPoints: [entry], format: 'cjs', define, write: false });
  return outputFiles[0].text;
}

/** Runs the trials in a process of their own, whose flags are those of a user's. */
async function storeBytecode(path, trials) {
  const folder = mkdtempSync(join(tmpdir(), 'bluemesh-'));
  const contents = `
    import { writeFileSync } from 'node:fs';
    import { bytecodePath, openScript } from './src/cli/start/script.ts';
    const url = new URL(${JSON.stringify(pathToFileURL(path))});
    const opened = openScript(url);
    if (opened) {
      for (const args of ${JSON.stringify(trials)}) await opened.run([...args, '--quiet']);
      writeFileSync(bytecodePath(url), opened.script.createCachedData());
    }`;
  const input = await selfContained({ stdin: { contents, resolveDir: root }, format: 'esm', platform: 'node' });
  try {
    execFileSync(process.execPath, ['--input-type=module'], { input, cwd: folder, stdio: ['pipe', 'ignore', 'pipe'] });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Writes `cli.js` and the scripts to `outdir`, which must hold the workers. `options` are those of every bundle. */
export async function buildCommandScripts(outdir, options) {
  const own = { ...options, platform: 'node', mainFields: ['module', 'main'] };
  own.plugins = [programBeside(outdir), ...options.plugins, otherPackages];
  // To import one of Node's modules is to load all that it would otherwise load on demand. To require it is not.
  const head = `import{createRequire}from"node:module";const ownUrl=import.meta.url,require=createRequire(ownUrl);`;
  const main = await commonJs('src/cli/main.ts', { ...own, banner: { js: head } });
  writeFileSync(join(outdir, 'cli.js'), main, { mode: 0o755 });
  for (const [name, trials] of Object.entries(TRIALS)) {
    const path = join(outdir, `${name}.command.cjs`);
    const body = (await commonJs(`command:${name}`, own))
      // Stored bytecode cannot import.
      .replaceAll(/\bimport\(/g, 'loadModule(')
      // The bundler takes these modules for CommonJS, whose default export is the whole.
      .replaceAll(/require\("[^"]+\.script\.js"\)/g, '$&.default')
      // Text that is all ASCII takes half the memory, and needs no decoding.
      .replaceAll(/[\x80-\uffff]/g, escaped);
    writeFileSync(
      path,
      `(function(require,loadModule,ownUrl){"use strict";const module={};${body}return module.exports.default})`,
    );
    await storeBytecode(
      path,
      trials.map(([mesh, ...args]) => [join(root, 'meshes', mesh), ...args]),
    );
  }
}
