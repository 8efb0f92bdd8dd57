/* Interfaces between two node sets. */
#include "io/blocks.h"
#include "io/reading.h"
#include "model/model.h"

#define FRICTION "law: friction, stiffness: 8, tangent_stiffness: 4, coefficient: 0.5"
#define JOINED(keys) BLOCKS "interfaces: {between: [A, B], " FRICTION keys "}\n"

#define KUHN "0137", "0157", "0237", "0267", "0457", "0467"
#define WEDGE_EDGES "011220344553031425"

/* The wedges show a triangle and then a quadrilateral, and the last brick is collapsed to one. */
static const struct block_cell CELLS[] = {
    {"C3D8I", {"01324576"}, NULL},
    {"C3D20R", {"01324576"}, "011223304556677404152637"},
    {"C3D4", {KUHN}, NULL},
    {"C3D10", {KUHN}, "011220031323"},
    {"C3D6", {"013457", "032476"}, NULL},
    {"C3D15", {"013457", "032476"}, WEDGE_EDGES},
    {"C3D6", {"015237", "054276"}, NULL},
    {"C3D15", {"015237", "054276"}, WEDGE_EDGES},
    {"C3D8", {"01334577", "03224766"}, NULL},
};

static struct xyz level(double u, double v, double w)
{
    return (struct xyz){{3 * u, 2 * v, w}};
}

static const struct xyz SLANT = {{2.0 / 7, 3.0 / 7, 6.0 / 7}};

/* A graded trapezium of area 9. */
static struct xyz slanted(double u, double v, double w)
{
    const struct xyz along = {{3.0 / 7, -6.0 / 7, 2.0 / 7}};
    const struct xyz point = xyz_add((struct xyz){{5, 6, 7}}, 1.5 * u * (1 + u), along);
    return xyz_add(xyz_add(point, v * (2 + u * (1 + u)), xyz_cross(SLANT, along)), w, SLANT);
}

/* Half a shaft of radius 2 and length 1, in its bore. */
static struct xyz curved(double u, double v, double w)
{
    return (struct xyz){{(2 + w) * cos(PI * u), (2 + w) * sin(PI * u), v}};
}

static double total_area(const struct interface *interface)
{
    double sum = 0;
    for (int i = 0; i < interface->count; i++) {
        assert_true(interface->contacts[i].area > 0);
        sum += interface->contacts[i].area;
    }
    return sum;
}

static void every_solid_gives_its_area_normal_and_gap(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT(CELLS); i++) {
        write_blocks(&(struct blocks){&CELLS[i], slanted, .gap = 0.02});
        nnm_model *model =
            model_from(BLOCKS "interfaces: [{between: [A, B], gap: 0.01, " FRICTION "},\n"
                              "  {between: [b, a], law: unilateral, stiffness: 1}]");
        for (int side = 0; side < 2; side++) {
            const struct interface *interface = &model->interfaces[side];
            assert_int_equal(interface->count, mesh_find_set(&model->mesh, "A")->count);
            assert_near(total_area(interface), 9, 1e-12);
            for (int c = 0; c < interface->count; c++) {
                const struct contact *contact = &interface->contacts[c];
                assert_int_equal(contact->nodes[!side] - contact->nodes[side], LAYER);
                assert_near(xyz_dot(contact->normal, SLANT), side ? -1 : 1, 1e-12);
                assert_near(contact->gap, side ? 0.02 : 0.03, 1e-12);
            }
        }
        nnm_model_free(model);
    }
}

/* A cell has the area 1/2. The first two contacts are a corner and the next node on an edge. */
static void a_face_is_shared_among_its_nodes(void **state)
{
    (void)state;
    const double shares[][2] = {{1.0 / 4, 2.0 / 4}, {3.0 / 76, 16.0 / 76}};
    for (size_t i = 0; i < COUNT(shares); i++) {
        write_blocks(&(struct blocks){&CELLS[i], level, .gap = 0});
        nnm_model *model = model_from(JOINED(""));
        for (int c = 0; c < 2; c++)
            assert_near(model->interfaces->contacts[c].area, shares[i][c] / 2, 1e-14);
        nnm_model_free(model);
    }
}

static void a_curved_face_has_radial_normals(void **state)
{
    (void)state;
    write_blocks(&(struct blocks){&CELLS[1], curved, .gap = 0.01});
    nnm_model *model = model_from(JOINED(""));
    assert_relative(total_area(model->interfaces), 2 * PI, 1e-3);
    for (int c = 0; c < model->interfaces->count; c++) {
        const struct contact *contact = &model->interfaces->contacts[c];
        assert_near(xyz_dot(contact->normal, contact->position), 2, 1e-4);
        assert_near(contact->gap, 0.01, 1e-6);
    }
    nnm_model_free(model);
}

/* The force on block B when it is shifted as a whole. */
static struct xyz force_on_b(const nnm_model *model, struct xyz shift)
{
    double u[6 * LAYER] = {0};
    double forces[6 * LAYER] = {0};
    for (int dof = model->dofs / 2; dof < model->dofs; dof++)
        u[dof] = shift.at[model->labels[dof].direction - 1];
    const struct port *port = model->ports;
    for (const struct law *law = model->laws; law < model->laws + model->law_count; law++) {
        double strain[3];
        double force[3];
        for (int p = 0; p < law->width; p++)
            strain[p] = port_strain(port + p, u);
        law->evaluate(law, strain, force, NULL);
        for (int p = 0; p < law->width; p++, port++)
            for (int k = 0; k < port->count; k++)
                forces[port->dofs[k]] -= port->weights[k] * force[p];
    }
    struct xyz sum = {{0}};
    for (int dof = model->dofs / 2; dof < model->dofs; dof++)
        sum.at[model->labels[dof].direction - 1] += forces[dof];
    return sum;
}

static void the_law_acts_per_area(void **state)
{
    (void)state;
    write_blocks(&(struct blocks){&CELLS[3], slanted, .gap = 0.02});
    nnm_model *model = model_from(JOINED(""));
    const struct xyz sideways = xyz_unit(xyz_cross(SLANT, (struct xyz){{1, 2, -1}}));
    const struct xyz pressed = xyz_add((struct xyz){{0}}, -0.12, SLANT);
    assert_near(xyz_length(force_on_b(model, xyz_add(sideways, -0.019, SLANT))), 0, 0);
    const struct xyz stuck = force_on_b(model, xyz_add(pressed, 0.01, sideways));
    assert_near(xyz_dot(stuck, SLANT), 9 * 8 * 0.1, 1e-10);
    assert_near(xyz_dot(stuck, sideways), -9 * 4 * 0.01, 1e-10);
    const struct xyz slipping = force_on_b(model, xyz_add(pressed, 1, sideways));
    assert_near(xyz_dot(slipping, sideways), -0.5 * 9 * 8 * 0.1, 1e-10);
    nnm_model_free(model);
}

static void contacts_follow_the_springs_with_strains_along_the_axes(void **state)
{
    (void)state;
    write_blocks(&(struct blocks){CELLS, level, .gap = 0});
    nnm_model *model = model_from(JOINED("") "springs: {law: unilateral, dof: 1, stiffness: 1}");
    assert_int_equal(model->interfaces->contacts[0].law, 1);
    for (int p = 1; p < model->port_count; p++) {
        assert_int_equal(model->ports[p].count, 2);
        assert_int_equal(model->labels[model->ports[p].dofs[1]].direction, (p + 1) % 3 + 1);
    }
    nnm_model_free(model);
}

static void supports_take_directions_away(void **state)
{
    (void)state;
    const char *const directions[] = {"z", "xz", "xyz"};
    for (int i = 0; i < 3; i++) {
        write_blocks(&(struct blocks){CELLS, level, .directions = directions[i]});
        nnm_model *model = model_from(JOINED("") "held: [{node: 131}, 196.z, {node: 133}]");
        assert_int_equal(model->interfaces->contacts[0].law, -1);
        assert_int_equal(model->port_count, 20 * (i + 1));
        assert_int_equal(model->ports[0].count, 1);
        assert_non_null(
            strstr(model->notes[0], "1 of the 21 pairs of 'A against B', from node 131"));
        nnm_model_free(model);
    }
    write_blocks(&(struct blocks){CELLS, level, .directions = "xy"});
    check_refused(JOINED(""), "no pair of the interface can move along its normal");
}

static void nodes_that_do_not_fit_are_named(void **state)
{
    (void)state;
    const char *const cases[][2] = {
        {"*NODE,NSET=B\n900,9,9,9\n901,0,0,0.1\n", "nothing in 'A' faces nodes 901, 900 of 'B';"},
        {"*NSET,NSET=B\n133\n", "'A' and 'B' share node 133:"},
        {"*NSET,NSET=A\n1\n", "'A' gives no area or normal to node 1:"},
        {"*NSET,NSET=A\n1,3\n", "nothing in 'B' faces nodes "},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        write_blocks(&(struct blocks){CELLS, level, .more = cases[i][0]});
        check_refused(JOINED(""), cases[i][1]);
    }
    write_blocks(&(struct blocks){CELLS, level, .more = "*NSET,NSET=C\n196,198\n"});
    check_refused(BLOCKS "interfaces: {between: [A, C], " FRICTION "}",
                  "model:5: nothing in 'C' faces nodes 135, 137, 139,");
    put_file("unit.txt", "1\n");
    put_file("m.dof", "131 z\n");
    check_refused(JOINED(""), "no equation for nodes 196, 133, 198,");
}

static void a_wide_gap_must_be_asked_for(void **state)
{
    (void)state;
    write_blocks(&(struct blocks){&CELLS[3], level, .gap = 2});
    check_refused(JOINED(""), " more of 'A'; nothing in 'A' faces nodes");
    check_refused(JOINED(""), "give that distance as 'within'");
    nnm_model *model = model_from(JOINED(", within: 2.5"));
    assert_near(model->interfaces->contacts[7].gap, 2, 0);
    nnm_model_free(model);
}

static void mistakes_in_the_keys_are_named(void **state)
{
    (void)state;
    const char *const cases[][2] = {
        {"{between: [A, B]}", "an interface needs the key 'law'"},
        {"{between: [A, B], law: jenkins}", "use one of friction, unilateral"},
        {"{between: [A, B], law: friction, stiffness: 1}", "needs the key 'tangent_stiffness'"},
        {"{between: [A, B], law: unilateral, stiffness: -3}", "must be positive, not -3"},
        {"{between: [A, B], law: unilateral, stiffness: 1, exponent: 0}", "exponent"},
        {"{between: [A, B], side: both, " FRICTION "}", "unknown key 'side' in this interface"},
        {"{between: [A, B], within: 0, " FRICTION "}", "'within' must be positive"},
        {"{between: [A], " FRICTION "}", "'between' must have 2 items"},
        {"{between: [A, TOP], " FRICTION "}", "the node set cannot be 'TOP'"},
        {"{between: [A, B], pairs: p.csv, " FRICTION "}", "just one of 'between'"},
        {"{pairs: p.csv, within: 1, " FRICTION "}", "'within' is for matching"},
        {"{pairs: p.csv, " FRICTION "}", "cannot read p.csv"},
    };
    write_blocks(&(struct blocks){CELLS, level, .gap = 0});
    for (size_t i = 0; i < COUNT(cases); i++) {
        char text[512];
        snprintf(text, sizeof text, BLOCKS "interfaces: %s", cases[i][0]);
        check_refused(text, cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        sandboxed_test(every_solid_gives_its_area_normal_and_gap),
        sandboxed_test(a_face_is_shared_among_its_nodes),
        sandboxed_test(a_curved_face_has_radial_normals),
        sandboxed_test(the_law_acts_per_area),
        sandboxed_test(contacts_follow_the_springs_with_strains_along_the_axes),
        sandboxed_test(supports_take_directions_away),
        sandboxed_test(nodes_that_do_not_fit_are_named),
        sandboxed_test(a_wide_gap_must_be_asked_for),
        sandboxed_test(mistakes_in_the_keys_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
