// Starts the player in the self-contained HTML file. Its address may end in #step=12 or #predict.

const data = JSON.parse(document.getElementById("data").textContent);
const wanted = new URLSearchParams(location.hash.slice(1));
const dark = matchMedia("(prefers-color-scheme: dark)");
const theme = () => (dark.matches ? "dark" : "light");
const chooseTheme = (chosen) => (document.documentElement.style.colorScheme = chosen);
chooseTheme(theme());
const player = globalThis.lcsvizPlayer(document.querySelector(".frame"), data, {
  theme: theme(),
  chooseTheme,
  start: Number.parseInt(wanted.get("step"), 10) || 0,
  predict: wanted.has("predict"),
  alone: true,
});
dark.addEventListener("change", () => player.setTheme(chooseTheme(theme())));
