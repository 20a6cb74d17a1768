#include "emit/report_form.h"

const report_form STABILISED_REPORTS = {0};
