#include "board.h"

static int heat = 1500, heating, steps;

int board_adc(void)
{
    return heat += heating ? 60 : -40;
}

void board_pin(int pin, int level)
{
    if (pin == RELAY_PIN)
        heating = level;
}

int board_sleep(milliseconds_t time)
{
    return (steps += time) < 10000;
}
