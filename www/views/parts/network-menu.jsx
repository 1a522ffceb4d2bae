/** The choice among the loaded networks, and the examples that are not loaded yet. */

import { EXAMPLES } from "../../examples/index.js";
import { current, datasets, openExample, select } from "../../state/workspace.js";

export function NetworkMenu() {
  const loaded = datasets.value;
  if (!current.value) return null;
  const others = EXAMPLES.filter((example) => !loaded.some(({ source }) => source.example === example));
  /** @param {string} value an example's id, or a position among the loaded networks */
  const choose = (value) => {
    const example = others.find(({ id }) => id === value);
    return example ? openExample(example) : select(loaded[Number(value)]);
  };
  return (
    <select
      aria-label="Network"
      value={loaded.indexOf(current.value)}
      onChange={(event) => choose(event.currentTarget.value)}
    >
      {loaded.map((dataset, index) => (
        <option value={index}>{dataset.title}</option>
      ))}
      {others.length > 0 && (
        <optgroup label="Examples">
          {others.map(({ id, title }) => (
            <option key={id} value={id}>
              {title}
            </option>
          ))}
        </optgroup>
      )}
    </select>
  );
}
