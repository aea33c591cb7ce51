// The controls of the page, kept in step with each other.
import { significant } from '../core/numerals.js';
import type { MeshFormat } from '../io/formats.js';
import { type Settings, settingsOf } from './settings.js';

/** What each kind of size starts at: a count, or a length as a share of the model's diagonal. */
const USUAL = { count: '5000', shares: { edgeLength: 0.01, maxError: 0.001, radius: 0.01 } as Record<string, number> };

/** With these kinds of size, the remesher picks the spacing itself. */
const SELF_SIZING = new Set(['maxError', 'auto']);

/** The form of the page. Of its two tasks' fieldsets, only the chosen one is shown and enabled. */
export class Form {
  private diagonal = 1;

  constructor(
    private readonly root: HTMLFormElement,
    private readonly onChange: () => void,
  ) {
    root.addEventListener('input', ({ target }) => {
      if ((target as HTMLSelectElement).name === 'size') this.suggestAmount(target as HTMLSelectElement);
      this.refresh();
    });
  }

  /** What the controls ask for now. */
  get settings(): Settings {
    return settingsOf(Object.fromEntries(new FormData(this.root)) as Record<string, string>);
  }

  /** The format that is chosen for the results of a task. */
  formatFor(task: Settings['task']): string {
    return this.root.querySelector<HTMLSelectElement>(`[data-task=${task}] [name=format]`)!.value;
  }

  /** Suits the controls to a new model: lengths to its size, and the output to its format. */
  fit(diagonal: number, format: MeshFormat | undefined): void {
    this.diagonal = diagonal;
    for (const size of this.root.querySelectorAll<HTMLSelectElement>('[name=size]'))
      if (size.value !== 'count') this.suggestAmount(size);
    if (format) this.root.querySelector<HTMLSelectElement>('[data-task=remesh] [name=format]')!.value = format;
    this.refresh();
  }

  /** Shows the controls that apply. */
  refresh(): void {
    const task = new FormData(this.root).get('task');
    for (const fieldset of this.root.querySelectorAll<HTMLFieldSetElement>('[data-task]'))
      fieldset.disabled = fieldset.hidden = fieldset.dataset.task !== task;
    for (const size of this.root.querySelectorAll<HTMLSelectElement>('[name=size]')) {
      const amount = amountBeside(size);
      amount.disabled = amount.hidden = size.value !== 'count' && !(size.value in USUAL.shares);
      size.closest('fieldset')!.querySelector<HTMLSelectElement>('[name=sizing]')!.disabled = SELF_SIZING.has(
        size.value,
      );
    }
    // Random points keep no distance.
    const random = this.root.querySelector<HTMLOptionElement>('[value=white]')!;
    random.disabled = this.root.querySelector<HTMLOptionElement>('[value=radius]')!.selected;
    if (random.disabled) random.selected = false;
    this.onChange();
  }

  private suggestAmount(size: HTMLSelectElement): void {
    const share = USUAL.shares[size.value];
    amountBeside(size).value = share ? significant(share * this.diagonal, 2).replaceAll(',', '') : USUAL.count;
  }
}

const amountBeside = (size: HTMLSelectElement): HTMLInputElement =>
  size.closest('fieldset')!.querySelector('[name=amount]')!;
