import { html, nothing, type TemplateResult } from "lit-html";
import { styleMap } from "lit-html/directives/style-map.js";
import { FAILURE_KINDS } from "../../index.ts";
import { formatCount, formatNumber } from "../../workbench/format.ts";
import { LIVE_STYLES, type LiveCharts } from "../live-charts.ts";
import type { Counters, View } from "../model/view.ts";
import { LIMIT_LABELS } from "./parts.ts";

const perKey = (bits: number, size: number): string => (size === 0 ? "–" : (bits / size).toFixed(1));

const ROWS: Record<string, (counters: Counters) => string> = {
  "Keys stored": ({ size }) => formatCount(size),
  Bits: ({ stats }) => formatCount(stats.bits.total),
  "Bits per stored key": ({ stats, size }) => perKey(stats.bits.total, size),
  "Probes, latest add": ({ latestProbes }) => formatCount(latestProbes),
  "Probes, mean add": ({ stats }) => stats.probes.add.mean.toFixed(1),
  "Probes, worst add": ({ stats }) => formatCount(stats.probes.add.max),
  "False-positive rate (formula)": ({ exactRate }) => formatNumber(exactRate),
};

export function countersPanel({ counters: { succinct, psw }, capacities }: View): TemplateResult {
  const heading = (name: "succinct" | "psw"): TemplateResult =>
    html`<th scope="col" style=${styleMap({ borderColor: LIVE_STYLES[name].colour })}>${LIVE_STYLES[name].label}</th>`;
  return html`
    <section class="card" id="counters-panel">
      <table>
        <thead><tr><th scope="col"><h2>Counters</h2></th>${heading("succinct")}${heading("psw")}</tr></thead>
        <tbody>
          ${Object.entries(ROWS).map(
            ([label, read]) =>
              html`<tr><th scope="row">${label}</th><td>${read(succinct)}</td><td>${read(psw)}</td></tr>`,
          )}
          ${FAILURE_KINDS.map(
            (kind) => html`
              <tr class=${succinct.stats.failures[kind] > 0 ? "failed" : ""} data-failure=${kind}>
                <th scope="row">Failures of ${LIMIT_LABELS[kind].symbol} <small>over ${formatCount(capacities[kind])} ${LIMIT_LABELS[kind].counts}</small></th>
                <td>${formatCount(succinct.stats.failures[kind])}</td>
                <td>–</td>
              </tr>
            `,
          )}
        </tbody>
      </table>
      <p class="hint">
        The rate sums 2<sup>−length</sup> over the stored strings. Bits leave out the hash and lookup tables:
        ${formatCount(succinct.stats.bits.precomputed)} and ${formatCount(psw.stats.bits.precomputed)}.
      </p>
    </section>
  `;
}

function legend(names: (keyof typeof LIVE_STYLES)[]): TemplateResult {
  const entries = names.map((name) => {
    const { label, colour, dash } = LIVE_STYLES[name];
    return html`<span><svg width="28" height="10" aria-hidden="true"><path d="M0 5H28" stroke=${colour} stroke-width="2.5" stroke-dasharray=${dash?.join(" ")} /></svg> ${label}</span>`;
  });
  return html`<p class="legend">${entries}</p>`;
}

function partsOf({ stats, size }: Counters): TemplateResult {
  const parts = Object.entries(stats.bits.parts).toSorted(([, a], [, b]) => b - a);
  const row = ([name, bits]: [string, number]): TemplateResult => html`
    <dt>${name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)}</dt>
    <dd><i style=${styleMap({ width: `${(80 * bits) / parts[0][1]}%` })}></i>${perKey(bits, size)}</dd>
  `;
  return html`<dl class="breakdown">${parts.map((part) => (part[1] > 0 ? row(part) : nothing))}</dl>`;
}

export function costsPanel({ counters }: View, charts: LiveCharts): TemplateResult {
  return html`
    <section class="card costs" id="costs-panel">
      <div><h2>Bits per key</h2>${charts.bits}${legend(["succinct", "psw", "bound"])}</div>
      <div>
        <h2>Probes per add <span class="hint">the worst since the point before</span></h2>
        ${charts.probes}${legend(["succinct", "psw"])}
        <p class="hint">The baseline rebuilds in one add. Its authors also give a form without the spikes, at a constant factor more space.</p>
      </div>
      <div>
        <h2>Where the bits go <span class="hint">${LIVE_STYLES.succinct.label}, per key</span></h2>
        ${partsOf(counters.succinct)}
      </div>
    </section>
  `;
}
