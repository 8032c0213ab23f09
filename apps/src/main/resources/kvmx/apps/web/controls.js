// One control for each row of the unit's settings table. Each shows what was applied, not what was asked.
import {get, post} from './api.js';
import {byId, html, show} from './dom.js';
import {figure, signed, title} from './words.js';

const ACTION_LABELS = {tune: 'Retune', reset: 'Reset trims', uncalibrate: 'Clear calibration'};
const DONE = {calibrate: 'Calibrated. Plug the real cable in.', uncalibrate: 'The calibration is cleared.'};

let controls = [];
let applied = {};

/** Sends one value at a time and, of those that pile up meanwhile, only the last. */
function sender(setting, control) {
  const {note} = control;
  let waiting = [];
  return async (value) => {
    waiting = [value];
    if (control.busy) return;
    control.busy = true;
    controls.filter((other) => other !== control).forEach((other) => show(other.note)); // An old refusal may no longer hold.
    while (waiting.length) {
      const sent = waiting.pop();
      const result = await post('api/set', {[setting.name]: sent});
      note.className = `note ${result.ok ? (result.warning ? 'warn' : 'good') : 'bad'}`;
      show(note, result.error ?? result.warning ?? (setting.group === 'action' && DONE[sent] || ''));
      if (!waiting.length) applied = (await get('api/status').catch(() => ({}))).settings ?? applied;
    }
    control.busy = false;
    showSettings({settings: applied});
  };
}

function slider(setting, id, send) {
  const {min, max, step, unit} = setting;
  const input = html('input', {id, type: 'range', min, max, step, class: setting.name.match(/red|green|blue/)?.[0] ?? ''});
  const output = html('output', {for: id});
  const decimals = Math.max(0, Math.round(-Math.log10(step)));
  const text = (value) => (min < 0 ? signed : figure)(value, decimals, unit);
  input.addEventListener('input', () => send(Number(input.value)));
  return {
    parts: [input, output],
    show(value, busy) {
      if (!busy) input.value = value ?? min;
      input.setAttribute('aria-valuetext', text(value));
      show(output, text(value));
    },
  };
}

function buttons(setting, id, send, choices) {
  const isAction = setting.group === 'action';
  const all = choices.map((choice) => {
    const button = html('button', {type: 'button', value: choice}, ACTION_LABELS[choice] ?? title(String(choice)));
    // Undoing a slip of the thumb would take a patch lead, and both ends in one place.
    button.addEventListener('click', () => (choice !== 'uncalibrate' || confirm('Clear the calibration of both ends?')) && send(choice));
    return button;
  });
  all[0].classList.toggle('primary', isAction);
  return {
    parts: [html('div', {id, class: 'row', role: 'group', 'aria-label': setting.label}, ...all)],
    show: (value) => isAction || all.forEach((button) => button.setAttribute('aria-pressed', button.value === String(value))),
  };
}

function checkbox(setting, id, send) {
  const input = html('input', {id, type: 'checkbox'});
  input.addEventListener('change', () => send(input.checked));
  return {parts: [input], show: (value, busy) => busy || (input.checked = Boolean(value))};
}

function textBox(setting, id, send) {
  const input = html('input', {id, type: 'text', placeholder: '120 m or 400 ft', enterkeyhint: 'send'});
  let editing = false;
  input.addEventListener('input', () => (editing = true));
  input.addEventListener('blur', () => (editing = false));
  input.addEventListener('change', () => {
    editing = false;
    send(input.value.trim() || null);
  });
  return {parts: [input], show: (value, busy) => busy || editing || (input.value = value == null ? '' : `${value} ${setting.unit}`)};
}

function widget(setting, id, send) {
  if (setting.kind === 'choice') return buttons(setting, id, send, setting.choices);
  if (setting.kind === 'switch') return checkbox(setting, id, send);
  if (setting.kind === 'optional_number') return textBox(setting, id, send);
  if (setting.unit) return slider(setting, id, send);
  // A slider would switch through every input on its way.
  return buttons(setting, id, send, Array.from({length: setting.max - setting.min + 1}, (_, i) => setting.min + i));
}

export function buildControls(settings) {
  for (const group of byId('controls').children) group.replaceChildren();
  controls = settings.map((setting) => {
    const id = `set-${setting.name}`;
    const note = html('p', {id: `${id}-note`, class: 'note', role: 'alert'});
    const control = {name: setting.name, note, busy: false};
    Object.assign(control, widget(setting, id, sender(setting, control)));
    byId(setting.group).append(setting.group === 'action'
      ? html('div', {title: setting.help}, ...control.parts, note)
      : html('div', {class: 'control', title: setting.help}, html('label', {for: id}, setting.label), ...control.parts, note));
    return control;
  });
}

export function showSettings({settings}) {
  applied = settings;
  byId('raw').hidden = settings.mode !== 'manual';
  for (const control of controls) control.show(settings[control.name], control.busy);
}
