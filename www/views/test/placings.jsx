/** The tested partitions on one evidence axis, and around the credible ball. */

import { Positions } from "../../plots/positions.jsx";
import { fixed } from "../../text/format.js";
import { Section } from "../parts/layout.jsx";

/** @import { FitReport } from "../../engine/fit.js" */

/** @param {{ report: FitReport }} props */
export function Placings({ report: { tests, evidence, credibleBall } }) {
  const unknown = evidence.reliable
    ? { name: `Unknown groups: ${fixed(evidence.log)}`, value: evidence.log }
    : { name: `Unknown groups: at least ${fixed(evidence.floor)}`, value: evidence.floor };
  return (
    <div class="halves ruled">
      <Section
        title="Evidence"
        about="How well each predicts the network. A partition to the right of the solid line beats unknown groups."
      >
        <Positions
          label="The ln evidence of each partition and of unknown groups"
          quantity="ln evidence"
          marks={[
            {
              name: `Harmonic mean (published): ${fixed(evidence.harmonicMean)}`,
              value: evidence.harmonicMean,
              doubtful: true,
            },
            unknown,
          ]}
          points={tests.map(({ name, logLikelihood }) => ({
            name,
            value: logLikelihood,
            text: fixed(logLikelihood),
          }))}
        />
      </Section>
      <Section
        title="Credible ball"
        about="How far each lies from the estimated blocks. A partition in the shaded ball is a plausible value for them."
      >
        <Positions
          label="The distance of each partition from the estimate, and the radius of the credible ball"
          quantity="Variation of information from the estimate (bits)"
          marks={[
            { name: `95% ball: ${fixed(credibleBall.radius, 2)}`, from: 0, value: credibleBall.radius },
          ]}
          points={tests.map(({ name, vi }) => ({ name, value: vi, text: fixed(vi, 2) }))}
        />
      </Section>
    </div>
  );
}
