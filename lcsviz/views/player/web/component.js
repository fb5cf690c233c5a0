// Hosts the player in Streamlit. This runs again whenever the data or the theme changes.

const URL_DELAY_MS = 250; // Safari allows 100 changes of address in 30 seconds
const MARGIN = 8; // under the player
const memories = (globalThis.lcsvizMemories ??= new Map());

/** The player's code comes in a component of its own, which the browser caches. */
function library() {
  return (
    globalThis.lcsvizPlayer ??
    new Promise((resolve) =>
      addEventListener("lcsviz-ready", () => resolve(globalThis.lcsvizPlayer), { once: true }),
    )
  );
}

/** Keep the address in step with the player, without a trip to the server or a history entry. */
function writeAddress(frame, position, predicting) {
  clearTimeout(frame.addressTimer);
  const { query } = frame.wishes;
  if (query == null) return;
  const path = location.pathname;
  frame.addressTimer = setTimeout(() => {
    if (!frame.isConnected || location.pathname !== path) return;
    const parameters = new URLSearchParams(query);
    if (query && predicting && !parameters.has("mode")) parameters.set("mode", "predict");
    if (query && position) parameters.set("step", position);
    history.replaceState(history.state, "", `${path}?${String(parameters).replaceAll("%2C", ",")}`);
  }, URL_DELAY_MS);
}

/** Fill the window under whatever the page puts above, such as a toolbar that has wrapped. */
function fillWindow(frame) {
  const main = document.querySelector('[data-testid="stMainBlockContainer"]');
  const fit = () => {
    if (!frame.isConnected) return frame.watcher.disconnect();
    if (document.fullscreenElement) return;
    const top = frame.getBoundingClientRect().top - main.getBoundingClientRect().top + MARGIN;
    const above = top < innerHeight / 3 ? Math.max(top, frame.wishes.above) : frame.wishes.above;
    frame.style.setProperty("--above", `${Math.round(above)}px`);
  };
  frame.style.setProperty("--above", `${frame.wishes.above}px`);
  frame.watcher?.disconnect();
  if (!main) return;
  frame.watcher = new ResizeObserver(() => requestAnimationFrame(fit));
  frame.watcher.observe(main);
  fit();
}

export default async function host({
  parentElement,
  data: { payload, ...wishes },
  setTriggerValue,
}) {
  const frame = parentElement.querySelector(".frame");
  frame.wishes = wishes;
  frame.send = (message) => setTriggerValue("message", message);
  fillWindow(frame);
  const create = await library();
  if (frame.wishes !== wishes) return;
  const { themeOf, chooseTheme } = globalThis.lcsvizPage;
  const theme = themeOf(frame);
  const old = frame.player;
  if (old?.data.id === wishes.id) {
    if (theme !== frame.theme) old.setTheme(theme);
    frame.theme = theme;
    if (old.requested) old.update({ requested: false }); // the page had nothing else to show
    writeAddress(frame, old.position, old.predicting);
    return;
  }
  const hadFocus = frame.matches(":focus-within");
  for (const [key, kept] of memories) {
    if (kept.player && (kept.player === old || !kept.player.frame.isConnected)) {
      kept.player.destroy();
      memories.set(key, { snapshot: kept.player.snapshot });
    }
  }
  const player = create(
    frame,
    { ...JSON.parse(payload), id: wishes.id },
    {
      ...wishes,
      theme,
      chooseTheme,
      memory: memories.get(wishes.key)?.snapshot,
      send: (message) => frame.send(message),
      moved: (position, predicting) => writeAddress(frame, position, predicting),
    },
  );
  frame.theme = theme;
  memories.set(wishes.key, { player });
  if (hadFocus) player.root.focus({ preventScroll: true });
}
