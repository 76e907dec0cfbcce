// Loads an ELF file into an emulated RP2040, and steps it.

import { readFileSync } from 'node:fs';
import { ConsoleLogger, LogLevel, Simulator } from 'rp2040js';

const FLASH = 0x1000_0000;
// The emulator has no boot ROM, so programs are entered just after their second-stage loader.
const VECTOR_TABLE = FLASH + 0x100;
const NANOS_PER_CYCLE = 8;
const SEV = 0xbf40;

/**
 * The parts of a 32-bit ELF file that are written to flash.
 * @param {string} path
 * @returns {{address: number, bytes: Buffer}[]}
 */
export function flashSegments(path) {
  const elf = readFileSync(path);
  const [table, stride, count] = [elf.readUInt32LE(28), elf.readUInt16LE(42), elf.readUInt16LE(44)];
  return Array.from({ length: count }, (_, index) => {
    const field = (/** @type {number} */ word) => elf.readUInt32LE(table + index * stride + 4 * word);
    const [isLoaded, offset, address, size] = [field(0) === 1, field(1), field(3), field(4)];
    return { address, bytes: elf.subarray(offset, offset + (isLoaded ? size : 0)) };
  }).filter(({ address, bytes }) => bytes.length > 0 && address >= FLASH);
}

/** @param {string} path */
export function boot(path) {
  const { rp2040, clock } = new Simulator();
  const { core } = rp2040;
  rp2040.logger = new ConsoleLogger(LogLevel.Error, true);
  for (const { address, bytes } of flashSegments(path)) {
    rp2040.flash.set(bytes, address - FLASH);
  }
  core.VTOR = VECTOR_TABLE;
  core.SP = rp2040.readUint32(VECTOR_TABLE);
  core.PC = rp2040.readUint32(VECTOR_TABLE + 4) & ~1;

  /** Runs one instruction, or sleeps until the next alarm. @returns {number} the cycles run */
  function step() {
    if (core.waiting) {
      clock.tick(clock.nanosToNextAlarm || 1e6);
      return 0;
    }
    // rp2040js ignores SEV, with which embassy's executor keeps itself awake.
    if (rp2040.readUint16(core.PC) === SEV) core.eventRegistered = true;
    const cycles = core.executeInstruction();
    clock.tick(cycles * NANOS_PER_CYCLE);
    return cycles;
  }

  /** @type {(address: number, length: number) => number[]} */
  const read = (address, length) => Array.from({ length }, (_, at) => rp2040.readUint8(address + at));

  return { rp2040, core, clock, step, read };
}
