// Writes the reference's pages of commands, functions and types. Usage: npm run reference
import { writeFileSync } from 'node:fs';
import { referencePages } from './reference/pages.mjs';

for (const { path, text } of await referencePages()) writeFileSync(path, text);
