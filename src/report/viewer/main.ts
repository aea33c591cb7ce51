// The script of a report. Each viewer starts when it is about to be seen.
import { unpack } from '../packing.js';
import type { Model, Scene } from '../scene.js';
import { Viewer } from './viewer.js';

/** Packed values are in base64. Scenes name their input by its place in `inputs`, since many share one. */
export interface ViewerData {
  inputs: string[];
  scenes: { name: string; input: number; packed: string }[];
}

function decode<Value>(base64: string): Value {
  const text = atob(base64);
  return unpack(new Uint8Array(text.length).map((_, i) => text.charCodeAt(i)));
}

function start(root: HTMLElement): Viewer {
  const { inputs, scenes } = JSON.parse(root.querySelector('script')?.textContent ?? '') as ViewerData;
  const models: Model[] = [];
  const loaded: Scene[] = [];
  const load = (index: number): Scene => {
    const { input, packed } = scenes[index];
    if (input >= 0) models[input] ??= decode(inputs[input]);
    return (loaded[index] ??= { ...decode<Scene>(packed), input: models[input] });
  };
  return new Viewer(
    root,
    scenes.map(({ name }) => name),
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
