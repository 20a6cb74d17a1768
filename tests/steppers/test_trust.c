/* Models that lead solvers astray: the answer is right, or the user is told. */
#include <math.h>
#include <string.h>

#include "support.h"

static outcome solve(const char *equations, const char *options)
{
    compile_unsanitized();
    compile_quickly();
    return STEPSMITH("solve %s %s", scratch_file("m.ode", equations), options);
}

static void assert_quietly_gives(outcome result, double u, double within)
{
    const double found = csv_value(output_of(result), -1, "u");
    ck_assert_msg(fabs(found - u) <= within * fabs(u), "u = %.12g, not %.12g", found, u);
    ck_assert_msg(strstr(result.errors, "warning") == NULL, "%s", result.errors);
}

#define ROBERTSON "a'=-0.04*a+1e4*b*u\nb'=0.04*a-1e4*b*u-3e7*b^2\nu'=3e7*b^2\n"
#define EPIDEMIC "v=0.001*s^0.9*u^0.7\ns'=-v\nu'=v-0.001*u\ninit s=99,u=1"
#define HOPF \
    "par w=5\ng=t/30-1-(u-1)^2-(y-1)^2\nu'=g*(u-1)-w*(y-1)\ny'=w*(u-1)+g*(y-1)\ninit u=1.1,y=1"
#define LORENZ "par r=28\nu'=10*(y-u)\ny'=u*(r-z)-y\nz'=u*y-8*z/3\ninit u=1,y=1,z=1"

/* Each value has a closed form, or was found in quad at a tolerance of 1e-20. */
static const struct {
    const char *equations, *options;
    double u, within;
} ANSWERS[] = {
    /* A barrier, and conditions that have no value on part of a step. */
    {"x'=u\nu'=30*sinh((x-20)*9)/cosh((x-20)*9)^3\ninit u=1", "--at 70", -1, 1e-4},
    {"c'=-1\nu'=0\ninit c=1\nglobal -1 ln(c)+9 {c=1;u=u+1}", "--at 5.5", 5, 0},
    {"c'=-1\nu'=0\ninit c=1\nglobal -1 sqrt(c)-0.01 {c=1;u=u+1}", "--at 5.5", 5, 0},
    /* Algebraic unknowns keep their root, and an event sees them jump. */
    {"a'=-0.01\ninit a=0.1\n0=u^2-a*u-1e-14\nsolve u=0.1", "--at 20 --atol 1e-22", 1e-13, 1e-4},
    {"0=i-if(t<1)then(1)else(9)\nsolve i=1\nu'=0\nglobal 1 i-5 {u=t}", "--at 2", 1, 1e-12},
    /* Removable singularities, and powers at zero. */
    {"v'=1\nu'=v/(exp(v)-1)", "--at 1", 0.777504634112248, 1e-6},
    {"v'=1\nu'=2*v/(1-exp(-2*v))", "--at 1 --scheme hermite:s=3,p=1", 1.6069473, 1e-6},
    {"u'=t/tanh(t)", "--at 1", 1.1069473, 1e-6},
    {"u'=ln(1+t)/t", "--at 1", 0.822467033424113, 1e-6},
    {"u'=(1-cos(t))/t^2", "--at 1 --scheme pade:3,4", 0.486385376235323, 1e-6},
    {"u'=sin(t)/t", "--at 1 --scheme pade:3,4", 0.946083070367183, 1e-6},
    {"s'=-s*s^(-0.5)\nu'=1\ninit s=1", "--at 3", 3, 1e-12},
    {"x'=1\ny'=0\nu'=x*sqrt(x^2+y^2)", "--at 3 --scheme hermite:s=3,p=1", 9, 1e-6},
    /* A state under a root runs out. */
    {EPIDEMIC, "--at 1000 --scheme rodas3", 43.0583706, 1e-5},
    {EPIDEMIC, "--at 1000 --scheme dopri5", 43.0583706, 1e-5},
    {"s'=-s^0.8\nu'=s\ninit s=1", "--at 9 --scheme rodas4", 5.0 / 6, 1e-5},
    /* Rounding, in time and in the states. */
    {"u'=1e12*(heav(t-1)-u)", "--at 2", 1, 1e-6},
    {"u'=1e20*u*(1-u)\ninit u=0.01\n@ t0=1", "--at 2", 1, 1e-6},
    {"u'=-0.002\ninit u=80", "--at 6 --real float --step 1e-4", 79.988, 2e-7},
    {"u'=-0.002\ninit u=80", "--at 6 --real float --step 1e-4 --scheme dopri5", 79.988, 2e-7},
    {"u'=-0.002\ninit u=80", "--at 6 --real float --step 1e-4 --scheme pade:4,0", 79.988, 2e-7},
    {"u'=-0.002\ninit u=80", "--at 6 --real float --step 1e-4 --scheme rkc", 79.988, 2e-7},
    {"par k=1\nu'=-0.002*k\ninit u=80", "--at 6 --real float --max-step 1e-4 --sweep k=1:1:1",
     79.988, 2e-7},
    {"u'=0\nglobal 1 t-(u+1)*0.1 {u=u+1}", "--at 0.3,0.7", 7, 0},
    /* Fixed steps. */
    {ROBERTSON "init a=1", "--at 40 --step 0.5 --scheme radau:3", 0.28416375, 1e-4},
    /* Rounding takes much from this rate, but its state forgets. */
    {"u'=1e-5+1e12-1e12*u\ninit u=1", "--at 1e4", 1, 1e-9},
    {LORENZ "\naux nothing=u+y-y-u", "--at 5", -6.5121137, 1e-5}};

START_TEST(a_hard_model_gets_its_answer_and_no_warning)
{
    assert_quietly_gives(solve(ANSWERS[_i].equations, ANSWERS[_i].options), ANSWERS[_i].u,
                         ANSWERS[_i].within);
}
END_TEST

START_TEST(a_start_just_below_zero_does_not_run_away)
{
    static const char *const STARTS[] = {"b=-1e-25", "u=-1e-12", "b=-1e-9,u=-1e-9"};
    for (size_t i = 0; i < COUNT_OF(STARTS); i++) {
        const char *options =
            keep(string_printf("--at 1e11 --rtol 1e-3 --atol 1e-4 --set %s", STARTS[i]));
        ck_assert_double_eq_tol(csv_value(output_of(solve(ROBERTSON "init a=1", options)), -1, "u"),
                                1, 1e-2);
    }
}
END_TEST

static const struct {
    const char *equations, *options, *message;
    int status;
} TOLD[] = {
    {LORENZ, "--at 5,80", "u is in doubt from t = 80", 0},
    {LORENZ, "--at 80 --sweep r=1:28:2", "with r=28, u is in doubt", 0},
    {HOPF, "--at 100 --scheme rodas4", "is in doubt", 0},
    {HOPF, "--at 100 --scheme rodas4 --set w=40", "is in doubt", 0},
    {HOPF, "--at 100 --scheme radau:2", "is in doubt", 0},
    {"u'=-u\ninit u=1", "--at 1 --step 0.5 --scheme radau:1 --check", "a shorter --step", 0},
    {"u'=50*u*(1-u)\ninit u=0.01", "--at 5 --step 0.1 --scheme rodas4", "a shorter --step", 0},
    {"x'=x-x*y\ny'=x*y-y\ninit x=60,y=1\naux u=ln(x*y)-x-y", "--at 90", "is in doubt", 0},
    {"a'=4e12*b-8e12*a\nb'=8e12*a-1e-5*b-4e12*b\nu'=1e-5*b\ninit a=1", "--at 1e4 --max-steps 9999",
     "lost in the rounding", 0},
    {"a'=1e14*b-1e14*a\nb'=1e-3+1e14*a-1e14*b\ninit a=1", "--at 1e3 --max-steps 9999",
     "lost in the rounding", 0},
    {"a'=-a\nu'=0\ninit a=1\nglobal 1 heav(t-1) {u=1}", "--at 2", "never", 0},
    {"a'=2-2*a\nu'=0\nglobal 1 a-1 {a=0;u=u+1}", "--at 200", "set off the event", 0},
    {"u'=-1e6*u\ninit u=1", "--scheme hermite:0@2,4/9,1@3 --step 1 --to 1 --at 0.25", "not bounded",
     0},
    {"x'=1\nu'=1/(x-3)^2", "--at 50 --rtol 1e-2", "integration failed at t = ", 1},
    {"r=5e12*a-2e12*b\na'=-r\nb'=r-1e-11*b\ninit a=1", "--at 1e11 --max-steps 2000", "--real", 1},
    {"u'=-u", "--check --no-check", "cannot be used with", 2}};

START_TEST(a_doubtful_answer_says_so)
{
    const outcome result = solve(TOLD[_i].equations, TOLD[_i].options);
    ck_assert_msg(result.status == TOLD[_i].status, "%s", result.errors);
    assert_contains(result.errors, TOLD[_i].message);
}
END_TEST

START_TEST(the_check_changes_no_row_and_can_be_turned_off)
{
    const outcome checked = solve(LORENZ, "--to 80"), bare = solve(LORENZ, "--to 80 --no-check");
    ck_assert(strcmp(output_of(checked), output_of(bare)) == 0);
    assert_contains(checked.errors, "in doubt");
    ck_assert_ptr_null(strstr(bare.errors, "in doubt"));
}
END_TEST

/* u(100) is this multiple of w, or with no multiple it is 1. x is t, as a state. */
static const struct {
    const char *equations;
    double multiple;
} FEATURES[] = {{"u'=exp(-((t-c)/w)^2)", 1.7724538509055160},
                {"u'=10^(-(x-c)*(x-c)/(w*w))", 1.1680652181457340},
                {"u'=1/(1+((x-c)/w)^2)^2", 1.5707963267948966},
                {"u'=1-tanh((x-c)/w)^2", 2},
                {"u'=(1+erf((t-c)/w))*(1-erf((t-c)/w))", 1.5957691216057308},
                {"u'=heav(w-abs(x-c))", 2},
                {"u'=max(0,1-((x-c)/w)^2)", 4.0 / 3},
                {"u'=if(cosh((x-c)/50)<cosh(w/50))then(1)else(0)", 2},
                {"u'=0\nglobal 1 exp(-((x-c)/w)^2)-0.5 {u=u+1}", 0},
                {"u'=0\nglobal -1 sqrt((t-c)^2+w^2)-2*w {u=u+1}", 0}};

START_TEST(a_feature_of_any_place_and_width_is_found)
{
    static const char *const SCHEMES[] = {"radau:4", "dopri5", "rodas4"};
    const char *model = keep(string_printf("par c=1,w=1\nx'=1\n%s", FEATURES[_i].equations));
    random_seed(_i);
    for (int draw = 0; draw < 8; draw++) {
        const double centre = 5 + (double)random_below(90000) / 1000;
        const double width = pow(10, -1 - (double)random_below(300) / 100);
        const char *options =
            keep(string_printf("--at 100 --no-check --scheme %s --set c=%.17g,w=%.17g",
                               SCHEMES[_i % (int)COUNT_OF(SCHEMES)], centre, width));
        assert_quietly_gives(solve(model, options),
                             FEATURES[_i].multiple > 0 ? FEATURES[_i].multiple * width : 1, 1e-3);
    }
}
END_TEST

/* With no rows to give, an explicit table encloses only the steps that a cheaper test leaves. */
static const int SHARP_FEATURES[] = {0, 2, 3};

START_TEST(a_feature_is_found_without_dense_output)
{
    const int row = SHARP_FEATURES[_i];
    const char *csv = output_of(
        solve(keep(string_printf("par c=1,w=1\nx'=1\n%s", FEATURES[row].equations)),
              "--at 100 --no-check --scheme verner8 --sweep c=5.1:95:13,w=1e-4:0.1:7:log"));
    for (int k = 0; k < 13 * 7; k++)
        ck_assert_double_eq_tol(csv_value(csv, k, "u") / csv_value(csv, k, "w"),
                                FEATURES[row].multiple, 1e-3);
}
END_TEST

static const struct {
    const char *equations, *end;
    double u;
} DIODES[] = {{"d(x)=1e-14*(exp(x/0.026)-1)+1e-12*x\ni=(10*sin(100*pi*t)-a+b)/10\n"
               "0=i-d(a-u)+d(-a)\n0=d(-b)-i-d(b-u)\nsolve a=0\nsolve b=0\n"
               "u'=(d(a-u)+d(b-u)-u/1000)/1e-4",
               "0.1", 7.8643321},
              {"g=if(mod(t,1e-5)<5e-6)then(100)else(1e-6)\nd=1e-14*(exp((n-u)/0.026)-1)\n"
               "i'=(5-n)/1e-4\n0=i-g*n-d\nsolve n=0\nu'=(d-u/100)/1e-5",
               "5e-4", 13.6289875}};

START_TEST(diodes_run_at_every_tolerance)
{
    for (int digits = 3; digits <= 10; digits++) {
        const char *options = keep(string_printf("--no-check --scheme radau:4 --at %s --rtol 1e-%d",
                                                 DIODES[_i].end, digits));
        assert_quietly_gives(solve(DIODES[_i].equations, options), DIODES[_i].u,
                             10 * pow(10, -digits) + 1e-8);
    }
}
END_TEST

static const char *const SMOOTH[] = {"hires", "pollu", "chemakzo", "rober", "vdpol"};

START_TEST(a_smooth_problem_raises_no_alarm)
{
    compile_unsanitized();
    compile_quickly();
    for (int digits = 3; digits <= 9; digits += 2) {
        const outcome result =
            STEPSMITH("solve tests/data/stiff/%s.ode --scheme radau:4 --rtol 1e-%d --atol 1e-22",
                      SMOOTH[_i], digits);
        output_of(result);
        ck_assert_msg(strstr(result.errors, "warning") == NULL, "%s", result.errors);
    }
}
END_TEST

void add_trust_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, a_hard_model_gets_its_answer_and_no_warning, ANSWERS);
    tcase_add_test(tests, a_start_just_below_zero_does_not_run_away);
    ADD_TABLE_TEST(tests, a_doubtful_answer_says_so, TOLD);
    tcase_add_test(tests, the_check_changes_no_row_and_can_be_turned_off);
    ADD_TABLE_TEST(tests, a_feature_of_any_place_and_width_is_found, FEATURES);
    ADD_TABLE_TEST(tests, a_feature_is_found_without_dense_output, SHARP_FEATURES);
    ADD_TABLE_TEST(tests, diodes_run_at_every_tolerance, DIODES);
    ADD_TABLE_TEST(tests, a_smooth_problem_raises_no_alarm, SMOOTH);
}
