/** The statistics' distributions on a fiber, against their observed values. */

import { Histogram } from "../../plots/histogram.jsx";
import { STATISTIC_NAMES, pValueText } from "../../text/fit-findings.js";
import { counted, percent } from "../../text/format.js";
import { Figure, Section } from "../parts/layout.jsx";

/** @import { Check } from "../../../dist/engine/blocklens.js" */
/** @import { FiberReport } from "../../engine/gof.js" */

/** @param {{ check: Check, height?: number }} props */
export function Reference({ check: { name, histogram, statistic, pValue }, height }) {
  const caption = `observed, p = ${pValueText(pValue)}`.replace("= <", "<");
  return (
    <Histogram
      quantity={STATISTIC_NAMES[name]}
      bins={histogram}
      observed={statistic}
      caption={caption}
      height={height}
    />
  );
}

/** @param {{ fibers: FiberReport[] }} props */
export function LeadingFibers({ fibers }) {
  return (
    <div class="ruled">
      <Section
        title="The leading fibers"
        about="Each partition has a fiber of its own. The verdict averages over the posterior, not only over these likeliest ones."
      >
        <div class="thirds">
          {fibers.map(({ checks, blocks, probability }, rank) => (
            <Figure
              title={`Fiber ${rank + 1}`}
              about={`${counted(blocks, "block")}, probability ${percent(probability, 1)}`}
            >
              <Reference check={checks[0]} height={170} />
            </Figure>
          ))}
        </div>
      </Section>
    </div>
  );
}
