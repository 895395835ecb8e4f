#ifndef DRIVERS_RELAY_H
#define DRIVERS_RELAY_H

#include <stdbool.h>

void relay_set(bool closed);

#endif
