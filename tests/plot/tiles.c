/* Laying an interface flat. */
#include <stdlib.h>

#include "plot/tiles.h"
#include "support/check.h"

enum { LONG = 13, SHORT = 5, CONTACTS = LONG * SHORT };

static struct contact contacts[CONTACTS];
static struct spot centres[CONTACTS];
static struct tile tiles[CONTACTS];

/* Node i of a grid of cells with that area; those on its edge have less. */
static double tributary(int i, double cell)
{
    return cell * (i % LONG % (LONG - 1) ? 1 : 0.5) * (i / LONG % (SHORT - 1) ? 1 : 0.5);
}

static double tile_area(int i)
{
    double sum = 0;
    for (int k = 0; k < tiles[i].count; k++) {
        const struct spot next = tiles[i].corners[(k + 1) % tiles[i].count];
        sum += (tiles[i].corners[k].x - next.x) * (tiles[i].corners[k].y + next.y) / 2;
    }
    return sum;
}

static struct flat_view lay(int count)
{
    const struct interface interface = {"", count, contacts};
    struct flat_view view = {.centres = centres, .tiles = tiles};
    flatten(&interface, &view);
    lay_tiles(&interface, &view);
    return view;
}

static void a_slanted_grid_is_drawn_to_scale(void **state)
{
    (void)state;
    for (int i = 0; i < CONTACTS; i++) {
        const div_t at = div(i, LONG);
        contacts[i] = (struct contact){.position = {{1.2 * at.rem, 7 + at.quot, 1.6 * at.rem}},
                                       .normal = {{0.8, 0, -0.6}},
                                       .area = tributary(i, 2)};
    }
    const struct flat_view view = lay(CONTACTS);
    assert_near(view.high.x - view.low.x, 24, 1e-6);
    assert_near(view.high.y - view.low.y, 4, 1e-6);
    assert_string_equal(view.directions[1], " along y");
    for (int i = 0; i < CONTACTS; i++)
        assert_near(tile_area(i), contacts[i].area, 1e-6);
}

static void a_shaft_and_a_bore_are_unrolled(void **state)
{
    (void)state;
    for (int sign = -1; sign <= 1; sign += 2) {
        for (int i = 0; i < CONTACTS; i++) {
            const div_t at = div(i, LONG);
            const struct xyz radial = {{0, cos(0.4 * at.rem), sin(0.4 * at.rem)}};
            contacts[i] =
                (struct contact){.position = xyz_add((struct xyz){{at.quot, 5, 6}}, 3, radial),
                                 .normal = xyz_add((struct xyz){{0}}, sign, radial),
                                 .area = tributary(i, 1.2)};
        }
        const struct flat_view view = lay(CONTACTS);
        assert_string_equal(view.directions[0], " unrolled");
        assert_string_equal(view.directions[1], " along x");
        assert_near(view.high.x - view.low.x, 14.4, 1e-6);
        for (int i = 0; i < CONTACTS; i++)
            assert_near(tile_area(i), contacts[i].area, 1e-6);
    }
}

static void contacts_along_a_line_are_squares(void **state)
{
    (void)state;
    for (int count = 1; count <= 3; count++) {
        contacts[count - 1] =
            (struct contact){.position = {{3 * count, count, 0}}, .normal = {{0, 0, 1}}, .area = 2};
        lay(count);
        for (int i = 0; i < count; i++)
            assert_near(tile_area(i), 2, 1e-12);
    }
}

/* Two rings of nodes, at the radii 5 and 6. */
static void a_hole_stays_empty(void **state)
{
    (void)state;
    enum { ROUND = 32 };
    for (int i = 0; i < 2 * ROUND; i++) {
        const double radius = i < ROUND ? 5 : 6;
        const double angle = 2 * PI * i / ROUND;
        contacts[i] = (struct contact){.position = {{radius * cos(angle), radius * sin(angle), 0}},
                                       .normal = {{0, 0, 1}},
                                       .area = PI * radius / ROUND};
    }
    lay(2 * ROUND);
    for (int i = 0; i < 2 * ROUND; i++) {
        assert_true(tile_area(i) > 0.8 * contacts[i].area);
        for (int k = 0; k < tiles[i].count; k++)
            assert_true(hypot(tiles[i].corners[k].x, tiles[i].corners[k].y) > 4.4);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_slanted_grid_is_drawn_to_scale),
        cmocka_unit_test(a_shaft_and_a_bore_are_unrolled),
        cmocka_unit_test(contacts_along_a_line_are_squares),
        cmocka_unit_test(a_hole_stays_empty),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
