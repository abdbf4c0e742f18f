import { type Axis, canShow, encodeAxis } from "./axis.ts";
import { PART_COLOURS, type SeriesStyle } from "./styles.ts";
import { MUTED } from "./theme.ts";

export interface Point {
  x: number;
  y: number;
  /** The ends of a band or an error bar. */
  low?: number;
  high?: number;
  /** `y` is only an upper bound, as after zero events. It is drawn as an open triangle, off the line. */
  upperBound?: boolean;
}

export interface Series {
  style: SeriesStyle;
  points: Point[];
  /** By default a measured series of up to 25 points has both, and any other is a line. */
  marks?: "line" | "points" | "both";
}

interface Frame {
  title: string;
  x: Axis;
  y: Axis;
  width?: number;
  height?: number;
}

export interface LinePanel extends Frame {
  series: Series[];
  /** How `low` and `high` are drawn. The default is a band. */
  intervals?: "band" | "bars";
  /** Moves the measured series a few pixels apart, so that their bars do not hide each other. */
  dodge?: boolean;
  /** Greys out a stretch of x, such as the sizes that only a model reaches. */
  shade?: { from: number; to: number; label: string };
}

export interface StackPanel extends Frame {
  /** Bottom first. All parts have the same x values. */
  parts: { label: string; points: Point[] }[];
}

/** For what the helpers cannot draw: any Vega-Lite unit or layer spec. */
export interface RawPanel {
  spec: object;
}

export type Panel = LinePanel | StackPanel | RawPanel;

/** The label, colour and dash of every series in a figure, in the legend's order. */
export interface Key {
  labels: string[];
  colours: string[];
  dashes: number[][];
  columns: number;
}

export const PANEL_WIDTH = 400;

const short = (value: number): number => Number(value.toPrecision(6));

function frame(panel: Frame): object {
  return {
    title: { text: panel.title, frame: "group" },
    width: panel.width ?? PANEL_WIDTH,
    height: panel.height ?? 270,
  };
}

function tooltip(panel: Frame): object[] {
  return [
    { field: "series", title: "Series" },
    { field: "x", type: "quantitative", title: panel.x.title, format: ",.8~r" },
    { field: "y", type: "quantitative", title: panel.y.title, format: ",.4~r" },
  ];
}

function shadeLayers({ from, to, label }: NonNullable<LinePanel["shade"]>): object[] {
  const data = { values: [{ x: from, to }] };
  const x = { field: "x", type: "quantitative" };
  const text = { type: "text", text: label, align: "left", baseline: "top", dx: 6, dy: 5, fontSize: 12, color: MUTED };
  return [
    { data, mark: { type: "rect", color: "black", opacity: 0.06, clip: true }, encoding: { x, x2: { field: "to" } } },
    { data, mark: text, encoding: { x, y: { value: 0 } } },
  ];
}

export function lineSpec(panel: LinePanel, key: Key): object {
  const measured = panel.series.filter(({ style }) => style.source === "measured").map(({ style }) => style);
  const values = panel.series.flatMap(({ style, points, marks }) => {
    const offset = measured.includes(style) ? 4 * (measured.indexOf(style) - (measured.length - 1) / 2) : 0;
    const drawn = marks ?? (style.source === "measured" && points.length <= 25 ? "both" : "line");
    return points
      .filter(({ x, y }) => canShow(panel.x, x) && canShow(panel.y, y))
      .map(({ x, y, low, high, upperBound }) => ({
        series: style.label,
        source: style.source,
        marks: upperBound ? "upper bound" : drawn,
        x,
        y: short(y),
        ...(panel.dodge ? { offset } : {}),
        ...(low !== undefined && high !== undefined && canShow(panel.y, low)
          ? { low: short(low), high: short(high) }
          : {}),
      }));
  });
  const xs = [...values.map(({ x }) => x), ...(panel.shade ? [panel.shade.from, panel.shade.to] : [])];
  const ys = values.flatMap(({ y, low, high }) => [y, low ?? y, high ?? y]);
  const x = { field: "x", ...encodeAxis(panel.x, "x", xs) };
  const y = { field: "y", ...encodeAxis(panel.y, "y", ys) };
  const bySeries = { field: "series", type: "nominal" };
  const colours = { domain: key.labels, range: key.colours };
  const color = { ...bySeries, scale: colours, legend: null };
  const legend = {
    title: null,
    orient: "bottom",
    direction: "horizontal",
    columns: key.columns,
    symbolType: "stroke",
    symbolSize: 1100,
    symbolStrokeWidth: 2,
    clipHeight: 16,
  };
  // Clipping halves the markers on the frame, so it is on only when something lies outside.
  const leaves = ({ domain }: Axis, all: number[]): boolean =>
    all.some((at) => domain && (at < domain[0] || at > domain[1]));
  const clip = leaves(panel.x, xs) || leaves(panel.y, ys);
  const offset = panel.dodge ? { xOffset: { expr: "datum.offset" } } : {};
  const layer = (filter: string, mark: object, encoding: object): object => ({
    transform: [{ filter }],
    mark: { clip, aria: false, ...offset, ...mark },
    encoding: { x, y, ...encoding },
  });
  const interval = panel.intervals === "bars" ? { type: "rule", strokeWidth: 1 } : { type: "area", opacity: 0.2 };
  const marker = { color, tooltip: tooltip(panel) };
  return {
    ...frame(panel),
    data: { values },
    layer: [
      ...(panel.shade ? shadeLayers(panel.shade) : []),
      layer("isValid(datum.low)", interval, { y: { ...y, field: "low" }, y2: { field: "high" }, color }),
      layer(
        "datum.marks === 'line' || datum.marks === 'both'",
        { type: "line", strokeJoin: "round" },
        {
          stroke: { ...bySeries, scale: colours, legend },
          strokeDash: { ...bySeries, scale: { domain: key.labels, range: key.dashes }, legend },
          strokeWidth: { condition: { test: "datum.source === 'measured'", value: 2 }, value: 1.2 },
          tooltip: tooltip(panel),
        },
      ),
      layer("datum.marks === 'points' || datum.marks === 'both'", { type: "circle", size: 24, opacity: 1 }, marker),
      layer(
        "datum.marks === 'upper bound'",
        { type: "point", shape: "triangle-down", size: 50, strokeWidth: 1.3, opacity: 1 },
        marker,
      ),
    ],
  };
}

export function stackSpec(panel: StackPanel): object {
  const values = panel.parts.flatMap(({ label, points }, layer) =>
    points.map(({ x, y }) => ({ series: label, layer, x, y: short(y) })),
  );
  const labels = panel.parts.map(({ label }) => label);
  const colours = labels.map((_, layer) => PART_COLOURS[layer % PART_COLOURS.length]);
  const xs = values.map(({ x }) => x);
  return {
    ...frame(panel),
    data: { values },
    mark: { type: "area", clip: true, aria: false, opacity: 1 },
    encoding: {
      x: { field: "x", ...encodeAxis(panel.x, "x", xs) },
      y: { field: "y", stack: "zero", ...encodeAxis(panel.y, "y", []) },
      order: { field: "layer" },
      // The legend reads from the top down, as the stack does.
      fill: {
        field: "series",
        type: "nominal",
        scale: { domain: labels.toReversed(), range: colours.toReversed() },
        legend: { title: null, orient: "right", symbolType: "square", symbolSize: 150, offset: 10 },
      },
      tooltip: tooltip(panel),
    },
  };
}
