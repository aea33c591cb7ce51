// One viewer: the input and a result side by side, and the buttons that choose what they show.
import type { Model, Scene } from '../scene.js';
import { LinkedCamera } from './camera.js';
import { Drawing } from './drawing.js';
import { type Legend, paint, type View, VIEWS, viewsOf } from './paint.js';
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

export class Viewer {
  private readonly picker = element('select', '');
  private readonly views = element('div', 'views');
  private readonly panes = element('div', 'panes');
  private readonly legend = element('div', 'legend');
  private canvases: HTMLCanvasElement[] = [];
  private drawings: Drawing[] = [];
  private camera?: LinkedCamera;
  /** The input that the camera was set up for. It stays where it is while only the result changes. */
  private framed?: Model;
  private view?: View;
  private isDue = false;

  constructor(
    private readonly root: HTMLElement,
    names: string[],
    private readonly load: (index: number) => Scene,
  ) {
    const { picker } = this;
    picker.append(...names.map((name) => new Option(name)));
    Object.assign(picker, { hidden: names.length < 2, ariaLabel: 'Result', onchange: () => this.show() });
    const hint = element('span', 'hint', 'Drag to turn or move. Click, then scroll to zoom.');
    const reset = button('Reset', () => this.camera?.reset());
    root.replaceChildren(
      element('div', 'bar', this.views, picker),
      this.panes,
      element('div', 'bar', this.legend, hint, reset),
    );
    new ResizeObserver(() => this.redraw()).observe(this.panes);
    this.show();
  }

  private show(wanted = this.view): void {
    const scene = this.load(this.picker.selectedIndex);
    const models = scene.input ? [scene.input, scene.result] : [scene.result];
    const offered = viewsOf(scene);
    const view = (this.view = wanted && offered.includes(wanted) ? wanted : offered[0]);
    const hadFocus = this.views.contains(document.activeElement);
    this.views.replaceChildren(...offered.map((key) => button(VIEWS[key], () => this.show(key), key === view)));
    if (hadFocus) (this.views.children[offered.indexOf(view)] as HTMLElement).focus();
    if (models[0] !== this.framed) this.setUp(models, scene.flat);
    models.forEach(({ title, caption }, side) => {
      this.canvases[side].ariaLabel = `${title}: ${VIEWS[view]}`;
      this.canvases[side].previousElementSibling?.replaceChildren(
        element('b', '', title),
        element('span', '', caption),
      );
    });
    const { paintings, legend } = paint(scene, models, view);
    for (const drawing of this.drawings) drawing.dispose();
    this.drawings = paintings.map((painting, side) => new Drawing(painting, spacingOf(models[side])));
    this.legend.replaceChildren(...legendOf(legend));
    this.redraw();
  }

  private setUp(models: Model[], flat: boolean): void {
    this.framed = models[0];
    this.canvases = models.map(() => Object.assign(element('canvas', ''), { tabIndex: 0, role: 'img' }));
    this.panes.replaceChildren(
      ...this.canvases.map((canvas) => element('figure', '', element('figcaption', ''), canvas)),
    );
    const positions = models[0].mesh?.positions ?? models[0].points ?? new Int16Array(3);
    this.camera = new LinkedCamera(this.canvases, positions, flat, () => this.redraw());
  }

  private redraw(): void {
    if (!this.isDue) requestAnimationFrame(() => this.draw());
    this.isDue = true;
  }

  private draw(): void {
    this.isDue = false;
    const { camera, canvases } = this;
    // At least two pixels to the point, which keeps lines fine on any screen.
    const [width, height] = [canvases[0].clientWidth, canvases[0].clientHeight].map((side) =>
      Math.round(side * Math.max(2, devicePixelRatio)),
    );
    if (!camera || width * height === 0) return;
    camera.frame(width / height);
    try {
      canvases.forEach((canvas, side) =>
        this.drawings[side].drawOn(Object.assign(canvas, { width, height }), camera.camera),
      );
      this.root.dataset.drawn = this.view;
    } catch (error) {
      this.root.replaceChildren(element('p', 'notice', `The viewer needs WebGL. ${(error as Error).message}`));
    }
  }
}
