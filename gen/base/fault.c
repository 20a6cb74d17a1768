#include "base/fault.h"

#include <stdarg.h>
#include <stdio.h>

void fault_record(fault *why, position at, const char *format, ...)
{
    int used = 0;
    why->located = at.file != NULL;
    if (why->located)
        used = snprintf(why->message, sizeof why->message, "%.1000s:%d:%d: ", at.file, at.line,
                        at.column);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(why->message + used, sizeof why->message - (size_t)used, format, arguments);
    va_end(arguments);
}

void fault_prefix(fault *why, const char *context)
{
    const fault cause = *why;
    fault_record(why, (position){0}, "%.200s: %s", context, cause.message);
}
