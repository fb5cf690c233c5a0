// The bundle's entry point. `vis` is defined just above it by assets.py.
import { Player } from "./player.js";

globalThis.lcsvizPlayer = (frame, data, host) => new Player(vis, frame, data, host);
dispatchEvent(new Event("lcsviz-ready"));

export default function loaded() {} // Streamlit calls a component's default export
