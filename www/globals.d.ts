// What the build provides: see scripts/page.js.
declare const WORKER_SOURCE: string;
declare const WASM_BASE64: string;

declare module "*?raw" {
  const text: string;
  export default text;
}

declare module "*.css";

declare module "comlink/dist/esm/node-adapter.mjs" {
  export default function nodeEndpoint(
    worker: import("node:worker_threads").Worker,
  ): import("comlink").Endpoint;
}

interface DataTransferItem {
  /** Chromium only. */
  getAsFileSystemHandle?(): Promise<FileSystemDirectoryHandle | null>;
}
