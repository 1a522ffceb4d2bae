/** The example networks, with their credits and terms. `npm run examples` writes their files. */

import communitiesNetwork from "./communities/network.csv?raw";
import communitiesNodes from "./communities/nodes.csv?raw";
import connectomeNetwork from "./connectome/network.csv?raw";
import connectomeNodes from "./connectome/nodes.csv?raw";
import coreNetwork from "./core-periphery/network.csv?raw";
import coreNodes from "./core-periphery/nodes.csv?raw";
import karateNetwork from "./karate/network.csv?raw";
import karateNodes from "./karate/nodes.csv?raw";

/**
 * @typedef {object} Example
 * @property {string} id
 * @property {string} title
 * @property {string} kind
 * @property {string} about
 * @property {string} credit
 * @property {string} network
 * @property {string} nodes
 */

const SIMULATED = "Drawn by Blocklens's own generator with seed 1; MIT licence.";

/** @type {Example[]} */
export const EXAMPLES = [
  {
    id: "connectome",
    title: "Human connectome",
    kind: "94 brain regions, with hemisphere and lobe",
    about:
      "The mean structural connectome of 7 adults on 94 AAL2 regions, with the strongest 20% of pairs as edges. Lobes are model-labelled from the regions' names.",
    credit:
      "From neurolib 0.6.2 (MIT licence), under the WU-Minn HCP Open Access Data Use Terms. Data were provided by the Human Connectome Project, WU-Minn Consortium (Principal Investigators: David Van Essen and Kamil Ugurbil; 1U54MH091657) funded by the 16 NIH Institutes and Centers that support the NIH Blueprint for Neuroscience Research; and by the McDonnell Center for Systems Neuroscience at Washington University.",
    network: connectomeNetwork,
    nodes: connectomeNodes,
  },
  {
    id: "karate",
    title: "Karate club",
    kind: "34 members, with their factions",
    about: "Friendships among the 34 members of a club that split in two, with the faction that each joined.",
    credit: "Recorded by Wayne Zachary (1977). From networkx 3.6.1 (BSD 3-clause licence).",
    network: karateNetwork,
    nodes: karateNodes,
  },
  {
    id: "communities",
    title: "Three communities",
    kind: "60 simulated nodes, with four partitions",
    about:
      "60 simulated nodes in three blocks, with edge probability 0.8 within and 0.2 between, and four partitions to test.",
    credit: `The design of Legramanti, Rigon and Durante. ${SIMULATED}`,
    network: communitiesNetwork,
    nodes: communitiesNodes,
  },
  {
    id: "core-periphery",
    title: "Core and periphery",
    kind: "100 simulated nodes in five blocks",
    about: "100 simulated nodes in five blocks: one community, and two cores that each have a periphery.",
    credit: `The design of Legramanti, Rigon, Durante and Dunson. ${SIMULATED}`,
    network: coreNetwork,
    nodes: coreNodes,
  },
];
