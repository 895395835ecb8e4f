#ifndef BOARD_H
#define BOARD_H

#include "core/units.h"

#define RELAY_PIN 0

int board_adc(void);
void board_pin(int pin, int level);
int board_sleep(milliseconds_t time);

#endif
