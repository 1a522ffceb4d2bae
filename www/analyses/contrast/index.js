/** Permutation contrasts: which systems, components and edges differ with a term, such as the diagnosis? */

import { covariatesAmong } from "../../engine/columns.js";
import { contrastDocument } from "./document.js";
import { CONTRAST_OPTIONS } from "./options.js";
import { proposeDesign } from "./proposal.js";
import { runContrast } from "./run.js";

/** @import { Analysis } from "../description.js" */
/** @import { ContrastOptions, ContrastOutcome } from "./run.js" */

/** @type {Analysis<ContrastOptions, ContrastOutcome>} */
export const contrast = {
  name: "contrast",
  title: "Differences",
  summary: "test which systems and connections differ between groups, or vary with a number",
  input: "cohort",
  options: CONTRAST_OPTIONS,
  run: runContrast,
  document: contrastDocument,
  panel: {
    view: "cohort",
    question: {
      headline: "Which systems differ between your groups?",
      detail:
        "Check the design that is proposed below, and run it. One run tests the whole network, pairs of systems, connected components and single edges.",
    },
    leads: ({ cohort }) => covariatesAmong(cohort?.columns ?? []).length > 0,
    lacks: ({ cohort }) =>
      covariatesAmong(cohort?.columns ?? []).length === 0 && "a column to test, such as the diagnosis or age",
    glance: { permutations: 200 },
    mostGlanced: 2_000_000,
    propose: proposeDesign,
  },
};
