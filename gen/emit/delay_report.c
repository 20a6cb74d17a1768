#include "emit/report_form.h"

const report_form DELAY_REPORTS = {0};
