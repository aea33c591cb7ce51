import { readdirSync, readFileSync } from 'node:fs';

const inDocs = readdirSync('docs', { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.md'));

/** The text of each page of the manual, by its path. */
export const pages = new Map(
  ['README.md', ...inDocs.map((name) => `docs/${name}`)].map((path) => [path, readFileSync(path, 'utf8')]),
);
