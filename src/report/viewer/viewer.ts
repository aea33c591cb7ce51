// One viewer: a result beside the input or another result, and the buttons that choose what they show.
import type { Model, Scene } from '../scenes/scene.js';
import { LinkedCamera } from './camera.js';
import { Drawing } from './drawing.js';
import { inputSide, type Legend, paint, resultSide, type Side, type View, VIEWS, viewsOf } from './paint.js';
import { edgeLengths } from './polygons.js';

function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), className && { className });
  made.append(...children);
  return made;
}

function button(label: string, onclick: () => void, pressed?: boolean): HTMLButtonElement {
  return Object.assign(element('button', '', label), { onclick, ariaPressed: pressed?.toString() ?? null });
}

function legendOf(legend: Legend | undefined): Node[] {
  const chip = (className: string, background: string): Node => {
    const made = element('i', className);
    made.style.background = background;
    return made;
  };
  if (!legend) return [];
  if ('swatches' in legend) return legend.swatches.map(([color, label]) => element('span', '', chip('', color), label));
  const [low, high] = [legend.low, legend.high].map((value) => String(Number(value.toPrecision(3))));
  const ramp = chip('ramp', `linear-gradient(to right, ${legend.stops.join()})`);
  return [element('span', '', low, ramp, `≥ ${high}`), element('span', '', legend.label)];
}

function spacingOf({ spacing, mesh }: Model): number {
  const lengths = mesh ? edgeLengths(mesh).sort() : [];
  return spacing ?? lengths[lengths.length >> 1] ?? 1;
}

interface Pane {
  figure: HTMLElement;
  /** Its values are the numbers of scenes, and -1 for the input. */
  picker: HTMLSelectElement;
  caption: HTMLElement;
  canvas: HTMLCanvasElement;
}

function paneOf(ariaLabel: string, choices: [name: string, scene: number][], onchange: () => void): Pane {
  const picker = element('select', '', ...choices.map(([name, scene]) => new Option(name, String(scene))));
  Object.assign(picker, { ariaLabel, onchange, hidden: choices.length < 2 });
  const heading = picker.hidden ? [picker, element('b', '', choices[0][0])] : [picker];
  const caption = element('span', '');
  const canvas = Object.assign(element('canvas', ''), { tabIndex: 0, role: 'img' });
  return {
    figure: element('figure', '', element('figcaption', '', ...heading, caption), canvas),
    picker,
    caption,
    canvas,
  };
}

export class Viewer {
  private readonly views = element('div', 'views');
  private readonly legend = element('div', 'legend');
  private readonly panes: Pane[];
  private readonly camera: LinkedCamera;
  private drawings: Drawing[] = [];
  private view?: View;
  private isDue = false;

  /** All scenes have the same input, or none. */
  constructor(
    private readonly root: HTMLElement,
    names: string[],
    private readonly load: (index: number) => Scene,
  ) {
    const { input, result, flat } = load(0);
    const results = names.map((name, scene): [string, number] => [name, scene]);
    const right = paneOf('Right side', results, () => this.show());
    this.panes = [right];
    if (input || names.length > 1)
      this.panes.unshift(
        paneOf('Left side', input ? [['Input', -1], ...(names.length > 1 ? results : [])] : results, () => this.show()),
      );
    if (!input) right.picker.selectedIndex = names.length - 1;
    const positions = (input ?? result).mesh?.positions ?? result.points ?? new Int16Array(3);
    this.camera = new LinkedCamera(
      this.panes.map(({ canvas }) => canvas),
      positions,
      flat,
      () => this.redraw(),
    );
    const hint = element(
      'span',
      'hint',
      `Drag to ${flat ? 'move' : 'turn, with Shift to move'}. Click, then scroll to zoom.`,
    );
    root.replaceChildren(
      element(
        'div',
        'bar',
        this.views,
        button('Reset', () => this.camera.reset()),
      ),
      element('div', 'panes', ...this.panes.map(({ figure }) => figure)),
      element('div', 'bar', this.legend, hint),
    );
    new ResizeObserver(() => this.redraw()).observe(right.canvas);
    this.show();
  }

  private show(wanted = this.view): void {
    const chosen = this.panes.map(({ picker }) => Number(picker.value));
    const scene = this.load(chosen[chosen.length - 1]);
    const sides = chosen.map((index) => (index < 0 ? (inputSide(scene) as Side) : resultSide(this.load(index))));
    const offered = viewsOf(scene);
    const view = (this.view = wanted && offered.includes(wanted) ? wanted : offered[0]);
    const hadFocus = this.views.contains(document.activeElement);
    this.views.replaceChildren(...offered.map((key) => button(VIEWS[key], () => this.show(key), key === view)));
    if (hadFocus) (this.views.children[offered.indexOf(view)] as HTMLElement).focus();
    this.panes.forEach(({ picker, caption, canvas }, side) => {
      caption.textContent = sides[side].caption;
      canvas.ariaLabel = `${picker.selectedOptions[0].text}: ${VIEWS[view]}`;
    });
    const { paintings, legend } = paint(sides, view);
    for (const drawing of this.drawings) drawing.dispose();
    this.drawings = paintings.map((painting, side) => new Drawing(painting, spacingOf(sides[side])));
    this.legend.replaceChildren(...legendOf(legend));
    this.redraw();
  }

  private redraw(): void {
    if (!this.isDue) requestAnimationFrame(() => this.draw());
    this.isDue = true;
  }

  private draw(): void {
    this.isDue = false;
    const { clientWidth, clientHeight } = this.panes[0].canvas;
    // At least two pixels to the point, which keeps lines fine on any screen.
    const [width, height] = [clientWidth, clientHeight].map((side) => Math.round(side * Math.max(2, devicePixelRatio)));
    if (width * height === 0) return;
    this.camera.frame(width / height);
    try {
      this.panes.forEach(({ canvas }, side) =>
        this.drawings[side].drawOn(Object.assign(canvas, { width, height }), this.camera.camera),
      );
      this.root.dataset.drawn = this.view;
    } catch (error) {
      this.root.replaceChildren(element('p', 'notice', `The viewer needs WebGL. ${(error as Error).message}`));
    }
  }
}
