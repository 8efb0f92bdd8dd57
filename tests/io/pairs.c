/* Interfaces from a table of pairs. */
#include "io/reading.h"
#include "model/model.h"

#define MODEL                                                                                      \
    "mass: [1, 1, 1, 1]\nstiffness: [1, 1, 1, 1]\ndofs: m.dof\n"                                   \
    "interfaces: {pairs: p.csv, law: unilateral, stiffness: 10, gap: 0.25}\n"
#define DOFS "5 x\n5 z\n8 x\n8 z\n"
#define HEADER "node_a,node_b,nx,ny,nz,area,gap\n"

static double force_at(const nnm_model *model, int spring, const double *u)
{
    const double strain = port_strain(&model->ports[spring], u);
    double force = 0;
    model->laws[spring].evaluate(&model->laws[spring], &strain, &force, NULL);
    return force;
}

static void a_table_is_read_as_spreadsheets_write_it(void **state)
{
    (void)state;
    const char *const tables[] = {
        HEADER "5,8,3,0,4,2,0.5\n8,0,0,0,-1,0.5,0\n",
        "Pairs, by area\r\n\r\n\"Area [m2]\";Node B;Node A;Gap (m);NX;NY;NZ;\r\n"
        "2;8;5;0,5;0,6;0;0,8;\r\n;;;;;;;\r\n0,5;0;8;0;0;0;-1;\r\n",
        "node_a,node_b,nx,ny,nz,area,gap,Remarks\n"
        "5,8,3,0,4,2,0.5,\"at the edge, by the hole of the first bolt\"\n8,0,0,0,-1,0.5,0,\n",
        "# node_a  node_b  nx ny nz area gap\n5 8 3 0 4 2 .5\n8 0 0 0 -1 .5 0",
    };
    put_file("m.dof", DOFS);
    for (size_t i = 0; i < COUNT(tables); i++) {
        put_file("p.csv", tables[i]);
        nnm_model *model = model_from(MODEL);
        assert_int_equal(model->law_count, 2);
        /* Node 5 moves 1.4 along the normal, towards node 8, which moves down to the ground. */
        assert_near(force_at(model, 0, (const double[]){1, 1, 0, 0}), -20 * (1.4 - 0.75), 1e-13);
        assert_near(force_at(model, 1, (const double[]){0, 0, 0, -1}), -5 * (1 - 0.25), 1e-13);
        assert_near(force_at(model, 1, (const double[]){0, 0, 0, 1}), 0, 0);
        nnm_model_free(model);
    }
}

static void positions_come_from_the_table_or_the_mesh(void **state)
{
    (void)state;
    nnm_error error;
    put_file("m.dof", DOFS);
    put_file("m.inp", "*NODE\n5, 1, 2, 3\n");
    put_file("p.csv", "node_a,nx,ny,nz,area\n5,0,0,1,1\n");
    nnm_model *models[] = {model_from(MODEL), model_from(MODEL "mesh: m.inp"), NULL};
    put_file("p.csv", "node_a,nx,ny,nz,area,x,y,z\n5,0,0,1,1,4,5,6\n");
    models[2] = model_from(MODEL "mesh: m.inp");
    assert_fails(nnm_map_check(models[0], &error), NNM_BAD_INPUT, "the position of node 5");
    assert_near(models[1]->interfaces->contacts->position.at[1], 2, 0);
    assert_near(models[2]->interfaces->contacts->position.at[1], 5, 0);
    for (int i = 0; i < 3; i++)
        nnm_model_free(models[i]);
}

static void mistakes_name_their_row(void **state)
{
    (void)state;
    const char *const cases[][2] = {
        {"5,8,0,0,1,1,0\n", "p.csv needs a header"},
        {HEADER, "p.csv lists no pairs"},
        {"node_a,node_b,nx,ny,area\n5,8,0,0,1\n", "p.csv:1: the column 'nz' is missing"},
        {"node_a,nx,ny,nz,area,x\n5,0,0,1,1,0\n", "the column 'y' is missing"},
        {"node_a,nx,ny,nz,area,gaps\n5,0,0,1,1,0\n", "the column 'gaps' is unknown or repeated"},
        {HEADER "5,8,0,0,1,1\n\n", "p.csv:2: expected 7 numbers"},
        {HEADER "5,,0,0,1,1,0\n", "p.csv:2: a cell is empty"},
        {HEADER "5.5,8,0,0,1,1,0\n", "nodes are whole numbers"},
        {HEADER "5,5,0,0,1,1,0\n", "node 5 is paired with itself"},
        {HEADER "5,8,0,0,0,1,0\n", "the normal at node 5 is zero"},
        {HEADER "5,8,0,0,1,0,0\n", "the area at node 5 must be positive"},
        {HEADER "5,8,0,0,1,1,0\n8,5,0,0,-2,1,0\n", "p.csv:3: the pair of nodes 8 and 5 is listed"},
        {HEADER "5,9,0,0,1,1,0\n7,8,0,0,1,1,0\n", "no equation for nodes 9, 7,"},
    };
    put_file("m.dof", DOFS);
    for (size_t i = 0; i < COUNT(cases); i++) {
        put_file("p.csv", cases[i][0]);
        check_refused(MODEL, cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        sandboxed_test(a_table_is_read_as_spreadsheets_write_it),
        sandboxed_test(positions_come_from_the_table_or_the_mesh),
        sandboxed_test(mistakes_name_their_row),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
