#ifndef DRIVERS_LCD_H
#define DRIVERS_LCD_H

#include "core/units.h"

/* The display of the first hardware revision. */
void lcd_show(temperature_t temperature);

#endif
