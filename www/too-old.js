/** Tells a browser that lacks what the page needs. It goes into the page as it stands, so it keeps to old syntax. */

(function () {
  // The smallest WebAssembly module that has a vector type.
  const vectors = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123];
  const isAble =
    typeof WebAssembly === "object" &&
    WebAssembly.validate(new Uint8Array(vectors)) &&
    typeof DecompressionStream === "function" &&
    typeof OffscreenCanvas === "function" &&
    "toSorted" in Array.prototype &&
    CSS.supports("selector(:has(a))") &&
    CSS.supports("grid-template-rows", "subgrid");
  const app = document.getElementById("app");
  if (isAble || !app) return;
  app.id = "too-old";
  app.textContent =
    "This browser is too old for Blocklens, or has WebAssembly turned off. " +
    "Open this page in Chrome or Edge 117, Firefox 121, Safari 16.4, or any later release.";
})();
