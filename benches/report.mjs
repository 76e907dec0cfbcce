// Prints the benchmark's tables, and fails if a figure is over its budget. `benches/run` calls it.

import { overBudget, setBudgets } from './budgets.mjs';
import { flashBytes, runTime, wireBytes } from './measure.mjs';

const [small, untuned, withFeatures, withRoutines, traffic, option] = process.argv.slice(2);

const CHANGES = ['nothing changed', 'one LED', 'one column', 'a random half', 'every second LED', 'everything'];
const ANIMATIONS = ['scrolling text', 'plasma', 'reactive keys'];
const OUR_PROGRAMS = ['is31fl3723', 'is31fl3723_async', 'is31fl3740', 'is31fl3196a'];
// The linker may order the same functions differently, and so pad them differently.
const ALIGNMENT_SLACK = 8;
// Every program has a constant picture. These are so much larger than that of `bare`.
const EXTRA_PICTURE = { scaling: 352 - 192, charlieplexed: 144 - 192 };
const CORE_MHZ = 48;
// Eight bits and the acknowledge.
const BITS_PER_BYTE = 9;
// QMK's C driver, when every key of the panel of IS31FL3733s changes. It is not run here.
const QMK = { cycles: 8493, bytes: 444 };

const wire = wireBytes(traffic);
const { cycles, stack, sizes } = runTime(`${small}/run_time`);
const panel = { cycles: {}, sizes: {} };
for (const { cycles, sizes } of ['', '_async', '_scaling'].map((which) => runTime(`${small}/panel_time${which}`))) {
  Object.assign(panel.cycles, cycles);
  Object.assign(panel.sizes, sizes);
}

/** @type {(program: string, folder?: string) => number} */
const flash = (program, folder = small) =>
  flashBytes(`${folder}/${program}`) - flashBytes(`${folder}/bare`) - (EXTRA_PICTURE[program.replace('_peer', '')] ?? 0);
/** @type {(figures: Record<string, number>) => number} */
const highest = (figures) => Math.max(...Object.values(figures));

/** @type {Record<string, number>} */
const ourFigures = {};

/**
 * Prints a table. The figures have budgets, except in a peer's row or column.
 * @type {(title: string, columns: string[], rows: [string, ...(number | undefined)[]][]) => void}
 */
function table(title, columns, rows) {
  const print = (/** @type {string[]} */ [name, ...cells]) =>
    console.log(`| ${name.padEnd(52)} | ${cells.map((cell) => cell.padStart(13)).join(' | ')} |`);
  print([title, ...columns]);
  print(['-'.repeat(52), ...columns.map(() => `${'-'.repeat(12)}:`)]);
  for (const [name, ...figures] of rows) {
    print([name, ...columns.map((_, at) => figures[at]?.toLocaleString('en', { maximumFractionDigits: 1 }) ?? '')]);
    figures.forEach((figure, at) => {
      if (figure !== undefined && !/peer/i.test(name + columns[at])) ourFigures[`${title}; ${name}; ${columns[at]}`] = figure;
    });
  }
  console.log();
}

const chips = (/** @type {(subject: string) => number | undefined} */ figure) =>
  ['is31fl', 'peer', '3741', '3741 peer', '3731', '3731 peer'].map(figure);
table('One chip', ['3723', 'Peer', '3741', 'Peer', '3731', 'Peer'], [
  ...CHANGES.map((name) => [`Cycles: ${name}`, ...chips((subject) => cycles[subject][name])]),
  ...['init', ...CHANGES, ...ANIMATIONS].map((name) => [`Wire bytes: ${name}`, ...chips((subject) => wire[subject][name])]),
  ['RAM', ...chips((subject) => sizes[subject].RAM)],
  ['Stack', ...chips((subject) => highest(stack[subject]))],
]);

const short = cycles['short writes'];
table('Other cases', ['is31fl', 'Peer'], [
  ['Cycles: `fill`', cycles['whole path']['`fill`']],
  ['Cycles: `Frame::from_fn` with `x` and `y`', cycles['whole path']['`Frame::from_fn`']],
  ['Cycles: 32-byte writes, everything', short.everything],
  ['Cycles: 32-byte writes, every LED but one', short['every LED but one']],
  ['Cycles: 32-byte writes, the worst found', highest(short)],
  ['Stack: 32-byte writes', highest(stack['short writes'])],
  ['Stack: every breath mode changed', highest(stack.modes)],
  ['RAM: the `flush` future', sizes.is31fl.future, sizes.peer.future],
  ['RAM: 3196A', sizes.is31fl['3196A RAM']],
  ['RAM: a `HiddenFrame`', sizes['3731']['hidden frame RAM']],
  ...['one LED', 'everything'].map((name) => [`Wire bytes: hidden frame, ${name}`, wire['3731 hidden'][name]]),
]);

/** @type {(name: string, ours: string, peer?: string) => [string, ...(number | undefined)[]]} */
const program = (name, ours, peer) => [name, ...[small, untuned].flatMap((folder) => [flash(ours, folder), peer && flash(peer, folder)])];
table('Flash', ['"s"', 'Peer', 'Default', 'Peer'], [
  program('3723', 'is31fl3723', 'peer'),
  ['3723, given `memcpy` and `memclr`', flash('is31fl3723', withRoutines), flash('peer', withRoutines)],
  program('3723, async', 'is31fl3723_async', 'peer_async'),
  program('3740', 'is31fl3740'),
  program('3741', 'scaling', 'scaling_peer'),
  program('3731', 'charlieplexed', 'charlieplexed_peer'),
  program('3196A', 'is31fl3196a'),
  ...[
    ['3737s', 'panel'],
    ['3737s, async', 'panel_async'],
    ['3741s', 'panel_3741'],
    ['3741s, white balance', 'panel_3741_balanced'],
    ['3743As', 'panel_3743a'],
    ['3746As', 'panel_3746a'],
    ['3731s', 'panel_3731'],
  ].flatMap(([chips, name]) => [program(`A panel of ${chips}`, name), program(`A panel of ${chips}, with a power limit`, `${name}_limited`)]),
]);

const alsoLimited = (/** @type {string[]} */ subjects) => subjects.flatMap((subject) => [subject, `${subject}, limited`]);
const PANELS = alsoLimited(['3733', '3741', '3731']);
const perChip = (/** @type {string} */ name) => ['32 chips', '32 chips, limited'].map((subject) => Math.round(panel.cycles[subject][name] / 32));
table('A panel', PANELS, [
  ...Object.keys(panel.cycles[PANELS[0]]).map((name) => [`Cycles: ${name}`, ...PANELS.map((subject) => panel.cycles[subject][name])]),
  ...['every key changes', 'the same picture again', 'every key, in slices of 40'].map((name) => [`Cycles a chip, of 32: ${name}`, ...perChip(name)]),
  ...Object.keys(wire[PANELS[0]]).map((name) => [`Wire bytes: ${name}`, ...PANELS.map((subject) => wire[subject][name])]),
  ['RAM', ...PANELS.map((subject) => panel.sizes[subject].RAM)],
]);

const OTHER_PANELS = alsoLimited(['3733, async', '3741, white balance', '3743A', '3746A']);
const OTHER_CASES = {
  'Every key': 'every key changes',
  'Same picture': 'the same picture again',
  'One key': 'one key gets brighter',
  'Slowest slice': 'the slowest of those slices',
};
table(
  'Cycles of other panels',
  Object.keys(OTHER_CASES),
  OTHER_PANELS.map((subject) => [subject, ...Object.values(OTHER_CASES).map((name) => panel.cycles[subject][name])]),
);

/** @type {(name: string, cost: {cycles: number, bytes: number}, fastestKhz?: number) => [string, ...(number | undefined)[]]} */
const toLastByte = (name, { cycles, bytes }, fastestKhz = 1000) => [
  name,
  ...[400, 1000].map((khz) => (khz > fastestKhz ? undefined : Math.round(cycles / CORE_MHZ + (1000 * BITS_PER_BYTE * bytes) / khz))),
];
table('Microseconds to the last byte', ['400 kHz', '1 MHz'], [
  toLastByte('Peer: QMK, 3733', QMK),
  ...[...PANELS, ...OTHER_PANELS].map((subject) => {
    // An async panel sends what a blocking one does.
    const [cycles, bytes] = [panel.cycles[subject], wire[subject.replace(', async', '')]].map((cases) => cases['every key changes']);
    return toLastByte(subject, { cycles, bytes }, subject.startsWith('3731') ? 400 : 1000);
  }),
]);

if (option === '--set-budgets') setBudgets(ourFigures);
const grown = OUR_PROGRAMS.filter((name) => flash(name, withFeatures) > flash(name) + ALIGNMENT_SLACK);
const failures = [...overBudget(ourFigures), ...grown.map((name) => `${name} grows with Cargo features that it does not use`)];
failures.forEach((failure) => console.error(`error: ${failure}`));
process.exitCode = failures.length > 0 ? 1 : 0;
