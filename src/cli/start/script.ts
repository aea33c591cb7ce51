// Node takes longer to load and compile a command's modules than to remesh a small model. So the build also makes
// `remesh` one script, and stores the bytecode that V8 compiled for it in a trial run.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';
import type { Runner } from '../runner.js';

/** What a script evaluates to. It is given what a module would have by itself. */
type Opener = (require: NodeJS.Require, load: (name: string) => Promise<unknown>, url: string) => Runner;

/** Where the bytecode of the script at `url` is stored. Each build of Node has its own, and ignores any other. */
export const bytecodePath = (url: URL): string =>
  `${fileURLToPath(url)}.${process.version}-${process.platform}-${process.arch}.bytecode`;

/** The command in the script at `url`. Undefined if there is none, or this Node cannot `require` the modules that it uses. */
export function openScript(url: URL): { run: Runner; script: Script } | undefined {
  if (!process.features.require_module || !existsSync(url)) return undefined;
  const cachedData = existsSync(bytecodePath(url)) ? readFileSync(bytecodePath(url)) : undefined;
  const script = new Script(readFileSync(url, 'latin1'), { filename: fileURLToPath(url), cachedData });
  const open = script.runInThisContext() as Opener;
  return { run: open(createRequire(url), (name) => import(name), url.href), script };
}
