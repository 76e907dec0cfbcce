// Prints the benchmark's table, and fails if a figure is over its budget and its ceiling. `benches/run` calls it.

import { flashBytes, runTime, wireBytes } from './measure.mjs';

const [programs, programsWithFeatures, programsWithRoutines, traffic] = process.argv.slice(2);

// The most cycles, and the fewest wire bytes that can do the job.
const CHANGES = {
  'nothing changed': [1500, 0],
  'one LED': [2000, 3],
  'one column': [7000, 36],
  'a random half': [11000, undefined],
  'every second LED': [10000, 193],
  everything: [5200, 194],
};
// The most cycles, without a limit and with one.
const PANEL_CYCLES = {
  'every key changes': [10000, 25000],
  'the same picture again': [7000, 8000],
  'one key gets brighter': [3000, 9000],
  'one key gets darker': [3000, 9000],
  '`flush`, nothing set': [150, 150],
  '`flush_slice`, nothing set': [150, 150],
  'every key, in slices of 40': [18000, 40000],
  'every key, with `gamma::correct`': [16000, undefined],
};
// The most wire bytes without a limit.
const PANEL_BYTES = {
  'every key changes': 292,
  'the same picture again': 0,
  'one key': 9,
  'every key, in slices of 40': 306,
};
// Budgets that are not met yet, each with the figure that may not be exceeded meanwhile. A pair is
// for a panel without a limit and with one. docs/performance.md gives the reasons.
const CEILINGS = {
  Flash: [1750],
  'Flash: async': [4050],
  'Flash: a panel': [5250],
  'Flash: a panel with a power limit': [9250],
  '3731: Flash': [1680],
  '3741: Cycles: a random half': [11800],
  '3741: Cycles: every second LED': [5150],
  '3741: Cycles: everything': [5150],
  'Cycles: every key changes': [undefined, 42000],
  'Cycles: one key gets brighter': [3800, 12000],
  'Cycles: one key gets darker': [3800, 12400],
  'Cycles: every key, in slices of 40': [undefined, 59000],
  'Cycles a chip, of 32: every key, in slices of 40': [9100, 30000],
};
const ANIMATIONS = ['scrolling text', 'plasma', 'reactive keys'];
const OUR_PROGRAMS = ['is31fl3723', 'is31fl3723_async', 'is31fl3740', 'is31fl3196a'];
// The linker may order the same functions differently, and so pad them differently.
const ALIGNMENT_SLACK = 8;
const NAME_WIDTH = 48;
const PANEL_SUBJECTS = ['chips', 'chips, limited'];
const [LEDS_OF_3723, LEDS_OF_3741] = [192, 351];
// Every program has a constant picture. These are so much larger than that of `bare`.
const FRAME_OF_3741 = 352 - 192;
const FRAME_OF_3731 = 144 - 192;
const BITS_PER_WIRE_BYTE = 9;

const wire = wireBytes(traffic);
const { cycles, stack, sizes } = runTime(`${programs}/run_time`);
const panel = runTime(`${programs}/panel_time`);
/** @type {(program: string, folder?: string) => number} */
const flash = (program, folder = programs) => flashBytes(`${folder}/${program}`) - flashBytes(`${folder}/bare`);
/** @type {(subject: string) => number} */
const deepest = (subject) => Math.max(...Object.values(stack[subject]));

const failures = [];

/**
 * Checks a figure, and gives the cell for its budget.
 * @type {(name: string, figure: number, budget?: number, column?: number) => string | undefined}
 */
function judge(name, figure, budget, column = 0) {
  const isMet = figure <= (budget ?? Infinity);
  if (!isMet && !(figure <= CEILINGS[name]?.[column])) failures.push(name);
  return isMet ? format(budget) : `${format(budget)} missed`;
}

/** @type {(name: string, ours: number, others?: {peer?: number, whole?: number, budget?: number}) => void} */
function row(name, ours, { peer, whole, budget } = {}) {
  print(name, [...[ours, peer, whole].map(format), judge(name, ours, budget)]);
}

/** @type {(name: string, figure: (subject: string) => number, budgets: (number | undefined)[]) => void} */
function panelRow(name, figure, budgets) {
  const figures = PANEL_SUBJECTS.map(figure);
  print(name, figures.flatMap((ours, column) => [format(ours), judge(name, ours, budgets[column], column)]));
}

/** @type {(chip: string, name: string, ours: number, peer?: number, budget?: number) => void} */
function chipRow(chip, name, ours, peer, budget) {
  print(name, [format(ours), format(peer), judge(`${chip}: ${name}`, ours, budget)]);
}

/** @type {(value?: number) => string | undefined} */
function format(value) {
  return value?.toLocaleString('en', { maximumFractionDigits: 1 });
}

/** @type {(name: string, cells: (string | undefined)[]) => void} */
function print(name, cells) {
  console.log(`| ${name.padEnd(NAME_WIDTH)} | ${cells.map((cell = '') => cell.padStart(13)).join(' | ')} |`);
}

print('', ['is31fl', 'is31fl3733', 'Whole frames', 'Budget']);
print('-'.repeat(NAME_WIDTH), Array(4).fill(`${'-'.repeat(12)}:`));
for (const [name, [budget]] of Object.entries(CHANGES)) {
  row(`Cycles: ${name}`, cycles.is31fl[name], { peer: cycles.peer[name], budget });
}
row('Cycles: `fill`', cycles['whole path']['`fill`'], { budget: 4000 });
row('Cycles: `Frame::from_fn` with `x` and `y`', cycles['whole path']['`Frame::from_fn`'], { budget: 9000 });
row('Cycles: everything, in 32-byte writes', cycles['short writes'].everything, { budget: 9000 });
row('Cycles: worst case, in 32-byte writes', Math.max(...Object.values(cycles['short writes'])), { budget: 30000 });
row('Flash', flash('is31fl3723'), { peer: flash('peer'), budget: 1600 });
row('Flash: given `memcpy` and `memclr`', flash('is31fl3723', programsWithRoutines), { peer: flash('peer', programsWithRoutines) });
row('Flash: async', flash('is31fl3723_async'), { peer: flash('peer_async'), budget: 2600 });
row('Flash: 3740', flash('is31fl3740'));
row('Flash: 3196A', flash('is31fl3196a'));
row('Flash: a panel', flash('panel'), { budget: 3500 });
row('Flash: a panel with a power limit', flash('panel_limited'), { budget: 4800 });
const growth = OUR_PROGRAMS.map((program) => flash(program, programsWithFeatures) - flash(program));
row('Flash: added by unused Cargo features', Math.max(0, ...growth), { budget: ALIGNMENT_SLACK });
row('RAM', sizes.is31fl.RAM, { peer: sizes.peer.RAM, budget: 360 });
row('RAM: 3740', sizes.is31fl['3740 RAM']);
row('RAM: 3196A', sizes.is31fl['3196A RAM'], { budget: 96 });
row('RAM: a panel', panel.sizes.is31fl['panel RAM'], { budget: 1144 });
row('RAM: the `flush` future', sizes.is31fl.future, { peer: sizes.peer.future });
row('Stack: `set_frame` and `flush`', deepest('is31fl'), { peer: deepest('peer') });
row('Stack: with every breath mode changed', deepest('modes'));
row('Stack: with 32-byte writes', deepest('short writes'));
row('Wire bytes: `init`', wire.is31fl.init, { peer: wire.peer.init });
for (const name of [...Object.keys(CHANGES), ...ANIMATIONS]) {
  const others = { peer: wire.peer[name], whole: wire.whole[name], budget: CHANGES[name]?.[1] };
  row(`Wire bytes: ${name}`, wire.is31fl[name], others);
}
for (const [speed, hertz] of [['400 kHz', 4e5], ['1 MHz', 1e6]]) {
  for (const name of ANIMATIONS) {
    const rate = (/** @type {string} */ subject) => Math.floor(hertz / BITS_PER_WIRE_BYTE / wire[subject][name]);
    row(`Frames a second at ${speed}: ${name}`, rate('is31fl'), { peer: rate('peer'), whole: rate('whole') });
  }
}

console.log();
print('An IS31FL3741', ['is31fl', 'is31fl3741', 'Budget']);
print('-'.repeat(NAME_WIDTH), Array(3).fill(`${'-'.repeat(12)}:`));
for (const name of Object.keys(CHANGES)) {
  const budget = Math.floor((cycles.is31fl[name] * LEDS_OF_3741) / LEDS_OF_3723);
  chipRow('3741', `Cycles: ${name}`, cycles['3741'][name], cycles['3741 peer'][name], budget);
}
chipRow('3741', 'Flash', flash('scaling') - FRAME_OF_3741, flash('scaling_peer') - FRAME_OF_3741, 2000);
chipRow('3741', 'RAM', sizes['3741'].RAM, sizes['3741 peer'].RAM, 900);
for (const name of Object.keys(CHANGES)) {
  chipRow('3741', `Wire bytes: ${name}`, wire['3741'][name], wire['3741 peer'][name], wire['3741 peer'][name]);
}

console.log();
print('An IS31FL3731', ['is31fl', 'is31fl3731', 'Budget']);
print('-'.repeat(NAME_WIDTH), Array(3).fill(`${'-'.repeat(12)}:`));
for (const name of Object.keys(CHANGES)) {
  chipRow('3731', `Cycles: ${name}`, cycles['3731'][name], cycles['3731 peer'][name], CHANGES[name][0]);
}
chipRow('3731', 'Flash', flash('charlieplexed') - FRAME_OF_3731, flash('charlieplexed_peer') - FRAME_OF_3731, 1400);
chipRow('3731', 'RAM', sizes['3731'].RAM, sizes['3731 peer'].RAM, 260);
chipRow('3731', 'RAM: a `HiddenFrame`', sizes['3731']['hidden frame RAM']);
for (const name of ['init', ...Object.keys(CHANGES)]) {
  chipRow('3731', `Wire bytes: ${name}`, wire['3731'][name], wire['3731 peer'][name], wire['3731 peer'][name]);
}
for (const name of ['one LED', 'everything']) {
  chipRow('3731', `Wire bytes: ${name}, with a hidden frame`, wire['3731 hidden'][name]);
}

console.log();
print('A panel', ['No limit', 'Budget', 'Limited', 'Budget']);
print('-'.repeat(NAME_WIDTH), Array(4).fill(`${'-'.repeat(12)}:`));
for (const [name, budgets] of Object.entries(PANEL_CYCLES)) {
  panelRow(`Cycles: ${name}`, (subject) => panel.cycles[`2 ${subject}`][name], budgets);
}
for (const name of ['every key changes', 'the same picture again', 'every key, in slices of 40']) {
  const perChip = (/** @type {number} */ chips) => (/** @type {string} */ subject) =>
    Math.round(panel.cycles[`${chips} ${subject}`][name] / chips);
  panelRow(`Cycles a chip, of 32: ${name}`, perChip(32), PANEL_SUBJECTS.map(perChip(2)));
}
for (const [name, budget] of Object.entries(PANEL_BYTES)) {
  panelRow(`Wire bytes: ${name}`, (subject) => wire[`2 ${subject}`][name], [budget]);
}

if (failures.length > 0) {
  console.error(`\nOver budget: ${failures.join('; ')}`);
  process.exitCode = 1;
}
