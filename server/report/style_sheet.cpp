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
body { max-width: 84rem; margin: 0 auto; padding: 2rem 1.25rem; background: var(--page); color: var(--ink);
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
code, pre, .place, .lane { font-family: ui-monospace, Menlo, Consolas, monospace; font-size: .87em; }
a { color: var(--flow); }
h1 { margin: 0; font-size: 1.6rem; }
h2 { margin: 2.25rem 0 .75rem; font-size: 1.15rem; }
h3 { margin: 0; font-size: 1.05rem; }
p { margin: .4rem 0; }
summary { cursor: pointer; }
.faint, footer, th { color: var(--faint); }
footer { margin-top: 2.5rem; font-size: .87rem; }
.alarm { --tone: var(--alarm); } .unknown { --tone: var(--unknown); } .refuted { --tone: var(--refuted); }

.counts { display: flex; flex-wrap: wrap; gap: .75rem; margin: 1.25rem 0; }
.counts > *, .card { background: var(--card); border: 1px solid var(--rule); border-radius: 8px; }
.counts > * { flex: 1 1 8rem; padding: .6rem 1rem; color: var(--faint); text-decoration: none; }
.counts b { display: block; font-size: 1.75rem; line-height: 1.2; color: var(--tone, var(--ink)); }
.card { margin: .9rem 0; padding: 1rem 1.25rem; }
article.card, p.card { border-left: 4px solid var(--tone); }
.tag { padding: .1rem .55rem; margin-left: .3rem; border-radius: 1rem; background: var(--wash); font-size: .8rem;
  color: var(--tone); white-space: nowrap; }
pre { margin: .6rem 0; padding: .5rem .75rem; border-radius: 6px; background: var(--wash); overflow-x: auto; }
.more { margin-top: .5rem; padding-top: .5rem; border-top: 1px solid var(--rule); }
table { width: 100%; border-collapse: collapse; }
th, td { padding: .35rem .9rem .35rem 0; text-align: left; vertical-align: baseline; }
th { font-size: .8rem; font-weight: 600; }
td { border-top: 1px solid var(--rule); overflow-wrap: break-word; }
.assumes { color: var(--faint); } .assumes ul { margin: 0; padding-left: 1.2rem; }
dt { margin-top: .6rem; font-weight: 600; } dd { margin: 0; }

.diagram { margin: .9rem 0 .5rem; padding-left: 1rem; overflow-x: auto; }
.diagram > div { display: grid; row-gap: .3rem; align-items: end;
  grid-template-columns: minmax(15rem, 19rem) repeat(var(--objects), minmax(min-content, 1fr)) minmax(9rem, 1fr) max-content; }
.diagram div { position: relative; --indent: calc(min(var(--level, 0), 4) * 3rem); }
.diagram i { align-self: stretch; }
.lifeline { min-height: .4rem; margin-top: -.3rem; border-left: 1px dashed var(--faint); opacity: .6; }
.box { position: relative; width: 11px; margin: .9rem 0 -.25rem calc(min(var(--level), 2) * 5px - 5px);
  border: 1px solid var(--flow); border-radius: 2px; background: var(--flow-wash); }
.box.failing { border-color: var(--alarm); background: var(--alarm-wash); }
.lane { justify-self: start; margin: 0 1.5rem 0 -1rem; padding: .25rem .7rem; border: 1px solid var(--flow);
  border-radius: 6px; background: var(--flow-wash); font-weight: 600; white-space: nowrap; }
.lane.framework { border-color: var(--rule); background: var(--wash); }
.callback, .callin { margin-right: 6px; padding: 0 1rem 2px calc(.6rem + var(--indent));
  border-bottom: 1.5px solid var(--arrow); }
.callback { --arrow: var(--flow); margin-top: .35rem; }
.callin, .filler { --arrow: var(--faint); }
.callin { padding-left: calc(2.5rem + var(--indent)); border-bottom-style: dashed; }
.callback code, .callin code, .resumption code { background: var(--card); }
.callback::after, .callin::after { content: ""; position: absolute; bottom: -6px; border: 5px solid transparent; }
.callback::after { right: -5px; border-left: 9px solid var(--arrow); }
.callin::after { left: -5px; border-right: 9px solid var(--arrow); }
.diagram b { display: inline-block; min-width: 1.4rem; margin-right: .5rem; padding: 0 .35rem; border-radius: 1rem;
  background: var(--arrow, var(--faint)); color: var(--card); font-size: .75rem; text-align: center; }
.filler, .folded, .place { color: var(--faint); }
.folded, .action, .failure { justify-self: start; padding: .15rem .6rem; border-radius: 6px; background: var(--wash); }
.folded { margin: .35rem 0 0 var(--indent); }
.resumption { --arrow: var(--flow); margin: .35rem 0 0 calc(.6rem + var(--indent)); color: var(--faint); }
.thread { margin-right: .5rem; padding: 0 .45rem; border: 1px solid; border-radius: 1rem; background: var(--card);
  color: var(--faint); font: .75rem/1.4 system-ui, sans-serif; white-space: nowrap; }
.thread.other { color: var(--unknown); font-weight: 600; }
.lane .thread { display: block; margin: 0; padding: 0; border: none; background: none; }
.action, .failure { margin-left: calc(1rem + var(--indent) / 3); }
.failure { background: var(--alarm-wash); color: var(--alarm); font-weight: 600; }
.failure::before { content: "✕ "; }
.place { padding: 0 0 .2rem 1rem; }
@media print { body { background: none; } .card { break-inside: avoid; } }
)css";
}

}  // namespace hindsight::report
