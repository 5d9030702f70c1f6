#include "report/markup.h"

namespace hindsight::report {

std::string_view style_sheet() {
  return R"css(
:root {
  color-scheme: light dark;
  --page: #f5f6f8; --card: #fff; --ink: #1c2330; --faint: #5c6675; --rule: #d9dde4; --wash: #f0f2f6;
  --alarm: #b8251f; --alarm-wash: #fdecea; --unknown: #8a5a00; --refuted: #1a7440; --flow: #2a5bc4; --flow-wash: #e4ecfc;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #12151b; --card: #1b1f27; --ink: #e3e7ee; --faint: #9aa4b3; --rule: #363d4a; --wash: #252b35;
    --alarm: #ff8b82; --alarm-wash: #3d2222; --unknown: #e6b450; --refuted: #63cf8f; --flow: #86adff; --flow-wash: #22304d;
  }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
html { scroll-padding-top: 4.5rem; }
body { max-width: 84rem; margin: 0 auto; padding: 1.5rem 1.25rem; background: var(--page); color: var(--ink);
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
code, pre, .place, .lane { font-family: ui-monospace, Menlo, Consolas, monospace; font-size: .87em; }
a { color: var(--flow); }
h1 { margin: 0; font-size: 1.6rem; }
h2 { display: inline; font-size: 1.15rem; }
p { margin: .4rem 0; }
ol, ul { margin: 0; padding-left: 1.5rem; }
pre { margin: .6rem 0; padding: .5rem .75rem; border-radius: 6px; background: var(--wash); white-space: pre-wrap; }
summary { cursor: pointer; }
.faint, footer, small { color: var(--faint); font-weight: 400; }
footer { margin-top: 2.5rem; font-size: .87rem; }
.alarm, .likely { --tone: var(--alarm); } .refuted { --tone: var(--refuted); }
.rare, .unknown, .unreachable, .notice { --tone: var(--unknown); } .doubtful, .accepted { --tone: var(--faint); }

.counts { display: flex; flex-wrap: wrap; gap: .6rem; margin: 1rem 0; }
.counts > *, .notice, article, dl, .filters > :not(output) { background: var(--card); border: 1px solid var(--rule);
  border-radius: 8px; }
.counts > * { flex: 1 1 8rem; padding: .5rem .9rem; color: var(--faint); text-decoration: none; }
.counts b { display: block; font-size: 1.6rem; line-height: 1.2; color: var(--tone, var(--ink)); }
.notice { padding: .6rem 1rem; border-left: 4px solid var(--tone); }
dl { padding: .4rem 1rem 1rem; } dt { margin-top: .6rem; font-weight: 600; } dd { margin: 0; }

.filters { position: sticky; top: 0; z-index: 1; display: flex; flex-wrap: wrap; gap: .5rem; align-items: center;
  padding: .6rem 0; background: var(--page); }
.filters > :not(output) { min-width: 0; height: 2.4rem; padding: 0 .6rem; color: inherit; font: inherit; }
.filters input { flex: 3 1 14rem; } .filters select { flex: 1 1 9rem; width: 9rem; }
.filters output:empty { display: none; }

.section { margin-top: 1rem; }
article { margin: .3rem 0; }
.result > summary { display: grid; grid-template-columns: 1.8rem 6rem minmax(0, 1fr) fit-content(30%) 1rem;
  gap: 0 .5rem; align-items: baseline; padding: .4rem .75rem; border-radius: 8px; }
.result > summary::-webkit-details-marker { display: none; }
.result > summary::after { content: "▸"; color: var(--faint); } .result[open] > summary::after { content: "▾"; }
.result > summary:hover, .result:target > summary { background: var(--flow-wash); }
.result > div { padding: 0 1rem .6rem; }
.result + .result { border-top: 1px solid var(--rule); }
body:not(.filtered) .result:first-child:not([open]) ~ .result:not([open], :target) { display: none; }
h3 { margin: 0; font-size: 1em; font-weight: 400; } .result[open] h3 { font-weight: 600; }
.rank, .where { color: var(--faint); } .rank { text-align: right; white-space: nowrap; }
.tag { justify-self: start; padding: .1rem .55rem; border-radius: 1rem; background: var(--wash); color: var(--tone);
  font-size: .8rem; font-weight: 600; white-space: nowrap; }
.likelihood::first-letter, .remark::first-letter { text-transform: uppercase; }
.fix { padding: .4rem .75rem; border-left: 4px solid var(--refuted); border-radius: 6px; background: var(--wash); }
@media (max-width: 44rem) {
  html { scroll-padding-top: .5rem; }
  body { padding: 1rem .6rem; }
  .filters { position: static; }
  .result > summary { grid-template-columns: auto auto minmax(0, 1fr) 1rem; }
  .result > summary::after { grid-area: 1 / 4; }
  .result h3 { grid-area: 2 / 1 / auto / -1; }
  .where { text-align: right; }
  .result > div { padding: 0 .75rem .6rem; }
}

/* A witness is a list, unless its lanes fit. */
.diagram { container-type: inline-size; margin: .9rem 0 .5rem; }
.diagram div { position: relative; --indent: calc(min(var(--level, 0), 4) * 1rem); }
.diagram i, .lane { display: none; }
.callback, .resumption { --arrow: var(--flow); }
.callin, .filler { --arrow: var(--faint); }
.callback, .resumption, .folded { margin: .45rem 0 0 var(--indent); padding-left: 1.9rem; text-indent: -1.9rem; }
.callin, .action, .failure, .place { margin-left: calc(1.9rem + var(--indent)); }
.callin::before { content: "↳ "; }
.place { font-size: .75em; }
.diagram b { display: inline-block; min-width: 1.4rem; margin-right: .5rem; padding: 0 .35rem; border-radius: 1rem;
  background: var(--arrow, var(--faint)); color: var(--card); font-size: .75rem; text-align: center; text-indent: 0; }
.filler, .folded, .place, .resumption { color: var(--faint); }
.failure { margin-top: .2rem; padding: .15rem .6rem; border-radius: 6px; background: var(--alarm-wash);
  color: var(--alarm); font-weight: 600; }
.failure::before { content: "✕ "; }
.thread { margin-right: .5rem; padding: 0 .45rem; border: 1px solid; border-radius: 1rem; background: var(--card);
  color: var(--faint); font: .75rem/1.4 system-ui, sans-serif; white-space: nowrap; }
.thread.other { color: var(--unknown); font-weight: 600; }
@container (min-width: 58rem) {
  .lanes { display: grid; row-gap: .3rem; align-items: end; padding-left: 1rem;
    grid-template-columns: minmax(14rem, 2fr) repeat(var(--objects), minmax(0, 1fr)) 5rem fit-content(15rem); }
  .diagram .lanes > div { --indent: calc(min(var(--level, 0), 4) * 2rem); text-indent: 0; }
  .diagram .lanes > i { display: block; align-self: stretch; }
  .lifeline { min-height: .4rem; margin-top: -.3rem; border-left: 1px dashed var(--faint); opacity: .6; }
  .box { position: relative; width: 11px; margin: .9rem 0 -.25rem calc(min(var(--level), 2) * 5px - 5px);
    border: 1px solid var(--flow); border-radius: 2px; background: var(--flow-wash); }
  .box.failing { border-color: var(--alarm); background: var(--alarm-wash); }
  .lanes .lane { display: block; justify-self: start; margin: 0 1.25rem 0 -1rem; padding: .25rem .5rem;
    border: 1px solid var(--flow); border-radius: 6px; background: var(--flow-wash); font-weight: 600; }
  .lanes .lane.framework { border-color: var(--rule); background: var(--wash); }
  .lane .thread { display: block; margin: 0; padding: 0; border: none; background: none; white-space: normal; }
  .lanes :is(.callback, .callin) { margin: 0 6px 0 0; padding: 0 1rem 2px calc(.6rem + var(--indent));
    border-bottom: 1.5px solid var(--arrow); }
  .lanes > div.callback { margin-top: .35rem; }
  .lanes > div.callin { padding-left: calc(2.5rem + var(--indent)); border-bottom-style: dashed; }
  .lanes .callin::before { content: none; }
  .lanes :is(.callback, .callin, .resumption) code { background: var(--card); }
  .lanes :is(.callback, .callin)::after { content: ""; position: absolute; bottom: -6px; border: 5px solid transparent; }
  .lanes .callback::after { right: -5px; border-left: 9px solid var(--arrow); }
  .lanes .callin::after { left: -5px; border-right: 9px solid var(--arrow); }
  .lanes :is(.folded, .action) { padding: .15rem .6rem; border-radius: 6px; background: var(--wash); }
  .lanes :is(.folded, .action, .failure) { justify-self: start; }
  .lanes .resumption { padding-left: .6rem; }
  .lanes :is(.action, .failure) { margin: 0 0 0 calc(1rem + var(--indent) / 3); }
  .lanes .place { margin: 0; padding: 0 0 .2rem 1rem; font-size: .87em; }
}
@media print { body { background: none; } .filters { display: none; } .result { break-inside: avoid; } }
)css";
}

}  // namespace hindsight::report
