/* A made-up pad, with two chips. */
#include "quantum.h"
#define GREETING "g_is31_leds[] = { /* no table */ }"

extern const is31fl3737_led_t g_is31fl3737_leds[];

#ifdef RGB_MATRIX_ENABLE /* The table is only needed
                            with the lights on. */
const is31fl3737_led_t PROGMEM g_is31fl3737_leds[IS31FL3737_LED_COUNT] = {
    /* Top row,
     * from the left. */
    {0, SW1_CS7, SW2_CS7, SW3_CS7}, // Esc
    {0, CS1_SW4, CS3_SW4, CS2_SW4}, /* Café */
    // {0, SW9_CS9, SW8_CS9, SW7_CS9},
    {1, A_1, L_12, C_7}, {0x1, D_2, /* green: */ E_2, F_2,},
    {0, SW1_CS7, SW2_CS7, SW3_CS7}, // Esc again
    {1, G_3, H_3, I_3} /// Enter
    // The end.
};

led_config_t g_led_config = { {
    { 0, 1, 2 }, \
    { 3, NO_LED, 5 }
}, {
    {0, 0}, {112, 0}, {224, 0}, // Top
    {0, 64}, {0, 0}, {0xE0, 64},
}, {
    4, 4, 4, 4, 4, 4
} };
#endif

bool is_first_chip(int index) {
    if (g_is31fl3737_leds[index].driver == 0) { return '}' != '"'; }
    return false;
}
