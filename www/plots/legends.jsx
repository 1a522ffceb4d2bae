/** Keys to colours. */

import { brief } from "../text/format.js";
import { levelColour } from "./paint.js";

/** @import { Ramp } from "./colours.js" */
/** @import { Strip } from "./paint.js" */

/** @param {{ title?: string, items: [name: string, colour: string][] }} props */
export function Swatches({ title, items }) {
  return (
    <div class="legend">
      {title && <span class="legend-title">{title}</span>}
      {items.map(([name, colour]) => (
        <span class="legend-item">
          <i style={{ background: colour }} />
          {name}
        </span>
      ))}
    </div>
  );
}

/** @param {{ strips: Strip[] }} props */
export function StripLegends({ strips }) {
  return (
    <>
      {strips.map((strip) => (
        <Swatches
          title={strip.name}
          items={strip.levels.map((name, level) => [name, levelColour(strip, level)])}
        />
      ))}
    </>
  );
}

/** @param {{ title: string, ramp: Ramp }} props */
export function RampLegend({ title, ramp }) {
  return (
    <div class="legend">
      <span class="legend-title">{ramp.log ? `${title}, log scale` : title}</span>
      <span class="legend-item">
        {brief(ramp.low)}
        <i class="ramp" style={{ background: `linear-gradient(to right, ${ramp.stops.join(", ")})` }} />
        {brief(ramp.high)}
      </span>
    </div>
  );
}
