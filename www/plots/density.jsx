/** A posterior density, with its interval shaded and its median marked. */

import { scaleLinear } from "d3-scale";
import { area, line } from "d3-shape";
import { Chart } from "./chart.jsx";

/**
 * @param {object} props
 * @param {string} props.quantity
 * @param {{ from: number, to: number, heights: number[] }} props.curve evenly spaced
 * @param {{ median: number, low: number, high: number }} props.interval
 * @param {string} props.colour
 */
export function Density({ quantity, curve: { from, to, heights }, interval: { median, low, high }, colour }) {
  const places = heights.map((_, point) => from + ((to - from) * point) / (heights.length - 1));
  const heightAt = scaleLinear(places, heights);
  const shaded = [low, ...places.filter((place) => place > low && place < high), high];
  return (
    <Chart
      label={`The posterior density of ${quantity}`}
      height={142}
      x={{ title: quantity, domain: [from, to] }}
      y={{ title: "Density", domain: [0, Math.max(...heights)] }}
    >
      {(x, y) => {
        /** @type {(place: number) => [number, number]} */
        const point = (place) => [x(place), y(heightAt(place))];
        return (
          <>
            <path
              d={
                area()
                  .y0(y(0))
                  .y1(([, top]) => top)(shaded.map(point)) ?? ""
              }
              fill={colour}
              opacity="0.2"
            />
            <path class="series" stroke={colour} d={line()(places.map(point)) ?? ""} />
            <line stroke={colour} x1={x(median)} x2={x(median)} y1={y(0)} y2={y(heightAt(median))} />
          </>
        );
      }}
    </Chart>
  );
}
