/** The weights as a histogram, with the threshold as a slider beneath it. */

import { useEffect, useRef, useState } from "preact/hooks";
import { Chart } from "../../plots/chart.jsx";
import { Swatches } from "../../plots/legends.jsx";
import { brief, counted, whole } from "../../text/format.js";
import { Figure } from "../parts/layout.jsx";
import { answering } from "../parts/notices.jsx";

/** @import { Spread } from "../../../dist/engine/blocklens.js" */
/** @import { Dataset } from "../../state/dataset.js" */

const POSITIVE = "#4d86b5";
const NEGATIVE = "#d98a45";

/** A new threshold makes a new dataset and so a new slider, which must take over the keyboard. */
let wasSliding = false;

/** @param {{ dataset: Dataset, spread: Spread }} props */
export function Weights({ dataset, spread: { cuts, positive, negative, logarithmic } }) {
  const { threshold, density } = dataset.network.preparation;
  const [moved, setMoved] = useState(/** @type {number | undefined} */ (undefined));
  const slider = useRef(/** @type {HTMLInputElement | null} */ (null));
  useEffect(() => {
    if (wasSliding) slider.current?.focus({ preventScroll: true });
    wasSliding = false;
  }, []);
  const counts = positive.map((count, bin) => count + negative[bin]);
  const from = (/** @type {number} */ first) => counts.slice(first).reduce((sum, count) => sum + count, 0);
  const kept = moved === undefined ? dataset.network.edges : from(moved);
  const cut =
    moved ??
    Math.max(
      0,
      counts.findLastIndex((_, bin) => from(bin) >= kept && (density || cuts[bin] <= (threshold ?? 0))),
    );
  const level = moved === undefined ? threshold : moved && cuts[moved];
  const along = cuts.map((size) => (logarithmic ? Math.log10(size) : size));
  const isSigned = negative.some(Boolean);
  const rule = level
    ? `A threshold of ${brief(level)} keeps`
    : moved === undefined && density
      ? "The density keeps"
      : "No threshold:";
  return (
    <Figure title="Weights" about={`${rule} ${whole(kept)} of ${counted(from(0), "edge")}.`}>
      <Chart
        label="A histogram of the weights"
        height={130}
        x={{
          title: (isSigned ? "Size of the weight" : "Weight") + (logarithmic ? ", log₁₀" : ""),
          domain: [along[0], along[counts.length]],
        }}
        y={{ title: "Pairs", domain: [0, Math.max(...counts)], whole: true }}
      >
        {(x, y) => (
          <>
            {counts.map((count, bin) => {
              const bar = { x: x(along[bin]), width: Math.max(1, x(along[bin + 1]) - x(along[bin]) - 0.5) };
              return (
                <g opacity={bin < cut ? 0.25 : 1}>
                  <rect {...bar} y={y(positive[bin])} height={y(0) - y(positive[bin])} fill={POSITIVE} />
                  <rect {...bar} y={y(count)} height={y(positive[bin]) - y(count)} fill={NEGATIVE} />
                </g>
              );
            })}
            {cut > 0 && (
              <line class="axis" x1={x(along[cut])} x2={x(along[cut])} y1={y(0)} y2={y.range()[1]} />
            )}
          </>
        )}
      </Chart>
      <label class="slider">
        <span>Cut</span>
        <input
          ref={slider}
          type="range"
          aria-valuetext={level ? brief(level) : "none"}
          max={counts.length - 1}
          value={cut}
          onInput={({ currentTarget }) => setMoved(currentTarget.valueAsNumber)}
          onChange={({ currentTarget: { valueAsNumber: bin } }) => {
            wasSliding = true;
            answering(dataset)({ threshold: bin ? cuts[bin] : undefined, density: undefined });
          }}
        />
      </label>
      {isSigned && (
        <div class="legends">
          <Swatches
            items={[
              ["positive", POSITIVE],
              ["negative", NEGATIVE],
            ]}
          />
        </div>
      )}
    </Figure>
  );
}
