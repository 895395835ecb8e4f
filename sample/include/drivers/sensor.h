#ifndef DRIVERS_SENSOR_H
#define DRIVERS_SENSOR_H

#include "core/units.h"

temperature_t sensor_read(void);

#endif
