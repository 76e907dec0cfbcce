const is31_led __flash g_is31_leds[5] = {
    {0, C1_1}, {0, C9_16}, {1, C3_7},
    // The right half.
    {0, C1_1}, {0, C9_16},
};
led_config_t g_led_config = {{{1, 0}, {4, 7}}, {{1, 2}, {3, 4}, {5, 6}, {7, 8}, {9, 10}}, {4, 1, 2, 2, 8}};
