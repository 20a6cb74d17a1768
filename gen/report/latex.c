#include "report/latex.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/memory.h"

/* A plain article's line holds 69 digits. Widths are estimates that err on the wide side. */
enum { LINE_WIDTH = 66, SIGN_WIDTH = 3, LEAST_MARGIN = 11, WIDEST_MARGIN = 20, DIGIT_GROUP = 10 };

/* TeX holds a whole display in its fixed memory, so a very long one is split. */
enum { MOST_LINES = 100, MOST_JOINED_BYTES = 4000 };
static const char SEAM[] = "\n\\end{align*}\n\\begin{align*}";

/* Reads one character, command or group. */
static double next_width(const char **source)
{
    const char *start = (*source)++;
    double width = 0;
    if (*start == '{') {
        while (**source != '\0' && **source != '}')
            width += next_width(source);
        *source += **source == '}';
        return width;
    }
    if (*start == '^' || *start == '_')
        return **source != '\0' ? 0.85 * next_width(source) : 0;
    if (*start != '\\' || **source == '\0')
        return *start == ' '                    ? 0
               : strchr("+-=", *start)          ? 2.5
               : isalpha((unsigned char)*start) ? 1.5
                                                : 1;
    if (!isalpha((unsigned char)*(*source)++))
        return 0.6;
    while (isalpha((unsigned char)**source))
        ++*source;
    if (strncmp(start, "\\frac{", strlen("\\frac{")) != 0)
        return 1.5;
    const double above = next_width(source), below = **source != '\0' ? next_width(source) : 0;
    return FLINT_MAX(above, below) + 0.5;
}

static double width_of(const char *source)
{
    double width = 0;
    while (*source != '\0')
        width += next_width(&source);
    return width;
}

/* From the plain spelling of a fraction or a decimal. */
static char *typeset(const char *plain)
{
    const bool negative = *plain == '-';
    const int length = (int)strcspn(plain, "/e");
    if (plain[length] == '/')
        return string_printf("%s\\frac{%.*s}{%s}", negative ? "-" : "", length - negative,
                             plain + negative, plain + length + 1);
    if (plain[length] == 'e')
        return string_printf("%.*s \\cdot 10^{%ld}", length, plain,
                             strtol(plain + length + 1, NULL, 10));
    return string_copy(plain);
}

static char *typeset_and_free(char *plain)
{
    char *source = typeset(plain);
    free(plain);
    return source;
}

char *latex_number(const number *value, slong digits)
{
    return typeset_and_free(number_string(value, digits));
}

char *latex_rational(const fmpq_t value)
{
    return typeset_and_free(rational_string(value));
}

char *latex_power(const char *base, slong power)
{
    if (power == 0 || power == 1)
        return string_copy(power == 0 ? "" : base);
    return string_printf("%s^{%ld}", base, power);
}

char *latex_escaped(const char *string)
{
    enum { LONGEST_UNBROKEN = 20 };
    text out = {0};
    for (size_t run = 1; *string != '\0'; string++, run++) {
        if (strchr("\\{}$&#^_%~<>|\"", *string) != NULL)
            text_printf(&out, "\\texttt{\\symbol{%d}}", *string);
        else
            text_printf(&out, "%c", *string >= ' ' && *string <= '~' ? *string : '?');
        if (*string == ',' || run == LONGEST_UNBROKEN) {
            text_add(&out, "\\hspace{0pt}");
            run = 0;
        }
    }
    return text_release(&out);
}

latex_sum latex_sum_begin(text *out, const char *left)
{
    const double width = FLINT_MAX(width_of(left) + SIGN_WIDTH, LEAST_MARGIN);
    if (width > WIDEST_MARGIN) {
        text_printf(out, "\\begin{align*}\n  & %s =", left);
        return (latex_sum){.out = out, .margin = 2, .width = width};
    }
    text_printf(out, "\\begin{align*}\n  %s ={} &", left);
    return (latex_sum){.out = out, .margin = width, .width = width};
}

/* Starts a new line unless this width fits on the present one. */
static void make_room(latex_sum *sum, double width)
{
    if (sum->width + width > LINE_WIDTH && sum->width > sum->margin) {
        text_printf(sum->out, "%s\n  &", ++sum->lines % MOST_LINES == 0 ? SEAM : " \\\\");
        sum->width = sum->margin;
    }
}

static void add_piece(latex_sum *sum, const char *piece)
{
    const double width = width_of(piece);
    make_room(sum, width);
    text_printf(sum->out, "\n    %s", piece);
    sum->width += width;
}

/* A number wider than the page runs on from line to line in brackets, a fraction with a slash. */
static void add_run_on(latex_sum *sum, const char *sign, const char *plain, const char *factor)
{
    make_room(sum, LINE_WIDTH);
    text piece = {0};
    text_printf(&piece, "%s\\bigl(", sign);
    while (*plain != '\0' && *plain != 'e') {
        const size_t run = strcspn(plain, "/e"), length = FLINT_MIN(run, (size_t)DIGIT_GROUP);
        text_add_bytes(&piece, plain, length);
        plain += length;
        text_add(&piece, *plain == '/' ? "\\;\\big/\\;" : length < run ? "\\," : "");
        plain += *plain == '/';
        if (*plain != '\0' && *plain != 'e') {
            add_piece(sum, text_string(&piece));
            text_clear(&piece);
        }
    }
    text_absorb(&piece, typeset(plain));
    text_printf(&piece, "\\bigr)\\,%s", factor);
    add_piece(sum, text_string(&piece));
    text_clear(&piece);
}

/* Frees the plain spelling of the coefficient. */
static void add_spelt(latex_sum *sum, char *spelt, const char *factor)
{
    const char *plain = spelt + (*spelt == '-');
    const char *sign = *spelt == '-' ? "- " : sum->terms > 0 ? "+ " : "";
    const bool implied = strcmp(plain, "1") == 0 && *factor != '\0';
    char *size = typeset(implied ? "" : plain);
    char *piece = string_printf("%s%s%s%s", sign, size, implied || !*factor ? "" : "\\,", factor);
    if (!implied && sum->margin + width_of(piece) > LINE_WIDTH)
        add_run_on(sum, sign, plain, factor);
    else
        add_piece(sum, piece);
    sum->terms++;
    free(piece);
    free(size);
    free(spelt);
}

void latex_sum_add(latex_sum *sum, const number *coefficient, slong digits, const char *factor)
{
    if (!number_is_zero(coefficient))
        add_spelt(sum, number_string(coefficient, digits), factor);
}

void latex_sum_add_rational(latex_sum *sum, const fmpq_t coefficient, const char *factor)
{
    if (!fmpq_is_zero(coefficient))
        add_spelt(sum, rational_string(coefficient), factor);
}

void latex_sum_add_term(latex_sum *sum, const char *term)
{
    add_spelt(sum, string_copy("1"), term);
}

void latex_sum_add_polynomial(latex_sum *sum, const fmpq_poly_t poly, const char *variable,
                              const char *factor)
{
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (slong power = 0; power < fmpq_poly_length(poly); power++) {
        text product = {0};
        text_absorb(&product, latex_power(variable, power));
        text_printf(&product, "%s%s", power > 0 && *factor != '\0' ? " " : "", factor);
        fmpq_poly_get_coeff_fmpq(coefficient, poly, power);
        latex_sum_add_rational(sum, coefficient, text_string(&product));
        text_clear(&product);
    }
    fmpq_clear(coefficient);
}

void latex_sum_end(latex_sum *sum)
{
    text_printf(sum->out, "%s\n\\end{align*}\n", sum->terms == 0 ? " 0" : "");
}

void latex_polynomial(text *out, const char *left, const fmpq_poly_t poly, const char *variable)
{
    latex_sum sum = latex_sum_begin(out, left);
    latex_sum_add_polynomial(&sum, poly, variable, "");
    latex_sum_end(&sum);
}

void latex_value(text *out, const char *left, const number *value, slong digits)
{
    latex_sum sum = latex_sum_begin(out, left);
    latex_sum_add(&sum, value, digits, "");
    latex_sum_end(&sum);
}

char *latex_joined(text *displays)
{
    text out = {0};
    const char *rest = text_string(displays);
    size_t start = 0;
    for (const char *seam; (seam = strstr(rest, SEAM)) != NULL; rest = seam + strlen(SEAM)) {
        text_add_bytes(&out, rest, (size_t)(seam - rest));
        const bool full = out.length - start > MOST_JOINED_BYTES;
        text_add(&out, full ? SEAM : " \\\\[1ex]");
        start = full ? out.length : start;
    }
    text_add(&out, rest);
    text_clear(displays);
    return text_release(&out);
}
