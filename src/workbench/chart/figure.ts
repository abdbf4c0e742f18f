import type { TopLevelSpec } from "vega-lite";
import { type Key, lineSpec, PANEL_WIDTH, type Panel, stackSpec } from "./panels.ts";
import { SPARE_STYLES } from "./styles.ts";
import { THEME } from "./theme.ts";

export interface Figure {
  /** Lettered (a), (b), … in reading order. The line panels share one legend. */
  panels: Panel[];
  /** Panels to a row. The default is two. */
  columns?: number;
  /** Sentences for the subtitle, after the parameters. */
  notes?: string[];
}

/** An upper estimate of a character's mean width in pixels, for wrapping text without loading the font. */
const CHARACTER_WIDTH = 5.7;

function keyOf(panels: Panel[], width: number): Key {
  const all = panels
    .flatMap((panel) => ("series" in panel ? panel.series : []))
    .filter(({ points }) => points.length > 0);
  const distinct = [...new Map(all.map(({ style }) => [style.label, style])).values()];
  const styles = distinct.toSorted((a, b) => Number(a.source !== "measured") - Number(b.source !== "measured"));
  const unused = SPARE_STYLES.filter((spare) => !styles.some(({ colour }) => colour === spare.colour));
  const looks = styles.map((style, index) => {
    const spare = (style.colour ? undefined : unused.shift()) ?? SPARE_STYLES[index % SPARE_STYLES.length];
    return { colour: style.colour ?? spare.colour, dash: style.dash ?? spare.dash };
  });
  const widest = Math.max(0, ...styles.map(({ label }) => label.length)) * CHARACTER_WIDTH + 60;
  return {
    labels: styles.map(({ label }) => label),
    colours: looks.map(({ colour }) => colour),
    dashes: looks.map(({ dash }) => dash),
    columns: Math.max(1, Math.min(4, Math.floor(width / widest))),
  };
}

function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.at(-1);
    if (last !== undefined && (last.length + word.length) * CHARACTER_WIDTH < width)
      lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** A complete Vega-Lite spec, with its data and the theme inside. */
export function figureSpec(
  title: string,
  subtitle: string[],
  { panels, columns = 2, notes = [] }: Figure,
): TopLevelSpec {
  const widths = panels.slice(0, columns).map((panel) => ("spec" in panel ? undefined : panel.width) ?? PANEL_WIDTH);
  const width = widths.reduce((total, each) => total + each + 70, 0);
  const key = keyOf(panels, width);
  const concat = panels.map((panel, index) => {
    if ("spec" in panel) return panel.spec;
    const lettered = panels.length > 1 ? `(${String.fromCharCode(97 + index)}) ${panel.title}` : panel.title;
    return "series" in panel ? lineSpec({ ...panel, title: lettered }, key) : stackSpec({ ...panel, title: lettered });
  });
  return {
    $schema: "https://vega.github.io/schema/vega-lite/v6.json",
    description: title,
    title: {
      text: title,
      subtitle: [...subtitle, ...notes].flatMap((line) => wrap(line, width)),
      fontSize: 19,
      subtitleFontSize: 13,
      subtitleLineHeight: 17,
      subtitlePadding: 6,
      offset: 18,
    },
    config: THEME,
    columns,
    resolve: { scale: { stroke: "shared", strokeDash: "shared", color: "independent", fill: "independent" } },
    concat,
  } as TopLevelSpec;
}
