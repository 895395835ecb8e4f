#ifndef CORE_EVENT_H
#define CORE_EVENT_H

enum event {
#define EVENT(name) EVENT_##name,
#include "events.def"
#undef EVENT
};

#include "core/scheduler.h"

void event_post(enum event event);

#endif
