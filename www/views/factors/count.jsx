/** The posterior of the number of active factors, and how the run came to it. */

import { Bars } from "../../plots/bars.jsx";
import { around } from "../../plots/chart.jsx";
import { CountTrace } from "../../plots/count-trace.jsx";
import { Curve } from "../../plots/curve.jsx";
import { analysis } from "../../state/factors.js";
import { counted, fixed } from "../../text/format.js";
import { Figure } from "../parts/layout.jsx";

/** @import { FactorGlimpse, FactorSettings, Searches } from "../../../dist/engine/blocklens.js" */

const HEIGHT = 140;
/** Numbers of factors farther from the best have bounds that would flatten the peak. */
const SHOWN_NEIGHBOURS = 3;

/**
 * @param {FactorGlimpse[]} chains
 * @returns {[number, number][]}
 */
function sharesSoFar(chains) {
  const tally = (chains[0]?.tally ?? []).map((_, count) =>
    chains.reduce((sum, chain) => sum + chain.tally[count], 0),
  );
  const total = tally.reduce((sum, cycles) => sum + cycles, 0);
  return tally.flatMap((cycles, count) => (cycles ? [[count, cycles / total]] : []));
}

/** @param {{ searches: Searches }} props */
function Profile({ searches: { profile, bound, starts, bestStart } }) {
  /** @type {[number, number][]} */
  const points = profile
    .filter(({ factors }) => Math.abs(factors - starts[bestStart].factors) <= SHOWN_NEIGHBOURS)
    .map((summit) => [summit.factors, summit.bound - bound]);
  return (
    <Figure title="Bound" about="The best for each number.">
      <Curve
        label="The variational bound for each number of factors"
        points={points}
        across="Active factors"
        y={{
          title: "Nats from the best",
          domain: around(
            points.map(([, gap]) => gap),
            0,
          ),
        }}
        height={HEIGHT}
        describe={([factors, gap]) => `${counted(factors, "factor")}: ${fixed(bound + gap)}`}
      />
    </Figure>
  );
}

/** @param {{ settings: FactorSettings }} props */
export function Count({ settings }) {
  const [report, soFar] = [analysis.result.value, analysis.partial.value?.chains ?? []];
  const chains = report?.diagnostics?.chains ?? soFar;
  /** @type {[number, number][]} */
  const shares = report
    ? Object.entries(report.factorCount).map(([count, share]) => [Number(count), share])
    : sharesSoFar(soFar);
  return (
    <div class="stack">
      <Figure
        title="Number of factors"
        about={settings.method === "gibbs" ? "Its posterior." : "As approximated."}
      >
        {shares.length ? (
          <Bars
            label="The posterior of the number of active factors"
            quantity="Active factors"
            shares={shares}
            height={HEIGHT}
          />
        ) : (
          <p class="placeholder">
            {settings.method === "gibbs" ? "Appears after the burn-in." : "Appears at the end."}
          </p>
        )}
      </Figure>
      {report?.variational && <Profile searches={report.variational} />}
      {chains.length > 0 && (
        <Figure title="Trace" about="A colour for each chain.">
          <CountTrace
            chains={chains}
            burnIn={Number(settings.burnIn)}
            quantity="Active factors"
            height={HEIGHT}
          />
        </Figure>
      )}
    </div>
  );
}
