// One timed step of the player, for player.py. With Shift, no event is passed over.
async () => {
  await new Promise(requestAnimationFrame);
  const canvas = document.querySelector(".diagram canvas");
  const context = canvas.getContext("2d");
  const start = performance.now();
  document.body.dispatchEvent(
    new KeyboardEvent("keydown", { key: "ArrowRight", shiftKey: true, bubbles: true }),
  );
  document.body.getBoundingClientRect(); // forces the panels' layout
  context.getImageData(0, 0, 1, 1); // forces the canvas to be painted
  const ms = performance.now() - start;
  const { data } = context.getImageData(0, 0, canvas.width, canvas.height);
  return { ms, blank: !data.some((value, index) => index % 4 === 3 && value === 255) };
};
