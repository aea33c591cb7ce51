// Imports that give text: scripts for browsers and workers, and files that the page carries.
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { programModule } from './wasm/compile.mjs';

export const root = fileURLToPath(new URL('../..', import.meta.url));
const { version } = JSON.parse(readFileSync(resolve(root, 'package.json'), 'utf8'));

/** What every bundle has in common. */
export const COMMON = {
  absWorkingDir: root,
  bundle: true,
  target: 'es2023',
  define: { BLUEMESH_VERSION: JSON.stringify(version) },
  logLevel: 'warning',
};

/** The page has the decoder that comes with three, whose own licence does not cover it. */
const DRACO =
  'Draco decoder (Apache-2.0)\n\nCopyright The Draco Authors. https://www.apache.org/licenses/LICENSE-2.0\n';

const carried = new Set();

/** Notes the packages that these files are from, for `licences`. */
function carry(paths) {
  for (const path of paths) {
    const [folder] = /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(path) ?? [];
    if (folder) carried.add(resolve(root, folder.replace(/^text:/, '')));
  }
}

/** The licence of each package that has been bundled so far. */
export function licences() {
  const notice = (folder) => {
    const { name, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((other) => /^licen[cs]e/i.test(other));
    return `${name} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8').trim() : ''}\n`;
  };
  return [DRACO, ...[...new Set([...carried].map(notice))].sort()].join('\n\n');
}

let program;

/** `?wasm` gives the compiled code. */
export const webAssembly = {
  name: 'web-assembly',
  setup(plugin) {
    plugin.onResolve({ filter: /\?wasm$/ }, () => ({ path: 'program', namespace: 'wasm', sideEffects: false }));
    plugin.onLoad({ filter: /./, namespace: 'wasm' }, async () => ({
      contents: await (program ??= programModule(Boolean(process.env.BLUEMESH_CHECKED))),
    }));
  },
};

/** One file that needs no other, as text. */
export async function selfContained(options) {
  const { outputFiles, metafile } = await build({
    ...COMMON,
    minify: true,
    write: false,
    metafile: true,
    plugins: [inlining, webAssembly],
    ...options,
  });
  carry(Object.keys(metafile.inputs));
  return outputFiles[0].text;
}

const scripts = {};

/** The entry point at `path` as a classic script. Each is bundled once. */
export const scriptOf = (path) => (scripts[path] ??= selfContained({ entryPoints: [path], format: 'iife' }));

/** The source file that an import of `./NAME.js?bundle` means. */
export const entryOf = ({ path, resolveDir }) => resolve(resolveDir, path.replace(/\.js\?bundle$/, '.ts'));

const LOADERS = {
  bundle: scriptOf,
  text: (path) => readFileSync(path, 'utf8'),
  gzip: (path) => gzipSync(readFileSync(path)).toString('base64'),
};

/** `?bundle` gives an entry point as a script, `?text` a file as it is, and `?gzip` a file packed and in base64. */
export const inlining = {
  name: 'inlining',
  setup(plugin) {
    plugin.onResolve({ filter: /\?bundle$/ }, (found) => ({ path: entryOf(found), namespace: 'bundle' }));
    plugin.onResolve({ filter: /\?(text|gzip)$/ }, async ({ path: asked, resolveDir, kind }) => {
      const [name, namespace] = asked.split('?');
      const { path, errors } = await plugin.resolve(name, { resolveDir, kind });
      return { path, namespace, errors };
    });
    for (const [namespace, load] of Object.entries(LOADERS))
      plugin.onLoad({ filter: /./, namespace }, async ({ path }) => ({ contents: await load(path), loader: 'text' }));
  },
};
