// What a component needs of the Streamlit page around it.

const MENU_FRAMES = 60; // to wait for the menu to open, before giving up

/**
 * @param {Element} element inside a component
 * @returns {"light" | "dark"}
 */
export function themeOf(element) {
  const probe = document.createElement("canvas").getContext("2d");
  if (!probe) return "light";
  probe.fillStyle =
    getComputedStyle(element).getPropertyValue("--st-background-color").trim() || "#fff";
  return Number.parseInt(String(probe.fillStyle).slice(3, 5), 16) < 128 ? "dark" : "light";
}

/** @param {string} name */
const part = (name) =>
  /** @type {HTMLElement | null} */ (document.querySelector(`[data-testid="${name}"]`));

/**
 * Streamlit has no call that sets its theme, so this picks it in the main menu, unseen.
 * @param {"light" | "dark"} theme
 * @returns {Promise<boolean>} false if the page has no such menu
 */
export async function chooseTheme(theme) {
  const menu = part("stMainMenuButton");
  if (!menu) return false;
  const unseen = document.head.appendChild(document.createElement("style"));
  unseen.textContent = '[data-testid="stMainMenuPopover"] { opacity: 0 !important; }';
  const item = () => part(`stMainMenuItem-theme-${theme === "dark" ? "Dark" : "Light"}`);
  /** @param {() => unknown} holds */
  const until = async (holds) => {
    for (let i = 0; i < MENU_FRAMES && !holds(); i++) await new Promise(requestAnimationFrame);
  };
  let focused = document.activeElement;
  while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
  if (!item()) menu.click();
  await until(item);
  const found = item();
  found?.click();
  await new Promise(requestAnimationFrame);
  if (part("stMainMenuPopover")) part("stMainMenuButton")?.click();
  await until(() => !part("stMainMenuPopover"));
  unseen.remove();
  await new Promise(requestAnimationFrame); // the menu hands the focus to its button
  part("stMainMenuButton")?.blur();
  if (focused instanceof HTMLElement) focused.focus({ preventScroll: true });
  return Boolean(found);
}
