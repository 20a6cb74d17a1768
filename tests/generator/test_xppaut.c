/* XPPAUT's language as published files have it. Where a row has no warning and XPPAUT 6.11 reads
 * the file, the value is the one that it gives. */
#include <math.h>

#include "reading.h"
#include "support.h"

static void write_neighbours(void)
{
    scratch_file("line.tab", "3\n0\n4\n1\n3 at the middle\n\n-1e0\n");
    scratch_file("steps.tab", "i3\n0\n2\n5\n7\n8\n");
    scratch_file("cubic.tab", "s5\n0\n4\n0\n1\n8\n27\n64\n");
    scratch_file("short.tab", "3\n0\n1\n1.000\n2.000\n");
    scratch_file("rates.inc", "par k=7\n#done\nnonsense=\n");
    scratch_file("loop.inc", "#include loop.inc\n");
}

#define CHAIN "u[0..3]'=0\ninit u0=1,u1=10,u2=100,u3=1000\n"

/* The first rate at t = 1 and the initial values, and a piece of the only warning, if any. */
static const struct {
    const char *model;
    double rate;
    const char *warning;
} READINGS[] = {
    {"% a=3, see [1..2]\nx'=2;\n  %x'=4", 2, NULL},
    {"x'=1+\\ # more\n2+\\\\\n3", 6, NULL},
    {"x'=(1&&0)+2*(0||3)", 2, NULL},
    {"x'=5HT+2B\nd5HT/dt=0\ninit 5HT=3\n2B=4\naux 4=5HT", 7, NULL},
    {"parms a=2; b=3;\nnumbers: c=4 % note\nx'=a*b*c", 24, NULL},
    {"par a=2mV, b=1\nx'=a", 2, ":1:8: warning: a is 2, and 'mV'"},
    {"par a=2 (per ms), b=3\nx'=a*b", 6, "skipped the text"},
    {"par x(0)=5\nx'=x", 0, "skipped this initial value"},
    {"x'=y2\n%[1..2]\ny[j]=z[j]+1\n# note\n!z[j]=10*[j]\n%\n", 21, NULL},
    {"x'=shift(y3,2)\ny[3..1]=[j]", 1, NULL},
    {"x'=y1+y2\ny[1..2]'=0\ninit y[1...2]=2", 4, NULL},
    {"x'=1\nb x-x'\nbndry y' - y", 1, NULL},
    {"x'=1\nbdry x-1", 1, "skipped this boundary condition"},
    {"x'=k\n#include rates.inc\n", 7, NULL},
    {"x'=1\n#include <math.h>\n", 1, "names no file"},
    {"3\n% old\nvariables x=2,y=3\nfixed q\naux e\np a=5\nuser f 2 arg1-arg2\nodex q*f(a,y)\no "
     "0\no x*x\no y\nd\n",
     8, NULL},

    {"x'=1\n--------", 1, ":2:1: warning: skipped the text '--------'"},
    {"1998\nx'=1", 1, "skipped the text"},
    {"x'=1\n==== rates ====", 1, "skipped the text"},
    {"x'=1\nA simple model", 1, "skipped the text"},
    {"x'=1\nSmith's Ca-dependent current (Fig. 2)", 1, "skipped the text"},
    {"x'=y\ndo this first\ny=2", 2, "at which XPPAUT stops reading"},

    {"x'=sum(1,3)of(i'^2)*2+sum(2,1)of(t)", 28, NULL},
    {"x'=sum(0,n-1)of(f(i'))\nf(k)=shift(u0,k)\npar n=3\n" CHAIN, 111, NULL},
    {"x'=sum(0,3)of(if(i'>0)then(shift(x,i'-1))else(0))+if(0)then(shift(x,-5))else(0)\n" CHAIN, 11,
     NULL},
    {"x'=shift(a,2)+shift(x,1)\npar a=1\nq=20\nnumber b=2\n!c=3", 23, NULL},
    {"x'=sum(1,2)of(sum(1,2)of(i')+i')", 9, "keeps that sum's last value"},

    {"x'=w(t/4)+10*w(3)+100*w(-t)\ntable w % 3 0 2 a*t^2\npar a=1", -29.75, NULL},
    {"x'=w(t)+10*w(5*t)+100*w(2)\ntable w line.tab", 272, NULL},
    {"x'=w(1.5*t)+10*w(-t/2)+100*w(3*t)\ntable w steps.tab", 957, NULL},
    {"x'=w(1.5*t)+w(t/2)\ntable w \"cubic.tab\"", 3.875, NULL},
    {"x'=k(0)\nspecial k=conv(even,4,1,w,u0)\ntable w % 3 1 3 t\n" CHAIN, 42, NULL},
    {"x'=k(0)\nspecial k=conv(periodic,4,1,w,u0)\ntable w % 3 1 3 t\n" CHAIN, 1032, NULL},
    {"x'=k(3)+k(4)\nspecial k=conv(0,4,1,w,u0)\ntable w % 3 1 3 t\n" CHAIN, 2100, NULL},
    {"x'=k(1)\nspecial k=mmult(3,2,w,u0)\ntable w % 6 1 6 t\n" CHAIN, 654, NULL},
    {"x'=k(1)\nspecial k=sparse(2,2,w,n,u0)\ntable w % 4 1 4 t\ntable n % 4 0 3 3-t\n" CHAIN, 34,
     NULL},
    {"x'=k(1)\nspecial k=fmmult(2,2,w,u0,u2,f)\nf(a,b)=b-a\ntable w % 4 1 4 t\n" CHAIN, 6957,
     "XPPAUT's manual"},

    {"x'=x\npar a=3\nglobal 0 t {x=2*a}", 6, NULL},
    {"x'=x\ny'=0\ninit y=2\nglobal 0 t/60 {y=5;x=y+1}", 6, NULL},
    {"x'=x\nglobal 0 t-1 {x=5}", 0, "acts at every crossing"},
    {"x'=x\ninit x=1\nglobal 0 t {x=x+5}", 6, "XPPAUT may act twice"},
    {"x'=x\nq=3+t\nglobal 0 t {x=q}", 3, "takes this quantity to be 0"},
    {"x'=d\npar a=2\n!d=3*a\nglobal 1 t-2 {a=a+1}", 6, NULL},
    {"x'=1\nglobal 1 t-2 {arret=1}", 1, "ends XPPAUT's run"},
    {"x'=1\nglobal -1 t<2 {x=0}", 1, "falls from 1 to 0"},
    {"x'=1\npar a=1\nf(u)=a*u\nglobal 1 t-2 {a=5;x=f(1)}", 1,
     ":4:19: warning: this uses the new value of 'a'"},
    {"x'=1\ny'=0\nq=2*x\nglobal 1 t-2 {x=10;y=q}", 1, "follows the new value of 'x'"},
    {"x'=1\ny'=0\nq=2*x\npar a=1\nglobal 1 q-2 {y=q+a;a=2;x=y}", 1, NULL},

    {"x'=f(3)\nf(V)=2*v\nv=10", 6, "stands for the argument 'V'"},
    {"x'=f(3)\nf(T)=2*t", 6, "stands for the argument 'T'"},
    {"x'=f(3)\nf(V)=V*v\nv=10", 30, "takes it for the argument 'V'"},
    {"x'=f(3)\nf(V)=2*v", 6, NULL},
    {"x'=a\na=f(1)\nb=t\nf(u)=b", 1, ":2:1: warning: 'a' uses 'b' before its line"},
    {"x'=a\nq=2\n!a=q", 2, "write !q"},
    {"x'=w(0)\nq=2\ntable w % 2 0 1 q", 2, "fills a table before"},
    {"x'=a\npar a=1/4", 0.25, "leading number, 1; write a=0.25"},
    {"x'=a^2\npar a=3*sqrt(2)", 18, "leading number, 3"},
    {"x'=a\npar a=1d1", 10, "leading number, 1"},
    {"x'=a2\npar a[1..2]=-[j]\npar b=2*1", -2, NULL},
    {"x'=x\nx(0)=2*3", 6, "add a line init x=6"},
    {"x'=x\nx(0) = -2", -2, "add a line init x=-2"},
    {"x'=x+y\ny'=0\nx(0) =-2\ny(0) = 3e0 ", 1, NULL},
    {"x'=x\nx(0)=2*3\ninit x=6", 6, NULL},
    {"x'=x\nx(0)=2*3\nexact x=6*exp(t)", 6, NULL},
    {"x[1..2]'=x2\nx[1..2](0)=2*[j]", 4, NULL},
    {"x[1..2]'=x2\nx[1..2](0)=2\ninit x2=3", 3, "the array's formula prevails"},
    {"x'=y\ny'=0\ninit x=1;y=2", 2, "joined to a number by ';'"},
    {"x'=x\ninit\tx=2", 2, "not a tab"},
    {"x'=mod(-7,m)\npar m=-3", 2, "mod(a, abs(b))"},
    {"x'=3*not(0)", 3, "write (not(...))"},
    {"x'=not(1)^0", 1, "write (not(...))"},
    {"x'=2+not(0)*3+3*(not(0))", 8, NULL},
    {"x[3..3]'=[2*j]", 6, "this is 6, but XPPAUT makes it 2"},
    {"x[3..3]'=[j*2+1]", 7, "XPPAUT makes it 63"},
    {"x[3..3]'=[j-5]^2", 4, "whose sign XPPAUT applies last"},
    {"x[3..3]'=[j*2]+[j + 1]+[7]+([j-5])^2", 21, NULL},
    {"x'=1\n# \\alpha\ny'=2", 1, "skips the next line too"},
    {"x'=1/x", INFINITY, "this divisor is 0 at the start"},
    {"x'=if(x==0)then(0)else(1/x)", 0, NULL},

    {"x'=1\n@ xplot=x, bounds=1e4,,maxstor=9 meth=cvode; trans=0, range=0", 1, NULL},
    {"x'=1\n@ transient=8", 1, "with trans,"},
    {"x'=1\n@ poimap=section, poivar=x", 1, "with poimap,"},
    {"x'=1\n@ range=1, rangeover=a", 1, "with range,"},
    {"x'=1\n@ totl=2", 1, "did you mean 'total'?"},
    {"x'=1\n@ totaltime=2", 1, "which XPPAUT takes for total"},
    {"x'=1\n@ total = 2", 1, "XPPAUT skips this option"},
    {"x'=1\n@ total=2 # total=5", 1, "in this line's comment"},
    {"x'=1\n@ xp, total=2", 1, "not of the form option=value"},
    {"x'=1\ny'=delay(x,2)\ninit x=1\n@ delay=2", 1, "'x' has no history"},
    {"x'=1\ny'=delay(x,2)\nx(0)=1\n@ xp=x", 1, "add @ delay=2"},
    {"x'=1\ny'=delay(x,2)\nx(0)=cos(t)", 1, NULL},
    {"x'=1\naux e=x\naux e=2*x", 1, "this one is 'e_2'"},
    {"x'=1\nonly t,x,z", 1, "skipped 'z'"},
};

START_TEST(files_are_read_with_the_warning_that_they_need)
{
    write_neighbours();
    model m = model_of("m.ode", READINGS[_i].model);
    const double rate = value_at(&m, m.rates.terms[0], 1);
    ck_assert_msg(rate == READINGS[_i].rate || fabs(rate - READINGS[_i].rate) < 1e-12, "%g", rate);
    ck_assert_msg(m.warnings.count == (READINGS[_i].warning != NULL), "%s", warnings_of(&m));
    if (READINGS[_i].warning != NULL)
        assert_contains(warnings_of(&m), READINGS[_i].warning);
    model_clear(&m);
}
END_TEST

static const struct {
    const char *model, *message;
} REFUSALS[] = {
    {"x'=1\ny' -y", "m.ode:2:6: expected '='"},
    {"x'=1\ndy/dt minus the leak", "m.ode:2:"},
    {"x'=a\n+ b*c", "m.ode:2:1:"},
    {"x'=1\n- k x", "m.ode:2:1:"},
    {"x'=1\nx(0) 1", "m.ode:2:6: expected '='"},
    {"x'=1\ninti x=1", "did you mean 'init'?"},
    {"x'=1\npar a 1", "m.ode:2:7:"},
    {"x'=1\nw noise", "'wiener' lines are not supported"},
    {"x'=1\nbdry x'-2", "boundary value problems are not supported"},
    {"x'=1\n%[1..2]\ny[j]'=1", "m.ode:2:1: this block needs"},
    {"%[1..999999999]\n#\n%\nx'=1", "past the limit"},
    {"x'=sum(0,1e9)of(t)", "past the limit"},
    {"x'=i'", "index of a sum"},
    {"x'=sum(0,t)of(1)", "changes during the run"},
    {"x'=sum(0,sqrt(2))of(1)", "must be a whole number"},
    {"x'=shift(x,1)", "nothing is declared 1 place from 'x'"},
    {"x'=w(t)\ntable w absent.tab", "cannot find the table's file 'absent.tab'"},
    {"x'=w(t)\ntable w short.tab", "short.tab:6:1: expected a value of the table"},
    {"x'=w(t)\ntable w % 1 0 1 t", "from 2 to"},
    {"x'=w(t)\ntable w % 5 0 1 x", "a table may depend on"},
    {"x'=w(t)\ntable w % 5 0 1 ran(1)", "'ran' is not supported"},
    {"x'=k(0)\nspecial k=gill(0,p{1-4})", "'gill' is not supported"},
    {"x'=k(1)\nspecial k=mmult(1,2,w,x)\ntable w % 2 0 1 k(0)", "in terms of itself"},
    {"x'=k(2)\nspecial k=mmult(1,3,w,x)\ntable w % 2 0 1 1", "'w' is too short"},
    {"x'=1\n#include absent.inc", "cannot find the included file"},
    {"x'=1\n#include loop.inc", "loop.inc:1:1: this include is circular"},
    {"2\nv x=1,y=2\no y\nd", "calls for 2 formulas, but the file has 1"},
};

START_TEST(what_may_change_the_model_is_never_skipped)
{
    write_neighbours();
    assert_contains(fault_of("m.ode", REFUSALS[_i].model), REFUSALS[_i].message);
}
END_TEST

START_TEST(a_repeated_column_is_dropped)
{
    model m = model_of("m.ode", "x'=1\naux x=x\naux e=2*x\naux e=x*2\naux I-K=1\naux X=x");
    ck_assert_uint_eq(m.auxiliaries.count, 3);
    ck_assert_str_eq(m.auxiliaries.names[1], "I_K");
    ck_assert_str_eq(warnings_of(&m), "");
    model_clear(&m);
}
END_TEST

START_TEST(an_array_of_faults_gets_few_warnings)
{
    text file = {0};
    text_add(&file, "x[1..1000]'=[2*j]\n");
    for (int i = 0; i < 1000; i++)
        text_add(&file, "stray words here\n");
    model m = model_of("m.ode", keep(text_release(&file)));
    ck_assert_uint_eq(m.warnings.count, 6);
    assert_contains(warnings_of(&m), "no more like this");
    model_clear(&m);
}
END_TEST

/* x = 3 exp(-2) + 6 exp(-1), and y starts at twice what z is set to. */
START_TEST(computed_starts_follow_what_is_set)
{
    compile_quickly();
    const char *path = scratch_file(
        "m.ode", "par dose=1, n=2\nx'=-x\nx(0)=dose\ny'=0\nz'=0\ninit z=1\n"
                 "global 1 t-1 {dose=2*dose;x=x+dose}\nglobal 0 t {y=sum(1,n)of(z)}\n");
    const char *csv =
        output_of(STEPSMITH("solve %s --at 2 --set Dose=3,z=4 --rtol 1e-9,z=1e-8", path));
    ck_assert_double_eq_tol(csv_value(csv, -1, "x"), 3 * exp(-2) + 6 * exp(-1), 1e-7);
    ck_assert_double_eq(csv_value(csv, -1, "dose"), 6);
    ck_assert_double_eq(csv_value(csv, -1, "y"), 8);
    assert_refused(STEPSMITH("solve %s --set n=3", path), "'n' is fixed when the model is read");
}
END_TEST

START_TEST(only_picks_the_columns)
{
    compile_quickly();
    const char *path =
        scratch_file("m.ode", "par a=1\nx'=a\ny'=x\naux e=2*x\nonly E,y\n@ total=1\n");
    const char *csv = output_of(
        STEPSMITH("solve %s --at 1 --scheme radau:2 --plot %s", path, scratch_path("m.svg")));
    assert_contains(csv, "t,e,y\n");
    ck_assert_double_eq_tol(csv_value(csv, -1, "e"), 2, 1e-12);
    ck_assert_double_eq_tol(csv_value(csv, -1, "y"), 0.5, 1e-12);
}
END_TEST

/* The integral of the broken line through 0, 2 and the last value, and on beyond it. */
START_TEST(a_changed_table_is_not_taken_from_the_cache)
{
    compile_quickly();
    const char *path = scratch_file("m.ode", "table w w.tab\nx'=w(t)\n@ total=3\n");
    for (int last = 0; last < 2; last++) {
        scratch_file("w.tab", keep(string_printf("3\n0\n2\n0\n2\n%d\n", last)));
        const char *csv = output_of(STEPSMITH("solve %s --at 3 --scheme radau:2", path));
        ck_assert_double_eq_tol(csv_value(csv, -1, "x"), 1 + 2 * last, 1e-9);
    }
}
END_TEST

START_TEST(damaged_files_are_read_or_located)
{
    static const char SYMBOLS[] = "()=',^-+*%<&!@#\\\n 019.uijt{};][\"";
    write_neighbours();
    assert_damage_is_located(
        "m.ode",
        "par n=2,a=2mV;\n%[0..2]\nu[j]'=z([j])-w(t)\n%\ntable w % 5 0 1 t*a\ntable v line.tab\n"
        "special z=conv(even,3,1,w,u0)\n5x'=sum(0,n)of(shift(u0,i'))+v(5x)\nsome words\nb u0-u0'\n"
        "global 0 u0-1 {a=u1;u2=a}\nonly t,u1\naux e=a\naux e=t\n@ trans=1,dt=1/2\n#include "
        "rates.inc\n",
        SYMBOLS, 2000);
    assert_damage_is_located("m.ode",
                             "2\nv x=1\nf q\na e\nu f 1 arg1\no q\no f(x)\no t\ng 1 x {x=0}\nd\n",
                             SYMBOLS, 500);
}
END_TEST

void add_xppaut_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, files_are_read_with_the_warning_that_they_need, READINGS);
    ADD_TABLE_TEST(tests, what_may_change_the_model_is_never_skipped, REFUSALS);
    tcase_add_test(tests, a_repeated_column_is_dropped);
    tcase_add_test(tests, an_array_of_faults_gets_few_warnings);
    tcase_add_test(tests, computed_starts_follow_what_is_set);
    tcase_add_test(tests, only_picks_the_columns);
    tcase_add_test(tests, a_changed_table_is_not_taken_from_the_cache);
    tcase_add_test(tests, damaged_files_are_read_or_located);
}
