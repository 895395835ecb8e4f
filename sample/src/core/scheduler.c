#include "core/scheduler.h"

#include "board.h"
#include "core/log.h"

static const char *const names[] = {
#define EVENT(name) #name,
#include "core/events.def"
#undef EVENT
};

void event_post(enum event event)
{
    LOG(names[event]);
}

void scheduler_run(void (*task)(void), milliseconds_t period)
{
    do
        task();
    while (board_sleep(period));
}
