// Hosts the alignment in a page of its own, as a notebook's frame is.

import { followScheme } from "../../map/web/theme.js";
import { Alignment } from "./alignment.js";

const data = JSON.parse(document.getElementById("data")?.textContent ?? "");
followScheme(new Alignment(document.querySelector("main") ?? document.body, data));
