// Runs firmware on an emulated RP2040, with I2C0 and its RTT log on standard input and output.
//
// Usage: node i2c-pipe.mjs FIRMWARE.elf MILLISECONDS
//
// It writes one line for each event, and reads one in reply where there is an arrow:
//   address NANOS ADDRESS  ->  ACKNOWLEDGED STRETCHED NANOS
//       How many wire bytes are acknowledged, and which one is held up for how long.
//   write BYTE...          The data that was acknowledged, at the stop condition.
//   read BYTE...  ->  BYTE The same, when a read of one byte follows instead.
//   log BYTE...            New bytes from RTT channel 0.

import { readSync, writeSync } from 'node:fs';
import { boot } from './rp2040.mjs';

const NANOS_PER_BYTE = 22_500;
const NANOS_PER_LOG_POLL = 1e6;
const RAM = 0x2000_0000;

const [firmware, milliseconds] = process.argv.slice(2);
const { rp2040, clock, step, read } = boot(firmware);
const [i2c] = rp2040.i2c;

/** @type {(...words: (string | number)[]) => void} */
function tell(...words) {
  writeSync(1, `${words.join(' ')}\n`);
}

/** @type {(...words: (string | number)[]) => number[]} */
function ask(...words) {
  tell(...words);
  const reply = Buffer.alloc(256);
  const length = readSync(0, reply);
  if (length === 0) process.exit(1);
  return reply.toString('ascii', 0, length).trim().split(' ').map(Number);
}

/** Gives the controller what rp2040js lacks, and HALs need once bytes take time. */
function completeController() {
  const [IC_DATA_CMD, IC_INTR_MASK, IC_ENABLE] = [0x10, 0x30, 0x6c];
  const [ABORT, TX_ABRT, STOP_DET] = [1 << 1, 1 << 6, 1 << 9];
  const writeRegister = i2c.writeUint32.bind(i2c);
  i2c.writeUint32 = (/** @type {number} */ register, /** @type {number} */ value) => {
    // The FIFO stays empty after an abort, until that is cleared.
    if (register === IC_DATA_CMD && i2c.intRaw & TX_ABRT) return;
    // Events do not outlast disabling the controller.
    if (register === IC_ENABLE && value === 0) i2c.clearInterrupts(TX_ABRT | STOP_DET);
    if (register === IC_INTR_MASK) {
      i2c.intEnable = value;
      return i2c.checkInterrupts();
    }
    writeRegister(register, value);
    // An abort also ends a transfer that is waiting for more data.
    if (register === IC_ENABLE && i2c.enable & ABORT && !i2c.busy) i2c.onStop();
  };
}

function connectI2c() {
  let transfer = null;

  /** Lets one byte's time pass. @type {(complete: (acknowledged: boolean) => void) => void} */
  function carry(complete) {
    const byte = transfer.bytes++;
    const nanos = NANOS_PER_BYTE + (byte === transfer.stretched ? transfer.nanos : 0);
    clock.createAlarm(() => complete(byte < transfer.acknowledged)).schedule(nanos);
  }

  i2c.onConnect = (address) => {
    if (transfer === null) {
      const [acknowledged, stretched, nanos] = ask('address', Math.floor(clock.nanos), address);
      transfer = { acknowledged, stretched, nanos, bytes: 0, written: [] };
    }
    carry((acknowledged) => i2c.completeConnect(acknowledged));
  };
  i2c.onWriteByte = (byte) => {
    carry((acknowledged) => {
      if (acknowledged) transfer.written.push(byte);
      i2c.completeWrite(acknowledged);
    });
  };
  // The emulator restarts only if the HAL asks, where the real controller does so by itself.
  i2c.onReadByte = () => {
    const hasRestarted = transfer.bytes > 1 + transfer.written.length;
    const [value] = ask('read', ...transfer.written.splice(0));
    const readByte = () => carry(() => i2c.completeRead(value));
    if (hasRestarted) readByte();
    else carry(readByte);
  };
  i2c.onStop = () => {
    if (transfer?.written.length) tell('write', ...transfer.written);
    transfer = null;
    i2c.completeStop();
  };
}

/** Finds the RTT control block by its name, as a debug probe does, and drains its first channel. */
function connectLog() {
  const ram = Buffer.from(rp2040.sram.buffer);
  let block = -1;
  const poll = clock.createAlarm(() => {
    poll.schedule(NANOS_PER_LOG_POLL);
    if (block < 0 && (block = ram.indexOf('SEGGER RTT')) < 0) return;
    const [buffer, size, head, tail] = [28, 32, 36, 40].map((field) => ram.readUInt32LE(block + field));
    if (head === tail) return;
    const end = head > tail ? head : size;
    tell('log', ...read(buffer + tail, end - tail));
    rp2040.writeUint32(RAM + block + 40, end % size);
  });
  poll.schedule(NANOS_PER_LOG_POLL);
}

completeController();
connectI2c();
connectLog();
while (clock.nanos < milliseconds * 1e6) step();
