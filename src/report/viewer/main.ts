// The script of a report. Each viewer starts when it is about to be seen, or when a finding is clicked.
import { Viewer } from './viewer.js';

/** Packed values are in base64. The scenes share one input, which is packed apart. */
export interface ViewerData {
  input?: string;
  scenes: { name: string; packed: string }[];
}

function start(root: HTMLElement): Promise<Viewer | undefined> {
  const { input, scenes } = JSON.parse(root.querySelector('script')?.textContent ?? '') as ViewerData;
  const names = scenes.map(({ name }) => name);
  return Viewer.open(root, names, { input, scenes: scenes.map(({ packed }) => packed) });
}

for (const root of document.querySelectorAll<HTMLElement>('.viewer')) {
  let opening: Promise<Viewer | undefined> | undefined;
  const open = (): Promise<Viewer | undefined> => (opening ??= start(root));
  const onSeen = (entries: IntersectionObserverEntry[]): void => {
    if (entries.some(({ isIntersecting }) => isIntersecting)) void open();
  };
  new IntersectionObserver(onSeen, { rootMargin: '300px' }).observe(root);
  const verdict = root.closest('section')?.querySelector('.verdict');
  verdict?.addEventListener('click', (event) => void open().then((viewer) => viewer?.flyToClicked(event)));
}
