// Whether the player shows a merge, for map.py. Polling with Playwright's locators instead would
// take a core from the worker that is being timed.

() =>
  [...document.querySelectorAll("div")].some((host) =>
    host.shadowRoot?.querySelector("[data-testid=narration]")?.textContent?.includes("Merge"),
  );
