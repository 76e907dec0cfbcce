//! The other end of `emulator/i2c-pipe.mjs`.

use std::{
    io::{BufRead, BufReader, Write},
    process::{Command, Stdio},
    time::Duration,
};

use embedded_hal::i2c::I2c;
use is31fl::sim::Bus;

/// What the board does to one transfer. Bytes count from 0, which is the bus address.
#[derive(Clone, Copy, Debug)]
pub enum Answer {
    Acknowledge,
    RefuseByte(usize),
    StretchByte(usize, Duration),
}

/// Runs `firmware` on `bus` for `time`, and returns its log. `answer` is given each transfer's
/// address as it begins.
pub fn run(
    firmware: &str,
    time: Duration,
    mut bus: Bus,
    mut answer: impl FnMut(u8) -> Answer,
) -> Vec<String> {
    let mut emulator = Command::new("node")
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/../../../emulator/i2c-pipe.mjs"))
        .args([firmware, &time.as_millis().to_string()])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("node does not start");
    let mut replies = emulator.stdin.take().unwrap();
    // In one write, since the emulator reads once.
    let mut reply = |line: String| replies.write_all(line.as_bytes()).unwrap();

    let (mut address, mut log) = (0, Vec::new());
    for line in BufReader::new(emulator.stdout.take().unwrap()).lines() {
        let line = line.unwrap();
        let (event, numbers) = line.split_once(' ').unwrap_or((&line, ""));
        let numbers: Vec<u64> =
            numbers.split_whitespace().map(|word| word.parse().expect(&line)).collect();
        let bytes: Vec<u8> = numbers.iter().map(|&number| number as u8).collect();
        match event {
            "address" => {
                bus.clock().advance_to(Duration::from_nanos(numbers[0]));
                address = bytes[1];
                reply(match answer(address) {
                    Answer::Acknowledge => "Infinity 0 0\n".into(),
                    Answer::RefuseByte(byte) => format!("{byte} 0 0\n"),
                    Answer::StretchByte(byte, time) => {
                        format!("Infinity {byte} {}\n", time.as_nanos())
                    }
                });
            }
            "write" => bus.write(address, &bytes).expect("no chip has that address"),
            "read" => {
                let mut value = [0];
                bus.write_read(address, &bytes, &mut value).expect("no chip answers that read");
                reply(format!("{}\n", value[0]));
            }
            "log" => log.extend(bytes),
            _ => panic!("the emulator says: {line}"),
        }
    }
    assert!(emulator.wait().unwrap().success(), "the emulator failed");
    decode(firmware, &log)
}

fn decode(firmware: &str, log: &[u8]) -> Vec<String> {
    let elf = std::fs::read(firmware).unwrap();
    let table =
        defmt_decoder::Table::parse(&elf).unwrap().expect("the firmware has no defmt table");
    let mut decoder = table.new_stream_decoder();
    decoder.received(log);
    std::iter::from_fn(|| Some(decoder.decode().ok()?.display_message().to_string())).collect()
}
