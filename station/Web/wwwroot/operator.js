// The operator's page in the browser: it hands scans to the station, sounds verdicts, and notices when the station falls silent.
import { catchScans, signInByBadge } from './scanner.js';
import { play } from './sounds.js';

const SILENCE = 2000;       // ms. The station redraws the page twice a second.
const HOPELESS = 10000;     // ms of silence after which the page is loaded again.
const LONGEST_SCAN = 4097;  // One more than the station takes, so that it refuses the scan itself.

const root = document.documentElement;
const sounded = new Map();
let page = null;
let beat = null;
let heard = performance.now();
let isDown = false;

// Scans that the station did not get, and those that it has yet to acknowledge. Both outlive a reload.
let missed = JSON.parse(sessionStorage.missed ?? '[]');
const sent = new Set();

window.station = {
  attach: reference => { page = reference; },
  signInByBadge: badge => {
    sent.clear();
    remember();
    signInByBadge(badge);
  },
};

catchScans(async (text, typed) => {
  // Only a socket's barcode is kept as it is: any other scan may be a badge.
  const scan = { socket: /socket/i.test(text) ? text.slice(0, 100) : '' };

  // A scan is never queued: it would power a unit later, when nobody expects it.
  if (root.dataset.contact === 'live') {
    sent.add(scan);
    remember();
    await page.invokeMethodAsync('Scanned', text.slice(0, LONGEST_SCAN), typed);
    sent.delete(scan);
  } else {
    missed = [...missed, scan.socket].slice(-50);
    play('refused');
  }
  remember();
});

function remember() {
  sessionStorage.missed = JSON.stringify([...missed, ...[...sent].map(scan => scan.socket)]);
}

// A unit may have been loaded since the verdict on its tile, so the tiles stay hidden until the station has heard of that.
let telling = null;
function tellOfMissed() {
  const told = missed.length;
  telling ??= page.invokeMethodAsync('Missed', missed).then(() => {
    [missed, telling] = [missed.slice(told), null];
    remember();
  });
}

// The beat comes in the same message as the tiles, so it vouches for what they show.
new MutationObserver(() => {
  const now = document.querySelector('[data-beat]')?.dataset.beat;
  if (now !== beat) {
    [beat, heard] = [now, performance.now()];
    watch();
  }
  soundNews();
}).observe(document.body, { subtree: true, childList: true, attributeFilter: ['data-beat', 'data-turn'] });

function soundNews() {
  for (const { id, dataset } of document.querySelectorAll('[data-turn]')) {
    if (sounded.has(id) && sounded.get(id) !== dataset.turn && dataset.sound) {
      play(dataset.sound);
    }
    sounded.set(id, dataset.turn);
  }
}

function watch() {
  const isSilent = isDown || performance.now() - heard > SILENCE;
  if (!isSilent && page && missed.length > 0) {
    tellOfMissed();
  }

  const contact = isSilent || missed.length > 0 ? 'lost' : page ? 'live' : 'starting';
  if (root.dataset.contact !== contact) {
    if (root.dataset.contact === 'live') {
      play('fault');
    }
    root.dataset.contact = contact;
  }
}

// All state is the station's, so loading the page again is all that reconnecting takes.
async function reloadOnceBack() {
  if (isDown || performance.now() - heard > HOPELESS) {
    const answer = await fetch('/api/health', { signal: AbortSignal.timeout(SILENCE) }).catch(() => null);
    if (answer) {
      location.reload();
      return;
    }
  }
  setTimeout(reloadOnceBack, 1000);
}

function down() {
  isDown = true;
  watch();
}

watch();
setInterval(watch, 200);
addEventListener('visibilitychange', watch);
addEventListener('pagehide', () => { [isDown, root.dataset.contact] = [true, 'lost']; });
addEventListener('pageshow', event => event.persisted && location.reload());
reloadOnceBack();
Blazor.start({
  ssr: { disableDomPreservation: true },
  circuit: { reconnectionHandler: { onConnectionDown: down, onConnectionUp() {} } },
}).catch(down);
