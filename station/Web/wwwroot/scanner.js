// Catches a keyboard-wedge scanner wherever the focus is. Outside a text field, keys go to the scan box. Inside one, a scan is
// told from typing by its speed, and the field gets its own text back. Enter and Space press things only when they come alone.

const KEY_GAP = 60;       // ms. Scanners type faster than this, and people slower.
const ALONE = 200;        // ms of quiet on both sides of a key that a person pressed.
const STALE = 2000;       // ms after which keys left in the scan box are no part of a new scan.
const SHORTEST_SCAN = 3;

// A scanner types a control character as Ctrl and a key. They are shown as their Unicode pictures, which the station reads back.
const GS = '\u241D', RS = '\u241E', EOT = '\u2404';
const WITH_CTRL = { ']': GS, '^': RS, 6: RS, d: EOT, b: '', j: 'Enter', m: 'Enter', i: 'Tab' };
const BY_CODE = { 29: GS, 30: RS, 4: EOT };

/** Calls `deliver(text, typed)` for each scan, and for each line that a person types into the scan box. */
export function catchScans(deliver) {
  let burst = null;
  let lastKey = -Infinity;
  let lonely = 0;
  let altCode = '';

  const box = () => document.getElementById('scan');
  const isField = element => element?.matches('textarea, input:not([type=checkbox], [type=radio], [type=file])');

  addEventListener('keydown', event => {
    if (event.altKey && /^Numpad\d$/.test(event.code)) {
      altCode += event.code.at(-1);
      return;
    }

    const key = keyOf(event);
    if (key === null || !box() || event.target.type === 'password') {
      return;
    }

    const gap = event.timeStamp - lastKey;
    lastKey = event.timeStamp;
    clearTimeout(lonely);
    if (key === 'Enter' || key === 'Tab') {
      end(event, key, gap);
    } else if (key === ' ' && !isField(event.target)) {
      event.preventDefault();
      pressIfAlone(event.target, gap);
    } else {
      type(key, gap, key === event.key ? null : event);
    }
  }, true);

  // Some scanners type a separator as Alt and its code on the number pad.
  addEventListener('keyup', event => {
    if (event.key === 'Alt' && altCode) {
      const separator = BY_CODE[Number(altCode)];
      altCode = '';
      if (separator && box()) {
        lastKey = event.timeStamp;
        type(separator, 0, event);
      }
    } else if (event.key === ' ' && !isField(event.target)) {
      event.preventDefault();
    }
  }, true);

  addEventListener('paste', event => isField(event.target) || box()?.focus(), true);

  /** Null for a key that is none of a scanner's. */
  function keyOf(event) {
    if (event.ctrlKey && !event.altKey) {
      return WITH_CTRL[event.code === 'BracketRight' ? ']' : event.key.toLowerCase()] ?? null;
    }
    if (event.isComposing || event.key === 'Process' || event.key === 'Dead') {
      isField(event.target) || box()?.focus();
      return null;
    }
    if (event.metaKey || (event.altKey && !event.ctrlKey)) {
      return null;
    }
    return event.key.length === 1 ? BY_CODE[event.key.charCodeAt(0)] ?? event.key : ['Enter', 'Tab'].includes(event.key) ? event.key : null;
  }

  /** With `event`, the browser would not type this text itself. */
  function type(text, gap, event) {
    if (!isField(document.activeElement)) {
      box().focus();
    }

    const field = document.activeElement;
    if (burst?.field !== field || gap > KEY_GAP) {
      burst = { field, before: field.value, text: '', afterPause: gap > STALE };
    }
    burst.text += text;
    if (event) {
      event.preventDefault();
      field.setRangeText(text, field.selectionStart, field.selectionEnd, 'end');
      field.dispatchEvent(new Event('input', { bubbles: true }));
    }
  }

  function end(event, key, gap) {
    const field = event.target;
    const scan = burst?.field === field && gap <= ALONE && burst.text.length >= SHORTEST_SCAN ? burst : null;
    burst = null;
    if (field === box() && field.value.trim() && (scan || key === 'Enter')) {
      event.preventDefault();
      const text = scan?.afterPause ? field.value.slice(scan.before.length) : field.value;
      field.value = '';
      deliver(text, !scan);
    } else if (scan) {
      event.preventDefault();
      field.value = scan.before;
      field.dispatchEvent(new Event('input', { bubbles: true }));
      deliver(scan.text, false);
    } else if (key === 'Enter') {
      event.preventDefault();
      if (isField(field) || !field.closest('[data-prompt]')) {
        pressIfAlone(field, gap);
      }
    }
  }

  function pressIfAlone(element, gap) {
    if (gap > KEY_GAP && element !== box()) {
      lonely = setTimeout(() => isField(element) ? element.form?.requestSubmit() : element.click(), ALONE);
    }
  }
}

export function signInByBadge(badge) {
  const form = document.getElementById('badge-form');
  form.elements.badge.value = badge;
  form.submit();
}
