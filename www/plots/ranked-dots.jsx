/** One value for each subject, in rising order, against zero. */

import { Chart, around } from "./chart.jsx";

/**
 * @param {object} props
 * @param {string} props.label the text alternative
 * @param {string} props.quantity
 * @param {{ value: number, colour: string, text: string }[]} props.dots
 */
export function RankedDots({ label, quantity, dots }) {
  const ranked = dots.toSorted((a, b) => a.value - b.value);
  return (
    <Chart
      label={label}
      height={200}
      x={{ title: "Subjects, ranked", domain: [0, dots.length + 1], whole: dots.length < 12 }}
      y={{ title: quantity, domain: around([0, ...dots.map(({ value }) => value)]) }}
    >
      {(x, y) => (
        <>
          <line stroke="#5b6572" x1={x.range()[0]} x2={x.range()[1]} y1={y(0)} y2={y(0)} />
          {ranked.map(({ value, colour, text }, rank) => (
            <circle cx={x(rank + 1)} cy={y(value)} r={dots.length > 80 ? 2.2 : 3.5} fill={colour}>
              <title>{text}</title>
            </circle>
          ))}
        </>
      )}
    </Chart>
  );
}
