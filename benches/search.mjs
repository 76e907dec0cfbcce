// A seeded search for the change of picture that takes a driver longest.

const LEDS = 192;

/**
 * Yields which LEDs change, as six words, and is told the cycles that this took. It tries regular
 * and random patterns first, and then climbs from the slowest by changing a few LEDs at a time.
 * @returns {Generator<number[], never, number>}
 */
export function* slowestChanges() {
  let state = 1;
  const below = (/** @type {number} */ bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
  const pattern = (/** @type {(led: number) => boolean} */ changes) => Array.from({ length: LEDS }, (_, led) => changes(led));
  const starts = [];
  for (let period = 2; period <= 12; period++) {
    for (let length = 1; length < period; length++) starts.push(pattern((led) => led % period < length));
  }
  for (let percent = 1; percent < 100; percent++) starts.push(pattern(() => below(100) < percent));

  let [slowest, most] = [starts[0], 0];
  for (;;) {
    const [first, count] = [below(LEDS), 1 + below(6)];
    const trial = starts.pop() ?? pattern((led) => (led >= first && led < first + count ? below(2) === 0 : slowest[led]));
    const word = (/** @type {number} */ at) => trial.slice(32 * at, 32 * at + 32).reduce((bits, bit, place) => bits + bit * 2 ** place, 0);
    const cycles = yield [0, 1, 2, 3, 4, 5].map(word);
    if (cycles >= most) [slowest, most] = [trial, cycles];
  }
}
