/** The options of a factor analysis. */

import { FIT_OPTIONS, READ_OPTIONS } from "./options.js";

/** @import { Option } from "./options.js" */

/** @type {Record<string, Option>} the reading options that apply to a table of observations */
export const SERIES_OPTIONS = {
  variable: READ_OPTIONS.variable,
  layout: { type: ["series"], help: "what the table is; nothing else has factors" },
  transpose: { type: "flag", help: "the table's rows are the variables" },
  header: READ_OPTIONS.header,
  decimal: READ_OPTIONS.decimal,
  blanks: { ...READ_OPTIONS.blanks, help: "what an empty cell means (default missing)" },
};

/** @type {Record<string, Option>} what one chain needs */
export const FACTOR_MODEL_OPTIONS = {
  prior: {
    type: ["cusp", "mgp"],
    help: "the cumulative shrinkage process (the default), or the multiplicative gamma process",
  },
  alpha: { type: "number", value: "X", help: "the number of factors that cusp expects (default 5)" },
  spike: { type: "number", value: "X", help: "the variance of an inactive factor's loadings (default 0.05)" },
  truncation: {
    type: ["adaptive", "fixed"],
    help: "whether the sampler drops and adds columns as it runs (default adaptive)",
  },
  maxFactors: {
    type: "count",
    value: "N",
    help: "the most factors allowed (default: the number of variables, up to 100)",
  },
  scale: {
    type: ["auto", "none", "equal"],
    help: "centre only, or give each variable a standard deviation of 3 (default auto)",
  },
  omit: { type: "list", value: "COLUMNS", help: "leave these variables out (repeatable, or with commas)" },
  reverse: { type: "list", value: "COLUMNS", help: "change these variables' sign (likewise)" },
};

/** @type {Record<string, Option>} */
export const FACTOR_OPTIONS = {
  method: { type: ["gibbs", "variational"], help: "sample the posterior (the default), or approximate it" },
  ...FACTOR_MODEL_OPTIONS,
  sweeps: { type: "count", value: "N", help: "Gibbs cycles kept for each chain (default 10000)" },
  burnIn: { type: "count", value: "N", help: "cycles discarded first (default 5000)" },
  chains: FIT_OPTIONS.chains,
  starts: { type: "count", value: "N", help: "random starts of the variational method (default 20)" },
  sensitivity: { type: "flag", help: "also run with smaller and larger spikes, and table the counts" },
};
