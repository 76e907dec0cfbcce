const is31fl3731_led_t PROGMEM g_is31fl3731_leds[] = {
    {0, C1_9, C2_9, C3_9},
    {0, C4_2, C5_2, C6_2},
};
