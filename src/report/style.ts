/** The style sheet of a report, which the page builds on. */
export const STYLE = `
:root { --ink: #1b2633; --soft: #5b6877; --line: #dbe1e8; --paper: #f5f7fa; --accent: #0b62b0;
  --good: #1a7f4b; --note: #9a6700; --bad: #c4302b; color-scheme: light; }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { margin: 0; background: var(--paper); color: var(--ink); overflow-wrap: anywhere;
  font: 15px/1.5 system-ui, -apple-system, "Segoe UI", Roboto, "Liberation Sans", sans-serif; }
header, main, footer { max-width: 1280px; margin: auto; padding: 0 24px; }
header { padding-top: 28px; }
footer { padding-bottom: 32px; color: var(--soft); font-size: 13px; }
h1 { margin: 0; font-size: 26px; line-height: 1.25; letter-spacing: -0.01em; }
h2 { margin: 0; font-size: 19px; }
h3 { margin: 0; font-size: 15px; }
p { margin: 4px 0 0; max-width: 80ch; color: var(--soft); }
a { color: var(--accent); text-decoration: none; }
a:hover { text-decoration: underline; }
figure { margin: 0; min-width: 0; }
nav { display: flex; flex-wrap: wrap; gap: 2px 18px; margin-top: 10px; }
section { margin: 20px 0; padding: 20px; background: white; border: 1px solid var(--line); border-radius: 10px; }
section > :not(h2, p) { margin-top: 16px; }
.warnings { margin-bottom: 0; padding: 10px 14px 10px 30px; background: #fff7e6; border-radius: 6px; color: #6b4700; }
.facts { display: grid; grid-template-columns: repeat(auto-fill, minmax(140px, 1fr)); gap: 10px 20px; margin-bottom: 0; }
dt { color: var(--soft); font-size: 13px; }
dd { margin: 0; font-weight: 600; }

.bar { display: flex; flex-wrap: wrap; align-items: center; justify-content: space-between; gap: 8px 16px; }
.downloads { display: flex; gap: 12px; font-size: 13px; }
.scroll { margin-top: 6px; overflow-x: auto; }
table { min-width: min(100%, 420px); border-collapse: collapse; border-block: 1.5px solid var(--ink); font-size: 14px;
  font-variant-numeric: tabular-nums; }
table.wide { width: 100%; }
th, td { padding: 3px 9px; text-align: left; white-space: nowrap; }
th { font-weight: 500; }
td.note { min-width: 22ch; white-space: normal; color: #a4262c; }
.number { text-align: right; }
tbody { border-top: 1px solid #aab4c0; }
tbody tr:hover { background: #eef4fb; }
sub { line-height: 0; }
details { margin-top: 6px; color: var(--soft); font-size: 13px; }
summary { cursor: pointer; }
details ul { margin: 4px 0 0; padding-left: 18px; columns: 340px; }
.fold { color: inherit; font-size: inherit; }
.fold:first-child { margin-top: 0; }
.fold > summary > * { display: inline; }
.fold > :not(summary) { margin-top: 16px; }

.verdict { display: grid; grid-template-columns: minmax(0, 1fr) minmax(0, auto); gap: 14px 36px; align-items: start; }
.verdict.several { grid-template-columns: minmax(0, 1fr); gap: 6px; }
.verdict details { margin: 0 0 6px; color: inherit; font-size: inherit; }
.verdict table { min-width: min(100%, 360px); border-block: 0; }
.verdict thead th { font-weight: 600; white-space: normal; }
.verdict tbody th { color: var(--soft); font-weight: 400; }
.verdict tbody tr { border-bottom: 1px solid var(--line); }
.verdict td, .verdict th { padding-block: 2px; }
.verdict caption { caption-side: bottom; padding: 4px 9px; color: var(--soft); font-size: 12px; text-align: left; }
.good { --tone: var(--good); --sign: "✓"; }
.note { --tone: var(--note); --sign: "!"; }
.bad { --tone: var(--bad); --sign: "✕"; }
.headline { margin: 0; color: var(--tone); font-size: 18px; font-weight: 650; }
summary .headline { font-size: inherit; font-weight: 500; }
.findings { display: grid; gap: 5px; margin: 10px 0; padding: 0; list-style: none; }
.findings li { position: relative; padding-left: 24px; }
.findings li::before { content: var(--sign); position: absolute; left: 0; width: 16px; color: var(--tone); font-weight: 700; text-align: center; }
.findings small { display: block; color: var(--soft); font-size: 14px; }
.findings button { padding: 0; border: 0; background: none; font-size: inherit; text-align: left; }
.findings button::after { content: "Show"; margin-left: 8px; color: var(--accent); font-size: 13px; white-space: nowrap; }
.findings button:hover::after { text-decoration: underline; }

.charts, .pictures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 330px), 1fr)); gap: 16px; align-items: start; }
.pictures { grid-template-columns: repeat(auto-fit, minmax(min(100%, 330px), 1fr)); }
img { display: block; max-width: 100%; height: auto; }
.pictures img { max-height: 80vh; }
.pictures figcaption { margin-bottom: 6px; font-size: 13px; font-weight: 600; }

.viewer { display: grid; grid-template-columns: minmax(0, 1fr); gap: 10px; }
.notice { display: grid; place-items: center; max-width: none; min-height: 540px; background: var(--paper); border-radius: 8px; }
.views { display: flex; flex: 1; flex-wrap: wrap; gap: 4px; }
button, select { max-width: 100%; padding: 5px 11px; border: 1px solid var(--line); border-radius: 6px; background: white;
  color: inherit; font: inherit; font-size: 14px; cursor: pointer; }
button:hover, select:hover { border-color: var(--accent); }
button[aria-pressed="true"] { background: var(--accent); border-color: var(--accent); color: white; }
.panes { display: grid; grid-auto-flow: column; grid-auto-columns: 1fr; gap: 10px; }
.panes figure { display: flex; flex-direction: column; justify-content: space-between; border-radius: 8px;
  background: linear-gradient(#f8fafc, #eaeff5); }
.panes figcaption { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0 10px; padding: 8px 12px 0; font-size: 14px; }
.panes select { padding: 2px 6px; font-weight: 600; }
.panes figcaption span { color: var(--soft); font-size: 13px; }
canvas { display: block; width: 100%; height: clamp(280px, 56vh, 560px); border-radius: 8px; cursor: grab; outline-color: var(--line); }
.legend { display: flex; flex: 1 1 auto; flex-wrap: wrap; gap: 2px 16px; font-size: 13px; }
.legend:empty { display: none; }
.legend span { display: inline-flex; align-items: center; gap: 6px; }
.legend i { width: 13px; height: 13px; border-radius: 3px; box-shadow: inset 0 0 0 1px #0002; }
.legend .scale { display: inline-grid; gap: 0; width: min(100%, 340px); padding-inline: 24px; font-size: 12px; }
.scale i { width: 100%; }
.scale span { position: relative; height: 18px; }
.scale span span { position: absolute; top: 0; translate: -50%; white-space: nowrap; }
.legend > span { align-items: baseline; }
.legend > span > i { align-self: center; }
.panes figure { position: relative; }
.readout { position: absolute; left: 8px; bottom: 8px; max-width: calc(100% - 16px); padding: 2px 8px; border-radius: 5px;
  background: #1b2633e0; color: white; font-size: 13px; font-variant-numeric: tabular-nums; pointer-events: none; }
.readout:empty { display: none; }
.cutter { display: flex; flex-wrap: wrap; align-items: center; gap: 6px; font-size: 13px; }
.cutter input { width: 130px; }
.cutter output { min-width: 9ch; font-variant-numeric: tabular-nums; white-space: nowrap; }
input { accent-color: var(--accent); }
.hint { margin-left: auto; color: var(--soft); font-size: 13px; }

@media (max-width: 900px) {
  .verdict { grid-template-columns: minmax(0, 1fr); }
  .verdict table { width: 100%; }
}
@media (max-width: 700px) {
  .verdict th, .verdict td { padding-inline: 5px; font-size: 13px; }
  .verdict:not(.several) tbody :is(th, td) { white-space: normal; overflow-wrap: normal; }
  header, main, footer { padding-inline: 10px; }
  h1 { font-size: 21px; }
  section { margin: 12px 0; padding: 12px; }
  .panes { grid-auto-flow: row; }
  canvas { height: 72vw; }
  .hint { display: none; }
}
@media print {
  body { background: white; }
  nav, .viewer button, .cutter, .hint, .downloads { display: none; }
  figure, img, table { break-inside: avoid; }
}
`;
