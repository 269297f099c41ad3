import { useEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import { amount, durationLabel } from "./quantity";

// Okabe and Ito's colours, which people with colour blindness can tell apart.
export const COLOURS = ["#56b4e9", "#0072b2", "#009e73", "#e69f00", "#d55e00", "#cc79a7"];
const HEIGHT = 300;
const ROUND = [0.01, 0.1, 1, 10, 100, 1000].flatMap((decade) => [decade, 2 * decade, 5 * decade]);

export interface Line {
  label: string;
  colour: string;
  values: (number | null)[];
  dashed?: boolean;
}

interface Props {
  title: string;
  durations: number[];
  lines: Line[];
}

/** Curves on log-log axes. The legend gives the values under the pointer. */
export function CurvePlot(props: Props) {
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const holder = element.current!;
    const data: uPlot.AlignedData = [props.durations, ...props.lines.map((line) => line.values)];
    const plot = new uPlot(options(props, holder.clientWidth), data, holder);
    const sizes = new ResizeObserver(() => plot.setSize({ width: holder.clientWidth, height: HEIGHT }));
    sizes.observe(holder);
    return () => {
      sizes.disconnect();
      plot.destroy();
    };
  }, [JSON.stringify(props)]);
  return <div class="plot" role="figure" aria-label={`${props.title} by duration`} ref={element} />;
}

function options({ title, durations, lines }: Props, width: number): uPlot.Options {
  const logarithmic: uPlot.Scale = { time: false, distr: 3, range: (_, low, high) => [low / 1.2, high * 1.2] };
  const units = durations.map((minutes) => durationLabel(minutes).split(" "));
  // The unit stands once, under the first tick that has it, or the short durations would collide.
  const ticks = units.map(([count, unit], at) => (unit === units[at - 1]?.[1] ? count! : `${count}\n${unit}`));
  return {
    width,
    height: HEIGHT,
    cursor: { drag: { x: false, y: false } },
    scales: { x: logarithmic, y: logarithmic },
    axes: [
      {
        splits: () => durations,
        filter: (_, splits) => splits,
        values: () => ticks,
      },
      {
        label: title,
        splits: (_, __, low, high) => ROUND.filter((value) => value >= low && value <= high),
        filter: (_, splits) => splits,
      },
    ],
    series: [
      { label: "Duration", value: (_, minutes) => (minutes == null ? "–" : durationLabel(minutes)) },
      ...lines.map(({ label, colour, dashed }): uPlot.Series => {
        const dash = dashed ? [6, 4] : [];
        return { label, stroke: colour, width: 2, dash, value: (_, value) => amount(value) };
      }),
    ],
  };
}
