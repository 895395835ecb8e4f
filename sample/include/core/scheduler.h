#ifndef CORE_SCHEDULER_H
#define CORE_SCHEDULER_H

#include "core/event.h"
#include "core/units.h"

void scheduler_run(void (*task)(void), milliseconds_t period);

#endif
