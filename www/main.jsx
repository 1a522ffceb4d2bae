/** The page's entry: it opens on the first example, already running. */

import { render } from "preact";
import { EXAMPLES } from "./examples/index.js";
import { openExample } from "./state/workspace.js";
import "./style/base.css";
import "./style/controls.css";
import "./style/plots.css";
import "./style/views.css";
import { App } from "./views/app.jsx";

render(<App />, /** @type {HTMLElement} */ (document.getElementById("app")));
openExample(EXAMPLES[0]);
