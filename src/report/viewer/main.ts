// The script of a report. Each viewer starts when it is about to be seen.
import { unpack } from '../scenes/packing.js';
import type { Model, Scene } from '../scenes/scene.js';
import { Viewer } from './viewer.js';

/** Packed values are in base64. The scenes share one input, which is packed apart. */
export interface ViewerData {
  input?: string;
  scenes: { name: string; packed: string }[];
}

function decode<Value>(base64: string): Value {
  const text = atob(base64);
  return unpack(new Uint8Array(text.length).map((_, i) => text.charCodeAt(i)));
}

function start(root: HTMLElement): Viewer {
  const data = JSON.parse(root.querySelector('script')?.textContent ?? '') as ViewerData;
  const input = data.input === undefined ? undefined : decode<Model>(data.input);
  const loaded: Scene[] = [];
  const load = (index: number): Scene => (loaded[index] ??= { ...decode<Scene>(data.scenes[index].packed), input });
  return new Viewer(
    root,
    data.scenes.map(({ name }) => name),
    load,
  );
}

const observer = new IntersectionObserver(
  (entries) => {
    for (const { target } of entries.filter(({ isIntersecting }) => isIntersecting)) {
      observer.unobserve(target);
      start(target as HTMLElement);
    }
  },
  { rootMargin: '300px' },
);
for (const root of document.querySelectorAll('.viewer')) observer.observe(root);
