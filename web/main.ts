// The page. It shows and asks; all planning is done by the Go solver, behind ./engine.

import { App } from "./app";

void new App().session.openDemo();
