/* Reading the mesh of Nastran's bulk data. */
#include "io/reading.h"
#include "model/model.h"

#define WITH_MESH TWO_MASSES "mesh: m.bdf\n"
#define GRIDS "GRID,1\nGRID,2,,1.\nGRID,3,,0.,1.\n"

static void assert_at(const struct mesh *mesh, int number, double x, double y, double z)
{
    const struct mesh_node *node = mesh_find_node(mesh, number);
    assert_non_null(node);
    assert_near(xyz_length(xyz_add(node->position, -1, (struct xyz){{x, y, z}})), 0, 1e-14);
}

static void a_deck_is_read_in_every_kind_of_field(void **state)
{
    (void)state;
    put_file("more grids.bdf", "grid\t7\t\t1.5-3\t2.+1\t-.5\n");
    put_file("m.bdf", "SOL 103\r\nCEND\r\nSPC = 1\r\nBEGIN BULK\r\n$ a plate\r\n"
                      "CQUAD4        10       1       1       2       3       7\r\n"
                      "GRID           1              0.      0.      0.          123456\r\n"
                      "GRID*                  2                              1.              0.\r\n"
                      "*                   0.25\r\n"
                      "GRID,3,,1.,1.,0. $ a corner\r\nINCLUDE 'more grids.bdf'\r\n"
                      "CONM2,11,7,,0.5\r\nSPC1,1,123,3,THRU,6\r\nPSHELL,1,1,0.1\r\n"
                      "ENDDATA\r\nGRID,9,,0.,0.,0.\r\n");
    nnm_model *model = model_from(WITH_MESH);
    const struct mesh *mesh = &model->mesh;
    assert_int_equal(mesh->node_count, 4);
    assert_at(mesh, 2, 1, 0, 0.25);
    assert_at(mesh, 7, 1.5e-3, 20, -0.5);
    for (int i = 0; i < 4; i++)
        assert_int_equal(mesh->nodes[i].supported, i % 2 == 0);
    assert_int_equal(mesh->element_count, 2);
    assert_int_equal(mesh->elements[0].form, FORM_QUAD);
    assert_int_equal(mesh->nodes[mesh->connections[3]].number, 7);
    assert_int_equal(mesh->elements[1].form, FORM_POINTS);
    nnm_model_free(model);
}

static void grids_are_placed_through_their_systems(void **state)
{
    (void)state;
    put_file("m.bdf", "GRDSET,,1\nGRID,1,,2.,90.,3.\nGRID,2,2,2.,90.,90.\nGRID,3,0,0.,0.,5.\n"
                      "GRID,4,0,1.,0.,5.\nGRID,5,0,0.,1.,5.\nGRID,6,3,1.,2.,3.\n"
                      "CORD2S,2,1,0.,0.,1.,0.,0.,2.\n,1.,0.,1.\n"
                      "CORD2C,1,,1.,0.,0.,1.,0.,1.\n,2.,0.,0.\nCORD1R,3,3,4,5\n");
    nnm_model *model = model_from(WITH_MESH);
    assert_at(&model->mesh, 1, 1, 2, 3);
    assert_at(&model->mesh, 2, 1, 2, 1);
    assert_at(&model->mesh, 6, 3, 1, 7);
    nnm_model_free(model);
}

static void mistakes_are_named(void **state)
{
    (void)state;
    const char *const cases[][2] = {
        {GRIDS "GRID,4,,1 mm\n", "m.bdf:4: field 4 of this GRID must be a number"},
        {GRIDS "CTRIA3,1,1,1,2\n", "m.bdf:4: field 6 of this CTRIA3"},
        {GRIDS "CTRIA3,8,1,1,2,4\n", "CTRIA3 8 names grid 4, which has no GRID"},
        {GRIDS "GRID,2,,2.\n", "two GRID cards with the number 2 differ"},
        {GRIDS "GRID,4,7\n", "defines coordinate system 7"},
        {GRIDS "GRID,4,7\nCORD1R,7,1,2,4\n", "is defined through itself"},
        {GRIDS "GRID,4,7\nCORD1R,7,1,2,2\n", "are in line"},
        {GRIDS "INCLUDE 'absent.bdf'\n", "m.bdf:4: cannot find the included file"},
        {GRIDS "INCLUDE 'm.bdf'\n", "does one include itself"},
        {"ENDDATA\n" GRIDS, "there is no GRID card"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        put_file("m.bdf", cases[i][0]);
        check_refused(WITH_MESH, cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        sandboxed_test(a_deck_is_read_in_every_kind_of_field),
        sandboxed_test(grids_are_placed_through_their_systems),
        sandboxed_test(mistakes_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
