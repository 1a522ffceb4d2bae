/** The options of the nested model. The engine chooses what is not given, by the network's size. */

import { samplerOptions } from "../../engine/options.js";
import { comparedColumns } from "../affiliation/options.js";

/** @import { Options } from "../../engine/options.js" */

const SAMPLER = samplerOptions(2, "usual");

/** @type {Options} */
export const HIERARCHY_OPTIONS = {
  degreeCorrection: {
    type: ["auto", "yes", "no"],
    default: "auto",
    label: "Degree correction",
    titles: { auto: "If it shortens the description", yes: "Yes", no: "No" },
    main: true,
    help: "whether the nodes of a block may differ in degree; auto takes the shorter description",
  },
  test: {
    type: "list",
    value: "COLUMN",
    label: "Test against",
    among: comparedColumns,
    shown: (network) => comparedColumns(network).length > 0,
    help: "test each level against a column of the node table (repeatable)",
  },
  compareFlat: {
    type: "flag",
    label: "Compare with flat models",
    main: true,
    help: "also compare with the flat models, by description length and on held-out edges",
  },
  restarts: {
    type: "count",
    value: "N",
    label: "Restarts",
    usual: "3; 2 if large",
    help: "independent searches, of which the best is reported",
  },
  rounds: {
    type: "count",
    value: "N",
    label: "Rounds",
    usual: 12,
    help: "rounds of annealing in each search; more find a shorter description",
  },
  sweeps: SAMPLER.sweeps,
  burnIn: SAMPLER.burnIn,
  chains: {
    type: "count",
    value: "N",
    label: "Chains",
    usual: 2,
    help: "chains, all started at the best hierarchy",
  },
};
