/** Writes the library's declarations, for those who install it. They lie as deep as its source, so that paths hold. */

import { run } from "./shell.js";

run("npx", ["tsc", "--project", "scripts/tsconfig.types.json"]);
