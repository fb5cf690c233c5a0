// Hosts the map in the offline file.

import { mountMap } from "./map.js";

const darkScheme = matchMedia("(prefers-color-scheme: dark)");
const data = JSON.parse(document.getElementById("data")?.textContent ?? "");
const map = mountMap(document.querySelector("main") ?? document.body, data, { above: 250 });

function followScheme() {
  map.setDark(darkScheme.matches);
  document.body.style.background = getComputedStyle(map.root).getPropertyValue("--paper");
}

darkScheme.addEventListener("change", followScheme);
followScheme();
