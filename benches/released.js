/** The present engine against release 0.1.0, in the same run. */

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT, run } from "../scripts/shell.js";
import { SHARED, engine, plantedEdges } from "./data.js";
import { estimate, sweepTime } from "./graph-tool.js";
import { duration, row, seconds } from "./measure.js";

/** @import { ReadOptions } from "../dist/engine/blocklens.js" */

const RELEASE = "fff0155";
export const OPENING = join(ROOT, "www/examples/connectome/network.csv");

/** @type {{ path: string, options: ReadOptions }} */
const BLOGS = {
  path: "data/polblogs/edges.csv",
  options: { symmetrize: "max", duplicates: "max", binarize: true },
};

/** @type {[name: string, path: string, options: ReadOptions][]} */
const FITTED = [
  ["the opening example", OPENING, {}],
  ["`football`", join(SHARED, "data/football/network.csv"), {}],
  ["`sim100`", join(SHARED, "data/sim100/network.csv"), {}],
  ["`brain68`, binary", join(SHARED, "data/brain68/network.csv"), { binarize: true }],
  ["`brain68`, weighted", join(SHARED, "data/brain68/network.csv"), {}],
];

/**
 * Builds the release once, unless BLOCKLENS_RELEASED names a folder in which it is built.
 * @returns {Promise<typeof engine>}
 */
async function releasedEngine() {
  const folder = process.env.BLOCKLENS_RELEASED ?? join(ROOT, "node_modules/.cache/released");
  if (!existsSync(join(folder, "dist/engine"))) {
    run("git", ["clone", "--quiet", ".", folder]);
    run("git", ["-C", folder, "checkout", "--quiet", RELEASE]);
    run("npm", ["--prefix", folder, "run", "build"]);
  }
  const { exports } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const entry = exports["."]?.default ?? exports.default ?? exports["."] ?? exports;
  return (await import(pathToFileURL(join(folder, entry)).href)).load();
}

/** @type {(now: number, then: number) => { ratio: number, detail: string }} */
const faster = (now, then) => ({
  ratio: then / now,
  detail: `${duration(now)}; ${RELEASE} ${duration(then)}`,
});

export async function releasedRows() {
  const libraries = [engine, await releasedEngine()];
  /** @param {(library: typeof engine) => Promise<number>} time */
  const both = async (time) => faster(await time(libraries[0]), await time(libraries[1]));
  const rows = [];
  for (const [name, path, options] of FITTED) {
    const bytes = readFileSync(path);
    /** @param {number} seed */
    const round = (seed) =>
      both((library) => seconds(() => library.fit(library.readNetwork(bytes, path, options), { seed })));
    rows.push(await row(`A default fit of ${name}`, "2×", round));
  }
  const mean = Math.exp(rows.reduce((sum, cells) => sum + Math.log(parseFloat(cells[2])), 0) / rows.length);
  rows.push(["Their geometric mean", "5×", `${mean.toPrecision(3)}×`, "", ""]);
  /** @type {[string, string, ReadOptions, number][]} */
  const swept = [
    ["brain68", "data/brain68/network.csv", { binarize: true }, 20_000],
    ["polblogs", BLOGS.path, BLOGS.options, 300],
  ];
  for (const [name, path, options, sweeps] of swept) {
    const read = (library = engine) => library.readNetwork(readFileSync(join(SHARED, path)), path, options);
    const start = await estimate(read());
    const round = () =>
      both(async (library) => (await sweepTime(read(library), { start }, sweeps, library)).each);
    rows.push(await row(`Gibbs sweeps on \`${name}\``, "1.5×", round));
  }
  const blogs = (library = engine) =>
    library.readNetwork(readFileSync(join(SHARED, BLOGS.path)), BLOGS.path, BLOGS.options);
  const checked = { blocks: await estimate(blogs()), samples: 100, seed: 1 };
  const checking = () => both((library) => seconds(() => library.gof(blogs(library), checked)));
  rows.push(await row("A test of fit of `polblogs` with known blocks", "", checking));
  const edges = Buffer.from(plantedEdges(50_000, 10, 80));
  const reading = () => both((library) => seconds(() => library.readNetwork(edges)));
  return [...rows, await row("Reading an edge list of two million lines", "6×", reading)];
}
