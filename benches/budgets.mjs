// Holds each figure to its budget in `budgets.json`.

import { readFileSync, writeFileSync } from 'node:fs';

const FILE = new URL('budgets.json', import.meta.url);
// Cycles, flash, times and stack move a little with unrelated changes. Other figures get no margin.
const MARGINS = { Cycles: 1.02, Flash: 1.01, Microseconds: 1.01, Stack: 1.05 };

/**
 * The figures that are over their budgets, or have none.
 * @type {(figures: Record<string, number>) => string[]}
 */
export function overBudget(figures) {
  const budgets = JSON.parse(readFileSync(FILE, 'utf8'));
  const over = Object.entries(figures).filter(([name, figure]) => !(figure <= budgets[name]));
  return over.map(([name, figure]) => `${name} is ${figure}, and its budget ${budgets[name] ?? 'is missing'}`);
}

/** @type {(figures: Record<string, number>) => void} */
export function setBudgets(figures) {
  const margin = (/** @type {string} */ name) => Object.entries(MARGINS).find(([kind]) => name.includes(kind))?.[1] ?? 1;
  const budgets = Object.entries(figures).map(([name, figure]) => [name, Math.ceil(figure * margin(name))]);
  writeFileSync(FILE, `${JSON.stringify(Object.fromEntries(budgets), null, 2)}\n`);
}
