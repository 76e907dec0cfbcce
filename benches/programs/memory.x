/* An RP2040, with the place of the second-stage loader left empty. */
MEMORY {
    FLASH : ORIGIN = 0x10000100, LENGTH = 2048K - 0x100
    RAM   : ORIGIN = 0x20000000, LENGTH = 256K
}
