// Brings a part of the page to the top, once Streamlit has drawn it.
(function (key) {
  const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
  let tries = 40;
  const timer = setInterval(() => {
    const part = document.querySelector(`.st-key-${key}`);
    if (part?.offsetHeight > innerHeight / 2 || --tries === 0) {
      clearInterval(timer);
      part?.scrollIntoView({ behavior: calm ? "instant" : "smooth", block: "start" });
    }
  }, 100);
})
