// Plays the frames of a slice by swapping the image of its figure.
for (const player of document.querySelectorAll(".player")) {
  const image = player.closest("figure").querySelector("image");
  const [button, slider, time] = player.children;
  const frames = player.querySelectorAll("data");
  let timer = null;
  const show = () => {
    const frame = frames[slider.valueAsNumber];
    image.setAttribute("href", "data:image/png;base64," + frame.textContent);
    time.textContent = frame.value;
    slider.setAttribute("aria-valuetext", frame.value);
  };
  const advance = () => {
    slider.value = (slider.valueAsNumber + 1) % frames.length;
    show();
  };
  const play = on => {
    clearInterval(timer);
    timer = on ? setInterval(advance, 80) : null;
    button.textContent = on ? "Pause" : "Play";
  };
  button.addEventListener("click", () => play(timer === null));
  slider.addEventListener("input", () => {
    play(false);
    show();
  });
  show();
  player.hidden = false;
}
