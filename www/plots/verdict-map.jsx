/** A cell for each subject and number of blocks, coloured by the verdict of its test. */

import { useState } from "preact/hooks";
import { Chart } from "./chart.jsx";

const ROW_HEIGHT = 22;

/**
 * @param {object} props
 * @param {string} props.label the text alternative
 * @param {string[][]} props.colours a row for 1, 2, … blocks, with an entry for each subject
 * @param {boolean} props.numbered whether the rows are numbers of blocks
 * @param {(row: number, subject: number) => string} props.describe
 */
export function VerdictMap({ label, colours, numbered, describe }) {
  const [rows, subjects] = [colours.length, colours[0].length];
  const [hint, setHint] = useState("");
  return (
    <Chart
      label={label}
      height={rows * ROW_HEIGHT + 36}
      x={{ title: "Subjects with a result, in order", domain: [0.5, subjects + 0.5], whole: subjects < 12 }}
    >
      {(x) => {
        const step = x(1) - x(0);
        const side = step > 5 ? step - 1 : step;
        /** @param {PointerEvent} event */
        const describeAt = ({ offsetX, offsetY }) => {
          const subject = Math.max(1, Math.min(subjects, Math.round(x.invert(offsetX))));
          setHint(describe(Math.min(rows - 1, Math.floor(offsetY / ROW_HEIGHT)), subject - 1));
        };
        /** @type {(own: string[], row: number, colour: string) => string} */
        const cells = (own, row, colour) =>
          own
            .map((other, subject) =>
              other === colour
                ? `M${x(subject + 0.5)} ${row * ROW_HEIGHT}h${side}v${ROW_HEIGHT - 1}h${-side}z`
                : "",
            )
            .join("");
        return (
          <g onPointerMove={describeAt}>
            <title>{hint}</title>
            {colours.map((own, row) => (
              <>
                <text x="12" y={(row + 0.5) * ROW_HEIGHT} dy="0.32em" text-anchor="end">
                  {numbered && row + 1}
                </text>
                {[...new Set(own)].map((colour) => (
                  <path d={cells(own, row, colour)} fill={colour} shape-rendering="crispEdges" />
                ))}
              </>
            ))}
          </g>
        );
      }}
    </Chart>
  );
}
