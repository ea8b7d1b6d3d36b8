// Every page works without this. The server posts a repeated form once, but a browser shows only the answer to the
// last click, and a new key's secret is only in the first.
const DOUBLE_CLICK_MILLIS = 1500;
const lastSent = new WeakMap();

document.addEventListener('submit', (event) => {
  if (event.timeStamp - (lastSent.get(event.target) ?? -Infinity) < DOUBLE_CLICK_MILLIS) {
    event.preventDefault();
  } else {
    lastSent.set(event.target, event.timeStamp);
  }
});

// The server hangs up on a file far past its limit, before the browser has read why.
const MAX_UPLOAD_MIB = 32;

document.addEventListener('change', ({ target }) => {
  if (target.type === 'file') {
    const tooLarge = target.files[0]?.size > MAX_UPLOAD_MIB * 2 ** 20;
    target.setCustomValidity(tooLarge ? `This file is over ${MAX_UPLOAD_MIB} MiB. Use the command line or the API.` : '');
  }
});

// The page that follows an export shows the run's new state, and fetches its file without a second click.
addEventListener('load', () => document.querySelector('form[data-send-at-once]')?.submit());
