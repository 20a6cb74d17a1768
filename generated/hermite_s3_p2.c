/* stepsmith emit hermite:s=3,p=2 --name hermite_s3_p2 -o .
 *
 * Made by stepsmith 0.1.0 with the command above: regenerate it rather than edit it.
 * hermite:s=3,p=2 has order 9 and is A(alpha)-stable with alpha = 66.426032 degrees.
 */

/* One step finds the polynomial u(x) = y(t + x h) that meets the equation at the nodes
 *     x = 1/3 (with 2 derivatives), 2/3 (with 2 derivatives), 1 (with 2 derivatives)
 * The unknowns z are the Taylor coefficients of u - y(t) at each node above 0, and one block holds
 * them all for one state. With k the coefficients at node 0, and F the coefficients of f(t, u),
 *     M (D z + E k) = h F.
 * D = T diag(shifts) T^-1 turns Newton's method into one solve with shift - h J for each real
 * eigenvalue or conjugate pair, and those solves share a block too.
 *
 * A table's row j is what input j adds to each lane. A comment gives a row's exact values where
 * its decimals are not exact; a row with none is exact as it stands, or irrational.
 */
#include "hermite_s3_p2.h"

#include <stdint.h>

#define SMITH_BLOCK_SIZE 10
#define SMITH_JET_LANES 9
#define SMITH_JET_LEVELS 0, 1, 2, 0, 1, 2, 0, 1, 2
#define SMITH_JET_DEPTH 3
#include "smith_algebraic.h"
#include "smith_jet.h"
#include "smith_newton.h"
#include "smith_shifted.h"

enum {
    ORDER = 9,
    UNKNOWNS = SMITH_JET_LANES,
    /* Conditions at node 0. */
    KNOWN = 0,
    CONDITIONS = KNOWN + UNKNOWNS,
    SHIFTS = 5,
    /* Taylor terms of the last step that make the first guess. */
    GUESS_TERMS = 5,
    /* Terms at the end of a step that the next one uses. */
    CARRIED_TERMS = 5,
    /* The values of u where the Jacobian is taken, and at the last node. */
    MIDDLE_LANE = 3,
    LAST_LANE = 6,
    /* Whether the last step's end gives the data at node 0. */
    CARRIES_START = 1
};

typedef smith_row table_row;

/* The outputs of a probe: u - y(t) and u' at the check point, u'(0), and u(1) - y(t). */
enum { CHECK_VALUE, CHECK_SLOPE, START_SLOPE, END_VALUE };

/* The factor by which the tables magnify rounding errors. */
static const smith_real AMPLIFICATION = 2048;

/* The check point, and the errors that a unit defect there and at 0 stand for. */
static const smith_real CHECK_POINT = 0.046875;
static const smith_real CHECK_GAIN = 1.0;
static const smith_real START_GAIN = 0.28515625;

/* The Taylor coefficients of x - 1 at the nodes. */
static const table_row FROM_END[] = {
    /* -2/3, 1, 0, -1/3, 1, 0, 0, 1, 0 */
    {{-0.66666666666666667, 1, 0, -0.3333333333333333, 1, 0, 0, 1, 0}},
};

/* D */
static const table_row DERIVATIVE[] = {
    {{0, 0, -1316.25, 0, 0, -263.25, 0, 0, 1275.75}},
    {{1, 0, -229.5, 0, 0, -30.375, 0, 0, 162}},
    {{0, 2, -31.5, 0, 0, -2.25, 0, 0, 13.5}},
    {{0, 0, 1539, 0, 0, 131.625, 0, 0, -3645}},
    {{0, 0, -162, 1, 0, -87.75, 0, 0, -162}},
    {{0, 0, 36, 0, 2, 4.5, 0, 0, -108}},
    {{0, 0, -219.75, 0, 0, 131.25, 0, 0, 2372.25}},
    {{0, 0, 24, 0, 0, -13.125, 1, 0, -367.5}},
    {{0, 0, -1.5, 0, 0, 0.75, 0, 2, 43.5}},
};

/* E */
static const table_row DERIVATIVE_KNOWN[] = {
    {{0}} /* this scheme has none */
};

/* The eigenvalues of D, which are the poles of the stability function: real and imaginary parts. */
static const table_row SHIFT[] = {
    {{5.353773858937584, 0, 4.941316976572949, 2.4642979961490527, 3.61961226079870379,
      4.893597253861156, 1.0403812400028766, 7.230992625310239, -4.0281974068433216,
      9.285801423504085}},
};

/* T^-1 */
static const table_row TO_SHIFTED[] = {
    {{15536.799591127947, 0, -19895.94456564738, -11894.096542305156, 4362.942943942737,
      7922.042168980749, 12.4377084116019467, -1420.2441332165553, -283.3559863786136,
      403.13851921597746}},
    {{2066.8947332750575, 0, -2655.780218137268, -1574.8330178811962, 592.24554807569965,
      1055.7863864537799, -1.1843367246759465, -192.97987471342792, -38.77662586864211,
      61.11324468642341}},
    {{198.28471520879457, 0, -258.60504583085754, -145.0164702564723455, 62.40043206774771,
      98.54380106889758, -1.9650580796615442, -18.6498078492051, -2.4556012317534915,
      6.802948642786426}},
    {{-25359.888945209257, 0, 31285.248619607103, 20880.43877249685, -5627.6496129749883,
      -13217.306207925764, -324.26809806373352, 2105.45685583474, 445.543358429858,
      -501.11679674776483}},
    {{885.458557227741, 0, -1323.9044988567034, -465.3711423062898, 487.3117314554276,
      430.16521666343716, -47.660950138512016, -126.138243961429503, -23.36314292362165,
      50.49930113318672}},
    {{-874.1399976919926, 0, 1077.4213090077942, 725.0684855991793, -189.04047326472674,
      -461.68592031758162, -15.231603759495355, 73.41220663437198, 16.166399455022616,
      -14.685441270125043}},
    {{10045.523955469367, 0, -11706.07548014148, -9022.737834870717, 1372.0722384320453,
      5317.423289562428, 298.57941629662616, -688.292760321056, -158.98692565443227,
      98.43585194769524}},
    {{-1228.670559059812, 0, 1406.6294961912557, 1127.0527953920346, -140.76109166079823,
      -644.5345900016822, -38.37692380700189, 78.92300356473463, 18.465422399635453,
      -10.6581035593082}},
    {{89.40263649123398, 0, -98.57676061183316, -84.503772393654976, 7.36393658020573,
      45.61604249106113, 2.889662884489469, -5.181034340302087, -1.2372571826941165,
      0.6532077423710168}},
};

/* T */
static const table_row FROM_SHIFTED[] = {
    {{0.001966349112346533, 0.010527388475225993, 0.028180628610772856, 0.011712981649937527,
      0.06270865496765114, 0.16786397884747357, 0.06977662349216865, 0.37356826281730265, 1}},
    {{0, 0, 0, 0, 0, 0, 0, 0, 0}},
    {{-0.0020443092694804546, -0.00684807784673214, -0.002673664209410359, -0.002210429556577194,
      0.0197323066940175, 0.1312008932853919, 0.039466019620894775, 0.32413366806810355, 1}},
    {{0.0013202552033079225, 0.011561586685803826, 0.03700258454092848, 0.012439542553439166,
      0.06691487992701238, 0.14101067416161044, 0.052396080149149835, 0.16164960727912079, 0}},
    {{0.001962253180015879, -0.01451298365324602, -0.08888102173945298, -0.015132339643944738,
      -0.082437075093372874, -0.018072076983777653, -0.01580291842290677, 0.1953965451458788, 1}},
    {{-0.004417114486764838, -0.02559071852675161, -0.010803890795611048, -0.005653075140532418,
      0.05358963563621478, 0.2986937732469268, 0.0516178527414632, 0.26416973085643062, 0}},
    {{0.0033024525333790654, 0.13664431910535082, 0.05403682240070922, 0.013931046278757311,
      -0.14838925295345142, -0.5261289093964022, -0.035954439334980556, 0.03898775012714128, 1}},
    {{0.01842188428976694, -0.004714227093723897, -0.4964893285853772, -0.022525655963934009,
      -0.124170562788185618, 0.47190843484813757, 0.0105648115362030174, 0.27097771740484035, 0}},
    {{-0.0133377143498325167, -0.07863542808310829, 1, 0.003301785476464302, 0.02291118468201524,
      -0.2614288339735041, -0.00080082925012695366, -0.006778429654376273, 0.0683283250933572}},
    {{-0.01425427579199431, 0.18127040367770666, 0, 0.0038996556920336293, -0.04636830722368899,
      -0.0129840082081218346, -0.001077379055052711, 0.011776236906563214, 0.00775307238216947}},
};

/* How much an error in each unknown weighs in Newton's method. */
static const table_row INFLUENCE[] = {
    {{0.125, 0.125, 0.125, 0.125, 0.125, 0.125, 0.125, 0.125, 0.125}},
};

/* z for u = x, x^2, ... */
static const table_row MONOMIAL[] = {
    /* 1/3, 1, 0, 2/3, 1, 0, 1, 1, 0 */
    {{0.3333333333333333, 1, 0, 0.66666666666666667, 1, 0, 1, 1, 0}},
    /* 1/9, 2/3, 1, 4/9, 4/3, 1, 1, 2, 1 */
    {{0.1111111111111111, 0.66666666666666667, 1, 0.4444444444444444, 1.3333333333333333, 1, 1, 2,
      1}},
    /* 1/27, 1/3, 1, 8/27, 4/3, 2, 1, 3, 3 */
    {{0.037037037037037037, 0.3333333333333333, 1, 0.2962962962962963, 1.3333333333333333, 2, 1, 3,
      3}},
    /* 1/81, 4/27, 2/3, 16/81, 32/27, 8/3, 1, 4, 6 */
    {{0.012345679012345679, 0.14814814814814815, 0.66666666666666667, 0.19753086419753086,
      1.1851851851851852, 2.6666666666666667, 1, 4, 6}},
    /* 1/243, 5/81, 10/27, 32/243, 80/81, 80/27, 1, 5, 10 */
    {{0.00411522633744856, 0.061728395061728395, 0.37037037037037037, 0.13168724279835391,
      0.9876543209876543, 2.962962962962963, 1, 5, 10}},
};

/* A probe, from z and from k. */
static const table_row PROBE[] = {
    /* 3251016845366337369/288230376151711744, 281397907739284875/4503599627370496, 486, 0 */
    {{11.2792304849060935, 62.48288725069992, 486, 0}},
    /* 437936578411081365/288230376151711744, 31647590437756671/4503599627370496, 135/2, 0 */
    {{1.5193977271173212, 7.027176715580879, 67.5, 0}},
    /* 31240611948909825/144115188075855872, 3106311662288835/2251799813685248, 9, 0 */
    {{0.2167752918066217, 1.3794794916538833, 9, 0}},
    /* -1979484532693507125/144115188075855872, -149859395050694175/2251799813685248, -1215/2, 0 */
    {{-13.735433156785625, -66.55094033667116, -607.5, 0}},
    /* 89909691404407875/72057594037927936, 7476962656746825/1125899906842624, 54, 0 */
    {{1.2477476191764519, 6.640876876626245, 54, 0}},
    /* -14438938295714625/36028797018963968, -1012118659380675/562949953421312, -18, 0 */
    {{-0.4007610436761073, -1.7978839028754745, -18, 0}},
    /* 868906028973126375/288230376151711744, 55033419163401525/4503599627370496, 138, 1 */
    {{3.014623373754932, 12.21987381581114, 138, 1}},
    /* -97330145650497375/288230376151711744, -6072036446277725/4503599627370496, -31/2, 0 */
    {{-0.33768177716031944, -1.3482629338041285, -15.5, 0}},
    /* 3129751652440875/144115188075855872, 191790656559425/2251799813685248, 1, 0 */
    {{0.021717014661865562, 0.08517216112809978, 1, 0}},
};
static const table_row PROBE_KNOWN[] = {
    {{0}} /* this scheme has none */
};

/* The coefficients of (x - 1), (x - 1)^2, ... in u, from z and from k. */
static const table_row ENDING[] = {
    {{0, 0, 425.25, 5391.5625, 27474.1875}},
    {{0, 0, 54, 691.875, 3569.0625}},
    {{0, 0, 4.5, 58.5, 307.125}},
    {{0, 0, -1215, -12514.5, -55221.75}},
    {{0, 0, -54, -297, -121.5}},
    {{0, 0, -36, -414, -1917}},
    {{0, 0, 790.75, 7136.4375, 27821.8125}},
    {{1, 0, -122.5, -985.5, -3612.9375}},
    {{0, 1, 14.5, 87.75, 286.875}},
};
static const table_row ENDING_KNOWN[] = {
    {{0}} /* this scheme has none */
};

/* The Chebyshev coefficients of (u(x) - y(t)) / x on [0, 1], from k and then from z. */
static const struct {
    smith_real coefficient[CONDITIONS];
} DENSE[] = {
    /* 36960057/524288, -8658333/65536, 7130349/65536, -5187807/65536, 6652125/131072,
     * -1823229/65536, 807003/65536, -255879/65536, 334611/524288 */
    {{70.49571418762207, -132.1156768798828, 108.80049133300781, -79.15965270996094,
      50.751686096191406, -27.820266723632812, 12.313888549804688, -3.9044036865234375,
      0.6382198333740234}},
    /* 4948965/524288, -2340009/131072, 123363/8192, -1478115/131072, 967869/131072, -533385/131072,
     * 3645/2048, -72171/131072, 45927/524288 */
    {{9.439401626586914, -17.85285186767578, 15.0589599609375, -11.277122497558594,
      7.384254455566406, -4.069404602050781, 1.77978515625, -0.5506210327148437,
      0.08759880065917969}},
    /* 347697/262144, -163215/65536, 33669/16384, -97029/65536, 60129/65536, -31023/65536,
     * 3159/16384, -3645/65536, 2187/262144 */
    {{1.3263587951660156, -2.4904632568359375, 2.05499267578125, -1.4805450439453125,
      0.9174957275390625, -0.4733734130859375, 0.19281005859375, -0.0556182861328125,
      0.008342742919921875}},
    /* -22330485/262144, 5307849/32768, -4466583/32768, 3283659/32768, -4263921/65536,
     * 1184625/32768, -531441/32768, 177147/32768, -255879/262144 */
    {{-85.18404006958008, 161.98269653320313, -136.30929565429687, 100.20932006835938,
      -65.06227111816406, 36.151885986328125, -16.218292236328125, 5.406097412109375,
      -0.9761009216308594}},
    /* 1010691/131072, -238059/16384, 199665/16384, -146961/16384, 185895/32768, -50787/16384,
     * 22599/16384, -6561/16384, 6561/131072 */
    {{7.710960388183594, -14.52996826171875, 12.18658447265625, -8.96978759765625,
      5.673065185546875, -3.09979248046875, 1.37933349609375, -0.40045166015625,
      0.05005645751953125}},
    {{-2.5083160400390625, 4.752685546875, -4.0045166015625, 2.981689453125, -1.94952392578125,
      1.087646484375, -0.5042724609375, 0.177978515625, -0.0333709716796875}},
    /* 10110471/524288, -2332699/65536, 2017667/65536, -1490697/65536, 1977507/131072,
     * -565947/65536, 262197/65536, -99873/65536, 178605/524288 */
    {{19.28419303894043, -35.59416198730469, 30.787155151367188, -22.746231079101562,
      15.087181091308594, -8.635665893554687, 4.0008087158203125, -1.5239410400390625,
      0.34066200256347656}},
    /* -1123951/524288, 527837/131072, -112285/32768, 337311/131072, -221103/131072, 128061/131072,
     * -14823/32768, 22599/131072, -21141/524288 */
    {{-2.143766403198242, 4.027076721191406, -3.426666259765625, 2.5734786987304688,
      -1.6868820190429687, 0.9770278930664063, -0.452362060546875, 0.17241668701171875,
      -0.04032325744628906}},
    /* 36123/262144, -17027/65536, 1807/8192, -10881/65536, 7155/65536, -4131/65536, 243/8192,
     * -729/65536, 729/262144 */
    {{0.13779830932617188, -0.2598114013671875, 0.2205810546875, -0.1660308837890625,
      0.1091766357421875, -0.0630340576171875, 0.0296630859375, -0.0111236572265625,
      0.002780914306640625}},
};

/* The arrays of the workspace for n states. */
#define STEP_ARRAYS(X, n) \
    X(smith_block, z, n)             /* the unknowns of the step on trial */ \
    X(smith_block, k, n)             /* the coefficients of x, x^2, ... at its start */ \
    X(smith_block, probe, n) \
    X(smith_block, taken_z, n)       /* the same for the last step taken */ \
    X(smith_block, taken_k, n) \
    X(smith_block, ending, n)        /* k for the next step, were its length `unit` */ \
    X(smith_block, u, n) \
    X(smith_block, slopes, n) \
    X(smith_block, residual, n) \
    X(smith_block, dense, (n) * (n)) /* factors with pivoting */ \
    SYSTEM_ARRAYS(X, n) \
    X(smith_real, y, n) \
    X(smith_real, y_before, n) \
    X(smith_real, y_end, n) \
    X(smith_real, peak, n)           /* the largest |y| so far */ \
    X(smith_real, blur, n)           /* the error that rounding leaves */ \
    X(smith_real, point, n) \
    X(smith_real, f, n) \
    X(smith_real, slope, n) \
    X(smith_real, scratch, (n) + 3 * (size_t)MARGINS) \
    X(size_t, pivots, (n) * SMITH_PAIRS)

/* What the step keeps besides those arrays. */
typedef struct {
    smith_real unit;        /* 0 after a restart */
    smith_real taken_step;
    bool pivoted;           /* the factors are the dense ones */
} step_memory;

/* ---- The system, through its callbacks ---- */

enum { MARGINS = 0 };

#define SYSTEM_ARRAYS(X, n) \
    X(smith_real, jacobian, (n) * (n)) \
    X(smith_real, nudged_f, n) \
    X(smith_series, series_y, n) \
    X(smith_series, series_f, n)

#define DECLARE_ARRAY(type, name, count) type *name;

typedef struct {
    STEP_ARRAYS(DECLARE_ARRAY, 0)
    step_memory memory;
    smith_system system;
} step_work;

#define EACH_STATE(i, w) for (size_t i = 0; (i) < SIZE(w); (i)++)
#define EACH_ENTRY(e, w) for (size_t e = 0; (e) < ENTRIES(w); (e)++)
#define SIZE(w) ((w)->system.size)
#define ENTRIES(w) (SIZE(w) * SIZE(w))
#define ENTRY_ROW(w, e) ((e) / SIZE(w))
#define ENTRY_COLUMN(w, e) ((e) % SIZE(w))
#define HAS_MASS(w) ((w)->system.mass != NULL)
#define MASS_ENTRIES(w) ENTRIES(w)
#define MASS_ROW(w, e) ENTRY_ROW(w, e)
#define MASS_COLUMN(w, e) ENTRY_COLUMN(w, e)
#define MASS(w, e) ((w)->system.mass[e])

static smith_status callback_status(int code)
{
    if (code == 0)
        return SMITH_OK;
    return code > 0 ? SMITH_NOT_FINITE : SMITH_STOPPED;
}

static void system_hold(smith_stepper *s)
{
    (void)s;
}

/* series_f from series_y. */
static smith_status system_series(const step_work *w, smith_series t)
{
    return callback_status(w->system.series(t, w->series_y, w->series_f, w->system.data));
}

static smith_status system_point(const step_work *w, smith_real t, const smith_real *y,
                                 smith_real *f)
{
    if (w->system.rhs != NULL)
        return callback_status(w->system.rhs(t, y, f, w->system.data));
    for (size_t i = 0; i < SIZE(w); i++)
        w->series_y[i] = (smith_series){1, {y[i]}};
    const smith_status status = system_series(w, (smith_series){1, {t}});
    for (size_t i = 0; i < SIZE(w); i++)
        f[i] = w->series_f[i].c[0];
    return status;
}

/* F from u, into the residual. */
static smith_status system_block(const step_work *w, const smith_block *times)
{
    smith_status status = SMITH_OK;
    for (int lane = 0; status == SMITH_OK && lane < UNKNOWNS; lane++) {
        if (smith_level[lane] > 0)
            continue;
        if (SMITH_JET_DEPTH == 1) {
            for (size_t i = 0; i < SIZE(w); i++)
                w->point[i] = smith_lane(&w->u[i], lane);
            status = system_point(w, smith_lane(times, lane), w->point, w->f);
            for (size_t i = 0; i < SIZE(w); i++)
                smith_lanes(&w->residual[i])[lane] = w->f[i];
        } else {
            const smith_series t = smith_jet_read(times, lane);
            for (size_t i = 0; i < SIZE(w); i++)
                w->series_y[i] = smith_jet_read(&w->u[i], lane);
            status = system_series(w, t);
            for (size_t i = 0; i < SIZE(w); i++)
                smith_jet_write(&w->residual[i], lane, &w->series_f[i], t.terms);
        }
    }
    return status;
}

/* Column j, exactly, as the first Taylor coefficient along y_j. */
static smith_status column_by_series(const step_work *w, smith_real t, size_t j)
{
    for (size_t i = 0; i < SIZE(w); i++)
        w->series_y[i] = (smith_series){2, {w->point[i], i == j ? 1 : 0}};
    const smith_status status = system_series(w, (smith_series){2, {t}});
    for (size_t i = 0; i < SIZE(w); i++)
        w->jacobian[i * SIZE(w) + j] = w->series_f[i].c[1];
    return status;
}

/* The nudge keeps the sign of y_j, and grows with its size, its motion and its past. */
static smith_status column_by_difference(const step_work *w, smith_real t, size_t j)
{
    const smith_real kept = w->point[j];
    smith_real size = fabs(kept) + fabs(smith_lane(&w->z[j], LAST_LANE));
    size = smith_larger(size, w->peak[j] * sqrt(SMITH_EPSILON));
    w->point[j] += copysign(sqrt(SMITH_EPSILON) * (size > SMITH_TINY ? size : 1), kept);
    const smith_real nudge = w->point[j] - kept;
    const smith_status status = system_point(w, t, w->point, w->nudged_f);
    w->point[j] = kept;
    for (size_t i = 0; i < SIZE(w); i++)
        w->jacobian[i * SIZE(w) + j] = (w->nudged_f[i] - w->f[i]) / nudge;
    return status;
}

/* The Jacobian at `point`. */
static smith_status system_jacobian(const step_work *w, smith_real t, smith_statistics *statistics)
{
    if (w->system.jacobian != NULL) {
        memset(w->jacobian, 0, ENTRIES(w) * sizeof *w->jacobian);
        return callback_status(w->system.jacobian(t, w->point, w->jacobian, w->system.data));
    }
    const bool exact = w->system.series != NULL;
    smith_status status = exact ? SMITH_OK : system_point(w, t, w->point, w->f);
    for (size_t j = 0; status == SMITH_OK && j < SIZE(w); j++)
        status = exact ? column_by_series(w, t, j) : column_by_difference(w, t, j);
    statistics->evaluations += (long)SIZE(w) + !exact;
    return status;
}

/* ---- Newton's method ---- */

enum { NODES = 3, MAX_FIXED_ITERATIONS = 100 };

/* The step on trial. */
typedef struct {
    smith_block times; /* the Taylor coefficients of t at the nodes */
    smith_real h;
} step_span;

/* Turns J into -h J. An entry that is not finite is dropped: it costs iterations, not accuracy. */
static bool scale_jacobian(step_work *w, smith_real h)
{
    smith_real total = 0;
    EACH_ENTRY (e, w) {
        const smith_real entry = -h * w->jacobian[e];
        w->jacobian[e] = isfinite(entry) ? entry : 0;
        total = smith_larger(total, fabs(w->jacobian[e]));
    }
    return 16 * total < 1 / SMITH_TINY;
}

/* Factors shift - h J, with J taken at one node of the present guess. */
static smith_status factor_shifted(smith_stepper *s, const step_span *span)
{
    step_work *w = s->work;
    const size_t n = SIZE(w);
    for (size_t i = 0; i < n; i++)
        w->point[i] = smith_lane(&w->u[i], MIDDLE_LANE);
    const smith_status status =
        system_jacobian(w, smith_lane(&span->times, MIDDLE_LANE), &s->statistics);
    s->statistics.jacobians++;
    if (status != SMITH_OK)
        return status;
    if (!scale_jacobian(w, span->h))
        return SMITH_SINGULAR;
    s->statistics.factorisations++;
    /* Unused lanes get a shift too, so that they stay finite. */
    smith_block shift = smith_vload(SHIFT);
    for (int l = 2 * SHIFTS; l < SMITH_LANES; l++)
        smith_lanes(&shift)[l] = SHIFT[0].lane[l % 2];
    memset(w->dense, 0, n * n * sizeof *w->dense);
    EACH_ENTRY (e, w)
        w->dense[ENTRY_ROW(w, e) * n + ENTRY_COLUMN(w, e)] = smith_creal(w->jacobian[e]);
    for (size_t e = 0; HAS_MASS(w) && e < MASS_ENTRIES(w); e++) {
        smith_block *entry = &w->dense[MASS_ROW(w, e) * n + MASS_COLUMN(w, e)];
        *entry = smith_vadd(*entry, smith_vscale(MASS(w, e), shift));
    }
    for (size_t i = 0; !HAS_MASS(w) && i < n; i++)
        w->dense[i * n + i] = smith_vadd(w->dense[i * n + i], shift);
    return smith_dense_factor(w->dense, w->pivots, n) ? SMITH_OK : SMITH_SINGULAR;
}

/* Solves the factored systems, in the residual. */
static void solve_shifted(step_work *w)
{
    smith_dense_solve(w->dense, w->pivots, SIZE(w), w->residual);
}

/* Rounding in the other states blurs an algebraic unknown however short the step is, so no finer
 * tolerance can be asked of it. The lanes try the equations' errors with different signs. */
static void estimate_blur(step_work *w)
{
    static const smith_real MARGIN = 256 * SMITH_EPSILON;
    memset(w->blur, 0, SIZE(w) * sizeof *w->blur);
    EACH_ENTRY (e, w)
        w->blur[ENTRY_ROW(w, e)] += fabs(w->jacobian[e] * w->point[ENTRY_COLUMN(w, e)]);
    EACH_STATE (i, w)
        for (int l = 0; l < SMITH_LANES; l++)
            smith_lanes(&w->residual[i])[l] = (i >> l % 4) % 2 == 0 ? w->blur[i] : -w->blur[i];
    solve_shifted(w);
    EACH_STATE (i, w) {
        smith_real sum = 0;
        for (int l = 0; l < SMITH_LANES; l++)
            sum += fabs(smith_lane(&w->residual[i], l));
        w->blur[i] = isfinite(sum) ? MARGIN * sum / SMITH_LANES : 0;
    }
}

static smith_status factor_at(smith_stepper *s, const step_span *span)
{
    const smith_status status = factor_shifted(s, span);
    step_work *w = s->work;
    if (status == SMITH_OK && HAS_MASS(w))
        estimate_blur(w);
    return status;
}

/* The reciprocal of the error allowed in a state that moves to this value. */
SMITH_INLINE smith_real error_weight(const step_work *w, const smith_tolerance *tolerance, size_t i,
                                     smith_real to)
{
    const smith_real allowed = smith_allowed(tolerance, i, smith_larger(fabs(w->y[i]), fabs(to)));
    if (HAS_MASS(w))
        return 1 / smith_larger(allowed, w->blur[i]);
    return 1 / allowed;
}

/* Takes M times the slopes from the residual. */
SMITH_INLINE void subtract_slope(step_work *w)
{
    for (size_t e = 0; HAS_MASS(w) && e < MASS_ENTRIES(w); e++) {
        smith_block *row = &w->residual[MASS_ROW(w, e)];
        *row = smith_vsub(*row, smith_vscale(MASS(w, e), w->slopes[MASS_COLUMN(w, e)]));
    }
    for (size_t i = 0; !HAS_MASS(w) && i < SIZE(w); i++)
        w->residual[i] = smith_vsub(w->residual[i], w->slopes[i]);
}

/* One iteration. It leaves the correction in the residual, and gives its weighted size. */
static smith_status iterate(smith_stepper *s, const step_span *span,
                            const smith_tolerance *tolerance, smith_real *size)
{
    step_work *w = s->work;
    const smith_status status = system_block(w, &span->times);
    s->statistics.evaluations += NODES;
    s->statistics.iterations++;
    if (status != SMITH_OK)
        return status;
    /* The residual is formed before T is applied, so T's conditioning costs no accuracy. */
    EACH_STATE (i, w) {
        w->slopes[i] = smith_vcombine(smith_vapply(DERIVATIVE, UNKNOWNS, &w->z[i]),
                                      DERIVATIVE_KNOWN, KNOWN, &w->k[i]);
        w->residual[i] = smith_vscale(span->h, w->residual[i]);
    }
    subtract_slope(w);
    EACH_STATE (i, w)
        w->residual[i] = smith_vapply(TO_SHIFTED, UNKNOWNS, &w->residual[i]);
    solve_shifted(w);
    smith_block squares = smith_vsplat(0);
    EACH_STATE (i, w) {
        const smith_block correction = smith_vapply(FROM_SHIFTED, 2 * SHIFTS, &w->residual[i]);
        w->residual[i] = correction;
        w->z[i] = smith_vadd(w->z[i], correction);
        w->u[i] = smith_voffset(w->y[i], w->z[i]);
        const smith_real weight = error_weight(w, tolerance, i, smith_lane(&w->u[i], LAST_LANE));
        const smith_block weighted = smith_vscale(weight, correction);
        squares = smith_vadd(squares, smith_vtimes(weighted, weighted));
    }
    *size = sqrt(smith_vtotal(smith_vtimes(squares, smith_vload(INFLUENCE))) / (smith_real)SIZE(w));
    return isnan(*size) ? SMITH_NOT_FINITE : SMITH_OK;
}

static smith_status solve_to_tolerance(smith_stepper *s, const step_span *span,
                                       const smith_tolerance *tolerance, smith_real *contraction)
{
    smith_newton newton = smith_newton_start(s->method, tolerance);
    smith_status status = factor_at(s, span);
    smith_verdict verdict = SMITH_ITERATE;
    while (status == SMITH_OK && verdict == SMITH_ITERATE) {
        smith_real size = 0;
        status = iterate(s, span, tolerance, &size);
        verdict = smith_newton_judge(&newton, size);
    }
    *contraction = newton.rate;
    return status == SMITH_OK && verdict == SMITH_GIVE_UP ? SMITH_NO_CONVERGENCE : status;
}

/* Whether every correction is lost in the rounding of its own state, or of those that drive it. */
static bool is_rounding_noise(step_work *w)
{
    EACH_STATE (i, w)
        w->f[i] = smith_larger(w->peak[i], fabs(smith_lane(&w->u[i], LAST_LANE)));
    memcpy(w->point, w->f, SIZE(w) * sizeof *w->f);
    EACH_ENTRY (e, w)
        w->f[ENTRY_ROW(w, e)] +=
            smith_smaller(fabs(w->jacobian[e]), 1) * w->point[ENTRY_COLUMN(w, e)];
    EACH_STATE (i, w)
        if (!(fabs(smith_lane(&w->residual[i], LAST_LANE)) <=
              1024 * AMPLIFICATION * SMITH_EPSILON * w->f[i]))
            return false;
    return true;
}

/* A fixed step cannot be shortened, so this persists, and takes a new Jacobian when it is slow. */
static smith_status solve_to_rounding(smith_stepper *s, const step_span *span)
{
    const smith_tolerance rounding = {.relative = SMITH_EPSILON,
                                      .absolute = SMITH_TINY * SMITH_TINY};
    smith_status status = factor_at(s, span);
    smith_real size = (smith_real)INFINITY;
    for (int count = 0; status == SMITH_OK && count < MAX_FIXED_ITERATIONS; count++) {
        const smith_real last_size = size;
        status = iterate(s, span, &rounding, &size);
        if (status != SMITH_OK || size <= 1 ||
            (count > 0 && size >= last_size && is_rounding_noise(s->work)))
            return status;
        if (4 * size > last_size && size * sqrt(SMITH_EPSILON) > 1)
            status = factor_at(s, span);
    }
    if (status != SMITH_OK)
        return status;
    return is_rounding_noise(s->work) ? SMITH_OK : SMITH_NO_CONVERGENCE;
}

/* ---- The start of a step ---- */

static bool is_finite_state(const smith_stepper *s)
{
    for (size_t i = 0; i < s->size; i++)
        if (!isfinite(s->y[i]))
            return false;
    return isfinite(s->t);
}

static smith_status evaluate_start(void *stepper, const smith_real *y, smith_real *f,
                                   smith_real *matrix)
{
    smith_stepper *s = stepper;
    step_work *w = s->work;
    smith_status status = system_point(w, s->t, y, f);
    s->statistics.evaluations++;
    if (status != SMITH_OK || matrix == NULL)
        return status;
    memcpy(w->point, y, SIZE(w) * sizeof *y);
    status = system_jacobian(w, s->t, &s->statistics);
    s->statistics.jacobians++;
    EACH_ENTRY (e, w) /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): the size is not 0 */
        matrix[ENTRY_ROW(w, e) * SIZE(w) + ENTRY_COLUMN(w, e)] = w->jacobian[e];
    return status;
}

/* A block has at least four lanes, so two idle arrays give the room that this needs. */
static smith_status solve_algebraic(smith_stepper *s)
{
    step_work *w = s->work;
    const smith_algebraic start = {SIZE(w), evaluate_start, s, smith_lanes(w->dense),
                                   smith_lanes(w->u)};
    memset(start.matrices, 0, SIZE(w) * SIZE(w) * sizeof *start.matrices);
    for (size_t e = 0; e < MASS_ENTRIES(w); e++)
        start.matrices[MASS_ROW(w, e) * SIZE(w) + MASS_COLUMN(w, e)] = MASS(w, e);
    return smith_make_consistent(&start, w->y, w->slope);
}

/* The algebraic unknowns may move to other branches, and must then be found again. */
static smith_status make_consistent(smith_stepper *s)
{
    enum { MAX_ROUNDS = 16 };
    for (int rounds = 0; rounds < MAX_ROUNDS; rounds++) {
        const smith_status status = solve_algebraic(s);
        if (status != SMITH_OK || !smith_has_left_branch(s))
            return status;
        system_hold(s);
    }
    return SMITH_INCONSISTENT;
}

static smith_status restart_steps(smith_stepper *s)
{
    step_work *w = s->work;
    if (!is_finite_state(s))
        return SMITH_BAD_ARGUMENT;
    w->memory.unit = 0;
    memset(w->z, 0, SIZE(w) * sizeof *w->z);
    system_hold(s);
    smith_status status = system_point(w, s->t, w->y, w->slope);
    s->statistics.evaluations++;
    if (status == SMITH_OK && HAS_MASS(w))
        status = make_consistent(s);
    for (size_t i = 0; status == SMITH_OK && i < SIZE(w); i++) {
        w->peak[i] = smith_larger(w->peak[i], fabs(w->y[i]));
        if (!isfinite(w->slope[i]))
            status = SMITH_NOT_FINITE;
    }
    return status;
}

/* k from the equation itself: each coefficient of f gives the next of u. */
static smith_status expand_start(smith_stepper *s, smith_real h)
{
    step_work *w = s->work;
    smith_status status = SMITH_OK;
    if (w->memory.unit != 0) {
        status = system_point(w, s->t, w->y, w->slope);
        s->statistics.evaluations++;
    }
    EACH_STATE (i, w) {
        w->k[i] = smith_vsplat(0);
        smith_lanes(&w->k[i])[0] = h * w->slope[i];
    }
    return status;
}

/* k from the last step's polynomial, which unlike the equation does not magnify stiff errors. */
static void carry_start(step_work *w, smith_real h)
{
    const smith_real ratio = h / w->memory.unit;
    smith_row powers = {{ratio}};
    SMITH_UNROLL for (int l = 1; l < SMITH_LANES; l++)
        powers.lane[l] = l < CARRIED_TERMS ? powers.lane[l - 1] * ratio : 0;
    EACH_STATE (i, w)
        w->k[i] = smith_vtimes(w->ending[i], smith_vload(&powers));
}

static void guess_unknowns(step_work *w, bool extrapolate)
{
    EACH_STATE (i, w) {
        w->z[i] = extrapolate ? smith_vapply(MONOMIAL, GUESS_TERMS, &w->k[i]) : smith_vsplat(0);
        w->u[i] = smith_voffset(w->y[i], w->z[i]);
    }
}

/* ---- The step ---- */

/* The defects u' - h f at the check point and at 0 go through one factored matrix, as the real and
 * imaginary part, so that they stay bounded for stiff components. The first sees the error of the
 * dense output, stiff or not; the second sees a change in f before the first node. */
static smith_status estimate_error(smith_stepper *s, smith_real h,
                                   const smith_tolerance *tolerance, smith_real *error)
{
    step_work *w = s->work;
    EACH_STATE (i, w)
        w->point[i] = w->y[i] + smith_lane(&w->probe[i], CHECK_VALUE);
    const smith_status status = system_point(w, s->t + CHECK_POINT * h, w->point, w->f);
    s->statistics.evaluations++;
    if (status != SMITH_OK)
        return status;
    EACH_STATE (i, w) {
        const smith_real at_check = smith_lane(&w->probe[i], CHECK_SLOPE);
        const smith_real at_start = smith_lane(&w->probe[i], START_SLOPE) - smith_lane(&w->k[i], 0);
        w->slopes[i] = smith_vadd(smith_vscale(at_check, smith_cconstant(CHECK_GAIN, 0)),
                                  smith_vscale(at_start, smith_cconstant(0, START_GAIN)));
        w->residual[i] = smith_vscale(h * w->f[i], smith_cconstant(CHECK_GAIN, 0));
    }
    subtract_slope(w);
    if (UNKNOWNS > 0)
        solve_shifted(w);
    smith_block squares = smith_vsplat(0);
    EACH_STATE (i, w) {
        const smith_real weight = error_weight(w, tolerance, i, w->y_end[i]);
        const smith_block weighted = smith_vscale(weight, w->residual[i]);
        squares = smith_vadd(squares, smith_vtimes(weighted, weighted));
    }
    *error = sqrt((smith_lane(&squares, 0) + smith_lane(&squares, 1)) / (smith_real)SIZE(w));
    return isnan(*error) ? SMITH_NOT_FINITE : SMITH_OK;
}

static smith_status solve_unknowns(smith_stepper *s, const step_span *span,
                                   const smith_tolerance *tolerance, smith_trial *trial)
{
    step_work *w = s->work;
    const bool extrapolate = w->memory.unit != 0;
    guess_unknowns(w, extrapolate);
    if (tolerance != NULL)
        return solve_to_tolerance(s, span, tolerance, &trial->contraction);
    const smith_status status = solve_to_rounding(s, span);
    if (status == SMITH_OK || status == SMITH_STOPPED || !extrapolate)
        return status;
    guess_unknowns(w, false);
    return solve_to_rounding(s, span);
}

static smith_status attempt_step(smith_stepper *s, smith_real t_next,
                                 const smith_tolerance *tolerance, smith_trial *trial)
{
    step_work *w = s->work;
    const smith_real h = t_next - s->t;
    /* Measured from the end, no node can round to a time past it. */
    const step_span span = {smith_voffset(t_next, smith_vscale(h, smith_vload(FROM_END))), h};
    smith_status status = SMITH_OK;
    *trial = (smith_trial){.end = w->y_end};
    if (CARRIES_START && w->memory.unit != 0)
        carry_start(w, h);
    else
        status = expand_start(s, h);
    if (status == SMITH_OK && UNKNOWNS > 0)
        status = solve_unknowns(s, &span, tolerance, trial);
    if (status != SMITH_OK)
        return status;
    EACH_STATE (i, w) {
        w->probe[i] = smith_vcombine(smith_vapply(PROBE, UNKNOWNS, &w->z[i]), PROBE_KNOWN, KNOWN,
                                     &w->k[i]);
        w->y_end[i] = w->y[i] + smith_lane(&w->probe[i], END_VALUE);
        if (!isfinite(w->y_end[i]))
            return SMITH_NOT_FINITE;
    }
    return tolerance != NULL ? estimate_error(s, h, tolerance, &trial->error) : SMITH_OK;
}

static void accept_step(smith_stepper *s, smith_real t_next)
{
    step_work *w = s->work;
    EACH_STATE (i, w) {
        w->ending[i] = smith_vcombine(smith_vapply(ENDING, UNKNOWNS, &w->z[i]), ENDING_KNOWN, KNOWN,
                                      &w->k[i]);
        w->taken_z[i] = w->z[i];
        w->taken_k[i] = w->k[i];
        w->y_before[i] = w->y[i];
        w->y[i] = w->y_end[i];
        w->peak[i] = smith_larger(w->peak[i], fabs(w->y[i]));
    }
    w->memory.unit = t_next - s->t;
    w->memory.taken_step = w->memory.unit;
}

static void interpolate_step(const smith_stepper *s, smith_real t, smith_real *y)
{
    const step_work *w = s->work;
    const smith_real x = (t - s->t_before) / w->memory.taken_step;
    smith_real weight[CONDITIONS] = {0}, chebyshev = 1, previous = 2 * x - 1;
    for (int degree = 0; degree < CONDITIONS; degree++) {
        for (int j = 0; j < CONDITIONS; j++)
            weight[j] += DENSE[j].coefficient[degree] * chebyshev;
        const smith_real next = 2 * (2 * x - 1) * chebyshev - previous;
        previous = chebyshev;
        chebyshev = next;
    }
    EACH_STATE (i, w) {
        smith_real sum = 0;
        for (int j = 0; j < KNOWN; j++)
            sum += weight[j] * smith_lane(&w->taken_k[i], j);
        for (int j = 0; j < UNKNOWNS; j++)
            sum += weight[KNOWN + j] * smith_lane(&w->taken_z[i], j);
        y[i] = w->y_before[i] + x * sum;
    }
}

static const smith_method METHOD = {
    .scheme = "hermite:s=3,p=2",
    .order = ORDER,
    .error_power = CONDITIONS + 1,
    .lanes = SMITH_WIDTH,
    .rounding = 2048 * SMITH_EPSILON,
    .restart = restart_steps,
    .attempt = attempt_step,
    .accept = accept_step,
    .interpolate = interpolate_step,
};

/* No block is more strictly aligned, and nor is a pointer. */
enum { WORK_ALIGNMENT = 64 };

static unsigned char *aligned_up(unsigned char *address)
{
    return address + (WORK_ALIGNMENT - (uintptr_t)address % WORK_ALIGNMENT) % WORK_ALIGNMENT;
}

static void start_work(smith_stepper *s, step_work *w, size_t n, smith_real t)
{
    w->memory = (step_memory){0};
    memset(w->residual, 0, n * sizeof *w->residual);
    memset(w->peak, 0, n * sizeof *w->peak);
    *s = (smith_stepper){.method = &METHOD, .size = n, .t = t, .y = w->y, .t_before = t,
                         .slope = w->slope, .scratch = w->scratch, .work = w};
}

/* Each array is rounded up, so that the next is aligned. */
#define ARRAY_BYTES(type, count) ((sizeof(type) * (count) / WORK_ALIGNMENT + 1) * WORK_ALIGNMENT)
/* NOLINTNEXTLINE(bugprone-macro-parentheses): it continues a sum */
#define ADD_ARRAY_BYTES(type, name, count) +ARRAY_BYTES(type, count)
#define WORKSPACE_BYTES(n) \
    (sizeof(step_work) + 2 * (size_t)WORK_ALIGNMENT STEP_ARRAYS(ADD_ARRAY_BYTES, n))

#define PLACE_ARRAY(type, name, count) \
    w->name = (type *)(void *)next; \
    next += ARRAY_BYTES(type, count);

static step_work *lay_out(void *workspace, size_t n)
{
    step_work *w = (step_work *)(void *)aligned_up(workspace);
    unsigned char *next = aligned_up((unsigned char *)(w + 1));
    STEP_ARRAYS(PLACE_ARRAY, n)
    (void)next;
    return w;
}

size_t hermite_s3_p2_workspace_size(size_t size)
{
    /* No array grows faster than the square of the size. */
    if (size == 0 || SIZE_MAX / size / size < WORKSPACE_BYTES((size_t)1))
        return 0;
    return WORKSPACE_BYTES(size);
}

smith_status hermite_s3_p2_init(
    smith_stepper *s, void *workspace, size_t bytes, const smith_system *system, smith_real t,
    const smith_real *y)
{
    if (s == NULL || workspace == NULL || system == NULL || y == NULL)
        return SMITH_BAD_ARGUMENT;
    const size_t needed = hermite_s3_p2_workspace_size(system->size);
    const bool has_f = system->series != NULL;
    if (needed == 0 || !has_f || system->reduce != NULL)
        return SMITH_BAD_ARGUMENT;
    if (bytes < needed)
        return SMITH_SMALL_WORKSPACE;
    step_work *w = lay_out(workspace, system->size);
    start_work(s, w, system->size, t);
    w->system = *system;
    memmove(s->y, y, s->size * sizeof *y);
    return is_finite_state(s) ? SMITH_OK : SMITH_BAD_ARGUMENT;
}
