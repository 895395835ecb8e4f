#ifndef CORE_UNITS_H
#define CORE_UNITS_H

#include <stdint.h>

/* Tenths of a degree Celsius. */
typedef int16_t temperature_t;
typedef uint32_t milliseconds_t;

#endif
