// Saves the support file and the settings, and restores those.
import {get, post} from './api.js';
import {byId, html, show} from './dom.js';

function tell(style, words) {
  byId('files-note').className = `note ${style}`;
  show(byId('files-note'), words);
}

async function save(path, name) {
  const file = await get(path).catch(() => ({error: 'The unit did not answer. Try again when it is back.'}));
  if (file.error) return tell('bad', file.error);
  const href = URL.createObjectURL(new Blob([JSON.stringify(file, null, 2)], {type: 'application/json'}));
  const download = `${file.id ?? file.status.id}-${name}.json`;
  html('a', {href, download}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
  tell('good', `Saved as ${download}.`);
}

byId('save-support').addEventListener('click', () => save('api/support', 'support'));
byId('save-settings').addEventListener('click', () => save('api/backup', 'settings'));
byId('restore').addEventListener('click', () => byId('restore-file').click());
byId('restore-file').addEventListener('change', async ({target}) => {
  const result = await post('api/restore', target.files[0]);
  target.value = '';
  tell(result.ok ? (result.warning ? 'warn' : 'good') : 'bad', result.error ?? `The settings are restored${result.warning ? `, but ${result.warning}` : ''}.`);
});
