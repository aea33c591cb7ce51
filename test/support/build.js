// Builds the command once per test run, into a folder of its own, so that tests run it as users do.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { resolve } from 'node:path';

export default function setup(project) {
  const folder = resolve(project.config.root, `out/test-build-${process.pid}-${project.name}`);
  execFileSync(process.execPath, ['scripts/build.mjs', folder], { cwd: project.config.root, stdio: 'inherit' });
  project.provide('build', folder);
  return () => rmSync(folder, { recursive: true, force: true });
}
