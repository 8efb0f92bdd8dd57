/* Sliders with fixed limits, at rest and in time. The states are their springs' stretches. */
#include "base/bounds.h"
#include "base/maths.h"
#include "element/sliders.h"

static void evaluate(const struct law *law, const double *strain, double *force, double *slope)
{
    const struct sliders *bank = law->context;
    double stuck = 0;
    *force = 0;
    for (int i = 0; i < bank->count; i++) {
        *force += bank->stiffness[i] * clamp(*strain, -bank->reach[i], bank->reach[i]);
        stuck += fabs(*strain) < bank->reach[i] ? bank->stiffness[i] : 0;
    }
    if (slope)
        *slope = stuck;
}

static void hold(const struct law *law, const double *strain, double *slope)
{
    const struct sliders *bank = law->context;
    (void)strain;
    *slope = 0;
    for (int i = 0; i < bank->count; i++)
        *slope += bank->stiffness[i];
}

static void start(const struct law *law, const double *strain, double *state)
{
    const struct sliders *bank = law->context;
    for (int i = 0; i < bank->count; i++)
        state[i] = clamp(*strain, -bank->reach[i], bank->reach[i]);
}

static enum grip step(const struct law *law, struct moment from, struct moment to, double time,
                      double *state, double *force)
{
    const struct sliders *bank = law->context;
    const double change = *to.strain - *from.strain;
    double sum = 0;
    (void)time;
    for (int i = 0; i < bank->count; i++) {
        const double stretch = state[i] + change;
        const double reach = bank->reach[i];
        state[i] = stretch > reach ? reach : stretch < -reach ? -reach : stretch;
        sum += bank->stiffness[i] * state[i];
    }
    *force = sum;
    return fabs(state[bank->count - 1]) < bank->reach[bank->count - 1] ? GRIP_STUCK : GRIP_SLIPPING;
}

static bool is_odd_about(const struct law *law, const double *origin)
{
    (void)law;
    return *origin == 0;
}

/* By Masing's rule the first loading fixes every loop. Its kinks move out by give·σ, and its slopes
 * K become K / (1 + give·K). */
struct sliders bank_soften(const struct sliders *bank, double give, double *room)
{
    const struct sliders soft = {bank->count, room, room + bank->count, .contacts = 0};
    double stuck = 0;
    for (int i = bank->count; i-- > 0;) {
        soft.stiffness[i] =
            bank->stiffness[i] / ((1 + give * stuck) * (1 + give * (stuck + bank->stiffness[i])));
        stuck += bank->stiffness[i];
        soft.reach[i] = (1 + give * stuck) * bank->reach[i];
    }
    double slipping = 0;
    for (int i = 0; i < bank->count; i++) {
        soft.reach[i] += give * slipping;
        slipping += bank->stiffness[i] * bank->reach[i];
    }
    return soft;
}

/* A slider's loop is closed after one lap. */
void bank_loop_strain(const struct cycle_setting *setting, const struct spring *spring, int size,
                      const double *w, double *z)
{
    const double give = cycle_give(setting, spring);
    const double preload = give * setting->springs->preforce[spring->port];
    const double origin = setting->springs->origin[spring->port] + preload;
    double room[2 * MAX_STATES];
    const struct sliders soft = bank_soften(spring->law->context, give, room);
    for (int n = 0; n < size; n++)
        z[n] = w[n] + preload;
    for (int i = 0; i < soft.count; i++) {
        const double reach = soft.reach[i];
        double position = -clamp(origin, -reach, reach);
        for (int n = -size; n < size; n++) {
            const double strain = w[n < 0 ? n + size : n];
            position = clamp(position, strain - reach, strain + reach);
            if (n >= 0)
                z[n] -= give * soft.stiffness[i] * (strain - position);
        }
    }
}

struct sliders *bank_new(struct law *law, int count, struct pool *pool)
{
    const struct sliders bank = {count, TAKE(pool, double, count), TAKE(pool, double, count),
                                 .contacts = 0};
    law->evaluate = evaluate;
    law->cycle = &slider_cycle;
    law->is_odd_about = is_odd_about;
    law->states = count;
    law->start = start;
    law->step = step;
    law->hold = hold;
    law->timeless = law->rises = law->monotone = true;
    law->context = pool_copy(pool, &bank, 1, sizeof bank);
    return pool->failed ? NULL : law->context;
}
