// The parts of a viewer that are HTML.
import type { Scene } from '../scenes/scene.js';
import type { Legend } from './paint.js';
import type { Cut, Framing } from './views.js';

/** A new element with these children. Text stays text. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), className && { className });
  made.append(...children);
  return made;
}

/** With `pressed`, the button is one of a choice. */
export function button(label: string, onclick: () => void, pressed?: boolean): HTMLButtonElement {
  return Object.assign(element('button', '', label), { onclick, ariaPressed: pressed?.toString() ?? null });
}

/** What the colours mean. */
export function legendOf(legend: Legend | undefined): Node[] {
  const styled = (made: HTMLElement, style: Partial<CSSStyleDeclaration>): Node => {
    Object.assign(made.style, style);
    return made;
  };
  const chip = (background: string): Node => styled(element('i', ''), { background });
  if (!legend) return [];
  if ('swatches' in legend) return legend.swatches.map(([color, label]) => element('span', '', chip(color), label));
  const ticks = legend.ticks.map(([place, label]) => styled(element('span', '', label), { left: `${100 * place}%` }));
  const ramp = chip(`linear-gradient(to right, ${legend.stops.join()})`);
  return [element('span', 'scale', ramp, element('span', '', ...ticks)), element('span', '', legend.label)];
}

/** One side of a viewer. */
export interface Pane {
  figure: HTMLElement;
  /** Its values are the numbers of scenes, and -1 for the input. */
  picker: HTMLSelectElement;
  caption: HTMLElement;
  canvas: HTMLCanvasElement;
  /** Tells of the face under the pointer. */
  readout: HTMLElement;
}

/** A side that can show any of `choices`. */
export function paneOf(ariaLabel: string, choices: [name: string, scene: number][], onchange: () => void): Pane {
  const picker = element('select', '', ...choices.map(([name, scene]) => new Option(name, String(scene))));
  Object.assign(picker, { ariaLabel, onchange, hidden: choices.length < 2 });
  const heading = picker.hidden ? [picker, element('b', '', choices[0][0])] : [picker];
  const caption = element('span', '');
  const canvas = Object.assign(element('canvas', ''), { tabIndex: 0, role: 'img' });
  const readout = element('div', 'readout');
  return {
    figure: element('figure', '', element('figcaption', '', ...heading, caption), canvas, readout),
    picker,
    caption,
    canvas,
    readout,
  };
}

const AXES = ['x', 'y', 'z'];

/** The controls of the section plane. */
export class Cutter {
  readonly root: HTMLElement;
  /** Undefined while the model is whole. */
  cut: Cut | undefined;
  private readonly axis = element(
    'select',
    '',
    new Option('No section', ''),
    ...AXES.map((name, k) => new Option(`Section across ${name}`, String(k))),
  );
  private readonly place = Object.assign(element('input', ''), { type: 'range', ariaLabel: 'Place of the section' });
  private readonly readout = element('output', '');
  private readonly flip = button('Flip', () => this.set({ ...this.cut!, sign: -this.cut!.sign }));

  /** `sideOn` tells from which side an axis is seen. That half is cut away first. */
  constructor(
    private readonly scene: Pick<Scene, 'unit' | 'center'> & { framing: Framing },
    sideOn: (axis: number) => number,
    private readonly onChange: () => void,
  ) {
    const [low, high] = scene.framing.box;
    this.axis.ariaLabel = 'Section';
    this.axis.addEventListener('change', () => {
      const axis = this.axis.selectedIndex - 1;
      this.set(axis < 0 ? undefined : { axis, sign: sideOn(axis), at: Math.round((low[axis] + high[axis]) / 2) });
    });
    this.place.addEventListener('input', () => this.set({ ...this.cut!, at: this.place.valueAsNumber }));
    this.root = element('div', 'cutter', this.axis, this.place, this.readout, this.flip);
    this.set(undefined);
  }

  set(cut: Cut | undefined): void {
    this.cut = cut;
    this.axis.selectedIndex = cut ? cut.axis + 1 : 0;
    this.place.hidden = this.readout.hidden = this.flip.hidden = !cut;
    if (cut) {
      const { unit, center, framing } = this.scene;
      const [min, max] = framing.box.map((corner) => corner[cut.axis]);
      Object.assign(this.place, { min, max, step: 'any', value: cut.at });
      const digits = Math.min(20, Math.max(0, Math.ceil(-Math.log10(10 * unit))));
      this.readout.value = center ? `${AXES[cut.axis]} = ${(center[cut.axis] + unit * cut.at).toFixed(digits)}` : '';
    }
    this.onChange();
  }
}
