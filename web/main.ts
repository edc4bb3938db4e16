// The page. It shows and asks; all planning is done by the Go solver, behind ./engine.

import { App } from "./shell/app";
import { keep } from "./shell/keep";

const app = new App();
keep(app.session, () => app.refresh());
