// Light or dark, for the map and the alignment, as their hosts say it.

/**
 * In Streamlit, whose text is light on a dark page.
 * @param {HTMLElement} element
 */
export function isDark(element) {
  const green = getComputedStyle(element).color.match(/\d+/g)?.[1];
  return Number(green) >= 128;
}

/**
 * In a page of its own.
 * @param {{root: HTMLElement, setDark: (dark: boolean) => void}} view
 */
export function followScheme(view) {
  const darkScheme = matchMedia("(prefers-color-scheme: dark)");
  const follow = () => {
    view.setDark(darkScheme.matches);
    document.body.style.background = getComputedStyle(view.root).getPropertyValue("--paper");
  };
  darkScheme.addEventListener("change", follow);
  follow();
}
