#ifdef RGB_MATRIX_ENABLE
const is31_led PROGMEM g_is31_leds[] = {
    {0, SW1_CS3, SW1_CS2, SW1_CS1}, // Esc
#    ifdef KEYBOARD_tern_wide
    {1, SW9_CS39, SW9_CS38, SW9_CS37}, // Knob
#    endif
    {1, SW2_CS7, SW2_CS7, SW2_CS7}, // Caps Lock, in white
};
#endif
