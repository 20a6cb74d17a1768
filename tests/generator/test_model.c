#include <stdlib.h>

#include "base/decimal.h"
#include "model/arc_length.h"
#include "model/mass.h"
#include "model/pairing.h"
#include "model/system.h"
#include "read/model_file.h"
#include "reading.h"
#include "support.h"

/* The first rate, once any mass matrix is divided out. */
static const char *folded(const char *contents)
{
    model m = model_of("m.ode", contents);
    fault why;
    ck_assert_msg(mass_divide(&m, "a test", &why), "%s", why.message);
    const fmpq *value = graph_value(&m.graph, m.rates.terms[0]);
    ck_assert_msg(value != NULL, "%s", contents);
    const char *shown = keep(rational_string(value));
    model_clear(&m);
    return shown;
}

static const struct {
    const char *model, *value;
} MEANINGS[] = {
    {"x' = 2^3^2", "64"},
    {"x' = -2^2", "-4"},
    {"x' = 2**-1 + 0.1", "3/5"},
    {"x' = 1 - 2 - 3*4/6", "-3"},
    {"x' = heav(0) + 10*mod(-1,3) + 100*flr(-0.5)", "-79"},
    {"x' = sign(0) + sign(-3)*abs(-2) + 10*min(1,2) + 100*max(1,2)", "208"},
    {"x' = if(1<2 & 2>=2)then(5)else(6) + (0|0) + (2==2) + (2!=2) + (2^2<3)", "6"},
    {"dx/dt = f(2, 3)\nf(u,v) = u - q*v\nq = 1.5D1", "-43"},
    {"x' = p + I\np = 3\ni = 4", "7"},
    {"x' = T + k\nT = 2\nk = 3\nK = 4", "5"},
    {"\" a note\nset fast {a=1}\nx' = 1 + \\\n  2 # sum\n@ xp=x, meth=cvode\nDONE\nanything", "3"},
    {"x[3..4]' = [j]*a[j-1] + [2*j+1]\na[2..3] = [j]^2", "19"},
    {"x' = s50000\ns1 = 1\ns[2..50000] = s[j-1] + 1", "50000"},
    {"s[1..9999] = f(s[j+1])\nf(u) = u + q1\ns10000 = 0\nq[1..4999] = q[j+1]\nq5000 = 2\nx' = s1",
     "19998"},
    {"2*x' - y'/2 = 1\n-dx/dt + y' + 3 = 7", "2"},
    {"PAR a=1\nINIT x=1\nX' = HEAV(1) + mod(7,-3)\nAUX K.E.=x\nGLOBAL 1 x {x=0}", "2"},
};

START_TEST(expressions_mean_what_they_do_in_xppaut)
{
    ck_assert_str_eq(folded(MEANINGS[_i].model), MEANINGS[_i].value);
}
END_TEST

static const struct {
    const char *model, *message;
} FAULTS[] = {
    {"", "m.ode:1:1: the model has no equation"},
    {"par alpha=1\nx' = -alhpa*x", "m.ode:2:7: unknown name 'alhpa'; did you mean 'alpha'?"},
    {"x' = sinn(x)", "did you mean 'sin'?"},
    {"x' = (1 + x", "m.ode:1:12: expected ')'"},
    {"x' = (1 + 2x)", "an operator such as '*'"},
    {"x' = 2 x", "expected an operator"},
    {"x' = 1,5", "write decimals with a point"},
    {"par a=1,5\nx' = a", "write decimals with a point"},
    {"x' = 3<1+1", "put brackets"},
    {"x' = -x<1", "put brackets"},
    {"x' = 1+x&1", "put brackets"},
    {"x' = 1\nx' = 2", "m.ode:2:1: 'x' is already defined on line 1"},
    {"a = b\nb = a\nx' = a", "defined in terms of itself"},
    {"x' = a1\na[1..9999] = a[j+1]\na10000 = a7", "'a7' is defined in terms of itself"},
    {"x' = a1\na[1..9999] = a[j+1]", "unknown name 'a10000'"},
    {"f(u) = f(u)\nx' = 1", "defined in terms of itself"},
    {"x' = atan2(x)", "takes 2 arguments, not 1"},
    {"x' = 1/(2 - 2)", "division by zero"},
    {"x' = 1e99999", "past the limit"},
    {"par ab=1, AB=2\nx' = Ab", "match its letter case"},
    {"x' = 1\ninit y=1", "unknown state 'y'"},
    {"x' = 1\ny' = 1\nx(0) = y", "not on a state"},
    {"par a=1, b=2*a\nx' = b", "write !b"},
    {"!a = t\nx' = a", "no parameter"},
    {"t' = 1", "'t' is reserved"},
    {"x' = 1\n@ dt=0", "dt must not be 0"},
    {"x' = 1\n@ meth=discrete", "m.ode:2:8: meth=discrete"},
    {"x' = 1\nwiener w", "m.ode:2:1: 'wiener' lines are not supported"},
    {"x' = ran(1)", "'ran' is not supported"},
    {"x(t+1) = x", "maps such as"},
    {"x'' = -x", "second derivatives"},
    {"x' = 1\nz = 2*int{exp(-t)#x}", "m.ode:2:7: Volterra integrals"},
    {"x' = int[.5]{1#x}", "m.ode:1:6: Volterra integrals"},
    {"x' = 1\nexport {x} {y}", "m.ode:2:1: 'export' lines are not supported"},
    {"x[1..3]' = x[j+1]", "m.ode:1:12: unknown name 'x4'"},
    {"x[0..3]' = x[j-1]", "negative at j = 0"},
    {"x[1..999999999]' = 1", "past the limit"},
    {"x' = 1\n0 = x - y", "2 equations for 1 unknown"},
    {"x' = y\nsolve y=1", "1 equation for 2 unknowns"},
    {"x*x' = 1", "must be constant"},
    {"x'*y' = 1\ny' = 1", "linear in the derivatives"},
    {"x' = 1\nq = x\nglobal 1 x {q=1}", "m.ode:3:13: 'q' is not a state"},
};

START_TEST(faults_name_their_cause)
{
    assert_contains(fault_of("m.ode", FAULTS[_i].model), FAULTS[_i].message);
}
END_TEST

START_TEST(an_unknown_that_no_equation_fixes_is_named)
{
    model m = model_of("m.ode", "x' = 1\n0 = x - t\nsolve z=1");
    fault why;
    ck_assert(!model_pair_equations(&m, &why));
    assert_contains(why.message, "to determine 'z'");
    model_clear(&m);
}
END_TEST

/* A digit for each state: whether it is proved never to turn negative. */
static const struct {
    const char *model, *proved;
} SIGNS[] = {
    {"par k=1\nr = k*a*b\na' = -r + c\nb' = -r - b^2\nc' = r - c/(k + c)", "111"},
    {"x' = v\nv' = -x", "00"},
    {"x' = 1 - x\ny' = x - 1", "10"},
    {"par k=-1\nx' = k", "0"},
    {"x' = -x*tan(t)", "0"},
    {"x' = x/(t - 1)", "0"},
    {"x' = x*(1 - 2/x)", "0"},
    {"par n=-1\nx' = -x*x^n", "0"},
};

START_TEST(only_true_signs_are_proved)
{
    model m = model_of("m.ode", SIGNS[_i].model);
    positivity found;
    positivity_init(&found, &m);
    for (size_t i = 0; i < m.rates.count; i++)
        ck_assert_int_eq(found.states[i], SIGNS[_i].proved[i] == '1');
    positivity_clear(&found);
    model_clear(&m);
}
END_TEST

static const struct {
    const char *model;
    size_t switches;
} DIVISORS[] = {
    {"x' = x/(t - 1)^2 + 1/(1 - t)^3", 2},
    {"x' = tan(t) + (t - 2)^-1.5", 2},
    {"x' = 1/(1 + t^2) + x/(2 + exp(-t))", 0},
    {"par a=1\nx' = t/a + x/(1 - exp(x + t)) + tan(x)", 0},
};

START_TEST(divisors_that_may_vanish_in_time_are_watched)
{
    for (int in_arc_length = 0; in_arc_length < 2; in_arc_length++) {
        model m = model_of("m.ode", DIVISORS[_i].model);
        fault why;
        ck_assert(!in_arc_length || model_to_arc_length(&m, &why));
        model_system system;
        system_init(&system, &m);
        system_analyse(&system);
        ck_assert_uint_eq(system.switching.count, DIVISORS[_i].switches);
        system_clear(&system);
        model_clear(&m);
    }
}
END_TEST

START_TEST(huge_models_are_refused)
{
    text nested = {0}, chain = {0}, doubling = {0}, states = {0}, linked = {0};
    text_add(&nested, "x' = ");
    text_add(&chain, "x' = x");
    text_add(&doubling, "x' = f60(x)\nf0(u) = sin(u)\n");
    text_add(&linked, "x' = a0(x)\na5000(u) = u\n");
    text_add(&states, "x[1..100001]' = 1");
    for (int i = 0; i < 5000; i++) {
        text_add(&nested, i % 2 == 0 ? "(" : "-");
        text_add(&chain, "+x");
        text_printf(&linked, "a%d(u) = a%d(u)\n", i, i + 1);
        if (i < 60)
            text_printf(&doubling, "f%d(u) = f%d(u) + f%d(2*u)\n", i + 1, i, i);
    }
    text *models[] = {&nested, &chain, &doubling, &states, &linked};
    for (size_t i = 0; i < COUNT_OF(models); i++)
        assert_contains(fault_of("m.ode", keep(text_release(models[i]))), "past the limit");
}
END_TEST

#define BYTES(literal) \
    { \
        literal, sizeof(literal) - 1 \
    }
static const struct {
    const char *bytes;
    size_t length;
} ENCODINGS[] = {
    BYTES("\xef\xbb\xbfx' = -2\r\n# note\r\n"),
    BYTES("# caf\xe9\rx'\xa0= \x96"
          "2\r"),
    BYTES("x\xe2\x80\x99 =\xc2\xa0\xe2\x88\x92"
          "2"),
    BYTES("\xff\xfex\0'\0=\0\x12\x22"
          "2\0"),
    BYTES("\0x\0'\0=\0-\0"
          "2"),
};

START_TEST(any_encoding_reads_like_the_clean_file)
{
    model m;
    fault why;
    ck_assert_msg(
        model_read(&m, scratch_bytes("m.ode", ENCODINGS[_i].bytes, ENCODINGS[_i].length), &why),
        "%s", why.message);
    ck_assert(m.rates.terms[0] == graph_fraction(&m.graph, -2, 1));
    model_clear(&m);
}
END_TEST

START_TEST(damaged_models_are_read_or_located)
{
    assert_damage_is_located(
        "m.ode",
        "par a=1, b=2.5e-1\n!c=a*b\nf(u,v)=if(u<v)then(u)else(v^2)\nx'=-f(x,c)/a\n"
        "dy/dt=mod(t,2)*x\nx(0)=cos(1)\naux z=x+y\n@ total=2, meth=stiff\n"
        "u[1..2]'=[j]*u[3-j]\nv'-a*w'=x\n0=v-w\nglobal 1 x-2 {x=0;b=y}\n",
        "()=',^-+*/<&|!@#\\\n 0.xyeftj{};][\"", 3000);
}
END_TEST

void add_model_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, expressions_mean_what_they_do_in_xppaut, MEANINGS);
    ADD_TABLE_TEST(tests, faults_name_their_cause, FAULTS);
    tcase_add_test(tests, an_unknown_that_no_equation_fixes_is_named);
    ADD_TABLE_TEST(tests, only_true_signs_are_proved, SIGNS);
    ADD_TABLE_TEST(tests, divisors_that_may_vanish_in_time_are_watched, DIVISORS);
    tcase_add_test(tests, huge_models_are_refused);
    ADD_TABLE_TEST(tests, any_encoding_reads_like_the_clean_file, ENCODINGS);
    tcase_add_test(tests, damaged_models_are_read_or_located);
}
