// The bundle's entry point. `vis` is defined just above it by assets.py.
import { Player } from "./player.js";
import { chooseTheme, themeOf } from "./streamlit.js";

globalThis.lcsvizPlayer = (frame, data, host) => new Player(vis, frame, data, host);
globalThis.lcsvizPage = { themeOf, chooseTheme };
dispatchEvent(new Event("lcsviz-ready"));
