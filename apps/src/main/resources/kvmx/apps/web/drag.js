// Makes a slider safe under a thumb. Left alone, it jumps to wherever a scroll of the page begins.
import {html} from './dom.js';

const SIDEWAYS_PX = 10;

/** Returns the element to put in its place. Only a sideways drag then moves it, from where it stands. */
export function dragOnly(input) {
  const track = html('span', {class: 'track'}, input);
  let start;
  const end = () => {
    if (start?.dragging) input.dispatchEvent(new Event('change'));
    start = undefined;
    delete input.dataset.held;
  };
  track.addEventListener('pointerdown', ({clientX, clientY, pointerId}) => {
    if (input.matches(':disabled')) return;
    start = {x: clientX, y: clientY, value: Number(input.value)};
    track.setPointerCapture(pointerId);
  });
  track.addEventListener('pointermove', ({clientX, clientY}) => {
    if (!start) return;
    const [across, down] = [Math.abs(clientX - start.x), Math.abs(clientY - start.y)];
    if (!start.dragging && down > SIDEWAYS_PX && down > across / 2) return end();
    if (!start.dragging && across > SIDEWAYS_PX) Object.assign(start, {dragging: true, x: clientX});
    if (!start.dragging) return;
    const before = input.value;
    input.dataset.held = '';
    input.value = start.value + (clientX - start.x) / track.clientWidth * (input.max - input.min);
    if (input.value !== before) input.dispatchEvent(new Event('input'));
  });
  track.addEventListener('pointerup', end);
  track.addEventListener('pointercancel', end);
  return track;
}
