#include "emit/report_form.h"

const report_form LAYER_REPORTS = {0};
