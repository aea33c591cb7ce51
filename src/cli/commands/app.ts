import { fileURLToPath } from 'node:url';
import { readBytes } from '../../files/input.js';
import { checkOutput, writeWhole } from '../../files/output.js';
import type { Command } from '../command.js';

export default {
  operands: [],
  description:
    'Prints the path of a page that remeshes and samples in a browser, or copies it. The page is one HTML file. It ' +
    'opens from disk, needs no server and sends nothing anywhere.',
  examples: ['bluemesh app', 'bluemesh app -o bluemesh.html'],
  options: { output: { kind: 'text', short: 'o', value: 'FILE.html', summary: 'copy the page to this file' } },
  async run({ options: { output }, note }) {
    const shipped = fileURLToPath(new URL('app.html', import.meta.url));
    if (output) {
      checkOutput(output, { extensions: ['.html', '.htm'] });
      await writeWhole(output, await readBytes(shipped));
    }
    const path = output ?? shipped;
    if (process.stdout.isTTY) note('open this file in a browser:');
    return { json: { path }, text: path };
  },
} satisfies Command<{ output?: string }>;
