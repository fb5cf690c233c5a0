// Gives each input its own entry in the browser's history, so that Back returns to the former one.
// The player keeps the newest entry's address up to date.

/** How many inputs the session had used when this tab last looked. @type {number | undefined} */
let seen;

/**
 * @param {{data: {used: number}, setTriggerValue: (name: string, value: string) => void}} component
 * @returns {() => void} what Streamlit calls when the page is left
 */
export default function keepHistory({ data, setTriggerValue }) {
  if (seen !== undefined && data.used > seen) history.pushState(history.state, "", location.href);
  seen = data.used;
  const { pathname } = location;
  // One handler at a time: this function runs again whenever its data changes.
  onpopstate = () => {
    if (location.pathname === pathname) setTriggerValue("address", location.search.slice(1));
  };
  return () => {
    onpopstate = null;
  };
}
