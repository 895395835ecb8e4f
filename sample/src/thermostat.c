#include "thermostat.h"

#include "config.h"
#include "core/event.h"
#include "drivers/relay.h"
#include "drivers/sensor.h"

static temperature_t target;

void thermostat_set_target(temperature_t temperature)
{
    target = temperature;
}

void thermostat_step(void)
{
    temperature_t now = sensor_read();

    if (now < target - HYSTERESIS_TENTHS) {
        relay_set(true);
        event_post(EVENT_TOO_COLD);
    } else if (now > target + HYSTERESIS_TENTHS) {
        relay_set(false);
        event_post(EVENT_TOO_WARM);
    }
}
