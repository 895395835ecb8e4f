#include "config.h"
#include "core/log.h"
#include "core/scheduler.h"
#include "thermostat.h"

int main(void)
{
    LOG("thermostat starting");
    thermostat_set_target(205);
    scheduler_run(thermostat_step, SAMPLE_PERIOD_MS);
    return 0;
}
