/** What the page adds to the style sheet of a report. */
export const PAGE_STYLE = `
header, main, footer { max-width: 1680px; }
header { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0 16px; padding-top: 14px; }
h1 { color: var(--accent); font-size: 22px; }
h2 { flex: 1; min-width: 0; font-size: 16px; }
main { display: grid; grid-template-columns: 350px minmax(0, 1fr); gap: 16px; align-items: start; margin-block: 12px; }
section { margin: 0; padding: 16px; }
#results { display: grid; grid-template-columns: minmax(0, 1fr); gap: 16px; }
#results > * { margin: 0; }
#results > :empty, #status:empty { display: none; }
#controls > :first-child { margin-top: 0; }
#examples { display: flex; flex-wrap: wrap; gap: 4px; margin-top: 6px; }
#examples span { width: 100%; }
#examples span, .field span, .command > span, #stage { color: var(--soft); font-size: 13px; }
#examples button { padding-inline: 8px; font-size: 13px; }
#welcome { display: grid; place-content: center; gap: 6px; min-height: 70vh; border: 2px dashed #b4c3d4; border-radius: 8px;
  background: var(--paper); color: var(--soft); }
#welcome b { color: var(--ink); font-size: 24px; }
.dragging #results { outline: 3px solid var(--accent); }

form { display: grid; gap: 12px; padding-top: 16px; border-top: 1px solid var(--line); }
fieldset { display: grid; grid-template-columns: minmax(0, 1fr); gap: 8px; min-width: 0; margin: 0; padding: 0; border: 0; }
.tasks { display: flex; gap: 20px; font-weight: 600; }
.tasks input { margin: 0 6px 0 0; }
.field { display: flex; align-items: center; gap: 6px; }
.field span { flex: 0 0 84px; }
.field select { flex: 1; min-width: 0; padding-inline: 6px; }
.field input { width: 78px; padding: 4px 8px; border: 1px solid var(--line); border-radius: 6px; font: inherit; font-size: 14px; }
.actions { display: flex; gap: 8px; }
.actions button { flex: 1; padding: 8px; font-weight: 600; white-space: nowrap; }
.primary { border-color: var(--accent); background: var(--accent); color: white; }
button:disabled, select:disabled { opacity: 0.45; cursor: default; }
#busy { display: grid; grid-template-columns: 1fr auto; align-items: center; gap: 0 10px; }
progress { width: 100%; accent-color: var(--accent); }
#status { margin-top: 12px; color: var(--tone); font-weight: 600; }
code { display: block; margin-top: 2px; padding: 8px 10px; border-radius: 6px; background: var(--paper); font-size: 12.5px; user-select: all; }
code span { display: inline-block; white-space: pre-wrap; }
canvas { height: clamp(280px, 58vh, 760px); }

@media (max-width: 1150px) {
  .verdict { grid-template-columns: minmax(0, 1fr); }
}
@media (max-width: 860px) {
  main { grid-template-columns: minmax(0, 1fr); gap: 10px; }
  section { padding: 12px; }
  #welcome { min-height: 160px; }
  .field select, .field input { font-size: 16px; }
}
@media (max-width: 700px) {
  canvas { height: 72vw; }
}
`;
