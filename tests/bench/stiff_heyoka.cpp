// heyoka, the Taylor integrator of Biscani and Izzo, on the models that are not stiff. It takes
// expressions and not callbacks, so they are restated here; the reference checks them.
#include <heyoka/expression.hpp>
#include <heyoka/kw.hpp>
#include <heyoka/math/pow.hpp>
#include <heyoka/math/sum.hpp>
#include <heyoka/taylor.hpp>

#include <cmath>
#include <map>

extern "C" {
#include "stiff_solver.h"
}

namespace {

using heyoka::expression;
using equations = std::vector<std::pair<expression, expression>>;
using integrator = heyoka::taylor_adaptive<double>;

expression state(int i)
{
    return expression("y" + std::to_string(i));
}

// As heyoka's own models write it: one power is cheaper than our root, product and quotient.
expression inverse_cube(const expression &dx, const expression &dy)
{
    return pow(heyoka::sum({pow(dx, 2.), pow(dy, 2.)}), -1.5);
}

equations arenstorf()
{
    const double moon = 0.012277471, earth = 0.987722529;
    const expression x = state(0), y = state(1), u = state(2), v = state(3);
    const expression a = earth * inverse_cube(x + moon, y), b = moon * inverse_cube(x - earth, y);
    return {{x, u},
            {y, v},
            {u, x + 2. * v - a * (x + moon) - b * (x - earth)},
            {v, y - 2. * u - a * y - b * y}};
}

equations pleiades()
{
    const int stars = 7;
    std::vector<std::vector<expression>> pulls(2 * stars);
    for (int i = 0; i < stars; i++) {
        for (int j = i + 1; j < stars; j++) {
            const expression d[] = {state(j) - state(i), state(stars + j) - state(stars + i)};
            for (int axis = 0; axis < 2; axis++) {
                const expression pull = d[axis] * inverse_cube(d[0], d[1]);
                pulls[axis * stars + i].push_back((j + 1.) * pull);
                pulls[axis * stars + j].push_back(-(i + 1.) * pull);
            }
        }
    }
    equations system;
    for (int i = 0; i < 4 * stars; i++)
        system.emplace_back(state(i), i < 2 * stars ? state(2 * stars + i)
                                                    : heyoka::sum(pulls[i - 2 * stars]));
    return system;
}

struct heyoka_state {
    const stiff_system *system;
    integrator *taylor;
    long steps;
};

// The tolerance sets heyoka's order and nothing else, so each order is compiled once.
void *open_heyoka(const stiff_task *task, fault *why)
{
    static std::map<std::pair<std::string, double>, integrator> compiled;
    const std::string name = task->system->name;
    if (name != "arenstorf" && name != "pleiades") {
        fault_record(why, position{}, "heyoka has no form of %s", name.c_str());
        return nullptr;
    }
    const auto key = std::make_pair(name, std::ceil(1 - std::log(task->rtol) / 2));
    if (!compiled.contains(key))
        compiled.try_emplace(key, name == "pleiades" ? pleiades() : arenstorf(),
                             std::vector<double>(task->system->callbacks.size),
                             heyoka::kw::tol = task->rtol);
    return new heyoka_state{task->system, &compiled.at(key), 0};
}

const char *solve_heyoka(void *opened, double *y)
{
    auto *own = static_cast<heyoka_state *>(opened);
    const size_t size = own->system->callbacks.size;
    std::copy_n(own->system->start, size, own->taylor->get_state_data());
    own->taylor->set_time(own->system->t_start);
    auto outcome = heyoka::taylor_outcome::success;
    for (own->steps = 0; outcome == heyoka::taylor_outcome::success && own->steps < STIFF_MAX_STEPS;
         own->steps++)
        outcome = std::get<0>(own->taylor->step(own->system->t_end - own->taylor->get_time()));
    std::copy_n(own->taylor->get_state_data(), size, y);
    return outcome == heyoka::taylor_outcome::time_limit ? nullptr : "heyoka gave up";
}

void close_heyoka(void *opened, stiff_work *work)
{
    auto *own = static_cast<heyoka_state *>(opened);
    *work = stiff_work{};
    work->steps = own->steps;
    delete own;
}

} // namespace

extern "C" const stiff_solver HEYOKA_SOLVER = {open_heyoka, solve_heyoka, close_heyoka};
