use is31fl::{is31fl3737::{ExternalResistor, Led}, matrix::Loops};

const COLUMN: Led = Led::at::<1, 13>(); // error: this chip has no such CS pin
const ROW: Led = Led::at::<0, 1>(); // error: this chip has no such SW pin
const LOOPS: Loops = Loops::exactly::<4096>(); // error: a pattern runs 1 to 4095 loops
const RESISTOR: ExternalResistor = ExternalResistor::ohms::<0>(); // error: must be above 0 ohms

fn main() {
    let _ = (COLUMN, ROW, LOOPS, RESISTOR);
}
