#include <math.h>
#include <string.h>

#include "base/decimal.h"
#include "model/positivity.h"
#include "read/model_file.h"
#include "reading.h"
#include "support.h"

/* A = 2, B = 3 and M = 5 at the start. */
#define SPECIES \
    "#INCLUDE atoms.kpp\n#DEFVAR A = IGNORE; B = 2C + O; P;\n#DEFFIX M = IGNORE;\n" \
    "#INITVALUES A = 2; B = 3.; M = 5d0;\n"
#define RATE(rate) SPECIES "#EQUATIONS\n= P : " rate ";\n"
#define INLINE(type, code) "#INLINE " type "\n" code "\n#ENDINLINE\n"
#define WARM INLINE("F90_INIT", "TEMP = 250")

static const char MODULE[] = "! Constants\n"
                             "MODULE light\n"
                             "  USE m_Precision, ONLY: dp\n"
                             "  IMPLICIT NONE\n"
                             "  INTEGER, PARAMETER :: wide = KIND(1.d0), J_A = 1, J_B = J_A + 1\n"
                             "  REAL(dp), PARAMETER :: scale(2) = (/ 10., &\n"
                             "    ! between the lines\n"
                             "    & 20. /)\n"
                             "  REAL(dp), DIMENSION(2) :: J\n"
                             "  REAL(dp) :: RO2, zenith, H2O\n"
                             "  CHARACTER(len=9) :: label = 'a!b; c'\n"
                             "  INTERFACE both\n    MODULE PROCEDURE unused\n  END INTERFACE\n"
                             "CONTAINS\n"
                             "  SUBROUTINE unused()\n    IF (.TRUE.) THEN\n      STOP\n    END IF\n"
                             "  END SUBROUTINE\n"
                             "  SUBROUTINE shine(angle, total)\n"
                             "    REAL(dp), INTENT(IN) :: angle\n"
                             "    REAL(dp) :: total\n"
                             "    J(:) = 0\n"
                             "    J(J_B) = scale(J_B)*COS(angle); total = J(1) + J(2)\n"
                             "  END SUBROUTINE shine\n"
                             "END MODULE light\n";

static void write_neighbours(void)
{
    scratch_file("constants.F90", MODULE);
    scratch_file("parts.def", SPECIES);
    scratch_file("there.eqn", "#INCLUDE back.eqn\n");
    scratch_file("back.eqn", "\n#INCLUDE there.eqn\n");
}

/* The rate of P at noon, and a piece of the only warning, if any. */
static const struct {
    const char *mechanism;
    double rate;
    const char *warning;
} READINGS[] = {
    {SPECIES "#equations <R1> A + B = 2P : 7;", 84, NULL},
    {SPECIES "#EQUATIONS {1.} a + A + hv = .5 P + PROD : 1; // A = P : 9;\n2B + M = P - 0.25P : 1;",
     35.75, NULL},
    {SPECIES "#EQUATIONS A = 3*P : 1 {; #\n} + 1; A = : 1;;\n#EQUATIONS B = P:1;", 15, NULL},
    {"#MODEL parts\n#LOOKATALL\n#MONITOR A;B;\n#DRIVER general\n#SETFIX A;\n#EQUATIONS A = P : 1;",
     2, NULL},
    {"#DEFVAR A; P;\n#DEFFIX M;\n#INITVALUES A = 3; ALL_SPEC = 2; CFACTOR = 10;\n#EQUATIONS A + M "
     "+ P = 2P : 1;",
     12000, NULL},
    {RATE("2**3**2 - 2.**2*3 + (-2**2) + 4.**-0.5"), 496.5, NULL},
    {RATE("1.5D1 + 2._dp + 1.e-1_8 + REAL(3, dp)/2 + 6/3"), 20.6, NULL},
    {RATE("1/2 + 7./2"), 3.5, "drops its remainder"},
    {RATE("MAX(1, 4, 2) + DEXP(0.d0) + ALOG10(100.) + MOD(-7, 3) + MODULO(-7, 3) + INT(-1.5) + "
          "NINT(2.5)"),
     10, NULL},
    {RATE("C(ind_A)*FIX(indf_M) + M + TIME/3600"), 27, NULL},
    {RATE("SUN") "A = P : RCONST(1);", 3, NULL},
    {RATE("ARR_ab(3., -500.)") WARM, 22.16716829679195, NULL},
    {RATE("ARR_abc(3., 250., 2.) + ARR_ac(36., 2.)") WARM, 25.766415502440505, NULL},
    {RATE("EP2(1., 0., 4., 0., 4.e-6, 0.) + EP3(1., 0., 2.e-6, 0.)") WARM, 6, NULL},
    {RATE("FALL(11.e-5, 0., 0., 11., 0., 0., 0.25)") WARM, 5, NULL},
    {RATE("k3rd_jpl(10., 11., 0., 11., 0., 0.25) + k3rd_iupac(2., 1., 1., 2., 1., 0.5)") WARM, 5.6,
     NULL},
    {RATE("k") INLINE("F90_RCONST", "RO2 = C(ind_A) + & ! first\n C(ind_B)\nk = RO2; k = 2*k"), 10,
     NULL},
    {RATE("C(ind_B) + n") INLINE("F90_GLOBAL", "INTEGER :: n")
         INLINE("F90_INIT", "n = 2.9\nC(ind_B) = 4*C(ind_M)"),
     22, NULL},
    {RATE("J(J_B) + sum") INLINE("F90_RCONST_USE", "USE light")
         INLINE("F90_RCONST", "CALL shine(0.d0, sum)"),
     40, NULL},
    {RATE("twice(1.5)") INLINE(
         "F90_RATES", "REAL(dp) FUNCTION twice(c) RESULT(k)\nREAL(dp) :: c\nk = 2*c\nEND FUNCTION"),
     3, NULL},
    {RATE("k") INLINE("C_INIT", "double k = 1; /* ; */ k = pow(2, 3)\n + C[ind_A]; // k = 0;"), 10,
     NULL},
    {RATE("k") INLINE("F77_INIT", "      k = 1 +\nC     k = 9\n     & 2"), 3, NULL},
    {RATE("k") INLINE("MATLAB_INIT", "global k\nk = 2^3^2/128; % half"), 0.5, NULL},
    {RATE("k") INLINE("C_INIT", "k = 1;") INLINE("F90_INIT", "k = 2"), 2, NULL},
    {RATE("k") INLINE("C_INIT", "k = 1;") INLINE("F90_INIT", "k = 2") "#LANGUAGE C", 1, NULL},
    {RATE("1") WARM INLINE("C_RCONST", "k = 1;"), 1, "no counterpart"},
    {RATE("1") INLINE("F90_INIT", "PRINT *, 'TEMP = 1; !'"), 1,
     "m.def:8:1: warning: skipped this statement"},
    {RATE("1") INLINE("F90_INIT", "RTOL(:) = 1e-3"), 1, "steers KPP's integrator"},
    {RATE("1") INLINE("F90_UTIL", "SUBROUTINE s\nCALL SYSTEM('ls')\nEND"), 1,
     "which nothing calls"},
    {RATE("1") "#FAMILIES PA : A + 2B;", 1, "skipped the families"},
};

static size_t place_of(const named_terms *list, const char *name)
{
    size_t i = 0;
    while (i < list->count && strcmp(list->names[i], name) != 0)
        i++;
    ck_assert_msg(i < list->count, "%s", name);
    return i;
}

START_TEST(rates_mean_what_they_do_in_kpp)
{
    write_neighbours();
    model m = model_of("m.def", READINGS[_i].mechanism);
    ck_assert_uint_eq(m.missing_count, 0);
    ck_assert_double_eq_tol(value_at(&m, m.rates.terms[place_of(&m.rates, "P")], 12 * 3600),
                            READINGS[_i].rate, 1e-11);
    ck_assert_msg(m.warnings.count == (READINGS[_i].warning != NULL), "%s", warnings_of(&m));
    if (READINGS[_i].warning != NULL)
        assert_contains(warnings_of(&m), READINGS[_i].warning);
    model_clear(&m);
}
END_TEST

static const struct {
    const char *mechanism, *message;
} REFUSALS[] = {
    {SPECIES, "has no #EQUATIONS"},
    {"#INCLUDE absent.spc", "m.def:1:1: cannot find the included file 'absent.spc'"},
    {"#INCLUDE there.eqn", "back.eqn:2:1: this include is circular"},
    {SPECIES "#EQUATONS", "did you mean 'EQUATIONS'?"},
    {SPECIES "{ open", "m.def:5:1: this comment has no '}'"},
    {SPECIES "#DEFVAR a;", "'a' is already declared"},
    {SPECIES "#EQUATIONS A = Q : 1;", "m.def:5:16: the species 'Q' is not declared"},
    {SPECIES "#EQUATIONS A = P : 1\nB = P : 2;", "m.def:5:20: this needs a ';'"},
    {SPECIES "#EQUATIONS A B = P : 1;", "expected '+' or '='"},
    {SPECIES "#EQUATIONS 1.5A = P : 1;", "must be a whole number"},
    {RATE("2 3"), "m.def:6:9: expected an operator"},
    {RATE("2*A"), "write C(ind_A)"},
    {RATE("C(1)"), "a species' own index"},
    {RATE("GCARR(1., 2.)"), "neither a known function nor an array"},
    {RATE("ARR_ab(1.)"), "too few arguments"},
    {RATE("1") "#INLINE F90_INIT\nTEMP = 1", "has no #ENDINLINE"},
    {RATE("1") INLINE("F90_RCONTS", ""), "a type of inline code"},
    {RATE("k") INLINE("F90_RCONST", "k = 1\nIF (TEMP > 1) k = 2"),
     "m.def:9:1: code that starts 'IF'"},
    {RATE("k") INLINE("F90_RCONST", "#ifdef X\nk = 1\n#endif"), "is not supported"},
    {RATE("k") INLINE("F90_RCONST", "CALL SYSTEM('ls')"), "what it does is not known"},
    {RATE("k") INLINE("F90_INIT", "k = 0") INLINE("F90_RCONST", "k = k + 1"),
     "used before it is set"},
    {RATE("1") INLINE("F90_RCONST", "C(ind_A) = 0"), "may not change the species"},
    {RATE("1") INLINE("F90_RCONST", "RCONST(1) = 2"), "may not set RCONST"},
    {RATE("1") INLINE("F90_RCONST", "USE dark"), "holds the module 'dark'"},
    {RATE("J(3)") INLINE("F90_RCONST", "USE light"), "outside the array 'J'"},
    {RATE("wide") INLINE("F90_RCONST", "USE light"), "'wide' cannot be used"},
    {RATE("1") INLINE("F90_RCONST", "USE light\nCALL unused"),
     "constants.F90:17:5: code that starts 'IF'"},
    {RATE("f(1.)") INLINE("F90_RATES", "FUNCTION f(x)\nf = f(x)\nEND"), "past the limit"},
    {RATE("k") INLINE("C_INIT", "k = 1; K = 2;"), "differ only in letter case"},
    {RATE("1") INLINE("F90_INIT", "TEND = days*86400"), "TEND must be"},
};

START_TEST(faults_name_their_cause)
{
    write_neighbours();
    assert_contains(fault_of("m.def", REFUSALS[_i].mechanism), REFUSALS[_i].message);
}
END_TEST

/* The states; the parameters with defaults; those without. */
static const struct {
    const char *mechanism, *names;
} INTERFACES[] = {
    {RATE("1") WARM, "A B P; M TEMP;"},
    {RATE("ARR_ab(1., 2.)*J(4)*SUN"), "A B P; M SUN; TEMP J_4"},
    {RATE("k*f") INLINE("F90_INIT", "days = 2\nTEND = days*86400\nf = 1\nf = 3\na0 = 9\nk = 2*a0"),
     "A B P; M f a0;"},
    {RATE("k") INLINE("F90_RCONST", "k = 1\nunused = wind"), "A B P; M;"},
    {"#DEFVAR H2O; A;\n#DEFFIX O2; N2;\n#EQUATIONS A + O2 = : J(J_B)*H2O;\n" INLINE(
         "F90_RCONST", "USE light\nCALL shine(zenith, RO2)"),
     "A;; zenith H2O O2"},
};

START_TEST(what_the_driver_gives_becomes_a_parameter)
{
    write_neighbours();
    model m = model_of("m.def", INTERFACES[_i].mechanism);
    text names = {0};
    for (size_t i = 0; i < m.rates.count; i++)
        text_printf(&names, "%s%s", i > 0 ? " " : "", m.rates.names[i]);
    text_add(&names, ";");
    for (size_t i = 0; i <= m.parameters.count; i++) {
        text_add(&names, i == m.parameters.count - m.missing_count ? ";" : "");
        if (i < m.parameters.count)
            text_printf(&names, " %s", m.parameters.names[i]);
    }
    ck_assert_str_eq(keep(text_release(&names)), INTERFACES[_i].names);
    model_clear(&m);
}
END_TEST

START_TEST(the_sun_follows_the_clock)
{
    model m = model_of("m.def", RATE("SUN"));
    for (int quarter = 0; quarter < 2 * 96; quarter++) {
        const double hour = (quarter % 96) / 4.0, x = (hour - 12) / 7.5;
        ck_assert_double_eq_tol(value_at(&m, m.rates.terms[2], 900.0 * quarter),
                                fabs(x) <= 1 ? (1 + cos(M_PI * x * x)) / 2 : 0, 1e-14);
    }
    model_clear(&m);
}
END_TEST

/* Only what does not move within a step is computed once and held. */
START_TEST(coefficients_are_constant_and_species_stay_positive)
{
    model m;
    fault why;
    ck_assert_msg(model_read(&m, "docs/examples/smog.def", &why), "%s", why.message);
    for (term a = 0; a < m.graph.count; a++)
        if (m.graph.nodes[a].op == OP_EXP || m.graph.nodes[a].op == OP_POW)
            ck_assert(!m.graph.nodes[a].moves);
    positivity found;
    positivity_init(&found, &m);
    ck_assert_uint_eq(found.count, m.rates.count);
    positivity_clear(&found);
    ck_assert_double_eq(rational_to_double(m.start_time), 6 * 3600);
    ck_assert_double_eq(rational_to_double(m.duration), 12 * 3600);
    ck_assert_double_eq(rational_to_double(m.spacing), 3600);
    model_clear(&m);
}
END_TEST

START_TEST(a_mechanism_is_solved_with_what_is_set)
{
    compile_quickly();
    write_neighbours();
    const char *path =
        scratch_file("m.txt", "#MODEL parts\n#EQUATIONS A + M = P : ARR_ab(k, 280.)*SUN;\n");
    assert_refused(STEPSMITH("solve %s --set k=1", path), "leaves TEMP to its driver");
    const char *csv = output_of(
        STEPSMITH("solve %s --at 1 --rtol 1e-9 --set k=1,temp=280,SUN=0.5,M=4,A=3", path));
    ck_assert_double_eq_tol(csv_value(csv, -1, "A"), 3 * exp(-2 * exp(-1)), 1e-7);
}
END_TEST

START_TEST(an_emitted_parameter_with_no_value_has_none)
{
    const char *path = scratch_file("m.def", RATE("wind*TEMP"));
    const outcome result = STEPSMITH("emit radau:2 --model %s -o %s", path, scratch_path("out"));
    output_of(result);
    assert_contains(result.errors, "warning: the model gives no value to wind, TEMP");
    assert_contains(contents_of(scratch_path("out/m.c")), "NAN, /* wind");
}
END_TEST

START_TEST(a_standalone_folder_holds_the_whole_mechanism)
{
    write_neighbours();
    const char *path = scratch_file(
        "m.kpp", "#MODEL parts\n#EQUATIONS A = P : scale(1);\n" INLINE("F90_RCONST", "USE light"));
    const char *folder = scratch_path("out");
    output_of(STEPSMITH("emit radau:2 --model %s --standalone --name box -o %s", path, folder));
    const char *source = contents_of(scratch_path("out/box.c"));
    assert_contains(source, "--model box.kpp");
    assert_contains(contents_of(scratch_path("out/box.h")), "BOX_Y_A");
    output_of(STEPSMITH("emit radau:2 --model %s/box.kpp --standalone -o %s", folder,
                        scratch_path("again")));
    ck_assert_str_eq(contents_of(scratch_path("again/constants.F90")), MODULE);
    ck_assert(strcmp(contents_of(scratch_path("again/box.c")), source) == 0);
}
END_TEST

START_TEST(damaged_mechanisms_are_read_or_located)
{
    write_neighbours();
    assert_damage_is_located(
        "m.def",
        "#MODEL parts\n#EQUATIONS <1> 2A + M + hv = .5P - B : f(J(2))*SUN**2; {c}\nB = : k(1)/2; "
        "// d\n" INLINE("F90_GLOBAL", "REAL(dp) :: k(2) = [1., 2.], q")
            INLINE("F90_INIT", "TEND = 2*3\nC(ind_A) = q")
                INLINE("F90_RCONST", "USE light\nCALL shine(zenith, &\n RO2)")
                    INLINE("F90_RATES", "FUNCTION f(x)\nf = MAX(x, ARR_ab(1., 2.))\nEND"),
        "()=',-+*/<>&!#\\\n 019.:ACfk{};][", 1000);
}
END_TEST

void add_kpp_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, rates_mean_what_they_do_in_kpp, READINGS);
    ADD_TABLE_TEST(tests, faults_name_their_cause, REFUSALS);
    ADD_TABLE_TEST(tests, what_the_driver_gives_becomes_a_parameter, INTERFACES);
    tcase_add_test(tests, the_sun_follows_the_clock);
    tcase_add_test(tests, coefficients_are_constant_and_species_stay_positive);
    tcase_add_test(tests, a_mechanism_is_solved_with_what_is_set);
    tcase_add_test(tests, an_emitted_parameter_with_no_value_has_none);
    tcase_add_test(tests, a_standalone_folder_holds_the_whole_mechanism);
    tcase_add_test(tests, damaged_mechanisms_are_read_or_located);
}
