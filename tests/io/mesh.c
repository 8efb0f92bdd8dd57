/* Reading a deck's mesh, and forces on its node sets. */
#include <sys/stat.h>

#include "io/reading.h"
#include "model/model.h"

#define WITH_MESH TWO_MASSES "mesh: m.inp\n"
#define NODES "*NODE\n1,0,0,0\n2,1,0,0\n3,0,1,0\n4,0,0,1\n"

static void assert_set(const struct mesh *mesh, const char *name, const char *expected)
{
    const struct node_set *set = mesh_find_set(mesh, name);
    char listed[256] = "";
    for (int i = 0, used = 0; set && i < set->count; i++)
        used +=
            snprintf(listed + used, sizeof listed - used, " %d", mesh->nodes[set->nodes[i]].number);
    assert_string_equal(listed + 1, expected);
}

static void a_deck_is_read_as_people_write_it(void **state)
{
    (void)state;
    assert_int_equal(mkdir("job", 0777) || mkdir("job/parts", 0777), 0);
    put_file("job/parts/more.inp", "40, 0, 0, 1.5D0\n*include, input=last.inp\n");
    put_file("job/parts/last.inp", "  7 , 2.,, -3\n");
    put_file("job/rod.inp", "9, 7, 10,\n11, 20, 30,\n");
    put_file("job/m.inp",
             "*Heading\r\nA title, with 3 words\r\n"
             "*Element, elset=E,\r\n  Type = c3d4\r\n5, 10, 20,\r\n** why\r\n30, 40\r\n"
             "*node, nset=All,\r\n30, 0, 1\r\n\r\n10, 0., 0., 0.\r\n20, 1e0, 0, 0,\r\n"
             "*INCLUDE, INPUT=\"parts\\more.inp\"\r\n"
             "*ELEMENT, TYPE=T3D2, INPUT=rod.inp\r\n"
             "*NSET, NSET=odd, GENERATE\r\n10, 2000000000, 20\r\n"
             "*N SET, NSET=\"Two words\"\r\nODD, 7, 10,\r\n*Nset, nset=Odd\r\n20, 30\r\n"
             "*NODE PRINT, NSET=ALL\r\nU\r\n*BOUNDARY\r\nodd, 1, 3\r\n40, 2");
    nnm_model *model = model_from(TWO_MASSES "mesh: job/m.inp");
    const struct mesh *mesh = &model->mesh;
    assert_int_equal(mesh->node_count, 5);
    assert_near(mesh_find_node(mesh, 40)->position.at[2], 1.5, 0);
    assert_near(mesh_find_node(mesh, 7)->position.at[2], -3, 0);
    assert_near(mesh_find_node(mesh, 30)->position.at[1], 1, 0);
    assert_true(mesh_find_node(mesh, 20)->supported && mesh_find_node(mesh, 40)->supported);
    assert_false(mesh_find_node(mesh, 7)->supported);
    assert_int_equal(mesh->element_count, 3);
    assert_int_equal(mesh->elements[0].solid, SOLID_TET);
    assert_int_equal(mesh->nodes[mesh->connections[mesh->elements[0].first + 3]].number, 40);
    assert_string_equal(mesh->elements[2].type, "T3D2");
    assert_int_equal(mesh->elements[2].number, 11);
    assert_int_equal(mesh->elements[2].count, 2);
    assert_set(mesh, "ALL", "30 10 20 40 7");
    assert_set(mesh, "odd", "10 30 20");
    assert_set(mesh, "two words", "10 30 7");
    nnm_model_free(model);
}

static void mistakes_in_a_deck_name_their_line(void **state)
{
    (void)state;
    const char *const cases[][2] = {
        {"1, 0., 0., 0.\n", "m.inp has no nodes"},
        {NODES "5 0 0 0\n", "m.inp:6: expected a node's number"},
        {NODES "5, 1 mm\n", "m.inp:6: expected a node's number"},
        {NODES "2, 0, 0, 0\n", "defines node 2 twice"},
        {NODES "*ELEMENT\n", "m.inp:6: *ELEMENT needs its type"},
        {NODES "*ELEMENT,TYPE=C3D4\nA,1\n", "m.inp:7: expected an element's number"},
        {NODES "*ELEMENT,TYPE=C3D4\n1,1,2,3,9\n", "m.inp:7: there is no node 9"},
        {NODES "*ELEMENT,TYPE=C3D4\n8,1,2,3,4,1\n", "m.inp:7: element 8 has 5 nodes, but a C3D4"},
        {NODES "*ELEMENT,TYPE=C3D4\n8,1,2,3\n*STEP\n", "m.inp:8: element 8 has 3 nodes"},
        {NODES "*ELEMENT,TYPE=C3D4\n8,1,2", "m.inp seems cut off: element 8 has 2 nodes"},
        {NODES "*NSET\n", "*NSET needs a name"},
        {NODES "*NSET,NSET=A\nB\n", "m.inp:7: 'B' is neither a node's number nor a set"},
        {NODES "*NSET,NSET=A,GENERATE\n4,1\n", "expected the first node, the last and a step"},
        {NODES "*NSET,NSET=A,GENERATE\n1,4,0\n", "expected the first node, the last and a step"},
        {NODES "*TRANSFORM,NSET=A\n", "there is no node set 'A'"},
        {NODES "*NGEN\n1,4\n", "m.inp:7: this generates or moves nodes"},
        {NODES "*Instance, name=A, part=P\n0, 0, 5\n", "m.inp:7: this generates or moves nodes"},
        {"*NODE, SYSTEM=C\n", "m.inp:1: this generates or moves nodes"},
        {"*INCLUDE\n", "name the file to include"},
        {"*INCLUDE, INPUT=none.inp\n", "cannot find the included file 'none.inp'"},
        {"*INCLUDE, INPUT=m.inp\n", "does one include itself?"},
    };
    check_refused(WITH_MESH, "model:3: cannot read m.inp");
    for (size_t i = 0; i < COUNT(cases); i++) {
        put_file("m.inp", cases[i][0]);
        check_refused(WITH_MESH, cases[i][1]);
    }
}

#define LABELLED WITH_MESH "dofs: m.dof\n"

static void put_sets(void)
{
    put_file("m.dof", "2 z\n1 z\n");
    put_file("m.inp", NODES "*NSET,NSET=BOLT\n1,2,3\n*NSET,NSET=LOOSE\n1,4\n*NSET,NSET=NONE\n"
                            "*BOUNDARY\n3,1,3\n");
}

static void a_set_shares_a_force_with_its_supports(void **state)
{
    (void)state;
    put_sets();
    nnm_model *model =
        model_from(LABELLED "load: [{nodes: bolt, direction: z, value: -6}, {dof: 1.z, value: 1}]\n"
                            "excitation: {nodes: BOLT, direction: 3, amplitude: 12}\n");
    assert_near(model->load[LOAD_STATIC][0], -2, 1e-15);
    assert_near(model->load[LOAD_STATIC][1], -1, 1e-15);
    for (int dof = 0; dof < 2; dof++)
        assert_near(model->load[tone_load(0)][dof], 4, 1e-15);
    nnm_model_free(model);
}

static void mistakes_with_a_set_are_named(void **state)
{
    (void)state;
    put_sets();
    check_refused(TWO_MASSES "load: {nodes: A, direction: z, value: 1}", "needs the key 'mesh'");
    check_refused(WITH_MESH "load: {nodes: BOLT, direction: z, value: 1}", "have numbers only");
    check_refused(LABELLED "load: {nodes: BOLTS, direction: z, value: 1}", "did you mean 'BOLT'?");
    check_refused(LABELLED "load: {nodes: NONE, direction: z, value: 1}", "lists no nodes");
    check_refused(LABELLED "load: {nodes: BOLT, value: 1}", "needs the key 'direction'");
    check_refused(LABELLED "load: {nodes: BOLT, direction: x, value: 1}", "no node of 'BOLT' can");
    check_refused(LABELLED "load: {nodes: LOOSE, direction: z, value: 1}", "equation for node 4,");
    check_refused(LABELLED "load: {dof: 1, direction: z, value: 1}", "a 'dof', or 'nodes' and");
    check_refused(LABELLED "excitation: {spring: 1, nodes: BOLT}", "a moving gap has");
    put_file("m.inp", NODES);
    check_refused(LABELLED "load: {nodes: A, direction: z, value: 1}", "has no node sets");
    put_file("m.inp", NODES "*NSET,NSET=A\n1,2\n*TRANSFORM,NSET=A\n0,1,0,1,0,0\n");
    check_refused(LABELLED "load: {nodes: A, direction: z, value: 1}", "other axes to nodes 1, 2:");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        sandboxed_test(a_deck_is_read_as_people_write_it),
        sandboxed_test(mistakes_in_a_deck_name_their_line),
        sandboxed_test(a_set_shares_a_force_with_its_supports),
        sandboxed_test(mistakes_with_a_set_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
