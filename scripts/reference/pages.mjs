import { functionsPage, typesPage } from './api.mjs';
import { commandsPage } from './commands.mjs';

const NOTICE = '<!-- `npm run reference` writes this page from the source. Edit that instead. -->';

/** The text of each page that is drawn from the code, by its path. */
export async function referencePages() {
  const pages = { commands: await commandsPage(), functions: functionsPage(), types: typesPage() };
  return Object.entries(pages).map(([name, blocks]) => ({
    path: `docs/reference/${name}.md`,
    text: `${[NOTICE, ...blocks].filter(Boolean).join('\n\n')}\n`,
  }));
}
