// Each sound is a list of [hertz, seconds]. They differ in rhythm as well as pitch, to be told apart on a noisy floor.
const SOUNDS = {
  pass: [[880, 0.12], [1320, 0.25]],
  fail: [[196, 0.8]],
  fault: [[660, 0.15], [440, 0.15], [660, 0.15], [440, 0.15], [660, 0.15]],
  stopped: [[440, 0.15], [330, 0.3]],
  refused: [[262, 0.12], [262, 0.12], [262, 0.12]],
  asking: [[1047, 0.1], [1047, 0.1]],
};
const PAUSE = 0.04;

let audio;

export function play(name) {
  audio ??= new AudioContext();
  audio.resume();
  let time = audio.currentTime;
  for (const [frequency, seconds] of SOUNDS[name] ?? []) {
    const tone = new OscillatorNode(audio, { frequency, type: name === 'pass' || name === 'asking' ? 'sine' : 'sawtooth' });
    tone.connect(new GainNode(audio, { gain: 0.25 })).connect(audio.destination);
    tone.start(time);
    tone.stop(time + seconds);
    time += seconds + PAUSE;
  }
}
