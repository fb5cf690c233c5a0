// Hosts the map in the offline file.

import { mountMap } from "./map.js";
import { followScheme } from "./theme.js";

const data = JSON.parse(document.getElementById("data")?.textContent ?? "");
followScheme(mountMap(document.querySelector("main") ?? document.body, data, { above: 250 }));
