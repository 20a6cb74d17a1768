#include "stability/certificate_text.h"

#include <string.h>

#include "base/decimal.h"
#include "base/path.h"

/* Appends the sign, and the size of the value. */
static void add_signed(text *out, const fmpq_t value, bool first)
{
    fmpq_t size;
    fmpq_init(size);
    fmpq_abs(size, value);
    if (fmpq_sgn(value) < 0)
        text_add(out, first ? "-" : " - ");
    else
        text_add(out, first ? "" : " + ");
    text_absorb(out, decimal_or_fraction(size));
    fmpq_clear(size);
}

static void add_polynomial(text *out, const surd *poly)
{
    const size_t start = out->length;
    fmpq_t term;
    fmpq_init(term);
    for (slong power = 0; power <= surd_degree(poly); power++) {
        for (slong i = 0; i < poly->size; i++) {
            fmpq_poly_get_coeff_fmpq(term, poly->part + i, power);
            if (fmpq_is_zero(term))
                continue;
            add_signed(out, term, out->length == start);
            for (slong root = 0; i >> root > 0; root++)
                if ((i >> root) & 1)
                    text_printf(out, "*s%ld", root + 1);
            text_add(out, power > 0 ? "*z" : "");
            if (power > 1)
                text_printf(out, "^%ld", power);
        }
    }
    text_add(out, poly->size == 0 ? "0" : "");
    fmpq_clear(term);
}

static void add_function(text *out, const characteristic *phi, const char *indent)
{
    for (slong i = 0; phi->is_irrational && i < phi->numbers->roots; i++) {
        text_printf(out, "%ss%ld = sqrt(", indent, i + 1);
        add_polynomial(out, phi->numbers->radicand + i);
        text_add(out, ")\n");
    }
    for (slong k = 0; k <= phi->degree; k++) {
        text_printf(out, "%sp%ld = ", indent, k);
        add_polynomial(out, phi->exact + k);
        text_add(out, "\n");
    }
}

static void add_point(text *out, const char *key, const point *z)
{
    text_printf(out, "%s = ", key);
    add_signed(out, z->re, true);
    add_signed(out, z->im, false);
    text_add(out, "*i\n");
}

static void add_witnesses(text *out, const sector *s, const char *alpha)
{
    point z;
    fmpq *bounds = _fmpq_vec_init(2);
    point_init(&z);
    if (s->kind != SECTOR_NONE) {
        fmpz_neg(fmpq_numref(z.re), s->stable.a);
        fmpz_set(fmpq_numref(z.im), s->stable.b);
        add_point(out, "ray", &z);
        certificate_bounds(bounds, bounds + 1, alpha);
    }
    if (s->kind != SECTOR_HALF_PLANE) {
        point_set(&z, &s->unstable);
        witness_shorten(&z, s->phi, bounds + 1);
        add_point(out, "point", &z);
    }
    point_clear(&z);
    _fmpq_vec_clear(bounds, 2);
}

void certificate_text(text *out, const sector *s, const char *alpha, const char *name, bool is_file)
{
    text_printf(out, "%s %d\n%s = ", CERTIFICATE_TITLE, CERTIFICATE_VERSION,
                is_file ? "file" : "scheme");
    const char *shown = is_file ? path_last_part(name) : name;
    for (; *shown != '\0'; shown++)
        text_printf(out, "%c",
                    *shown < ' ' || *shown > '~' || strchr("#\\", *shown) ? '_' : *shown);
    text_add(out, "\n# The growth factors are the roots w of p0 + p1 w + ...");
    text_add(out, s->phi->degree == 1 ? ", so R = -p0/p1.\n" : "\n");
    add_function(out, s->phi, "");
    text_printf(out, "alpha = %s\n", alpha != NULL ? alpha : "none");
    add_witnesses(out, s, alpha);
}

void certificate_summary(text *out, const certificate *c, const char *compared)
{
    const char *name = compared != NULL ? compared : c->scheme;
    text_printf(out, "The certificate is valid: %s ", name != NULL ? name : "the function below");
    if (c->alpha == NULL)
        text_add(out, "has no stable sector.\n");
    else if (strcmp(c->alpha, "90") == 0)
        text_add(out, "is A-stable.\n");
    else
        text_printf(out, "has alpha = %s degrees, correctly rounded.\n", c->alpha);
    if (name != NULL)
        return;
    add_function(out, &c->phi, "  ");
    if (c->file != NULL)
        text_printf(out, "It says that this comes from %s; --method FILE checks that.\n", c->file);
}
