#include "balance/nodes.h"

#include "base/maths.h"

/* Gauss's rule needs π/2 nodes for each wave of the highest product, and a few besides. With a
 * tenth more it holds that product to three digits, and those of lower harmonics to many. */
static const double NODES_A_RADIAN = 0.56;
static const double SPARE_NODES = 3.5;

static void make_rule(int count, struct node *nodes)
{
    for (int i = 0; i < count; i++) {
        double x = cos(PI * (i + 0.75) / (count + 0.5));
        double slope = 1;
        for (int pass = 0; pass < 5; pass++) {
            double lower = 1;
            double value = x;
            for (int n = 2; n <= count; n++) {
                const double next = ((2 * n - 1) * x * value - (n - 1) * lower) / n;
                lower = value;
                value = next;
            }
            slope = count * (x * value - lower) / (x * x - 1);
            x -= value / slope;
        }
        nodes[i] = (struct node){x, 2 / ((1 - x * x) * slope * slope)};
    }
}

/* A long span is cut into equal panels. */
static int cover(struct change from, double to, int top, struct gauss_rules *rules,
                 struct node *nodes)
{
    const double needed = NODES_A_RADIAN * top * (to - from.angle);
    const int panels = 1 + (int)(needed / (LONGEST_RULE - 1 - SPARE_NODES));
    /* A contact far shorter than a wave needs one node. */
    const double spare = fmin(SPARE_NODES, 1 + 5 * sqrt(needed));
    const int count = (int)(needed / panels + spare + 0.5);
    if (!nodes)
        return panels * count;
    struct node *rule = rules->nodes[count];
    if (rule->strength == 0)
        make_rule(count, rule);
    const double half = (to - from.angle) / (2 * panels);
    for (int p = 0; p < panels; p++)
        for (int i = 0; i < count; i++)
            *nodes++ = (struct node){from.angle + half * (2 * p + 1 + rule[i].angle),
                                     half * rule[i].strength * from.slope};
    return panels * count;
}

static void sort_changes(int count, struct change *changes)
{
    for (int i = 2; i < count; i++) {
        const struct change moved = changes[i];
        int at = i;
        for (; at > 1 && changes[at - 1].angle > moved.angle; at--)
            changes[at] = changes[at - 1];
        changes[at] = moved;
    }
}

bool has_nodes(const struct equations *equations)
{
    const struct springs *springs = &equations->structure->springs;
    const struct modal_damping *damping = equations->problem.damping;
    for (int e = 0; e < springs->entries; e++)
        if (equations->force.slopes[e].change_count == 0)
            return false;
    return !springs->many && !(damping && damping->coupled);
}

int place_nodes(const struct equations *equations, const struct spring *spring, int top,
                struct gauss_rules *rules, struct node *nodes)
{
    const struct slope *slope = &equations->force.slopes[spring->entry];
    const struct change *changes = slope->changes;
    const int last = slope->change_count - 1;
    const double range = slope->halved ? PI : 2 * PI;
    /* The slope repeats after its range, unless that ends at a mirror. */
    const bool wraps = last > 0 && (equations->resolution.parts == 2 || !slope->halved);
    int count = 0;
    sort_changes(slope->change_count, slope->changes);
    for (int c = wraps; c <= last; c++) {
        const double to = c < last ? changes[c + 1].angle : range + (wraps ? changes[1].angle : 0);
        const struct change from = {changes[c].angle, changes[c].slope * 2 * PI / range, 0};
        if (from.slope != 0)
            count += cover(from, to, top, rules, nodes ? nodes + count : NULL);
    }
    return count;
}
