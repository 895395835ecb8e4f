#ifndef BOARD_H
#define BOARD_H

#include "core/units.h"
#include "registers.h"

#define RELAY_PIN 5

#define board_adc() ((int)ADC_DATA)
#define board_pin(pin, level) (GPIO_OUT = (unsigned)(level) << (pin))
int board_sleep(milliseconds_t time);

#endif
