// Takes the measurements that `report.mjs` prints.

import { execFileSync } from 'node:child_process';
import { boot, flashSegments } from '../emulator/rp2040.mjs';
import { slowestChanges } from './search.mjs';

/** @typedef {Record<string, Record<string, number>>} Figures by subject, and then by case */

const MOST_STEPS = 500_000_000;

/**
 * Of several values for one case, it keeps the highest.
 * @type {(figures: Figures, subject: string, name: string, value: number) => void}
 */
function note(figures, subject, name, value) {
  (figures[subject] ??= {})[name] = Math.max(value, figures[subject][name] ?? 0);
}

/** @type {(elf: string) => number} */
export function flashBytes(elf) {
  return flashSegments(elf).reduce((sum, { bytes }) => sum + bytes.length, 0);
}

/** @type {(program: string) => Figures} */
export function wireBytes(program) {
  const figures = {};
  for (const line of execFileSync(program, { encoding: 'utf8' }).trim().split('\n')) {
    const [subject, name, bytes] = line.split('\t');
    note(figures, subject, name, Number(bytes));
  }
  return figures;
}

/**
 * Runs a program, and follows the markers of `programs/src/lib.rs`.
 * @type {(elf: string) => {cycles: Figures, stack: Figures, sizes: Figures}}
 */
export function runTime(elf) {
  const { rp2040, core, step, read } = boot(elf);
  const results = { cycles: {}, stack: {}, sizes: {} };
  const text = (/** @type {number} */ at) => String.fromCharCode(...read(core.registers[at], core.registers[at + 1]));
  const search = slowestChanges();
  let [cycles, lastCycles, lowest, span, finished] = [0, 0, 0, null, false];

  rp2040.onBreak = (marker) => {
    if (marker === 1) {
      span = { names: [text(0), text(2)], cycles, top: core.SP };
      lowest = core.SP;
    } else if (marker === 2) {
      lastCycles = cycles - span.cycles;
      note(results.cycles, ...span.names, lastCycles);
      note(results.stack, ...span.names, span.top - lowest);
    } else if (marker === 3) {
      note(results.sizes, text(0), text(2), core.registers[4]);
    } else if (marker === 4) {
      finished = true;
    } else if (marker === 5) {
      search.next(lastCycles).value.forEach((word, at) => rp2040.writeUint32(core.registers[4] + 4 * at, word));
    } else {
      throw new Error(`${elf} panicked`);
    }
  };
  for (let steps = 0; !finished; steps++) {
    if (steps === MOST_STEPS) throw new Error(`${elf} does not finish`);
    cycles += step();
    lowest = Math.min(lowest, core.SP);
  }
  return results;
}
