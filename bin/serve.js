/** Serves the one page, to this machine only. */

import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { InputError } from "../www/engine/errors.js";

const HOST = "127.0.0.1";
const USUAL_PORT = 4173;

/** @param {number} [port] */
export async function serve(port) {
  const page = await readFile(new URL("../dist/index.html", import.meta.url));
  const server = createServer((request, response) => {
    const found = /^\/(index\.html)?(\?|$)/.test(request.url ?? "");
    response.writeHead(found ? 200 : 404, {
      "Content-Type": `text/${found ? "html" : "plain"}; charset=utf-8`,
      "Cache-Control": "no-cache",
    });
    response.end(found ? page : "Blocklens has one page, at /.");
  });
  /** @param {number} number */
  const listen = async (number) => once(server.listen(number, HOST), "listening");
  if (port === undefined) {
    await listen(USUAL_PORT).catch(() => listen(0));
  } else {
    await listen(port).catch(() => {
      throw new InputError({
        place: "port",
        fault: "That port is taken or not allowed.",
        mend: "Give a free one from 1024 to 65535, or leave --port out.",
      });
    });
  }
  const address = /** @type {import("node:net").AddressInfo} */ (server.address());
  console.log(`Blocklens is at http://${HOST}:${address.port}/ (Ctrl-C to stop)`);
}
