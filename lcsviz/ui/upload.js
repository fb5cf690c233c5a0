// Streamlit sends a text area's value only on leaving it or on Ctrl+Enter. This presses those keys
// at each pause in typing, so that the page shows what it has read while the user types.
// Streamlit drops a script that holds anything like a tag, so this file has no angle brackets.
(function () {
  const PAUSE_MS = 600; // longer than the gap between two keys of a slow typist
  const root = document.documentElement;
  if (root.dataset.sendsOnPause) return;
  root.dataset.sendsOnPause = "true";

  const sent = new WeakSet();
  let timer = 0;

  /** @param {Event} [event] */
  function wait(event) {
    const box = document.activeElement;
    if (!(box instanceof HTMLTextAreaElement) || !box.closest('[class*="_paste_text"]')) return;
    window.clearTimeout(timer);
    if (event instanceof InputEvent && event.isComposing) return;
    // The first string alone is no fault yet.
    if (!sent.has(box) && !/[\s,;]/.test(box.value.trim())) return;
    timer = window.setTimeout(() => {
      sent.add(box);
      box.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", ctrlKey: true, bubbles: true }));
    }, PAUSE_MS);
  }

  document.addEventListener("input", wait);
  document.addEventListener("compositionend", wait);
  wait(); // for what was typed before this script came
})();
