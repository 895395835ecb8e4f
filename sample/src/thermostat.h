#ifndef THERMOSTAT_H
#define THERMOSTAT_H

#include "core/units.h"

void thermostat_set_target(temperature_t temperature);
void thermostat_step(void);

#endif
